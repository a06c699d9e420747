"""The latest that each queue's mail could be processed, for a given staffing."""

from collections.abc import Callable

import numpy as np

from ..domain.arrays import Floats
from .flow import Flow
from .network import NO_DUE
from .simulation import in_proportion


def latest_flow(
    actual: Flow, capacity: Floats, cut_back: Callable[[int, Floats], Floats] | None = None
) -> Flow:
    """Work back from the targets, with each area flat out. It ranks mail by urgency, and may not be feasible.

    What a queue needs by some period is traced to its feeders in the order in which it actually came.
    `cut_back` is given each period and what each queue would process in it, and may allow less.
    """
    network, day = actual.network, actual.network.day
    queues, links = np.arange(network.queues), network.onward.tocoo()
    delivered = network.arrivals.cumsum(axis=1)
    handed = network.feeds @ actual.done
    done = np.maximum.accumulate(_for_its_own_targets(actual), axis=1)
    for t in reversed(range(day.periods)):
        # The period by which its feeders had handed each queue what it now wants, and how far through it.
        wanted = np.maximum(0, done[:, t + 1] - delivered[:, t]) - 1e-6
        after = np.clip((handed < wanted[:, np.newaxis]).sum(axis=1), 1, day.periods)
        low, high = handed[queues, after - 1], handed[queues, after]
        part = np.clip((wanted - low) / np.maximum(high - low, 1e-9), 0, 1)[links.col]
        since, until = (actual.done[links.row, after[links.col] - k] for k in (1, 0))
        needed = done[:, t].copy()
        np.maximum.at(needed, links.row, since + part * (until - since))
        can_wait = np.maximum(0, done[:, t + 1] - needed)
        processed = in_proportion(can_wait, network.area, capacity[:, t])
        done[:, t] = done[:, t + 1] - (cut_back(t, processed) if cut_back else processed)
    done[:, 0] = 0
    return Flow(network, done)


def _for_its_own_targets(actual: Flow) -> Floats:
    """[queue, t]: what must be done by then, at the moments when a target falls due."""
    network, day = actual.network, actual.network.day
    needed = np.zeros_like(actual.done)
    for area, j, items in day.volume_targets:
        queues, shift = network.queues_at(area), day.shifts[j]
        before, after = actual.done[queues, shift.start], actual.done[queues, shift.end]
        needed[queues, shift.end] = before + (after - before) * min(
            1, items / max(1e-9, (after - before).sum())
        )
    for area, j in day.clear_targets:
        queues, end = network.queues_at(area), day.shifts[j].end
        needed[queues, end] = actual.done[queues, end] + actual.left[queues, end]
        if end == day.periods:
            needed[queues, end] = network.volume[queues]
    due = np.flatnonzero(network.due_period != NO_DUE)
    needed[due, network.due_period[due]] = network.volume[due]
    return needed
