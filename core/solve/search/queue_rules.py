"""The replay's queue rule: serve first the mail that another flow processes earliest.

Working flat out is not always best. It can hand mail to an All area too late to be cleared,
or leave too little for the next shift's r target. So a ceiling can hold mail back.
"""

from collections.abc import Iterator

import numpy as np

from ...domain.arrays import Flags, Floats, Ints
from ...domain.plan import DELAYED
from ...model.flow import Flow
from ...model.latest import latest_flow
from ...model.network import Network
from .replay import TRACE_ITEMS
from .state import QueueRule, for_another_day, make_queue_rule
from .walk import SearchSpace, Walk

_TRACE = 1e-3


def queue_rules(order: Flow) -> Iterator[QueueRule]:
    """Rules from the freest to the strictest. Under the last, any staffing that can carry
    that flow has no more than its delay."""
    network, day = order.network, order.network.day
    milestones, milestone_count = milestones_of(order)
    at_shift_ends = order.done[:, [shift.end for shift in day.shifts]].T
    unheld = np.full_like(order.done, np.inf)
    idle_at_ends = unheld.copy()
    for j, shift in enumerate(day.shifts):
        idle = _feeders_of_cleared_areas(network, j) & (order.processed[:, shift.end - 1] <= _TRACE)
        idle_at_ends[idle, shift.end - 1] = 0  # what they handed on in the last period would be late
    no_limit = np.full_like(at_shift_ends, np.inf)
    for held, most in ((idle_at_ends, no_limit), (idle_at_ends, _harmless(order)), (unheld, at_shift_ends)):
        ceiling = held.copy()
        for items, shift in zip(most, day.shifts, strict=True):
            ceiling[:, : shift.end] = np.minimum(ceiling[:, : shift.end], items[:, np.newaxis])
        yield make_queue_rule(network, milestones, milestone_count, ceiling)


def leaving_the_same_mail(order: Flow) -> QueueRule:
    """Mail that the flow leaves late part way along its route is held there, to spare the areas after it.

    A walk seldom finds that by itself, since holding mail back costs delay long before it frees anyone.
    """
    network, (_, rule, _) = order.network, queue_rules(order)
    for area, j in network.day.clear_targets:
        queues, end = np.array(network.queues_at(area), dtype=np.int64), network.day.shifts[j].end
        held = queues[(order.left[queues, end] > 1) & (network.completed_share[queues] < 1 - _TRACE)]
        rule.ceiling[held, :end] = np.minimum(rule.ceiling[held, :end], order.done[held, end, np.newaxis])
    return rule


def milestones_of(order: Flow) -> tuple[Floats, Ints]:
    """Each queue's running total in the flow, after each period in which its area works."""
    network = order.network
    milestones = np.tile(2 * network.volume + 1, (network.day.periods + 2, 1))
    counts = np.zeros(len(network.day.areas), dtype=np.int64)
    for area, processed in enumerate(network.by_area @ order.processed):
        queues = network.queues_at(area)
        moments = [0, *(np.flatnonzero(processed[:-1] > _TRACE) + 1), network.day.periods]
        milestones[: len(moments), queues] = order.done[queues][:, moments].T
        counts[area] = len(moments) + 1
    return milestones, counts


def serve_urgent_first(walk: Walk) -> None:
    """Fit a walk's rule to its staffing: each area takes the latest flow's order, unless that delays more."""
    network, units = walk.hardest_day, walk.staffing.units.copy()
    rule = walk.rule._replace(
        milestones=walk.rule.milestones.copy(), milestone_count=walk.rule.milestone_count.copy()
    )
    trial = Walk(network, SearchSpace(walk.cover, walk.limits), for_another_day(network, rule), units)
    urgent, counts = milestones_of(latest_flow(trial.flow, network.day.capacity(units)))
    least, was, was_on_time = trial.delayed, walk.rule, walk.is_within(DELAYED)
    for area in range(len(counts)):
        queues = network.queues_at(area)
        if len(queues) < 2:
            continue
        before = rule.milestones[:, queues], rule.milestone_count[area]
        rule.milestones[:, queues], rule.milestone_count[area] = urgent[:, queues], counts[area]
        trial.queues.milestone_hint[area] = 1
        trial.run(0)
        if trial.delayed <= least + TRACE_ITEMS:
            least = min(least, trial.delayed)
        else:
            rule.milestones[:, queues], rule.milestone_count[area] = before
            trial.queues.milestone_hint[area] = 1
    walk.set_rule(rule)
    if was_on_time and not walk.is_within(DELAYED):  # what suits a design day may not suit the forecast
        walk.set_rule(was)


def _harmless(order: Flow) -> Floats:
    """[shift, queue]: how much can be done by the end of the shift without spoiling a target."""
    network, day = order.network, order.network.day
    most = np.full((len(day.shifts), network.queues), np.inf)
    for area, j, items in day.volume_targets:
        queues, shift = network.queues_at(area), day.shifts[j]
        before = order.done[queues, shift.start]
        at_hand = order.done[queues, shift.end] + order.left[queues, shift.end - 1] - before
        if j and at_hand.sum() >= items:
            most[j - 1, queues] = before + at_hand * (1 - items / max(at_hand.sum(), _TRACE))
        elif j and before.sum() > 0:  # that flow has itself left too little, and may need less before
            needed_before = sum(r for a, k, r in day.volume_targets if a == area and k < j)
            allowed = max(needed_before, before.sum() - (items - at_hand.sum()))
            most[j - 1, queues] = before * min(1.0, allowed / before.sum())
    for j, shift in enumerate(day.shifts):
        feeders = _feeders_of_cleared_areas(network, j)
        most[j, feeders] = np.minimum(most[j, feeders], order.done[feeders, shift.end])
    return most


def _feeders_of_cleared_areas(network: Network, shift: int) -> Flags:
    """Queues that need not be clear when a shift ends, but hand mail to one that must."""
    clears = np.isin(network.area, [area for area, j in network.day.clear_targets if j == shift])
    return ~clears & (network.onward @ clears > 0)
