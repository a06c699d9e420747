"""The figures that plans are judged by, as expressions of the model."""

from collections.abc import Iterable

import numpy as np
import pyomo.environ as pyo

from ..domain.terms import DistanceTerm, PeopleTerm
from .constraints import Expression, mail_before
from .expansion import Expansion
from .network import NO_DUE


def delayed_mail(model: pyo.ConcreteModel, expansion: Expansion) -> Expression:
    """Mail left against All targets, r shortfalls, and mail past its Due by (eq. 19 and 21)."""
    network, day = expansion.network, expansion.network.day
    uncleared = pyo.quicksum(
        mail_before(model, expansion, queue, day.shifts[j].end)
        for area, j in day.clear_targets
        for queue in network.queues_at(area)
    )
    due = ((q, int(network.due_period[q])) for q in np.flatnonzero(network.due_period != NO_DUE).tolist())
    return uncleared + pyo.quicksum(model.shortfall.values()) + _not_completed(model, expansion, due)


def uncompleted_mail(model: pyo.ConcreteModel, expansion: Expansion) -> Expression:
    """Mail still in the centre when the day ends."""
    network = expansion.network
    return _not_completed(model, expansion, ((q, network.day.periods) for q in range(network.queues)))


def people(model: pyo.ConcreteModel, term: PeopleTerm) -> Expression:
    """The people booked (eq. 1), or what their duties cost."""
    return pyo.quicksum(float(term.per_person[j]) * booked for j, booked in model.people.items())


def distance(model: pyo.ConcreteModel, name: str, term: DistanceTerm) -> Expression:
    """Workers who join or leave an area between periods (eq. 18), or who differ from a reference."""
    crew, sides = term.crew.tolist(), (model.component(f"{name}_{side}") for side in ("above", "below"))
    return pyo.quicksum(crew[area] * gap for side in sides for (area, _), gap in side.items())


def _not_completed(
    model: pyo.ConcreteModel, expansion: Expansion, deadlines: Iterable[tuple[int, int]]
) -> Expression:
    """Mail at each queue at its deadline, or yet to be delivered there."""
    arrivals = expansion.network.arrivals / expansion.items_per_flow_unit
    return pyo.quicksum(
        mail_before(model, expansion, queue, period) + float(arrivals[queue, period:].sum())
        for queue, period in deadlines
    )
