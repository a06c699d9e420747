"""Replay the mail through a staffing, redoing only what a move has disturbed.

A replay is a feasible flow, so the staffing's least delay is at most the replay's. Areas are
replayed one at a time in flow order; an area in a loop is replayed again until it settles.
"""

import math

from ..jit import signed, step, unsigned
from .state import DELAYED, RISK, QueueRule, Queues, Record, Staffing

SAME_ITEMS = 1e-7
TRACE_ITEMS = 1e-4


@step
def capacity_in(rule: QueueRule, staffing: Staffing, area: int, period: int) -> float:
    """`Day.capacity`, for one cell."""
    t, row, loss = unsigned(period), unsigned(rule.staffed_as[area]), rule.start_up_loss[area]
    capacity = rule.rate[area] * staffing.units[row, t]
    if loss and t:
        added = staffing.units[row, t] - staffing.units[row, t - unsigned(1)]
        capacity -= rule.rate[area] * loss * max(0, added)
    return float(capacity)


@step
def mark_stale(queues: Queues, tally: Record, area: int, start: int, end: int) -> None:
    """The area's units or inflow have changed in periods start to end - 1."""
    state = queues.areas[area]
    if state.touched_to == 0:
        queues.touched[tally.touched] = area
        tally.touched += 1
    state.stale_from = min(state.stale_from, start)
    state.stale_to = max(state.stale_to, end)
    state.touched_from = min(state.touched_from, start)
    state.touched_to = max(state.touched_to, end)
    tally.first_stale = min(tally.first_stale, area)
    tally.last_stale = max(tally.last_stale, area)


@step
def replay_stale(
    rule: QueueRule,
    staffing: Staffing,
    queues: Queues,
    weights: Record,
    tally: Record,
    allowed: float,
) -> bool:
    """Add the change in lateness to the move's cost. Give up once it must exceed `allowed`."""
    while tally.first_stale <= tally.last_stale:
        area = tally.first_stale
        tally.first_stale += 1
        state = queues.areas[area]
        if state.stale_to == 0:
            continue
        start, end = _replay_area(rule, staffing, queues, tally, area)
        state.touched_to = max(state.touched_to, end)
        tally.cost -= _penalty(queues, weights, area)
        state.late = late_items(rule, queues, area)
        tally.cost += _penalty(queues, weights, area)
        excess = tally.cost - allowed
        if excess > 0 and excess > possible_gain(rule, queues, weights, tally, area + 1):
            return False
        if start < end:
            _hand_on(rule, queues, tally, area, start, end)
    return bool(tally.cost <= allowed)


@step
def possible_gain(rule: QueueRule, queues: Queues, weights: Record, tally: Record, from_area: int) -> float:
    """The penalties that the rest of the replay could still take away."""
    gain = 0.0
    for i in range(tally.late_areas):
        area = queues.late_list[i]
        if area >= from_area:
            for k in range(tally.touched):
                if rule.downstream[queues.touched[k], area]:
                    gain += _penalty(queues, weights, area)
                    break
    return gain


@step
def settle(rule: QueueRule, queues: Queues, tally: Record, keep: bool) -> None:
    """Keep the replayed move, or put the mail back as it was."""
    old_done, new_done = (queues.kept_done, queues.done) if keep else (queues.done, queues.kept_done)
    old_in, new_in = (queues.kept_inflow, queues.inflow) if keep else (queues.inflow, queues.kept_inflow)
    lateness_moved = False
    for i in range(tally.touched):
        area = queues.touched[i]
        state = queues.areas[area]
        start, end = state.touched_from, state.touched_to
        for queue in range(rule.first_queue[area], rule.first_queue[area + 1]):
            for t in range(unsigned(start), unsigned(end)):
                old_done[queue, t] = new_done[queue, t]
                old_in[queue, t] = new_in[queue, t]
        if keep:
            _add_up(rule, queues, area, start, end)
            lateness_moved |= state.late != state.late_before
            state.late_before = state.late
        else:
            state.late = state.late_before
        state.stale_from = state.touched_from = old_done.shape[1]
        state.stale_to = state.touched_to = 0
    tally.touched, tally.first_stale, tally.last_stale = 0, len(queues.areas), -1
    if lateness_moved:
        _list_late_areas(rule, queues, tally)


@step
def _add_up(rule: QueueRule, queues: Queues, area: int, start: int, end: int) -> None:
    done, at_hand = queues.area_done[area], queues.area_at_hand[area]
    for t in range(unsigned(start), unsigned(end)):
        done[t] = at_hand[t] = 0.0
    for queue in range(unsigned(rule.first_queue[area]), unsigned(rule.first_queue[area + 1])):
        for t in range(unsigned(start), unsigned(end)):
            done[t] += queues.done[queue, t]
            at_hand[t] += max(queues.done[queue, t], min(queues.inflow[queue, t], rule.ceiling[queue, t]))


@step
def _list_late_areas(rule: QueueRule, queues: Queues, tally: Record) -> None:
    tally.late_areas, tally.figures[DELAYED], tally.figures[RISK] = 0, 0.0, 0.0
    for area in range(len(queues.areas)):
        state = queues.areas[area]
        tally.figures[DELAYED if area >= rule.forecast_from else RISK] += state.late
        if state.late > state.unavoidable + TRACE_ITEMS:
            queues.late_list[tally.late_areas] = area
            tally.late_areas += 1


