"""Run a search in rounds that grow longer, a walk on each core that is free."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from ..system import threads
from ..system.deadline import Deadline, now
from .background import Background
from .pool import Origin, Pool
from .search.cooling import Budget, free_cells, is_small
from .search.search import Search
from .settings import SOLVER


class Rounds:
    """`tick` is called a few times a second while tasks run."""

    def __init__(self, pool: Pool, background: Background, cores: int, tick: Callable[[], None]) -> None:
        self._pool, self._background, self._cores, self.tick = pool, background, cores, tick
        self._cells, self._number = free_cells(pool.day), 0
        self._is_small = is_small(pool.day)
        self._first_work = self._cells * (SOLVER.first_work_if_small if self._is_small else SOLVER.first_work)
        # By what is minimised and what is capped.
        self._seconds_per_work: dict[object, float] = {}
        self._unmeasured_pace = 0.0 if self._is_small else 1 / SOLVER.work_per_second
        self._work_given = Counter[object]()
        self._staffing_work = 0  # done by searches that save workers or changes

    @property
    def has_searched(self) -> bool:
        """Whether there was time for about as much work as the shortest round."""
        return self._staffing_work >= 0.9 * SOLVER.first_work_if_small * self._cells

    def origin(self) -> Origin:
        self._number += 1
        return Origin(self._number)

    def of(self, search: Search, deadline: Deadline) -> Iterator[int]:
        """Until the time is up or the best plan is proven. Yields the count after each round."""
        objective, caps, count = search.objective, search.caps, 0
        stage = objective, tuple(caps)
        while not (deadline.passed or self._pool.is_proven(objective, caps)):
            given, cells = self._work_given[stage], self._cells
            work = max(self._first_work, min(given, max(SOLVER.usual_work * cells, given // 4)))
            if search.cools_slowly and count and not self._is_small and not self._background.is_pressed:
                work = max(work, SOLVER.slow_work * cells)
            pace = self._seconds_per_work.get(stage, self._unmeasured_pace)
            is_last = deadline.remaining < SOLVER.last_round_stretch * work * pace
            walks = max(1, self._cores - self._background.is_pressed)
            began, number, count = now(), self.origin().round, count + 1
            origins = [Origin(number, thread) for thread in range(walks)]
            self.run(search.round(origins, Budget(None if is_last else work, deadline)), deadline)
            if not (is_last or deadline.passed):
                self._seconds_per_work[stage] = (now() - began) / work
            self._work_given[stage] += work
            self._staffing_work += sum(search.work_done) if search.saves_staff else 0
            search.work_done.clear()
            self._pool.prune()
            yield count

    def start_short_again(self) -> None:
        """With a new guide, a short round soon gives a much better plan."""
        self._work_given.clear()

    def run(self, tasks: Sequence[Callable[[], object]], deadline: Deadline) -> None:
        threads.finish([threads.start(task) for task in tasks], deadline, self.tick)
        self._background.raise_faults()
