"""In a re-plan, the search for the plan nearest the one that people already have."""

from collections.abc import Sequence

from ...domain.plan import DEPARTURE
from ..pool import Origin
from .cooling import Budget
from .presets import RETURN
from .search import Search, Task


class LessDeparture(Search):
    objective = DEPARTURE
    cools_slowly = True

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best = self.pool.best([DEPARTURE], self.caps)
        return [self._task(best, self._target(best), RETURN, budget, origin) for origin in origins]
