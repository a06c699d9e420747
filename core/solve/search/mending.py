"""Make plans that suited a similar day fit this one, keeping their shape."""

from collections.abc import Sequence

from ...domain.plan import COST
from ...domain.staffing import people_needed
from ..guide import Guide, Start
from ..pool import Candidate, Origin, Pool
from .cooling import Budget
from .presets import MEND
from .search import Search, Task


class Mending(Search):
    """Each start keeps every rule, but may need too many people, and may delay mail."""

    objective = COST

    def __init__(self, pool: Pool, guide: Guide, seed: int, starts: Sequence[Start]) -> None:
        super().__init__(pool, {}, guide, seed)
        self._starts = starts

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        tasks = []
        for (units, booking), origin in zip(self._starts, origins, strict=True):
            people = people_needed(self.day, units, booking)
            target = None if booking else self.headcounts.share(int(people.sum()), people)
            start = Candidate(units, {}, origin, self.guide, booking)
            tasks.append(self._task(start, target, MEND, budget, origin))
        return tasks
