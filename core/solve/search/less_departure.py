"""In a re-plan, the search for the plan nearest the one that people already have."""

from collections.abc import Sequence

from ...domain.plan import DEPARTURE, WORKERS
from ...domain.staffing import people_needed
from ..pool import Origin
from .cooling import Budget
from .presets import RETURN
from .search import Search, Task


class LessDeparture(Search):
    objective = DEPARTURE

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best = self.pool.best([DEPARTURE], self.caps)
        target = self.headcounts.share(int(self.caps[WORKERS]), people_needed(self.day, best.units))
        return [self._task(best, target, RETURN, budget, origin) for origin in origins]
