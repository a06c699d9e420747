"""On a rostered day, the search for the cheapest people."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...domain.plan import CHANGES, COST, DEPARTURE, Caps
from ..guide import Guide, Start
from ..pool import Candidate, Origin, Pool
from .cooling import Budget, cool
from .search import Search, Task
from .settings import TARGETS


class CheaperPeople(Search):
    """Sets a budget, and lowers it whenever a walk meets it. The walk itself decides whom to book."""

    objective = COST

    def __init__(self, pool: Pool, caps: Caps, guide: Guide, seed: int) -> None:
        super().__init__(pool, caps, guide, seed)
        self._boldness = TARGETS.capped_boldness if CHANGES in caps else TARGETS.boldness
        self._before = np.inf
        self._least_hoped = pool.bound(COST) if CHANGES in caps else float(self.day.labour.costs @ guide.need)
        if guide.start is None:  # the guide is only a flow, and knows little of whom to book
            self._least_hoped = min(self._least_hoped, pool.bound(COST))
        self._first = guide.start if CHANGES not in caps and self.day.reference is None else None
        self._left_off: dict[int, Start] = {}

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best, most_delayed = self.pool.best([COST, DEPARTURE, CHANGES], self.caps), self.pool.most_delayed
        if best.figures[COST] >= self._before:
            self._boldness /= 2
        self._before = best.figures[COST]
        return [partial(self._squeeze, best, budget, origin, most_delayed) for origin in origins]

    def _less_than(self, cost: float) -> float:
        return cost - max(self.day.labour.cost_step, (cost - self._least_hoped) * self._boldness)

    def _squeeze(self, best: Candidate, budget: Budget, origin: Origin, most_delayed: float) -> None:
        walk, offer = self._walk(best, origin, most_delayed)
        if CHANGES not in self.caps and (resume := self._left_off.get(origin.thread, self._first)):
            walk.go_to(*resume)
        walk.weights.budget = self._less_than(best.figures[COST])

        def improved() -> None:
            offer()
            cost = self.day.labour.cost_of(walk.staffing.best_people)
            if cost <= walk.weights.budget:
                walk.weights.budget = self._less_than(cost)

        cool(walk, self._cost_preset(origin), budget, improved)
        self.work_done.append(int(walk.tally.work))
        self._left_off[origin.thread] = walk.staffing.units, walk.booking
