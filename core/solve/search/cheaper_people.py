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
        self._boldness = TARGETS.capped_boldness if CHANGES in caps else TARGETS.budget_boldness
        self._before = np.inf
        self._least_hoped = pool.bound(COST) if CHANGES in caps else float(self.day.labour.costs @ guide.need)
        if guide.start is None:  # the guide is only a flow, and knows little of whom to book
            self._least_hoped = min(self._least_hoped, pool.bound(COST))
        self._first = guide.start if CHANGES not in caps and self.day.reference is None else None
        self._left_off: dict[int, Start | None] = {}
        if pool.least(COST) < TARGETS.worth_carrying_on * self._least_hoped:
            self._left_off[0] = (
                None  # one thread goes on from the best plan, and only the other starts afresh
            )

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best, most_delayed = self.pool.best([COST, DEPARTURE, CHANGES], self.caps), self.pool.most_delayed
        if best.figures[COST] >= self._before:
            self._boldness /= 2
        self._before = best.figures[COST]
        return [partial(self._squeeze, best, budget, origin, most_delayed) for origin in origins]

    def _squeeze(self, best: Candidate, budget: Budget, origin: Origin, most_delayed: float) -> None:
        resume = None if CHANGES in self.caps else self._left_off.get(origin.thread, self._first)
        start = Candidate(resume[0], {}, origin, self.guide, resume[1]) if resume else best
        walk, offer = self._walk(start, origin, most_delayed)
        cheapest = best.figures[COST]

        def improved() -> None:
            nonlocal cheapest
            offer()
            cheapest = min(cheapest, self.day.labour.cost_of(walk.staffing.best_people))

        def set_budget(progress: float) -> None:
            """Bold at first. Near the end it gives way, so that the walk lands on whatever it can reach."""
            boldness = self._boldness * min(1, (1 - progress) / (1 - TARGETS.budget_landing))
            walk.weights.budget = cheapest - max(
                self.day.labour.cost_step, (cheapest - self._least_hoped) * boldness
            )

        cool(walk, self._cost_preset(origin), budget, improved, set_budget)
        self.work_done.append(int(walk.tally.work))
        self._left_off[origin.thread] = walk.staffing.units, walk.booking
