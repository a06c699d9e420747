"""Turn a relaxed plan into whole units."""

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.day import Day
from ..model.flow import Flow
from ..model.simulation import in_proportion

_TRACE_ITEMS = 1e-7


def whole_units(day: Day, wanted: Floats) -> Ints:
    """Round up. Where that needs more people than there are, drop the units that are least wanted."""
    units: Ints = np.clip(np.ceil(wanted - 1e-7).astype(np.int64), day.min_units, day.max_units)
    for t, room in enumerate(day.labour.room(day.labour.most)):
        _cut_to_room(day, t, units[:, t], wanted[:, t], room)
    return units


def just_in_time(guide: Flow, limits: Ints, within_labour: bool = True) -> tuple[Ints, Flow]:
    """Staff an area only when it would otherwise fall behind the guide, and then work ahead.

    A trickle becomes a few full periods, so far fewer worker-periods are wasted than by
    rounding up. Each shift ends where the guide's does, so the delay is the guide's, unless
    there are too few people.
    """
    network, day = guide.network, guide.network.day
    areas, room = len(day.areas), day.labour.room(day.labour.most)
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
        needed = day.units_for(t, behind.astype(float) - _TRACE_ITEMS, units)
        units[:, t] = np.clip(np.ceil(needed), day.min_units[:, t], limits[:, t])
        if within_labour:
            _cut_to_room(day, t, units[:, t], needed, room[t])
        spare = day.capacity_in(t, units)
        for ahead in sorted({min(end, t + 2**step) for step in range(end.bit_length() + 1)}):
            wanted = np.maximum(0, np.minimum(guide.done[:, ahead], at_hand) - now)
            served = in_proportion(wanted, network.area, spare)
            now += served
            spare = np.maximum(0, spare - np.bincount(network.area, served, areas))
    return units, Flow(network, done)


def _cut_to_room(day: Day, t: int, units: Ints, wanted: Floats, room: int) -> None:
    lowest = day.min_units[:, t]
    while day.crew @ units > room and (units > lowest).any():
        surplus = (units - 0.5) / np.maximum(wanted, 1e-9)
        units[np.where(units > lowest, surplus, -1).argmax()] -= 1
