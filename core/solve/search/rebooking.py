"""Moves on the people: a break goes to another time, or someone is booked or let go. No mail is replayed."""

import numpy as np

from ..jit import step
from .edits import take_room
from .moves import below, heads
from .state import Limits, Record, Staffing


@step
def move_a_break(limits: Limits, staffing: Staffing, tally: Record, allowed: float) -> bool:
    """Try one person's break at another time, and keep it there if that costs no more than `allowed`."""
    one = limits.breaks[below(tally, len(limits.breaks))]
    count = one.end_slot - one.first_slot
    source = one.first_slot + below(tally, count)
    target = source + 2 * below(tally, 2) - 1 if heads(tally) else one.first_slot + below(tally, count)
    tally.work += 1
    is_in_window = one.first_slot <= target < one.end_slot
    if not (
        is_in_window and _may_take(limits, staffing, source, -1) and _may_take(limits, staffing, target, 1)
    ):
        return False
    if (
        _take(limits, staffing, tally, one.team, source, -1)
        + _take(limits, staffing, tally, one.team, target, 1)
        <= allowed
    ):
        return True
    _take(limits, staffing, tally, one.team, target, -1)
    _take(limits, staffing, tally, one.team, source, 1)
    return False


@step
def book_those_wanted(limits: Limits, staffing: Staffing, tally: Record) -> None:
    """People come and go one at a time, each with their breaks where that does most good."""
    for j in range(len(limits.teams)):
        team = limits.teams[j]
        while staffing.people[j] != staffing.wanted[j]:
            more = 1 if staffing.people[j] < staffing.wanted[j] else -1
            staffing.people[j] += more
            for objective in range(len(tally.figures)):
                tally.figures[objective] += more * limits.per_person[j, objective]
            _at_work(limits, staffing, tally, j, team.start, team.end, more, True)
            for number in range(team.first_break, team.end_break):
                _take(limits, staffing, tally, j, _best_slot(limits, staffing, tally, number, more), more)


@step
def _best_slot(limits: Limits, staffing: Staffing, tally: Record, number: int, more: int) -> int:
    """For one more to take a break, or one fewer. The search begins anywhere, so that equals take turns."""
    one, best, least = limits.breaks[number], -1, np.inf
    count = one.end_slot - one.first_slot
    first = below(tally, count)
    for i in range(count):
        slot = one.first_slot + (first + i) % count
        if _may_take(limits, staffing, slot, more):
            start = limits.slots[slot].start
            cost = _at_work(limits, staffing, tally, one.team, start, start + one.length, -more, False)
            if cost < least:
                best, least = slot, cost
    return best


@step
def _may_take(limits: Limits, staffing: Staffing, slot: int, more: int) -> bool:
    return bool(limits.slots[slot].least <= staffing.taking[slot] + more <= limits.slots[slot].most)


@step
def _take(limits: Limits, staffing: Staffing, tally: Record, team: int, slot: int, more: int) -> float:
    """More of a team take a slot. Returns what that costs."""
    staffing.taking[slot] += more
    return _at_work(
        limits, staffing, tally, team, limits.slots[slot].start, limits.slots[slot].end, -more, True
    )


@step
def _at_work(
    limits: Limits,
    staffing: Staffing,
    tally: Record,
    team: int,
    start: int,
    end: int,
    more: int,
    really: bool,
) -> float:
    """What it costs, in workers over the room, to have more of a team at work for a span."""
    cost = 0.0
    for period in range(start, end):
        t = period if period < limits.clock else period - limits.clock
        if t < len(staffing.rows):
            cost += take_room(staffing, tally, limits.team_bits[team], t, -more, really)
    tally.work += end - start
    return cost
