"""Share a number of workers out among the teams, as targets for a walk to meet."""

from collections import Counter
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from ...domain.arrays import Floats, Ints
from ...domain.day import Day
from ...domain.staffing import people_needed
from .settings import TARGETS

Headcount = tuple[int, ...]


class Headcounts:
    """Starts from what each team is thought to need, and learns from near misses."""

    def __init__(self, day: Day, need: Floats) -> None:
        self.need = need
        self._periods = np.array([team.end - team.start for team in day.labour.teams])
        self.least = people_needed(day, day.min_units)
        self.most = np.minimum(people_needed(day, day.max_units), day.labour.most)
        self._missed: dict[Headcount, Floats] = {}
        self._tries = Counter[Headcount]()

    def share(self, workers: int, start: Ints | None = None, need: Floats | None = None) -> Headcount:
        """Give each team a like margin over its need."""
        need = self.need if need is None else need
        counts = np.clip(np.ceil(need).astype(np.int64) if start is None else start, self.least, self.most)
        workers = min(max(workers, int(self.least.sum())), int(self.most.sum()))
        while excess := int(counts.sum()) - workers:
            step = -1 if excess > 0 else 1
            margin = (counts + step / 2 - need) / (1 + need) ** TARGETS.margin_power
            possible = counts > self.least if excess > 0 else counts < self.most
            counts[np.where(possible, margin * step, np.inf).argmin()] += step
        return tuple(counts.tolist())

    def record(self, headcount: Headcount, missed: Floats) -> None:
        """A walk came no nearer than `missed` worker-periods over in each team."""
        if np.isfinite(missed).all():
            self._missed[headcount] = missed
            self._tries[headcount] += 1
            short = missed / self._periods
            raised = np.maximum(self.need, headcount + short / 2 - 0.5)
            self.need = np.where(short > TARGETS.wide_miss, raised, self.need)

    def promising(self, workers: int, people: Ints) -> list[Headcount]:
        """Ways to share `workers`, best first. `people` are those of the best plan so far."""
        hopes = {self.share(workers): 0.0}
        hopes.setdefault(self.share(workers, people), 0.5)
        tried = {h: missed for h, missed in self._missed.items() if sum(h) == workers}
        for headcount, missed in tried.items():
            for giver, taker, moved in self.transfers(headcount):
                hope = missed.sum() - (missed[taker] - missed[giver]) / 2 + 1
                hopes[moved] = min(hope, hopes.get(moved, np.inf))
        for headcount, missed in tried.items():
            hopes[headcount] = (missed.sum() + 1) * (
                TARGETS.retry_hope + TARGETS.retry_doubt * self._tries[headcount]
            )
        return sorted(hopes, key=hopes.__getitem__)

    def transfers(self, headcount: Headcount) -> Iterator[tuple[int, int, Headcount]]:
        """Each way to move a worker from one team to another."""
        for giver, taker in permutations(range(len(headcount)), 2):
            moved = list(headcount)
            moved[giver] -= 1
            moved[taker] += 1
            if moved[giver] >= self.least[giver] and moved[taker] <= self.most[taker]:
                yield giver, taker, tuple(moved)
