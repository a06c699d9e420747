"""The most mail that can have reached each area, whatever the plan."""

import numpy as np

from ..domain.arrays import Flags, Floats, Ints
from ..domain.day import Day
from .network import Network


def certain_shortfall(day: Day) -> float:
    """The items of r targets that are beyond their areas' capacity, whatever mail there is."""
    capacity = day.capacity(day.max_units)
    return sum(max(0.0, r - capacity[area, day.shifts[j].periods].sum()) for area, j, r in day.volume_targets)


def is_too_early(network: Network) -> Flags:
    """[area, period]: no mail can have reached the area, nor can any in the period after."""
    at_hand, _ = at_the_earliest(network, network.day.max_units)
    return (
        np.pad(at_hand[:, 1:], ((0, 0), (0, 1)), mode="edge") <= 0
        if network.day.periods > 1
        else at_hand <= 0
    )


def at_the_earliest(network: Network, max_units: Ints) -> tuple[Floats, Floats]:
    """Upper limits [area, period] on what is at hand, and on what is done before the period.

    Each queue is given its area's whole capacity, which can only overstate.
    """
    capacity = network.day.capacity(max_units)
    delivered = network.arrivals.cumsum(axis=1)
    at_hand, most_done = np.zeros(capacity.shape), np.zeros((len(capacity), capacity.shape[1] + 1))
    done = np.zeros(network.queues)
    for t in range(capacity.shape[1]):
        inflow = delivered[:, t] + network.feeds @ done
        done = np.minimum(inflow, done + capacity[network.area, t])
        at_hand[:, t] = network.by_area @ inflow
        most_done[:, t + 1] = np.minimum(at_hand[:, t], most_done[:, t] + capacity[:, t])
    return at_hand, most_done
