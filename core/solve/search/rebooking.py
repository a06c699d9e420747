"""Moves on the people: a break goes to another time, or someone is booked or let go. No mail is replayed."""

import numpy as np

from ..jit import step, unsigned
from .moves import below, chance, heads
from .settings import MOVES
from .state import Record, Rules, Staffing

_CELLS_PER_WORK = 4


@step
def rebook(rules: Rules, staffing: Staffing, weights: Record, tally: Record, allowed: float) -> bool:
    """Try one move, and keep it if it costs no more than `allowed`."""
    paid, people, over = tally.paid, tally.people, tally.over
    tally.cost, tally.spans = -_wages(weights, tally), 0
    if len(rules.flexible_teams) and chance(tally) < weights.rebooking:
        kind = chance(tally)
        if kind > MOVES.only_book_below:
            _book(rules, staffing, tally, -1)
        if kind < MOVES.only_let_go_above:
            _book(rules, staffing, tally, 1)
    elif len(rules.breaks):
        _move_break(rules, staffing, tally)
    tally.work += 1
    if tally.cost + _wages(weights, tally) <= allowed:
        return bool(tally.spans)
    for i in range(tally.spans):
        change = staffing.rebooked[i]
        _apply(rules, staffing, tally, change.team, change.slot, -change.more)
    tally.paid, tally.people, tally.over = paid, people, over
    return False


@step
def _wages(weights: Record, tally: Record) -> float:
    beyond = max(0.0, tally.paid - weights.budget) + weights.typical_cost * max(
        0, tally.people - weights.most_people
    )
    return float(weights.per_cost * tally.paid + weights.over_budget * beyond)


@step
def _move_break(rules: Rules, staffing: Staffing, tally: Record) -> None:
    one = rules.breaks[below(tally, len(rules.breaks))]
    count = one.end_slot - one.first_slot
    source = one.first_slot + below(tally, count)
    if chance(tally) < MOVES.next_slot:
        target = source + 1 if heads(tally) else source - 1
    else:
        target = one.first_slot + below(tally, count)
    is_in_window = one.first_slot <= target < one.end_slot
    if is_in_window and _may_take(rules, staffing, source, -1) and _may_take(rules, staffing, target, 1):
        _change(rules, staffing, tally, one.team, source, -1)
        _change(rules, staffing, tally, one.team, target, 1)


@step
def _book(rules: Rules, staffing: Staffing, tally: Record, more: int) -> None:
    """One more or one fewer in some team, with each of their breaks where that does most good."""
    j = rules.flexible_teams[below(tally, len(rules.flexible_teams))]
    team = rules.teams[j]
    if not team.least <= staffing.people[j] + more <= team.most:
        return
    _change(rules, staffing, tally, j, -1, more)
    for number in range(team.first_break, team.end_break):
        one, best, least = rules.breaks[number], -1, np.inf
        for slot in range(one.first_slot, one.end_slot):
            if _may_take(rules, staffing, slot, more):
                start = rules.slots[slot].start
                cost = _at_work(rules, staffing, tally, j, start, start + one.length, -more, False)
                cost += MOVES.slot_noise * chance(tally)
                if cost < least:
                    best, least = slot, cost
        _change(rules, staffing, tally, j, best, more)


@step
def _may_take(rules: Rules, staffing: Staffing, slot: int, more: int) -> bool:
    return bool(rules.slots[slot].least <= staffing.taking[slot] + more <= rules.slots[slot].most)


@step
def _change(rules: Rules, staffing: Staffing, tally: Record, team: int, slot: int, more: int) -> None:
    """More people take a slot, or with a slot of -1 are in the team. It is noted, to be undone."""
    change = staffing.rebooked[tally.spans]
    change.team, change.slot, change.more = team, slot, more
    tally.spans += 1
    _apply(rules, staffing, tally, team, slot, more)


@step
def _apply(rules: Rules, staffing: Staffing, tally: Record, j: int, slot: int, more: int) -> None:
    if slot < 0:
        start, end, working = rules.teams[j].start, rules.teams[j].end, more
        staffing.people[j] += more
        tally.people += more
        tally.paid += more * rules.teams[j].cost
    else:
        start, end, working = rules.slots[slot].start, rules.slots[slot].end, -more
        staffing.taking[slot] += more
    tally.cost += _at_work(rules, staffing, tally, j, start, end, working, True)


@step
def _at_work(
    rules: Rules, staffing: Staffing, tally: Record, team: int, start: int, end: int, more: int, really: bool
) -> float:
    """What it costs, in workers over the room, to have more of a team at work for a span."""
    cost, first, last = 0.0, rules.team_rows_from[team], rules.team_rows_from[team + 1]
    for period in range(start, end):
        t = unsigned(period if period < rules.clock else period - rules.clock)
        if t < unsigned(staffing.spare.shape[1]):
            for i in range(unsigned(first), unsigned(last)):
                row = unsigned(rules.team_rows[i])
                spare = staffing.spare[row, t]
                extra = max(0, -spare - more) - max(0, -spare)
                cost += staffing.over_price[row, t] * extra
                if really:
                    staffing.spare[row, t] += more
                    tally.over += extra
    tally.work += (end - start) * (last - first) // _CELLS_PER_WORK
    return cost
