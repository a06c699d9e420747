"""Mail moving through the network, and the delay that it comes to (eq. 19–21)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..domain.arrays import Floats
from .network import NO_DUE, Network

ROUNDING_ITEMS = 1e-3  # flows that differ by less are the same


@dataclass(frozen=True, eq=False)
class Flow:
    """`done[queue, t]` is the items processed before period t, for t up to the day's end."""

    network: Network
    done: Floats

    @classmethod
    def of(cls, network: Network, processed: Floats) -> "Flow":
        """From the items processed in each period."""
        return cls(network, np.pad(processed.cumsum(axis=1), ((0, 0), (1, 0))))

    def scaled_to(self, network: Network) -> "Flow":
        """The same order of work, for all of another day's mail. It need not be feasible there."""
        return Flow(network, self.done * (network.volume / np.maximum(self.done[:, -1], 1e-9))[:, np.newaxis])

    @property
    def processed(self) -> Floats:
        return np.diff(self.done)

    @cached_property
    def left(self) -> Floats:
        """Mail at each queue as period t is about to start, before that period's deliveries."""
        arrivals = self.network.arrivals
        delivered = arrivals.cumsum(axis=1) - arrivals
        return np.maximum(0, delivered + self.network.feeds @ self.done - self.done)

    @property
    def uncleared(self) -> Floats:
        """Mail left against each All target."""
        day, left = self.network.day, self.network.by_area @ self.left
        return np.array([left[area, day.shifts[j].end] for area, j in day.clear_targets])

    @property
    def shortfall(self) -> Floats:
        """Items missing from each r target."""
        day, done = self.network.day, self.network.by_area @ self.done
        return np.array([
            max(0.0, items - done[area, day.shifts[j].end] + done[area, day.shifts[j].start])
            for area, j, items in day.volume_targets
        ])  # fmt: skip

    @property
    def overdue(self) -> Floats:
        """Mail that misses its Due by, at the queue where it is (or will be delivered) then."""
        network = self.network
        queues, due = np.arange(network.queues), network.due_period
        to_come = network.arrivals[:, ::-1].cumsum(axis=1)[:, ::-1]
        return np.where(due == NO_DUE, 0.0, self.left[queues, due] + to_come[queues, due])

    @property
    def unfinished(self) -> Floats:
        """Mail at each queue when the day ends."""
        return self.left[:, -1] + self.network.arrivals[:, -1]

    @cached_property
    def delayed(self) -> float:
        return float(self.uncleared.sum() + self.shortfall.sum() + self.overdue.sum())

    @property
    def uncompleted(self) -> float:
        return float(self.unfinished.sum())
