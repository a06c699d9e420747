"""Turn a relaxed plan into whole units, and whole people."""

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.cover import Cover, likely_skill_sets, make_cover, shortages
from ..domain.day import Day
from ..domain.labour import Booking, Labour
from ..model.flow import Flow
from ..model.simulation import in_proportion

_TRACE_ITEMS = 1e-7


class Room:
    """How many workers a booking leaves room for."""

    def __init__(self, day: Day, cover: Cover, booking: Booking) -> None:
        self._day, self._areas, self._room = day, cover.areas, cover.room(booking)

    def cut(self, t: int, units: Ints, wanted: Floats) -> None:
        """Take away the least wanted of one period's units until the rest fit."""
        while True:
            is_over = self._areas @ (self._day.crew * units) > self._room[:, t]
            may_go = self._areas[is_over].any(axis=0) & (units > self._day.min_units[:, t])
            if not may_go.any():
                return
            surplus = (units - 0.5) / np.maximum(wanted, 1e-9)
            units[np.where(may_go, surplus, -1).argmax()] -= 1


def whole_units(day: Day, wanted: Floats, room: Room | None = None) -> Ints:
    """Round up. Where that needs more people than there is `room` for, drop the units least wanted."""
    units: Ints = np.clip(np.ceil(wanted - 1e-7).astype(np.int64), day.min_units, day.max_units)
    if room:
        for t in range(day.periods):
            room.cut(t, units[:, t], wanted[:, t])
    return units


def cut_to_fit(day: Day, wanted: Floats, booking: Booking) -> Ints:
    """Round up as far as the booking can cover, whichever sets of skills turn out to bind."""
    labour, skill_sets = day.labour, likely_skill_sets(day.labour)
    while True:
        units = whole_units(day, wanted, Room(day, make_cover(labour, skill_sets), booking))
        short = shortages(labour, day.workers(units), booking)
        if not (unseen := [skills for skills in short if skills and skills not in skill_sets]):
            return units
        skill_sets += unseen


def just_in_time(guide: Flow, limits: Ints, room: Room | None = None) -> tuple[Ints, Flow]:
    """Staff an area only when it would otherwise fall behind the guide, and then work ahead.

    A trickle becomes a few full periods, so far fewer worker-periods are wasted than by
    rounding up. Each shift ends where the guide's does, so the delay is the guide's, unless
    there are too few people, or a unit takes a whole period to start.
    """
    network, day = guide.network, guide.network.day
    areas, units, done = len(day.areas), day.min_units.copy(), np.zeros_like(guide.done)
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
        if room:
            room.cut(t, units[:, t], needed)
        spare = day.capacity_in(t, units)
        for ahead in sorted({min(end, t + 2**step) for step in range(end.bit_length() + 1)}):
            wanted = np.maximum(0, np.minimum(guide.done[:, ahead], at_hand) - now)
            served = in_proportion(wanted, network.area, spare)
            now += served
            spare = np.maximum(0, spare - np.bincount(network.area, served, areas))
    return units, Flow(network, done)


def started_early(day: Day, units: Ints, limits: Ints) -> Ints:
    """Where units take time to start, each is there a period before it is needed."""
    next_period = np.pad(units[:, 1:], ((0, 0), (0, 1))) * (day.start_up_loss > 0)[:, np.newaxis]
    return np.maximum(units, np.minimum(next_period, limits))


def whole_people(labour: Labour, people: Floats, breaks: Floats) -> Booking:
    """The nearest numbers, with each break spread as it was."""
    whole = np.clip(np.rint(people).astype(np.int64), labour.least, labour.most)
    taking = np.zeros(len(breaks), dtype=np.int64)
    for slots in labour.slots_by_break:
        so_far = breaks[slots].cumsum() / max(1e-9, breaks[slots].sum())
        taking[slots] = np.diff(np.rint(so_far * whole[labour.slots[slots[0]].team]), prepend=0)
    return labour.book(whole, Booking(whole, taking))


def ample_booking(day: Day, needed: Booking) -> Booking:
    """All who are available, on top of those `needed`. With no limit, twice what the floor holds."""
    labour = day.labour
    enough = needed.people + 2 * labour.people_for(day.crew @ day.max_units)
    return labour.book(np.minimum(labour.most, enough), needed)