@step
def _replay_area(
    rule: QueueRule, staffing: Staffing, queues: Queues, tally: Record, area: int
) -> tuple[int, int]:
    """Replay until past its stale periods and back on the old course. Returns the span of `done` changed."""
    state, done = queues.areas[area], queues.done
    loss = rule.start_up_loss[area]
    # With start-up, a change of units also alters the next period's capacity.
    start, end = state.stale_from, state.stale_to + 1 if loss else state.stale_to
    state.stale_from, state.stale_to = done.shape[1], 0
    first = unsigned(rule.first_queue[area])
    count = unsigned(rule.first_queue[area + 1] - rule.first_queue[area])
    changed_from, changed_to = done.shape[1], 0
    for t in range(unsigned(start), unsigned(done.shape[1] - 1)):
        capacity = capacity_in(rule, staffing, area, t)
        before = waiting = 0.0
        for k in range(count):
            queues.least[k] = so_far = done[first + k, t]
            queues.most[k] = most = max(so_far, min(queues.inflow[first + k, t], rule.ceiling[first + k, t]))
            before += so_far
            waiting += most - so_far
        if waiting > capacity:
            if count == 1 or capacity == 0:
                for k in range(count):
                    queues.most[k] = queues.least[k] + capacity
            else:
                share_out(rule, queues, area, t, before + capacity)
        differs = False
        after = t + unsigned(1)
        for k in range(count):
            difference = queues.most[k] - done[first + k, after]
            if abs(difference) > SAME_ITEMS:
                done[first + k, after] = queues.most[k]
                differs = True
            else:
                difference = 0.0
            queues.difference[k, after] = difference
        tally.work += 2 + rule.first_queue[area + 1] - rule.first_queue[area]
        if differs:
            changed_from, changed_to = min(changed_from, signed(t) + 1), signed(t) + 2
        elif signed(t) + 1 >= end:
            break
    return changed_from, changed_to


@step
def share_out(rule: QueueRule, queues: Queues, area: int, t: int, total: float) -> None:
    """Split scarce capacity: all queues pass the rule's milestones together until it is spent.

    The answer replaces `queues.most`.
    """
    first = unsigned(rule.first_queue[area])
    count = unsigned(rule.first_queue[area + 1] - rule.first_queue[area])
    milestone = queues.milestone_hint[area, t]
    upper = _reach(rule, queues, first, count, milestone)
    lower = _reach(rule, queues, first, count, milestone - 1)
    while upper < total and milestone + 1 < rule.milestone_count[area]:
        milestone += 1
        lower, upper = upper, _reach(rule, queues, first, count, milestone)
    while lower > total and milestone > 1:
        milestone -= 1
        lower, upper = _reach(rule, queues, first, count, milestone - 1), lower
    queues.milestone_hint[area, t] = milestone
    part = min(1.0, max(0.0, (total - lower) / max(upper - lower, 1e-12)))
    for k in range(count):
        low, high = _at(rule, queues, first, k, milestone - 1), _at(rule, queues, first, k, milestone)
        queues.most[k] = low + part * (high - low)


@step
def _at(rule: QueueRule, queues: Queues, first: int, k: int, milestone: int) -> float:
    """As near a milestone as the area's k-th queue can be."""
    return float(min(queues.most[k], max(queues.least[k], rule.milestones[unsigned(milestone), first + k])))


@step
def _reach(rule: QueueRule, queues: Queues, first: int, count: int, milestone: int) -> float:
    total = 0.0
    for k in range(count):
        total += _at(rule, queues, first, k, milestone)
    return total


@step
def _hand_on(rule: QueueRule, queues: Queues, tally: Record, area: int, start: int, end: int) -> None:
    first = rule.first_queue[area]
    for queue in range(first, rule.first_queue[area + 1]):
        k = unsigned(queue - first)
        since, until = start, end
        while since < until and queues.difference[k, unsigned(since)] == 0:
            since += 1
        while since < until and queues.difference[k, unsigned(until - 1)] == 0:
            until -= 1
        if since == until:
            continue
        for arc in range(rule.arcs_from[queue], rule.arcs_from[queue + 1]):
            to, share = rule.arc_to[arc], rule.arc_share[arc]
            for t in range(unsigned(since), unsigned(until)):
                queues.inflow[unsigned(to), t] += share * queues.difference[k, t]
            mark_stale(queues, tally, rule.area_of[to], since, until)


@step
def late_items(rule: QueueRule, queues: Queues, area: int) -> float:
    """The area's part of delayed mail. Overdue mail counts where it should have been completed."""
    first, last = rule.first_queue[area], rule.first_queue[area + 1]
    late = 0.0
    for j in range(rule.targets.shape[1]):
        target = rule.targets[area, j]
        start, end, processed, left = target.start, target.end, 0.0, -target.just_after
        for queue in range(first, last):
            processed += queues.done[queue, end] - queues.done[queue, start]
            left += queues.inflow[queue, end] - queues.done[queue, end]
        late += target.must_clear * max(0.0, left) + max(0.0, target.least_items - processed)
    for queue in range(first, last):
        if rule.due_period[queue] >= 0:
            missing = rule.volume[queue] - queues.done[queue, rule.due_period[queue]]
            late += rule.completed_share[queue] * max(0.0, missing)
    return late


@step
def _penalty(queues: Queues, weights: Record, area: int) -> float:
    """Linear in late items, plus a concave term that pushes small remainders to zero."""
    state = queues.areas[area]
    avoidable = max(0.0, state.late - state.unavoidable - TRACE_ITEMS)
    charged = state.late - (1 - state.credit) * min(state.late, state.unavoidable)
    return float(state.late_price * (charged + math.sqrt(avoidable * weights.remainder_items)))
