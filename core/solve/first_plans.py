"""Staffings and bookings that need no search."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Flags, Floats, Ints
from ..domain.cover import Cover, covers, make_cover
from ..domain.day import Day
from ..domain.labour import UNLIMITED, Booking, Labour
from ..evaluate.booking import cheapest_booking
from ..model.cutovers import choose_cut_overs, limits_with
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.network import Network
from ..model.simulation import in_proportion, prompt_flow, simulate
from ..system.deadline import Deadline

_SLOWER = 0.55  # of each area's throughput
_PASSES = 10  # those who go take their breaks with them, which leaves more to spare
_MOST_TOP_UPS = 60  # a staffing that needs more people than this is not worth offering


class Start(NamedTuple):
    """A staffing to set out from. It may delay mail, and the booking need not cover it."""

    units: Ints
    booking: Booking | None = None
    flow: Flow | None = None


def first_cut_overs(network: Network, deadline: Deadline) -> list[int]:
    """Where people are limited, areas seldom run in full. Those of a slower day then leave more room."""
    day = network.day
    if day.tethers and day.labour.is_limited:
        slower = tuple(
            replace(a, items_per_unit_hour=_SLOWER * a.items_per_unit_hour) for a in day.work_areas
        )
        roomy = choose_cut_overs(
            network.on(replace(day, work_areas=slower)), Deadline.after(0), sure_passes=2
        )
        if prompt_flow(network, limits_with(day, roomy)).delayed <= ROUNDING_ITEMS:
            return roomy
    return choose_cut_overs(network, deadline, sure_passes=1)


def for_all_that_waits(network: Network, limits: Ints) -> Ints:
    """Enough units to process mail as it comes. One that takes time to start is there a period early."""
    day = network.day
    busy = network.by_area @ prompt_flow(network, limits).processed / day.items_per_unit_period[:, np.newaxis]
    units = _rounded_up(day, busy)
    next_period = np.pad(units[:, 1:], ((0, 0), (0, 1))) * (day.start_up_loss > 0)[:, np.newaxis]
    return np.maximum(units, np.minimum(next_period, limits))


def with_room_for(flow: Flow, units: Ints) -> Ints:
    """With more units wherever the flow processes more than they can, as far as the limits allow."""
    day, more = flow.network.day, units.copy()
    items = flow.network.by_area @ flow.processed
    for t in range(day.periods):
        needed = _rounded_up(day, day.units_for(t, items[:, t], more)[:, np.newaxis])[:, t]
        more[:, t] = np.maximum(more[:, t], needed)
    return more


def just_in_time(relaxed: Flow, limits: Ints, booking: Booking) -> tuple[Ints, Flow]:
    """Round a relaxation by its running totals. An area that falls behind is staffed, and then works ahead.

    Where the people are too few, those with least to do wait. So a trickle becomes a few full periods.
    """
    network, day, cover = relaxed.network, relaxed.network.day, make_cover(relaxed.network.day.labour)
    units, done, room = day.min_units.copy(), np.zeros(network.queues), cover.room(booking)
    ends = {t: shift.end for shift in day.shifts for t in range(shift.start, shift.end)}

    def serve(t: int, waiting: Floats) -> Floats:
        def behind(by: int) -> Floats:
            return np.clip(relaxed.done[:, by] - done, 0, np.maximum(0, waiting))

        wanted = day.units_for(t, network.by_area @ behind(t + 1) - ROUNDING_ITEMS, units)
        units[:, t] = np.clip(np.ceil(wanted), day.min_units[:, t], limits[:, t])
        while (going := _next_to_go(day, t, units[:, t], wanted, cover.areas[t], room[t])).any():
            units[:, t] -= going
        served, capacity, end = np.zeros(network.queues), day.capacity_in(t, units), ends.get(t, t + 1)
        for by in sorted({min(end, t + 2**power) for power in range(end.bit_length() + 1)}):
            spare = np.maximum(0, capacity - network.by_area @ served)
            served += in_proportion(np.maximum(0, behind(by) - served), network.area, spare)
        done[:] += served
        return served

    flow = simulate(network, serve)
    return units, flow


def cut_to_fit(day: Day, wanted: Ints, booking: Booking) -> Ints:
    """Take units away from all areas alike, until the booking covers the rest."""
    units, cover = _rounded_up(day, wanted), make_cover(day.labour)
    while True:
        for t, (areas, room) in enumerate(zip(cover.areas, cover.room(booking), strict=True)):
            while (going := _next_to_go(day, t, units[:, t], wanted[:, t], areas, room)).any():
                units[:, t] -= going
        before, cover = cover, cover.learning_from(day.workers(units), booking)
        if cover is before:
            return units


def _next_to_go(day: Day, t: int, units: Ints, wanted: Floats | Ints, areas: Flags, room: Ints) -> Ints:
    """Units by area, from those with most of what they want, until one more row of the cover has room."""
    over = areas @ (day.crew * units) - room
    areas, over = areas[over > 0], over[over > 0]
    may_go = (units - day.min_units[:, t]) * areas.any(axis=0)
    area = np.repeat(np.arange(len(units)), may_go)
    gone_before = np.arange(len(area)) - (may_go.cumsum() - may_go)[area]
    share = (units[area] - gone_before - 0.5) / np.maximum(wanted[area], 1e-9)
    area = area[np.argsort(-share, kind="stable")]
    is_still_over = ((areas[:, area] * day.crew[area]).cumsum(axis=1) < over[:, np.newaxis]).all(axis=0)
    return np.bincount(area[: is_still_over.sum() + 1], minlength=len(units))


def fewest_people(network: Network) -> Booking:
    """Those under contract, and any more that the pins need."""
    day, labour = network.day, network.day.labour
    contracted = labour.book(labour.least)
    if covers(labour, day.workers(day.min_units), contracted):
        return contracted
    return cheapest_booking(network, day.min_units, Deadline.after(0)) or contracted


def ample_booking(day: Day, needed: Booking) -> Booking:
    """All who are available, on top of those `needed`. With no limit, twice what the floor holds."""
    labour = day.labour
    enough = needed.people + 2 * labour.people_for(day.crew @ day.max_units)
    return labour.book(np.minimum(labour.most, enough), needed)


def with_those_needed(cover: Cover, workers: Ints, booking: Booking) -> Booking | None:
    """With more people, until they cover the workers. None if those available do not seem to."""
    labour = cover.labour
    for _ in range(_MOST_TOP_UPS):
        spare = cover.spare(workers, booking)
        if (spare >= 0).all():
            before, cover = cover, cover.learning_from(workers, booking)
            if cover is before:
                return booking
            continue
        helps = cover.for_each_team((spare < 0).astype(float)) * (booking.people < labour.most)
        if not helps.any():
            return None
        team = int((helps / np.maximum(labour.costs, 1e-9)).argmax())
        booking = _with_one_more(labour, booking, team, is_short=spare.min(axis=1) < 0)
    return None


def _with_one_more(labour: Labour, booking: Booking, team: int, is_short: Flags) -> Booking:
    """The newcomer takes each break clear of the periods that are short, as far as can be."""
    people, breaks = booking.people.copy(), booking.breaks.copy()
    people[team] += 1
    clashes = np.where(breaks < labour.slot_limits[1], labour.resting @ is_short.astype(np.int64), UNLIMITED)
    for slots in labour.slots_by_break:
        if labour.slots[slots[0]].team == team:
            breaks[slots[clashes[slots].argmin()]] += 1
    return Booking(people, breaks)


def without_the_spare(cover: Cover, workers: Ints, booking: Booking) -> Booking:
    """Less those whom no period needs, the dearest first. With many skills it may let too many go."""
    fewer = booking
    for _ in range(1 + len(cover.labour.skills)):
        fewer = _within_the_rows(cover, workers, booking)
        before, cover = cover, cover.learning_from(workers, fewer)
        if cover is before:
            break
    return fewer


def _within_the_rows(cover: Cover, workers: Ints, booking: Booking) -> Booking:
    labour = cover.labour
    for _ in range(_PASSES if labour.slots else 1):
        people, spare = booking.people.copy(), cover.spare(workers, booking)
        for team in np.argsort(-labour.costs, kind="stable"):
            counts_in = cover.teams[:, :, team]
            going = max(0, min(people[team] - labour.least[team], spare[counts_in].min(initial=UNLIMITED)))
            people[team] -= going
            spare -= going * counts_in
        if (people == booking.people).all():
            break
        booking = labour.book(people, booking)
    return booking


def _rounded_up(day: Day, wanted: Floats | Ints) -> Ints:
    return np.clip(np.ceil(wanted - 1e-7).astype(np.int64), day.min_units, day.max_units)
