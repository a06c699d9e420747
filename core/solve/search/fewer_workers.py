"""The search for the fewest workers."""

import itertools
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...domain.arrays import Floats, Ints
from ...domain.plan import CHANGES, COST, DEPARTURE, Caps
from ...domain.staffing import people_needed
from ..guide import Guide
from ..pool import Candidate, Origin, Pool
from .cooling import Budget, cool
from .headcounts import Headcount
from .search import Search, Task
from .settings import TARGETS


class FewerWorkers(Search):
    """Sets each team a target, and lowers the targets whenever a walk meets them."""

    objective = COST

    def __init__(self, pool: Pool, caps: Caps, guide: Guide, seed: int) -> None:
        super().__init__(pool, caps, guide, seed)
        self._boldness = TARGETS.capped_boldness if CHANGES in caps else TARGETS.boldness
        self._before = np.inf
        self._fewest_hoped = pool.bound(COST) if CHANGES in caps else guide.need.sum()
        self._misses: dict[Origin, tuple[Headcount, Floats, Ints]] = {}

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best = self.pool.best([COST, DEPARTURE, CHANGES], self.caps)
        if best.figures[COST] >= self._before:
            self._boldness /= 2
        self._before = best.figures[COST]
        left_off = {}
        for _, (headcount, missed, units) in sorted(self._misses.items()):
            self.headcounts.record(headcount, missed)
            left_off[headcount] = units
        self._misses = {}
        people = people_needed(self.day, best.units)
        if self._is_tight:
            self.headcounts.need = TARGETS.need_under_tight_cap * people.astype(float)
        targets, most_delayed = self.headcounts.promising(self._fewer(people), people), self.pool.most_delayed
        return [
            partial(self._squeeze, best, left_off.get(target), target, budget, origin, most_delayed)
            for origin, target in zip(origins, itertools.cycle(targets))
        ]

    def _fewer(self, people: Ints) -> int:
        """The next total to aim at."""
        return int(people.sum()) - max(1, int((people.sum() - self._fewest_hoped) * self._boldness))

    def _squeeze(
        self, start: Candidate, resume: Ints | None, target: Headcount, budget: Budget, origin: Origin,
        most_delayed: float,
    ) -> None:  # fmt: skip
        walk, offer = self._walk(start, origin, most_delayed)
        if resume is not None and CHANGES not in self.caps:
            walk.go_to(resume)
        walk.aim_at(target)

        def improved() -> None:
            nonlocal target
            offer()
            people = people_needed(self.day, walk.staffing.best_units)
            if people.sum() <= sum(target):
                target = self.headcounts.share(self._fewer(people), people)
                walk.aim_at(target)

        missed = cool(walk, self._cost_preset(origin), budget, improved)
        self.work_done.append(int(walk.tally.work))
        self._misses[origin] = target, missed, walk.staffing.units
