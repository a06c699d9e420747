"""The replay's queue rule: serve first the mail that a linear program processes earliest.

Working flat out is not always best. It can hand mail to an All area too late to be cleared,
or leave too little for the next shift's r target. So a ceiling can hold mail back.
"""

from collections.abc import Iterator

import numpy as np

from ...domain.arrays import Floats, Ints
from ...model.flow import Flow
from .state import Mail, make_mail

_TRACE = 1e-3


def queue_rules(guide: Flow) -> Iterator[Mail]:
    """Rules from the freest to the strictest. Under the last, any staffing that can carry
    the guide's flow has no more than the guide's delay."""
    network, day = guide.network, guide.network.day
    milestones, milestone_count = _milestones(guide)
    at_shift_ends = guide.done[:, [shift.end for shift in day.shifts]].T
    for most in (np.full_like(at_shift_ends, np.inf), _harmless(guide), at_shift_ends):
        ceiling = np.full_like(guide.done, np.inf)
        for items, shift in zip(most, day.shifts, strict=True):
            ceiling[:, : shift.end] = np.minimum(ceiling[:, : shift.end], items[:, np.newaxis])
        yield make_mail(network, milestones, milestone_count, ceiling)


def _milestones(guide: Flow) -> tuple[Floats, Ints]:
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
        if j and at_hand.sum() > 0:
            most[j - 1, queues] = before + at_hand * max(0.0, 1 - items / at_hand.sum())
    for j, shift in enumerate(day.shifts):
        clears = np.isin(network.area, [area for area, k in day.clear_targets if k == j])
        feeds_one = ~clears & (network.onward @ clears > 0)
        most[j, feeds_one] = guide.done[feeds_one, shift.end]
    return most
