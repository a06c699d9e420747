"""The decision variables (section 4.2.3), kept only where they can be other than zero."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
import pyomo.environ as pyo

from ..domain.arrays import Flags
from .network import Network


@dataclass(frozen=True, eq=False)
class Expansion:
    """The time-expanded network: the periods in which each queue can process mail."""

    network: Network
    live: list[list[int]]
    items_per_flow_unit: float  # flows are scaled, to keep coefficients near one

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


def add_flow_variables(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    """The paper's x (eq. 13), split into processing and holding arcs, and d (eq. 20)."""
    arcs = [(queue, t) for queue, periods in enumerate(expansion.live) for t in periods]
    model.processed = pyo.Var(arcs, domain=pyo.NonNegativeReals)
    model.held = pyo.Var(arcs, domain=pyo.NonNegativeReals)
    targets = range(len(expansion.network.day.volume_targets))
    model.shortfall = pyo.Var(targets, domain=pyo.NonNegativeReals)


def add_unit_variables(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    """The paper's y: whole units within each period's limit (eq. 7 and 14)."""
    day = expansion.network.day
    low, high = day.min_units.tolist(), day.max_units.tolist()
    model.units = pyo.Var(
        [(area, t) for area, t in np.argwhere(day.max_units > 0).tolist()],
        domain=pyo.NonNegativeIntegers,
        bounds=lambda _, area, t: (low[area][t], high[area][t]),
    )


def add_staffing_variables(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    """The paper's h (as rise + fall) and F (eq. 15)."""
    day = expansion.network.day
    is_open = day.max_units > 0
    steps = [(area, t + 1) for area, t in np.argwhere(is_open[:, :-1] | is_open[:, 1:]).tolist()]
    model.rise = pyo.Var(steps, domain=pyo.NonNegativeReals)
    model.fall = pyo.Var(steps, domain=pyo.NonNegativeReals)
    # From -1, so that Then can start in the first period if First never works.
    model.finished = pyo.Var(range(len(day.tethers)), range(-1, day.periods), domain=pyo.Binary)


def add_departure_variables(model: pyo.ConcreteModel) -> None:
    """Units above and below the plan that people already have."""
    model.above = pyo.Var(list(model.units), domain=pyo.NonNegativeReals)
    model.below = pyo.Var(list(model.units), domain=pyo.NonNegativeReals)
