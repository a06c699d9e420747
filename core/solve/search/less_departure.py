"""In a re-plan, the search for the plan nearest the one that people already have."""

from collections.abc import Sequence
from functools import partial

from ...domain.plan import Objective
from ...domain.staffing import shift_peaks
from ..pool import Turn
from .climb import Budget
from .search import WORKERS, Search, Task
from .styles import RETURN


class LessDeparture(Search):
    objective = Objective.DEPARTURE

    def round(self, turns: Sequence[Turn], budget: Budget) -> list[Task]:
        best, most_delayed = self.pool.best([self.objective], self.caps), self.pool.most_delayed
        target = self.headcounts.share(int(self.caps[WORKERS]), shift_peaks(self.day, best.units))
        return [partial(self._climb, best, target, RETURN, budget, turn, most_delayed) for turn in turns]
