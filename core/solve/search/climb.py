"""One cooling of a walk, with prices that rise on whatever stays broken.

Late mail, workers over a shift's target and changes over a cap are all allowed, at a price.
So no weight has to be right for a centre: each finds its own level.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...domain.arrays import Flags, Floats, Ints
from ...domain.day import Day
from ..deadline import Deadline, now
from .replay import NOW, TRACE_ITEMS, UNAVOIDABLE
from .walk import Walk

_WORK_PER_CELL = 200  # between two adjustments of the prices
_DEAREST = 1e4
_LANDING = 0.75  # how far through a cooling the leeway runs out


@dataclass(frozen=True, slots=True)
class Style:
    """Costs are for the centre's smallest crew. `late` prices the items of one worker-period."""

    hot: float
    cold: float
    stepwise: float
    late: float
    over: float = 1.0
    change: float = 0.0
    worker_period: float = 0.0
    departure: float = 0.0
    remainder: float = 0.1  # in worker-periods' worth of items
    patience: float = 60  # adjustments for which the walk may stay late
    late_rise: float = 0.05
    over_rise: float = 0.03
    change_rise: float = 0.0
    # If set, the price of a change is steered so that the walk misses its targets by about
    # this many worker-periods for each period of the day at first, and by none near the end.
    leeway: float = 0.0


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
    return max(200, int(np.count_nonzero(day.max_units > day.min_units)))


def climb(walk: Walk, style: Style, budget: Budget, improved: Callable[[], None]) -> Floats:
    """Anneal, calling `improved` when the walk's best plan does.

    Returns the worker-periods over target in each shift at the walk's nearest approach.
    """
    day, prices = walk.network.day, _Prices(walk, style)
    chunk = min(_WORK_PER_CELL * free_cells(day), 20_000_000)
    on_time, late_for = walk.staffing.units.copy(), 0
    nearest, best = np.full(len(day.shifts), np.inf), walk.tally.best_rank
    for progress in budget.progress(chunk):
        prices.cool(progress)
        walk.run(chunk)
        if walk.tally.best_rank < best:
            best, nearest = walk.tally.best_rank, np.full(len(day.shifts), np.inf)
            improved()
        missed = prices.adjust(progress)
        nearest = missed if missed.sum() < nearest.sum() else nearest
        if walk.tally.delayed <= walk.weights.most_delayed:
            on_time[:], late_for = walk.staffing.units, 0
        elif (late_for := late_for + 1) > style.patience:
            # Some lateness takes several moves at once to mend. Go back; its price stays high.
            walk.go_to(on_time)
            late_for = 0
    return nearest


class _Prices:
    def __init__(self, walk: Walk, style: Style) -> None:
        self.walk, self.style, self.day = walk, style, walk.network.day
        self.items = float(np.median(self.day.items_per_unit_period / self.day.crew))
        self.crew = float(self.day.crew.min())
        weights = walk.weights
        weights.stepwise, weights.remainder_items = style.stepwise, style.remainder * self.items
        weights.per_worker_period, weights.per_departure = style.worker_period, style.departure
        weights.per_change = style.change
        walk.queues.late_price[:] = style.late / self.items
        walk.staffing.over_price[:] = style.over

    def cool(self, progress: float) -> None:
        style, weights = self.style, self.walk.weights
        heat = self.crew * style.hot * (style.cold / style.hot) ** progress
        weights.temperature = heat * (max(1, 2 * weights.per_change) if style.leeway else 1)

    def adjust(self, progress: float) -> Floats:
        """Reprice, and return how far each shift is from its target, lateness included."""
        walk, style, tally, weights = self.walk, self.style, self.walk.tally, self.walk.weights
        excess = max(0.0, tally.delayed - weights.most_delayed)
        late = (walk.queues.late[:, NOW] > walk.queues.late[:, UNAVOIDABLE] + 10 * TRACE_ITEMS) & (excess > 0)
        _nudge(walk.queues.late_price, late, style.late / self.items, style.late_rise, _DEAREST)

        over: Ints = np.maximum(0, walk.staffing.on_floor - walk.staffing.target)
        price = walk.staffing.over_price
        price /= max(1, np.median(price) / style.over / 1.5)  # rising together, they would freeze the walk
        _nudge(price, over > 0, style.over, style.over_rise, 30)

        missed = np.array([over[shift.periods].sum() for shift in self.day.shifts], dtype=float)
        self._focus(over, missed)
        missed += (2 * late.sum() + excess / self.items) / len(missed)
        if style.leeway:
            allowed = style.leeway * self.day.periods * self.crew * max(0, 1 - progress / _LANDING)
            factor = 1 + style.change_rise if missed.sum() <= allowed else 1 - style.change_rise
            weights.per_change = min(20.0, max(0.01, weights.per_change * factor))
        elif style.change_rise:
            rise = style.change_rise if tally.changes > weights.most_changes else -style.change_rise / 2
            weights.per_change = min(_DEAREST, max(style.change, weights.per_change * (1 + rise)))
        return missed

    def _focus(self, over: Ints, missed: Floats) -> None:
        """Draw moves more often from the shifts and periods that are over target."""
        weight, focus = 1.0 + (over > 0), self.walk.staffing.focus
        for shift, excess in zip(self.day.shifts, missed, strict=True):
            weight[shift.periods] *= 1 + 5 * excess / (missed.sum() + 10 * self.crew)
        total = weight.cumsum()
        focus[:] = np.searchsorted(total, (np.arange(len(focus)) + 0.5) * total[-1] / len(focus))


def _nudge(prices: Floats, broken: Flags, lowest: float, rise: float, most_times: float) -> None:
    np.clip(prices * np.where(broken, 1 + rise, 1 - rise / 4), lowest, lowest * most_times, out=prices)
