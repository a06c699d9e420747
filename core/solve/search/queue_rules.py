"""The replay's queue rule: serve first the mail that a linear program processes earliest.

Working flat out is not always best. It can hand mail to an All area too late to be cleared,
or leave too little for the next shift's r target. So a ceiling can hold mail back.
"""

from collections.abc import Iterator

import numpy as np

from ...domain.arrays import Flags, Floats, Ints
from ...model.flow import Flow
from ...model.network import Network
from .state import Mail, make_mail

_TRACE = 1e-3


def queue_rules(guide: Flow) -> Iterator[Mail]:
    """Rules from the freest to the strictest. Under the last, any staffing that can carry
    the guide's flow has no more than the guide's delay."""
    network, day = guide.network, guide.network.day
    milestones, milestone_count = milestones_of(guide)
    at_shift_ends = guide.done[:, [shift.end for shift in day.shifts]].T
    unheld = np.full_like(guide.done, np.inf)
    idle_at_ends = unheld.copy()
    for j, shift in enumerate(day.shifts):
        idle = _feeders_of_cleared_areas(network, j) & (guide.processed[:, shift.end - 1] <= _TRACE)
        idle_at_ends[idle, shift.end - 1] = 0  # what they handed on in the last period would be late
    no_limit = np.full_like(at_shift_ends, np.inf)
    for held, most in ((idle_at_ends, no_limit), (idle_at_ends, _harmless(guide)), (unheld, at_shift_ends)):
        ceiling = held.copy()
        for items, shift in zip(most, day.shifts, strict=True):
            ceiling[:, : shift.end] = np.minimum(ceiling[:, : shift.end], items[:, np.newaxis])
        yield make_mail(network, milestones, milestone_count, ceiling)


def milestones_of(guide: Flow) -> tuple[Floats, Ints]:
    """Each queue's running total in the guide, after each period in which its area works."""
    network = guide.network
    milestones = np.tile(2 * network.volume + 1, (network.day.periods + 2, 1))
    counts = np.zeros(len(network.day.areas), dtype=np.int64)
    for area, processed in enumerate(network.by_area @ guide.processed):
        queues = network.queues_at(area)
        moments = [0, *(np.flatnonzero(processed[:-1] > _TRACE) + 1), network.day.periods]
        milestones[: len(moments), queues] = guide.done[queues][:, moments].T
        counts[area] = len(moments) + 1
    return milestones, counts


def _harmless(guide: Flow) -> Floats:
    """[shift, queue]: how much can be done by the end of the shift without spoiling a target."""
    network, day = guide.network, guide.network.day
    most = np.full((len(day.shifts), network.queues), np.inf)
    for area, j, items in day.volume_targets:
        queues, shift = network.queues_at(area), day.shifts[j]
        before = guide.done[queues, shift.start]
        at_hand = guide.done[queues, shift.end] + guide.left[queues, shift.end - 1] - before
        if j and at_hand.sum() >= items:
            most[j - 1, queues] = before + at_hand * (1 - items / max(at_hand.sum(), _TRACE))
        elif j and before.sum() > 0:  # the guide has itself left too little, and may need less before
            needed_before = sum(r for a, k, r in day.volume_targets if a == area and k < j)
            allowed = max(needed_before, before.sum() - (items - at_hand.sum()))
            most[j - 1, queues] = before * min(1.0, allowed / before.sum())
    for j, shift in enumerate(day.shifts):
        feeders = _feeders_of_cleared_areas(network, j)
        most[j, feeders] = np.minimum(most[j, feeders], guide.done[feeders, shift.end])
    return most


def _feeders_of_cleared_areas(network: Network, shift: int) -> Flags:
    """Queues that need not be clear when a shift ends, but hand mail to one that must."""
    clears = np.isin(network.area, [area for area, j in network.day.clear_targets if j == shift])
    return ~clears & (network.onward @ clears > 0)
