"""Prices that rise on whatever stays broken.

Late mail, workers over a team's target and changes over a cap are all allowed, at a price.
So no weight has to be right for a centre: each finds its own level.
"""

import numpy as np

from ...domain.arrays import Flags, Floats, Ints
from .presets import Preset
from .replay import TRACE_ITEMS
from .settings import MOVES, PRICES
from .walk import Walk


class Prices:
    def __init__(self, walk: Walk, preset: Preset) -> None:
        self.walk, self.preset, self.day = walk, preset, walk.network.day
        self.items = float(np.median(self.day.items_per_unit_period / self.day.crew))
        self.crew = float(self.day.crew.min())
        self._landed = 0.0  # how far through its landing the walk was at the last adjustment
        weights, late = walk.weights, preset.late
        weights.stepwise, weights.remainder_items = preset.stepwise, preset.remainder * self.items
        weights.per_worker_period, weights.per_departure = preset.worker_period, preset.departure
        weights.per_change, weights.screened = preset.change, preset.screened
        if walk.spends_delay:
            weights.remainder_items, weights.screened = 0, min(preset.screened, PRICES.screened_if_spending)
            late = late if preset.pressure else PRICES.first_late * preset.over
        walk.queues.areas["late_price"] = late / self.items
        walk.staffing.over_price[:] = preset.pressure or preset.over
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
        walk = self.walk
        excess = max(0.0, walk.tally.delayed - walk.weights.most_delayed)
        late_areas = self._price_delay(excess > 0, progress)
        over: Ints = np.maximum(0, -walk.staffing.spare)
        self._price_workers(over > 0, progress)
        missed = self.shifts @ over.max(axis=0).astype(float)
        self._focus(over.max(axis=0), missed)
        if walk.weights.on_people:
            self._price_budget()
        missed += (PRICES.late_area * late_areas + excess / self.items) / len(missed)
        self._price_changes(missed.sum(), progress)
        return missed

    def _price_delay(self, is_late: bool, progress: float) -> int:
        """Returns how many areas are to blame."""
        preset, areas = self.preset, self.walk.queues.areas
        if preset.pressure:
            if progress < PRICES.pressure_until:  # both prices alike, which keeps the balance between them
                on_workers = self.walk.staffing.over_price
                factor = (preset.pressure / on_workers[0].mean()) ** PRICES.pressure_step
                on_workers *= factor
                self._scale_late_price(factor)
            return 0
        if self.walk.spends_delay:
            step = PRICES.spending_rise
            self._scale_late_price(1 + step if is_late else 1 - step * PRICES.easing)
            return 0
        late = (areas["late"] > areas["unavoidable"] + 10 * TRACE_ITEMS) & is_late
        lowest = preset.late / self.items
        _nudge(areas["late_price"], late, lowest, preset.late_rise, PRICES.dearest, PRICES.easing)
        return int(late.sum())

    def _scale_late_price(self, factor: float) -> None:
        """An item costs the same wherever it is late."""
        prices, usual = self.walk.queues.areas["late_price"], self.preset.over / self.items
        np.clip(prices * factor, usual / PRICES.dearest, usual * PRICES.dearest, out=prices)

    def _price_workers(self, is_over: Flags, progress: float) -> None:
        preset, price = self.preset, self.walk.staffing.over_price
        rise, easing = preset.over_rise, PRICES.easing
        if preset.landing:
            easing *= max(0, 1 - progress / preset.landing)
            landed = max(0, progress - preset.landing) / (1 - preset.landing)
            least = PRICES.least_landing * (landed - self._landed)
            rise = max(least, rise * (1 + PRICES.landing_haste * landed))
            self._landed = landed
        else:
            price /= max(1, np.median(price[0]) / preset.over / PRICES.typical_over)
        _nudge(price, is_over, preset.over, rise, PRICES.dearest_over, easing)

    def _price_budget(self) -> None:
        tally, weights, least = self.walk.tally, self.walk.weights, self.least_over_budget
        is_over = tally.paid > weights.budget or tally.people > weights.most_people
        factor = 1 + PRICES.budget_rise if is_over else 1 - PRICES.budget_rise * PRICES.easing
        weights.over_budget = np.clip(weights.over_budget * factor, least, least * PRICES.dearest)

    def _price_changes(self, missed: float, progress: float) -> None:
        preset, weights = self.preset, self.walk.weights
        if preset.leeway:
            allowed = preset.leeway * self.day.periods * self.crew * max(0, 1 - progress / PRICES.leeway_ends)
            factor = 1 + preset.change_rise if missed <= allowed else 1 - preset.change_rise
            weights.per_change = np.clip(weights.per_change * factor, *PRICES.change_range)
        elif preset.change_rise:
            is_over = self.walk.tally.changes > weights.most_changes
            rise = preset.change_rise if is_over else -preset.change_rise / 2
            weights.per_change = min(PRICES.dearest, max(preset.change, weights.per_change * (1 + rise)))

    def _focus(self, over: Ints, missed: Floats) -> None:
        """Draw moves more often from the shifts and periods that are over target."""
        weight, focus = 1.0 + (over > 0), self.walk.staffing.focus
        weight *= 1 + PRICES.focus * missed @ self.shifts / (missed.sum() + PRICES.half_focus * self.crew)
        total = weight.cumsum()
        focus[:] = np.searchsorted(total, (np.arange(len(focus)) + 0.5) * total[-1] / len(focus))


def _nudge(
    prices: Floats,
    broken: Flags,
    lowest: float,
    rise: float,
    most_times: float,
    easing: float,
) -> None:
    np.clip(prices * np.where(broken, 1 + rise, 1 - rise * easing), lowest, lowest * most_times, out=prices)
