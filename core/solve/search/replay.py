"""Replay the mail through a staffing, redoing only what a move has disturbed.

A replay is a feasible flow, so the staffing's least delay is at most the replay's. Areas are
replayed one at a time in flow order; an area in a loop is replayed again until it settles.
"""

import math

from ...domain.arrays import Floats
from ..jit import signed, step, unsigned
from .state import Floor, Mail, Queues, Record, Staffing

SAME_ITEMS = 1e-7
TRACE_ITEMS = 1e-4
STALE_FROM, STALE_TO, TOUCHED_FROM, TOUCHED_TO = range(4)
NOW, BEFORE, UNAVOIDABLE = range(3)


@step
def mark_stale(queues: Queues, tally: Record, area: int, start: int, end: int) -> None:
    """The area's units or inflow have changed in periods start to end - 1."""
    spans = queues.spans
    if spans[area, TOUCHED_TO] == 0:
        queues.touched[tally.touched] = area
        tally.touched += 1
    spans[area, STALE_FROM] = min(spans[area, STALE_FROM], start)
    spans[area, STALE_TO] = max(spans[area, STALE_TO], end)
    spans[area, TOUCHED_FROM] = min(spans[area, TOUCHED_FROM], start)
    spans[area, TOUCHED_TO] = max(spans[area, TOUCHED_TO], end)
    tally.first_stale = min(tally.first_stale, area)
    tally.last_stale = max(tally.last_stale, area)


@step
def replay_stale(
    floor: Floor,
    mail: Mail,
    staffing: Staffing,
    queues: Queues,
    weights: Record,
    tally: Record,
    allowed: float,
) -> bool:
    """Add the change in lateness to the move's cost. Give up once it must exceed `allowed`."""
    spans, late = queues.spans, queues.late
    while tally.first_stale <= tally.last_stale:
        area = tally.first_stale
        tally.first_stale += 1
        start, end = spans[area, STALE_FROM], spans[area, STALE_TO]
        if end == 0:
            continue
        spans[area, STALE_FROM], spans[area, STALE_TO] = queues.done.shape[1], 0
        start, end = _replay_area(floor, mail, staffing, queues, tally, area, start, end)
        spans[area, TOUCHED_TO] = max(spans[area, TOUCHED_TO], end)
        tally.cost -= _penalty(queues, weights, area)
        late[area, NOW] = _late_items(floor, mail, queues, area)
        tally.cost += _penalty(queues, weights, area)
        if (
            tally.cost > allowed
            and tally.cost - possible_gain(mail, queues, weights, tally, area + 1) > allowed
        ):
            return False
        if start < end:
            _hand_on(mail, queues, tally, area, start, end)
    return bool(tally.cost <= allowed)


@step
def possible_gain(mail: Mail, queues: Queues, weights: Record, tally: Record, from_area: int) -> float:
    """The penalties that the rest of the replay could still take away."""
    gain = 0.0
    for i in range(tally.late_areas):
        area = queues.late_list[i]
        if area >= from_area:
            for k in range(tally.touched):
                if mail.downstream[queues.touched[k], area]:
                    gain += _penalty(queues, weights, area)
                    break
    return gain


@step
def settle(mail: Mail, queues: Queues, tally: Record, keep: bool) -> None:
    """Keep the replayed move, or put the mail back as it was."""
    spans, late = queues.spans, queues.late
    old_done, new_done = (queues.kept_done, queues.done) if keep else (queues.done, queues.kept_done)
    old_in, new_in = (queues.kept_inflow, queues.inflow) if keep else (queues.inflow, queues.kept_inflow)
    lateness_moved = False
    for i in range(tally.touched):
        area = queues.touched[i]
        start, end = spans[area, TOUCHED_FROM], spans[area, TOUCHED_TO]
        for queue in range(mail.first_queue[area], mail.first_queue[area + 1]):
            for t in range(unsigned(start), unsigned(end)):
                old_done[queue, t] = new_done[queue, t]
                old_in[queue, t] = new_in[queue, t]
        if keep:
            lateness_moved |= late[area, NOW] != late[area, BEFORE]
            late[area, BEFORE] = late[area, NOW]
        else:
            late[area, NOW] = late[area, BEFORE]
        spans[area, STALE_FROM] = spans[area, TOUCHED_FROM] = old_done.shape[1]
        spans[area, STALE_TO] = spans[area, TOUCHED_TO] = 0
    tally.touched, tally.first_stale, tally.last_stale = 0, len(spans), -1
    if lateness_moved:
        _list_late_areas(queues, tally)


@step
def _list_late_areas(queues: Queues, tally: Record) -> None:
    tally.late_areas, tally.delayed = 0, 0.0
    for area in range(len(queues.late)):
        tally.delayed += queues.late[area, NOW]
        if queues.late[area, NOW] > queues.late[area, UNAVOIDABLE] + TRACE_ITEMS:
            queues.late_list[tally.late_areas] = area
            tally.late_areas += 1


