"""The cheapest people who can cover a staffing: a small integer program."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import UNLIMITED, Booking, Labour
from ..domain.plan import Plan
from ..domain.roster import Booked, BookedTeam, Past, with_names
from ..domain.staffing import beyond_those_available
from ..model.highs import solve_whole
from ..model.network import Network
from ..model.program import Program
from ..system.deadline import Deadline

_ANY_GAP = 1e18


def cheapest_booking(
    network: Network,
    units: Ints,
    deadline: Deadline,
    start: Booking | None = None,
    most_people: float | None = None,
) -> Booking | None:
    """Within those available, or None. If time runs out, the cheapest found; but it always finds one."""
    day, labour = network.day, network.day.labour
    if plain := labour.plain_booking(day.crew @ units):
        is_available = not any(beyond_those_available(day, units, plain))
        return plain if is_available else None
    program = Program(network.on(replace(day, min_units=units, max_units=units)), "people")
    formulation = program.minimise("cost", {} if most_people is None else {"workers": most_people})
    gap = 0.99 * labour.cost_step
    if labour.planned is not None:  # all the breaks that move count for less than the least step in cost
        per_break = labour.cost_step / (2 + 2 * labour.planned.sum())
        formulation, gap = program.blend(formulation, "moved_breaks", per_break), 0.99 * per_break
    known = program.whole_values({"people": start.people, "breaks": start.breaks}) if start else None
    outcome = solve_whole(formulation, deadline, start=known, gap=gap)
    if outcome.values is None and outcome.bound < math.inf and not start:
        outcome = solve_whole(formulation, Deadline(), gap=_ANY_GAP)
    found = None if outcome.values is None else program.booking(outcome.values)
    return (
        start
        if not found or (start and labour.cost_of(start.people) < labour.cost_of(found.people))
        else found
    )


def booking_however_many(network: Network, units: Ints, deadline: Deadline) -> Booking | None:
    """Within those available if that can be, and else beyond. None if no number of people would do."""
    labour = replace(network.day.labour, floor_limits=())
    endless = labour
    for team in labour.teams:
        endless = endless.with_more(team, UNLIMITED)
    bookings = (
        cheapest_booking(network.on(replace(network.day, labour=one)), units, deadline)
        for one in (labour, endless)
    )
    return next(filter(None, bookings), None)


def describe_booking(day: Day, labour: Labour, booking: Booking | None, past: Past | None = None) -> Booked:
    """By name. Those who went home early are paid all the same, even if their team has been deleted.

    `labour` is the day's own, or what a re-plan has made of that.
    """
    if booking is None:
        return Booked(None, labour.is_priced, cost_is_hours=labour.cost_is_hours)
    people, latecomers = Counter[str](), []
    for team, total in zip(labour.teams, booking.people.tolist(), strict=True):
        for group, count in zip(team.groups, team.share_out(total).values(), strict=True):
            people[group.team] += count
            latecomers += [(*group.late_for, count)] if group.late_for and count else []
    people.update(card.team for card in (past.cards if past else ()) if card.team and card.left is not None)
    duties = [
        BookedTeam(name, team.cost, (team.start, team.end), tuple(sorted(team.skills)))
        for name, (team, _) in day.labour.groups.items()
        if people[name]
    ]
    duties += past.deleted if past else ()
    cost = round(float(sum(people[duty.team] * duty.cost for duty in duties)), 2)
    taken = zip(labour.slots, booking.breaks.tolist(), strict=True)
    breaks = tuple((labour.teams[slot.team].name, slot.start, count) for slot, count in taken if count)
    price = cost if labour.is_priced else None
    booked = Booked(dict(people), labour.is_priced, price, breaks, tuple(duties), labour.cost_is_hours)
    return with_names(replace(booked, latecomers=tuple(latecomers)), day.labour, past)


def booking_of(labour: Labour, plan: Plan) -> Booking | None:
    """The way back, as near as this labour allows."""
    if not (plan.booked and plan.people_by_team):
        return None
    people = Counter(plan.people_by_team)
    people.subtract(
        card.team for card in (plan.past.cards if plan.past else ()) if card.team and card.left is not None
    )
    later = {group.late_for: name for name, (_, group) in labour.groups.items() if group.late_for}
    for name, arrives, count in plan.booked.latecomers:
        people[name] -= count
        people[later.get((name, arrives), name)] += count
    counts = np.array([sum(people[group.name] for group in team.groups) for team in labour.teams])
    taken = {(team, start): count for team, start, count in plan.booked.breaks}
    breaks = np.array(
        [taken.get((labour.teams[s.team].name, s.start), 0) for s in labour.slots], dtype=np.int64
    )
    counts = np.maximum(counts, labour.least)
    return labour.book(counts, Booking(counts, breaks))
