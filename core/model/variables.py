"""The decision variables (section 4.2.3), kept only where they can be other than zero."""

import numpy as np
import pyomo.environ as pyo

from ..domain.terms import DistanceTerm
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


def add_tether_variables(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    """The paper's F (eq. 15). It starts at -1, so that Then can work at once if First never does."""
    day = expansion.network.day
    model.finished = pyo.Var(range(len(day.tethers)), range(-1, day.periods), domain=pyo.Binary)


def add_distance_variables(
    model: pyo.ConcreteModel, expansion: Expansion, name: str, term: DistanceTerm
) -> None:
    """The units above and below those that a term measures from. For changes their sum is the paper's h."""
    is_open = expansion.network.day.max_units > 0
    if term.reference is None:
        cells = [(area, t + 1) for area, t in np.argwhere(is_open[:, :-1] | is_open[:, 1:]).tolist()]
    else:
        cells = [(area, t) for area, t in np.argwhere(is_open | (term.reference > 0)).tolist()]
    for side in ("above", "below"):
        model.add_component(f"{name}_{side}", pyo.Var(cells, domain=pyo.NonNegativeReals))
