"""The search for the fewest workers."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...domain.arrays import Floats, Ints
from ...domain.plan import Objective
from ...domain.staffing import shift_peaks
from ...model.flow import Flow
from ..pool import Candidate, Caps, Pool, Turn
from .climb import Budget, Style, climb
from .headcounts import Headcount
from .search import CHANGES, WORKERS, Search, Task
from .styles import SMOOTH_BOLDLY, SQUEEZE, SQUEEZE_NEARBY, TRIM


class FewerWorkers(Search):
    """Sets each shift a target, and lowers the targets whenever a walk meets them."""

    objective = WORKERS

    def __init__(self, pool: Pool, caps: Caps, guide: Flow, need: Floats, seed: int) -> None:
        super().__init__(pool, caps, guide, need, seed)
        self._boldness = (
            0.25 if CHANGES in caps else 0.7
        )  # the share of the gap to the bound that a round tries to close
        self._before = np.inf
        least, cap = pool.best([CHANGES]).figures[CHANGES], caps.get(CHANGES, np.inf)
        self._is_tight, self._is_least = cap <= 1.3 * least, cap <= 1.03 * least
        self._floor_workers = pool.bound(WORKERS) if CHANGES in caps else need.sum()
        self._misses: dict[Turn, tuple[Headcount, Floats, Ints]] = {}

    def round(self, turns: Sequence[Turn], budget: Budget) -> list[Task]:
        best = self.pool.best([WORKERS, Objective.DEPARTURE, CHANGES], self.caps)
        workers = int(best.figures[WORKERS])
        if workers >= self._before:
            self._boldness /= 2
        self._before = workers
        left_off = {}
        for _, (headcount, missed, units) in sorted(self._misses.items()):
            self.headcounts.record(headcount, missed)
            left_off[headcount] = units
        self._misses = {}
        targets = self._targets(best.units)
        most_delayed = self.pool.most_delayed
        tasks: list[Task] = []
        for lane, turn in enumerate(turns):
            target = targets[lane % len(targets)]
            tasks.append(
                partial(self._squeeze, best, left_off.get(target), target, budget, turn, most_delayed)
            )
        return tasks

    def _style(self, turn: Turn) -> Style:
        """A cap on changes that is near their least must be kept to; a loose one can be aimed at."""
        if CHANGES not in self.caps:
            return SQUEEZE if self.day.reference is None else SQUEEZE_NEARBY
        return TRIM if self._is_tight and (sum(turn) % 2 or self._is_least) else SMOOTH_BOLDLY

    def _step(self, peaks: Ints) -> int:
        return max(1, int((peaks.sum() - self._floor_workers) * self._boldness))

    def _targets(self, units: Ints) -> list[Headcount]:
        peaks = shift_peaks(self.day, units)
        if self._is_tight:  # far above the relaxation, the plan itself says more
            self.headcounts.need = 0.9 * peaks.astype(float)
        return self.headcounts.promising(int(peaks.sum()) - self._step(peaks), peaks)

    def _squeeze(
        self,
        start: Candidate,
        resume: Ints | None,
        target: Headcount,
        budget: Budget,
        turn: Turn,
        most_delayed: float,
    ) -> None:
        walk, guide = self._walk(start, turn, most_delayed)
        if resume is not None and CHANGES not in self.caps:
            walk.go_to(resume)
        self._aim(walk, target)

        def improved() -> None:
            nonlocal target
            self._offer(walk, guide, turn)
            peaks = shift_peaks(self.day, walk.staffing.best_units)
            if peaks.sum() <= sum(target):
                target = self.headcounts.share(int(peaks.sum()) - self._step(peaks), peaks)
                self._aim(walk, target)

        missed = climb(walk, self._style(turn), budget, improved)
        self.work_done.append(int(walk.tally.work))
        self._misses[turn] = target, missed, walk.staffing.units
