"""The decision variables (section 4.2.3), kept only where they can be other than zero."""

import numpy as np
import pyomo.environ as pyo

from .expansion import Expansion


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
