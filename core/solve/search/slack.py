"""A quick test that spares most replays: would an area fall further behind than the day can make up?

It looks at areas' totals, not at queues, so it can be wrong either way. It only turns moves
down, and some moves skip it, so no plan is out of reach and none rests on it.
"""

import math

from ..jit import step, unsigned
from .replay import TRACE_ITEMS, capacity_in
from .state import QueueRule, Queues, Record, Staffing


@step
def work_out_slack(rule: QueueRule, staffing: Staffing, queues: Queues) -> None:
    """From the last area back: how far each may fall behind, and so what those before it must have done."""
    areas, periods = len(queues.areas), staffing.units.shape[1]
    for area in range(areas - 1, -1, -1):
        slack = queues.slack[area]
        for t in range(unsigned(periods + 1)):
            slack[t] = math.inf
        for link in range(rule.links_from[area], rule.links_from[area + 1]):
            to, per_item = unsigned(rule.link_to[link]), 1 / rule.link_share[link]
            for t in range(unsigned(periods)):
                after = t + unsigned(1)
                waiting = queues.area_at_hand[to, t] - queues.area_done[to, after]
                slack[t] = min(slack[t], (max(0.0, waiting) + queues.slack[to, after]) * per_item)
        done = queues.area_done[area]
        for t in range(unsigned(periods + 1)):
            queues.required[area, t] = done[t] - slack[t]
        for j in range(rule.targets.shape[1]):
            target = rule.targets[area, j]
            if target.least_items:
                surplus = max(0.0, done[target.end] - done[target.start] - target.least_items)
                slack[target.end] = min(slack[target.end], surplus)
            if target.must_clear and j == rule.targets.shape[1] - 1:
                slack[target.end] = 0.0
        for t in range(periods - 1, -1, -1):
            idle = capacity_in(rule, staffing, area, t) - (done[t + 1] - done[t])
            slack[t] = min(slack[t], slack[t + 1] + max(0.0, idle))


@step
def falls_behind(
    rule: QueueRule, staffing: Staffing, queues: Queues, tally: Record, affordable: float
) -> bool:
    """Whether the move just made looks set to make more mail late than `affordable` would pay for."""
    for i in range(tally.touched):
        area = queues.touched[i]
        leeway = TRACE_ITEMS + affordable / queues.areas[area].late_price
        if _area_falls_behind(rule, staffing, queues, area, leeway):
            return True
    return False


@step
def _area_falls_behind(rule: QueueRule, staffing: Staffing, queues: Queues, area: int, leeway: float) -> bool:
    state, before = queues.areas[area], queues.area_done[area]
    at_hand, required = queues.area_at_hand[area], queues.required[area]
    done = before[state.stale_from]
    for j in range(rule.targets.shape[1]):
        target = rule.targets[area, j]
        if target.end <= state.stale_from:
            continue
        at_start = done if target.start >= state.stale_from else before[target.start]
        for t in range(max(target.start, state.stale_from), target.end):
            after = unsigned(t + 1)
            done = min(done + capacity_in(rule, staffing, area, t), at_hand[unsigned(t)])
            if done + leeway < min(required[after], before[after]):
                return True
            if t >= state.stale_to and done + TRACE_ITEMS >= before[after]:
                return False
        least = min(target.least_items, before[target.end] - before[target.start])
        if done - at_start + leeway < least or (target.must_clear and done + leeway < before[target.end]):
            return True
    return False
