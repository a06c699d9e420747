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
from .levelling import Leveller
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
        self._misses: dict[Origin, tuple[Headcount, Floats, Candidate]] = {}
        self._fresh_start = guide.start if guide.is_relaxed and self.day.reference is None else None
        self._is_split_known, self._rounds = guide.is_relaxed, 0
        self._levelled: dict[int, Floats] = {}  # each thread's split, as it last left it

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best = self.pool.best([COST, DEPARTURE, CHANGES], self.caps)
        if best.figures[COST] >= self._before:
            self._boldness /= 2
        self._before = best.figures[COST]
        self._rounds += 1
        if 0 in self._levelled and not self._is_split_known:
            self.headcounts.need = self._levelled[0]
        left_off = {}
        for _, (headcount, missed, reached) in sorted(self._misses.items()):
            self.headcounts.record(headcount, missed)
            left_off[headcount] = reached
        self._misses = {}
        people = people_needed(self.day, best.units)
        if self._is_tight:
            self.headcounts.need = TARGETS.need_under_tight_cap * people.astype(float)
        targets, most_delayed = self.headcounts.promising(self._fewer(people), people), self.pool.most_delayed
        if self._fresh_start and self._rounds == 1:  # the best plan may have quite another split
            left_off[targets[0]] = Candidate(self._fresh_start[0], {}, origins[0], self.guide)
        if CHANGES in self.caps:
            left_off = {}
        return [
            partial(self._level, best, budget, origin, most_delayed)
            if self._levels(origin)
            else partial(self._squeeze, left_off.get(target, best), target, budget, origin, most_delayed)
            for origin, target in zip(origins, itertools.cycle(targets))
        ]

    def _levels(self, origin: Origin) -> bool:
        """Whether a walk finds its own split of the workers, or aims at a fixed one."""
        if CHANGES in self.caps or len(self.day.labour.teams) == 1:
            return False
        if self._is_split_known:
            return self._rounds > TARGETS.rounds_before_levelling and not origin.rotation(3)
        return self._rounds <= TARGETS.levelling_rounds or not origin.rotation(2)

    def _level(self, start: Candidate, budget: Budget, origin: Origin, most_delayed: float) -> None:
        walk, offer = self._walk(start, origin, most_delayed)
        leveller = Leveller(walk, self.headcounts, self._levelled.get(origin.thread, self.headcounts.need))
        walk.aim_at(self.headcounts.share(round(leveller.total), need=leveller.need))
        fewest = start.figures[COST]

        def improved() -> None:
            nonlocal fewest
            offer()
            fewest = min(fewest, people_needed(self.day, walk.staffing.best_units).sum())

        cool(walk, self._cost_preset(origin), budget, improved, lambda at: leveller.squeeze(at, fewest))
        self.work_done.append(int(walk.tally.work))
        self._levelled[origin.thread] = leveller.need

    def _fewer(self, people: Ints) -> int:
        """The next total to aim at."""
        return int(people.sum()) - max(1, int((people.sum() - self._fewest_hoped) * self._boldness))

    def _squeeze(
        self, start: Candidate, target: Headcount, budget: Budget, origin: Origin, most_delayed: float
    ) -> None:
        walk, offer = self._walk(start, origin, most_delayed)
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
        self._misses[origin] = target, missed, self._where_it_is(walk, origin)
