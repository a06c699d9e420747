"""One cooling of a walk, with prices that rise on whatever stays broken.

Late mail, workers over a team's target and changes over a cap are all allowed, at a price.
So no weight has to be right for a centre: each finds its own level.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...domain.arrays import Flags, Floats, Ints
from ...domain.day import Day
from ...system.deadline import Deadline, now
from .presets import Preset
from .replay import TRACE_ITEMS
from .settings import MOVES, PRICES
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
    day, prices = walk.network.day, _Prices(walk, preset)
    chunk = min(PRICES.work_per_cell * free_cells(day), PRICES.most_work)
    on_time, late_for = walk.staffing.units.copy() if walk.is_on_time else None, 0
    nearest, best = np.full(len(day.shifts), np.inf), walk.tally.best_rank
    for progress in budget.progress(chunk):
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
        elif on_time is not None and (late_for := late_for + 1) > preset.patience:
            # Some lateness takes several moves at once to mend. Go back; its price stays high.
            walk.go_to(on_time)
            late_for = 0
    return nearest


class _Prices:
    def __init__(self, walk: Walk, preset: Preset) -> None:
        self.walk, self.preset, self.day = walk, preset, walk.network.day
        self.items = float(np.median(self.day.items_per_unit_period / self.day.crew))
        self.crew = float(self.day.crew.min())
        weights = walk.weights
        weights.stepwise, weights.remainder_items = preset.stepwise, preset.remainder * self.items
        weights.per_worker_period, weights.per_departure = preset.worker_period, preset.departure
        weights.per_change = preset.change
        walk.queues.areas["late_price"] = preset.late / self.items
        walk.staffing.over_price[:] = preset.over
        labour = self.day.labour
        self.shifts = np.array([labour.during(shift.start, shift.end) for shift in self.day.shifts])
        hours = np.array([max(1, team.end - team.start) for team in labour.teams])
        weights.typical_cost = max(1e-9, labour.costs.mean())
        self.wage = weights.typical_cost / hours.mean()  # for one period
        if labour.is_rostered and preset.moves_people:
            weights.on_people, weights.rebooking = MOVES.on_people, MOVES.rebooking
            weights.per_cost = PRICES.paid * preset.over / self.wage
            weights.over_budget = self.least_over_budget = PRICES.over_budget * preset.over / self.wage

    def cool(self, progress: float) -> None:
        preset, weights = self.preset, self.walk.weights
        heat = self.crew * preset.hot * (preset.cold / preset.hot) ** progress
        weights.temperature = heat * (max(1, 2 * weights.per_change) if preset.leeway else 1)

    def adjust(self, progress: float) -> Floats:
        """Reprice, and return how far each shift is from its target, lateness included."""
        walk, preset, tally, weights = self.walk, self.preset, self.walk.tally, self.walk.weights
        excess = max(0.0, tally.delayed - weights.most_delayed)
        areas = walk.queues.areas
        late = (areas["late"] > areas["unavoidable"] + 10 * TRACE_ITEMS) & (excess > 0)
        _nudge(areas["late_price"], late, preset.late / self.items, preset.late_rise, PRICES.dearest)

        over: Ints = np.maximum(0, -walk.staffing.spare)
        price = walk.staffing.over_price
        price /= max(1, np.median(price[0]) / preset.over / PRICES.typical_over)
        _nudge(price, over > 0, preset.over, preset.over_rise, PRICES.dearest_over)

        missed = self.shifts @ over.max(axis=0).astype(float)
        self._focus(over.max(axis=0), missed)
        if weights.on_people:
            is_over = tally.paid > weights.budget or tally.people > weights.most_people
            factor = 1 + PRICES.budget_rise if is_over else 1 - PRICES.budget_rise * PRICES.easing
            least = self.least_over_budget
            weights.over_budget = np.clip(weights.over_budget * factor, least, least * PRICES.dearest)
        missed += (PRICES.late_area * late.sum() + excess / self.items) / len(missed)
        if preset.leeway:
            allowed = preset.leeway * self.day.periods * self.crew * max(0, 1 - progress / PRICES.landing)
            factor = 1 + preset.change_rise if missed.sum() <= allowed else 1 - preset.change_rise
            weights.per_change = np.clip(weights.per_change * factor, *PRICES.change_range)
        elif preset.change_rise:
            rise = preset.change_rise if tally.changes > weights.most_changes else -preset.change_rise / 2
            weights.per_change = min(PRICES.dearest, max(preset.change, weights.per_change * (1 + rise)))
        return missed

    def _focus(self, over: Ints, missed: Floats) -> None:
        """Draw moves more often from the shifts and periods that are over target."""
        weight, focus = 1.0 + (over > 0), self.walk.staffing.focus
        weight *= 1 + PRICES.focus * missed @ self.shifts / (missed.sum() + PRICES.half_focus * self.crew)
        total = weight.cumsum()
        focus[:] = np.searchsorted(total, (np.arange(len(focus)) + 0.5) * total[-1] / len(focus))


def _nudge(prices: Floats, broken: Flags, lowest: float, rise: float, most_times: float) -> None:
    np.clip(
        prices * np.where(broken, 1 + rise, 1 - rise * PRICES.easing), lowest, lowest * most_times, out=prices
    )
