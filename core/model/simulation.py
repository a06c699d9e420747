"""Flows that come from going through the day in order, with no linear program."""

from collections.abc import Callable, Sequence

import numpy as np

from ..domain.arrays import Floats, Ints
from .flow import Flow
from .network import Network


def simulate(network: Network, serve: Callable[[int, Floats], Floats]) -> Flow:
    """`serve` is given each period and what waits at each queue, and says how much of it is processed."""
    processed, waiting = np.zeros((network.queues, network.day.periods)), np.zeros(network.queues)
    for t in range(network.day.periods):
        waiting += network.arrivals[:, t]
        processed[:, t] = served = serve(t, waiting)
        waiting += network.feeds @ served - served
    return Flow.of(network, processed)


def in_proportion(wanted: Floats, group: Ints, most: Floats) -> Floats:
    """What each queue wants, scaled down where its group's total would be above the `most` for it."""
    total = np.bincount(group, wanted, minlength=len(most))
    return wanted * np.minimum(1, most / np.maximum(total, 1e-12))[group]


def flow_in_proportion(network: Network, capacity: Floats) -> Flow:
    """Every area does all that it can at once, and serves its queues in proportion."""
    return simulate(network, lambda t, waiting: in_proportion(waiting, network.area, capacity[:, t]))


def prompt_flow(network: Network, units: Ints) -> Flow:
    """A staffing's flow with no mail held back and no stream favoured."""
    return flow_in_proportion(network, network.day.capacity(units))


def prompt_delays(network: Network, staffings: Sequence[Ints]) -> list[float]:
    """What each one's `prompt_flow` delays. Going through the day with all of them at once is far quicker."""
    capacity = np.array([network.day.capacity(units) for units in staffings]).T  # [period, area, staffing]
    waiting = np.zeros((network.queues, len(staffings)))
    processed = np.zeros((network.day.periods, *waiting.shape))
    for t, most in enumerate(capacity):
        waiting += network.arrivals[:, t, np.newaxis]
        shares = np.minimum(1, most / np.maximum(network.by_area @ waiting, 1e-12))
        processed[t] = served = waiting * shares[network.area]
        waiting += network.feeds @ served - served
    return [Flow.of(network, one).delayed for one in processed.T]


def carried_flow(claimed: Flow, capacity: Floats) -> Flow:
    """A flow cut back wherever it processes mail that is not there, or more than the capacity."""
    network, done = claimed.network, np.zeros(claimed.network.queues)

    def serve(t: int, waiting: Floats) -> Floats:
        wanted = np.clip(claimed.done[:, t + 1] - done, 0, np.maximum(0, waiting))
        served = in_proportion(wanted, network.area, capacity[:, t])
        done[:] += served
        return served

    return simulate(network, serve)


def by_stream(merged: Flow) -> Flow:
    """Undo the merging of streams: those in one queue are served in proportion."""
    network, processed = merged.network.unmerged, merged.processed
    group = np.array([merged.network.queue_of[place] for place in network.queue_of], dtype=np.int64)
    return simulate(network, lambda t, waiting: in_proportion(waiting, group, processed[:, t]))
