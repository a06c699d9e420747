"""The time-expanded network (section 4.1), without the periods in which nothing can happen."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from ..domain.arrays import Flags
from .network import Network


@dataclass(frozen=True, eq=False)
class Expansion:
    """The periods in which each queue can process mail."""

    network: Network
    live: list[list[int]]
    items_per_flow_unit: float  # flows are scaled, to keep coefficients near one

    @property
    def columns(self) -> int:
        """Nearly the size of the whole model: two flows for each live period, and units with their steps."""
        return 2 * sum(map(len, self.live)) + 3 * int(np.count_nonzero(self.network.day.max_units))

    def live_between(self, queue: int, start: int, end: int) -> list[int]:
        periods = self.live[queue]
        return periods[bisect_left(periods, start) : bisect_left(periods, end)]


def expand(network: Network) -> Expansion:
    typical = float(np.median(network.day.items_per_unit_period))
    return Expansion(
        network,
        live=[np.flatnonzero(row).tolist() for row in live_periods(network)],
        items_per_flow_unit=10.0 ** min(3, round(math.log10(typical))),
    )


def live_periods(network: Network) -> Flags:
    """[queue, period]: the area is open, and mail may have reached the queue."""
    live = network.day.max_units[network.area] > 0
    reached = np.zeros(network.queues, dtype=bool)
    for t in range(network.day.periods):
        reached |= network.arrivals[:, t] > 0
        live[:, t] &= reached
        reached |= network.feeds @ live[:, t] > 0
    return live
