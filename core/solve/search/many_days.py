"""Replay one staffing on many sampled days, each from its start to its end."""

from typing import NamedTuple

import numpy as np

from ...domain.arrays import Floats, Ints
from ...model.sampled_days import SampledDays
from ..jit import kernel, step, unsigned
from .replay import late_items, share_out
from .state import QueueRule, Queues, make_queues


class Days(NamedTuple):
    """`SampledDays`, as the compiled code reads them."""

    certain: Floats
    queue: Ints
    period: Ints
    items: Floats
    volumes: Floats
    target_area: Ints
    target_shift: Ints
    targets: Floats
    # For the day being replayed: each queue's mail against the rule's, and deliveries by [area, period].
    scale: Floats
    delivered: Floats


def late_by_area(days: SampledDays, numbers: Ints, rule: QueueRule, units: Ints) -> Floats:
    """[day, area], for the days with these numbers. The rule is scaled to each day's mail."""
    network = days.now.network
    area, shift = (
        np.array([t[:2] for t in network.day.volume_targets], dtype=np.int64).reshape(-1, 2).T.copy()
    )
    of_one_day = np.zeros(network.queues), np.zeros((len(units), network.day.periods + 1))
    tables = Days(
        days.certain,
        days.queue,
        days.period,
        days.items,
        days.volumes,
        area,
        shift,
        days.targets,
        *of_one_day,
    )
    scaled = rule._replace(
        targets=rule.targets.copy(), volume=rule.volume.copy(), milestones=rule.milestones.copy()
    )
    late, queues = np.zeros((len(numbers), len(units))), make_queues([network])
    capacity = np.ascontiguousarray(network.day.capacity(units))
    _replay_days(tables, np.ascontiguousarray(numbers), rule, scaled, capacity, queues, late)
    return late


@kernel
def _replay_days(
    days: Days,
    numbers: Ints,
    rule: QueueRule,
    scaled: QueueRule,
    capacity: Floats,
    queues: Queues,
    late: Floats,
) -> None:
    for row in range(len(numbers)):
        _set_up(days, numbers[row], rule, scaled, queues)
        for t in range(unsigned(capacity.shape[1])):
            for queue in range(unsigned(len(rule.volume))):
                queues.inflow[queue, t + unsigned(1)] += queues.inflow[queue, t]
                queues.done[queue, t + unsigned(1)] = queues.done[queue, t]
            for area in range(len(capacity)):
                if capacity[area, t] > 0:
                    _work_a_period(days, rule, scaled, queues, area, t, capacity[area, t])
        for area in range(len(capacity)):
            for j in range(scaled.targets.shape[1]):
                target = scaled.targets[area, j]
                target.just_after = days.delivered[area, target.end]
            late[row, area] = late_items(scaled, queues, area)


@step
def _set_up(days: Days, number: int, rule: QueueRule, scaled: QueueRule, queues: Queues) -> None:
    """`inflow` starts as each period's deliveries, and is added up as the day goes on."""
    for area in range(days.delivered.shape[0]):
        for t in range(unsigned(days.delivered.shape[1])):
            days.delivered[area, t] = 0.0
    for queue in range(len(rule.volume)):
        scaled.volume[queue] = days.volumes[number, queue]
        days.scale[queue] = max(scaled.volume[queue], 1e-9) / max(rule.volume[queue], 1e-9)
        delivered = days.delivered[rule.area_of[queue]]
        for t in range(unsigned(days.certain.shape[1])):
            queues.inflow[queue, t] = days.certain[queue, t]
            delivered[t] += days.certain[queue, t]
    for i in range(len(days.queue)):
        queues.inflow[days.queue[i], days.period[number, i]] += days.items[number, i]
        days.delivered[rule.area_of[days.queue[i]], days.period[number, i]] += days.items[number, i]
    for area in range(len(rule.milestone_count)):
        first, last = unsigned(rule.first_queue[area]), unsigned(rule.first_queue[area + 1])
        for milestone in range(unsigned(rule.milestone_count[area] if last - first > 1 else 0)):
            for queue in range(first, last):
                scaled.milestones[milestone, queue] = rule.milestones[milestone, queue] * days.scale[queue]
    for i in range(len(days.target_area)):
        scaled.targets[days.target_area[i], days.target_shift[i]].least_items = days.targets[number, i]


@step
def _work_a_period(
    days: Days, rule: QueueRule, scaled: QueueRule, queues: Queues, area: int, t: int, capacity: float
) -> None:
    first = unsigned(rule.first_queue[area])
    count = unsigned(rule.first_queue[area + 1] - rule.first_queue[area])
    before = waiting = 0.0
    for k in range(count):
        queues.least[k] = so_far = queues.done[first + k, t]
        ceiling = rule.ceiling[first + k, t] * days.scale[first + k]
        queues.most[k] = most = max(so_far, min(queues.inflow[first + k, t], ceiling))
        before += so_far
        waiting += most - so_far
    if waiting > capacity:
        if count == 1:
            queues.most[0] = before + capacity
        else:
            share_out(scaled, queues, area, t, before + capacity)
    after = unsigned(t) + unsigned(1)
    for k in range(count):
        queue, processed = first + k, queues.most[k] - queues.least[k]
        if processed > 0:
            queues.done[queue, after] = queues.most[k]
            for arc in range(unsigned(rule.arcs_from[queue]), unsigned(rule.arcs_from[queue + unsigned(1)])):
                queues.inflow[unsigned(rule.arc_to[arc]), after] += rule.arc_share[arc] * processed
