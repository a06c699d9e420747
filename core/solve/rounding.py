"""Turn a relaxed plan into whole units."""

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.day import Day
from ..model.flow import Flow

_TRACE_ITEMS = 1e-7


def whole_units(day: Day, wanted: Floats) -> Ints:
    """Round up. Where that passes Staff available, drop the units that are least wanted."""
    units: Ints = np.clip(np.ceil(wanted - 1e-7).astype(np.int64), day.min_units, day.max_units)
    for shift in day.shifts:
        for t in range(shift.start, shift.end):
            _cut_to_staff(day, t, units[:, t], wanted[:, t], shift.staff_available)
    return units


def just_in_time(guide: Flow, limits: Ints, within_staff: bool = True) -> tuple[Ints, Flow]:
    """Staff an area only when it would otherwise fall behind the guide, and then work ahead.

    A trickle becomes a few full periods, so far fewer worker-periods are wasted than by
    rounding up. Each shift ends where the guide's does, so the delay is the guide's, unless
    Staff available gets in the way.
    """
    network, day = guide.network, guide.network.day
    rate, areas = day.items_per_unit_period, len(day.areas)
    units, done = day.min_units.copy(), np.zeros_like(guide.done)
    delivered = network.arrivals.cumsum(axis=1)
    shift_at = {t: shift for shift in day.shifts for t in range(shift.start, shift.end)}
    for t in range(day.periods):
        done[:, t + 1] = done[:, t]
        if t not in shift_at:
            continue
        now, end = done[:, t + 1], shift_at[t].end
        at_hand = delivered[:, t] + network.feeds @ now
        behind = np.bincount(
            network.area, np.maximum(0, np.minimum(guide.done[:, t + 1], at_hand) - now), areas
        )
        units[:, t] = np.clip(np.ceil((behind - _TRACE_ITEMS) / rate), day.min_units[:, t], limits[:, t])
        if within_staff:
            _cut_to_staff(day, t, units[:, t], behind / rate, shift_at[t].staff_available)
        spare = units[:, t] * rate
        for ahead in sorted({min(end, t + 2**step) for step in range(end.bit_length() + 1)}):
            wanted = np.maximum(0, np.minimum(guide.done[:, ahead], at_hand) - now)
            total = np.bincount(network.area, wanted, areas)
            part = np.minimum(1, spare / np.maximum(total, 1e-12))
            now += wanted * part[network.area]
            spare = np.maximum(0, spare - total * part)
    return units, Flow(network, done)


def _cut_to_staff(day: Day, t: int, units: Ints, wanted: Floats, available: int | None) -> None:
    lowest = day.min_units[:, t]
    while available is not None and day.crew @ units > available and (units > lowest).any():
        surplus = (units - 0.5) / np.maximum(wanted, 1e-9)
        units[np.where(units > lowest, surplus, -1).argmax()] -= 1
