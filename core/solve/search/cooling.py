"""One cooling of a walk, from hot to cold."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...domain.arrays import Floats
from ...domain.day import Day
from ...system.deadline import Deadline, now
from ..settings import SOLVER
from .presets import Preset
from .pricing import Prices
from .reordering import serve_urgent_first
from .settings import PRICES
from .walk import Walk

_FEWEST_CELLS = 200  # or a tiny centre's rounds would be all overhead


@dataclass(frozen=True, slots=True)
class Budget:
    """Work is counted, not timed, so that runs repeat. With no count it lasts to the deadline."""

    work: int | None
    deadline: Deadline

    def progress(self, chunk: int) -> Iterator[float]:
        if self.work is not None:
            chunks = max(1, self.work // chunk)
            yield from (i / chunks for i in range(chunks) if not self.deadline.passed)
            return
        began, seconds = now(), self.deadline.remaining
        while not self.deadline.passed:
            yield min(1.0, (now() - began) / seconds)


def free_cells(day: Day) -> int:
    """The size of the search, which its budgets are in proportion to."""
    return max(_FEWEST_CELLS, int(np.count_nonzero(day.max_units > day.min_units)))


def is_small(day: Day) -> bool:
    """Whether branch and bound may finish what the search begins."""
    return free_cells(day) <= SOLVER.exact_cells


def cool(
    walk: Walk,
    preset: Preset,
    budget: Budget,
    improved: Callable[[], None],
    steer: Callable[[float], None] = lambda _: None,
) -> Floats:
    """Anneal, calling `improved` when the walk's best plan does, and `steer` with the progress as it goes.

    Returns the worker-periods over target in each shift at the walk's nearest approach.
    """
    day, prices = walk.network.day, Prices(walk, preset)
    chunk = min(PRICES.work_per_cell * free_cells(day), PRICES.most_work)
    on_time, late_for = walk.staffing.units.copy() if walk.is_on_time else None, 0
    nearest, best = np.full(len(day.shifts), np.inf), walk.tally.best_rank
    for count, progress in enumerate(budget.progress(chunk), start=1):
        if preset.reorders and not count % PRICES.reorder_every:
            serve_urgent_first(walk)
        prices.cool(progress)
        steer(progress)
        walk.run(chunk)
        if walk.tally.best_rank < best:
            best, nearest = walk.tally.best_rank, np.full(len(day.shifts), np.inf)
            improved()
        missed = prices.adjust(progress)
        nearest = missed if missed.sum() < nearest.sum() else nearest
        if walk.is_on_time:
            on_time, late_for = walk.staffing.units.copy(), 0
        elif on_time is not None and not walk.spends_delay and (late_for := late_for + 1) > preset.patience:
            # Some lateness takes several moves at once to mend. Go back; its price stays high.
            walk.go_to(on_time)
            late_for = 0
    return nearest
