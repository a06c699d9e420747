"""The figures that plans are judged by, as expressions of the model."""

from collections.abc import Iterable

import numpy as np
import pyomo.environ as pyo

from ..domain.arrays import Ints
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


def workers(model: pyo.ConcreteModel, expansion: Expansion) -> Expression:
    """The people booked (eq. 1)."""
    return pyo.quicksum(model.people.values())


def cost(model: pyo.ConcreteModel, expansion: Expansion) -> Expression:
    """What their duties cost."""
    teams = expansion.network.day.labour.teams
    return pyo.quicksum(teams[j].cost * people for j, people in model.people.items())


def changes(model: pyo.ConcreteModel, expansion: Expansion) -> Expression:
    """Workers who join or leave an area between periods (eq. 18)."""
    crew = expansion.network.day.crew.tolist()
    return pyo.quicksum(
        crew[area] * step for steps in (model.rise, model.fall) for (area, _), step in steps.items()
    )


def departure(model: pyo.ConcreteModel, expansion: Expansion, reference: Ints) -> Expression:
    """Worker-periods that differ from the earlier plan, its work in what is now shut included."""
    day = expansion.network.day
    crew, shut = day.crew.tolist(), int(day.crew @ (reference * (day.max_units == 0)).sum(axis=1))
    return shut + pyo.quicksum(
        crew[area] * gap for gaps in (model.above, model.below) for (area, _), gap in gaps.items()
    )


def _not_completed(
    model: pyo.ConcreteModel, expansion: Expansion, deadlines: Iterable[tuple[int, int]]
) -> Expression:
    """Mail at each queue at its deadline, or yet to be delivered there."""
    arrivals = expansion.network.arrivals / expansion.items_per_flow_unit
    return pyo.quicksum(
        mail_before(model, expansion, queue, period) + float(arrivals[queue, period:].sum())
        for queue, period in deadlines
    )
