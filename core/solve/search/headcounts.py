"""Share a number of workers out among the shifts, as targets for a walk to meet."""

from collections import Counter
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from ...domain.arrays import Floats, Ints
from ...domain.day import Day
from ...domain.staffing import shift_peaks

Headcount = tuple[int, ...]


class Headcounts:
    """Starts from what each shift is thought to need, and learns from near misses."""

    def __init__(self, day: Day, need: Floats) -> None:
        self.need = need
        self._periods = np.array([shift.end - shift.start for shift in day.shifts])
        self.least = shift_peaks(day, day.min_units)
        self.most = np.minimum(
            shift_peaks(day, day.max_units),
            [np.inf if s.staff_available is None else s.staff_available for s in day.shifts],
        ).astype(np.int64)
        self._missed: dict[Headcount, Floats] = {}
        self._tries = Counter[Headcount]()

    def share(self, workers: int, start: Ints | None = None) -> Headcount:
        """Give each shift a like margin over its need; larger shifts lose more to rounding."""
        counts = np.clip(
            np.ceil(self.need).astype(np.int64) if start is None else start, self.least, self.most
        )
        workers = min(max(workers, int(self.least.sum())), int(self.most.sum()))
        while excess := int(counts.sum()) - workers:
            step = -1 if excess > 0 else 1
            margin = (counts + step / 2 - self.need) / (1 + self.need) ** 0.3
            possible = counts > self.least if excess > 0 else counts < self.most
            counts[np.where(possible, margin * step, np.inf).argmin()] += step
        return tuple(counts.tolist())

    def record(self, headcount: Headcount, missed: Floats) -> None:
        """A walk came no nearer than `missed` worker-periods over in each shift."""
        if np.isfinite(missed).all():
            self._missed[headcount] = missed
            self._tries[headcount] += 1
            # A wide miss says that the shift needs more than was thought, whatever the total.
            short = missed / self._periods
            self.need = np.where(short > 0.4, np.maximum(self.need, headcount + short / 2 - 0.5), self.need)

    def promising(self, workers: int, peaks: Ints) -> list[Headcount]:
        """Ways to share `workers`, best first. `peaks` are those of the best plan so far."""
        hopes = {self.share(workers): 0.0}
        hopes.setdefault(self.share(workers, peaks), 0.5)
        tried = {h: missed for h, missed in self._missed.items() if sum(h) == workers}
        for headcount, missed in tried.items():
            for giver, taker, moved in self.transfers(headcount):
                hope = missed.sum() - (missed[taker] - missed[giver]) / 2 + 1
                hopes[moved] = min(hope, hopes.get(moved, np.inf))
        hopes |= {h: (missed.sum() + 1) * (0.75 + 0.1 * self._tries[h]) for h, missed in tried.items()}
        return sorted(hopes, key=hopes.__getitem__)

    def transfers(self, headcount: Headcount, workers: int = 1) -> Iterator[tuple[int, int, Headcount]]:
        """Each way to move workers from one shift to another."""
        for giver, taker in permutations(range(len(headcount)), 2):
            moved = list(headcount)
            moved[giver] -= workers
            moved[taker] += workers
            if moved[giver] >= self.least[giver] and moved[taker] <= self.most[taker]:
                yield giver, taker, tuple(moved)