@step
def _replay_area(
    floor: Floor,
    mail: Mail,
    staffing: Staffing,
    queues: Queues,
    tally: Record,
    area: int,
    start: int,
    end: int,
) -> tuple[int, int]:
    """Replay until past `end` and back on the old course. Returns the span of `done` changed."""
    first = unsigned(mail.first_queue[area])
    count = unsigned(mail.first_queue[area + 1] - mail.first_queue[area])
    done, scratch = queues.done, queues.scratch
    changed_from, changed_to = done.shape[1], 0
    for t in range(unsigned(start), unsigned(done.shape[1] - 1)):
        capacity = floor.rate[area] * staffing.units[area, t]
        before = waiting = 0.0
        for k in range(count):
            scratch[0, k] = so_far = done[first + k, t]
            scratch[1, k] = most = max(so_far, min(queues.inflow[first + k, t], mail.ceiling[first + k, t]))
            before += so_far
            waiting += most - so_far
        if waiting > capacity:
            if count == 1 or capacity == 0:
                for k in range(count):
                    scratch[1, k] = scratch[0, k] + capacity
            else:
                _share_out(mail, queues, area, t, before + capacity)
        differs = False
        after = t + unsigned(1)
        for k in range(count):
            difference = scratch[1, k] - done[first + k, after]
            if abs(difference) > SAME_ITEMS:
                done[first + k, after] = scratch[1, k]
                differs = True
            else:
                difference = 0.0
            queues.difference[k, after] = difference
        tally.work += 2 + mail.first_queue[area + 1] - mail.first_queue[area]
        if differs:
            changed_from, changed_to = min(changed_from, signed(t) + 1), signed(t) + 2
        elif signed(t) + 1 >= end:
            break
    return changed_from, changed_to


@step
def _share_out(mail: Mail, queues: Queues, area: int, t: int, total: float) -> None:
    """Split scarce capacity: all queues climb the guide's rungs together until it is spent.

    `scratch` holds each queue's least and most, and the answer replaces the most.
    """
    first, scratch = unsigned(mail.first_queue[area]), queues.scratch
    count = unsigned(mail.first_queue[area + 1] - mail.first_queue[area])
    rung = queues.rung_hint[area, t]
    upper = _reach(mail, scratch, first, count, rung)
    lower = _reach(mail, scratch, first, count, rung - 1)
    while upper < total and rung + 1 < mail.rung_count[area]:
        rung += 1
        lower, upper = upper, _reach(mail, scratch, first, count, rung)
    while lower > total and rung > 1:
        rung -= 1
        lower, upper = _reach(mail, scratch, first, count, rung - 1), lower
    queues.rung_hint[area, t] = rung
    part = min(1.0, max(0.0, (total - lower) / max(upper - lower, 1e-12)))
    for k in range(count):
        low = min(scratch[1, k], max(scratch[0, k], mail.rungs[unsigned(rung - 1), first + k]))
        high = min(scratch[1, k], max(scratch[0, k], mail.rungs[unsigned(rung), first + k]))
        scratch[1, k] = low + part * (high - low)


@step
def _reach(mail: Mail, scratch: Floats, first: int, count: int, rung: int) -> float:
    total = 0.0
    for k in range(count):
        total += min(scratch[1, k], max(scratch[0, k], mail.rungs[unsigned(rung), first + k]))
    return total


@step
def _hand_on(mail: Mail, queues: Queues, tally: Record, area: int, start: int, end: int) -> None:
    first = mail.first_queue[area]
    for queue in range(first, mail.first_queue[area + 1]):
        k = unsigned(queue - first)
        since, until = start, end
        while since < until and queues.difference[k, unsigned(since)] == 0:
            since += 1
        while since < until and queues.difference[k, unsigned(until - 1)] == 0:
            until -= 1
        if since == until:
            continue
        for arc in range(mail.arcs_from[queue], mail.arcs_from[queue + 1]):
            to, share = mail.arc_to[arc], mail.arc_share[arc]
            for t in range(unsigned(since), unsigned(until)):
                queues.inflow[unsigned(to), t] += share * queues.difference[k, t]
            mark_stale(queues, tally, mail.area_of[to], since, until)


@step
def _late_items(floor: Floor, mail: Mail, queues: Queues, area: int) -> float:
    """The area's part of delayed mail. Overdue mail counts where it should have been completed."""
    first, last = mail.first_queue[area], mail.first_queue[area + 1]
    late = 0.0
    for j in range(len(floor.shifts)):
        start, end = floor.shifts[j, 0], floor.shifts[j, 1]
        processed, left = 0.0, -mail.targets[area, j, 1]
        for queue in range(first, last):
            processed += queues.done[queue, end] - queues.done[queue, start]
            left += queues.inflow[queue, end] - queues.done[queue, end]
        late += mail.targets[area, j, 0] * max(0.0, left) + max(0.0, mail.targets[area, j, 2] - processed)
    for queue in range(first, last):
        if mail.due_period[queue] >= 0:
            late += mail.due[queue, 0] * max(
                0.0, mail.due[queue, 1] - queues.done[queue, mail.due_period[queue]]
            )
    return late


@step
def _penalty(queues: Queues, weights: Record, area: int) -> float:
    """Linear in late items, plus a concave term that pushes small remainders to zero."""
    late = queues.late[area, NOW]
    avoidable = max(0.0, late - queues.late[area, UNAVOIDABLE] - TRACE_ITEMS)
    return float(queues.late_price[area] * (late + math.sqrt(avoidable * weights.remainder_items)))
