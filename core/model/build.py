"""Put the Pyomo model together. It is the one statement of the rules."""

import pyomo.environ as pyo

from . import constraints, objectives, people, variables
from .expansion import Expansion


def flow_model(expansion: Expansion) -> pyo.ConcreteModel:
    """The mail's side of the model: all that is needed to score a given staffing."""
    model = pyo.ConcreteModel()
    variables.add_flow_variables(model, expansion)
    variables.add_unit_variables(model, expansion)
    constraints.balance_mail(model, expansion)
    constraints.limit_processing(model, expansion)
    constraints.measure_shortfalls(model, expansion)
    model.delayed = pyo.Objective(expr=objectives.delayed_mail(model, expansion))
    model.uncompleted = pyo.Objective(expr=objectives.uncompleted_mail(model, expansion))
    return model


def planning_model(expansion: Expansion) -> pyo.ConcreteModel:
    """The whole model, with every objective. A stage minimises one and caps others."""
    model = flow_model(expansion)
    variables.add_staffing_variables(model, expansion)
    _add_people(model, expansion)
    constraints.measure_steps(model, expansion)
    constraints.keep_tethers(model, expansion)
    model.changes = pyo.Objective(expr=objectives.changes(model, expansion))
    if (reference := expansion.network.day.reference) is not None:
        variables.add_departure_variables(model)
        constraints.measure_deviations(model, reference)
        model.departure = pyo.Objective(expr=objectives.departure(model, expansion, reference))
    return model


def booking_model(expansion: Expansion) -> pyo.ConcreteModel:
    """The people's side of the model: all that is needed to cost a given staffing."""
    model = pyo.ConcreteModel()
    variables.add_unit_variables(model, expansion)
    _add_people(model, expansion)
    if (planned := expansion.network.day.labour.planned) is not None:
        people.measure_moved_breaks(model, planned)
        model.moved_breaks = pyo.Objective(expr=pyo.quicksum(model.moved.values()))
    return model


def _add_people(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    day = expansion.network.day
    people.add_people_variables(model, day.labour)
    people.take_breaks(model, day.labour)
    people.cover_the_floor(model, day)
    model.workers = pyo.Objective(expr=objectives.workers(model, expansion))
    model.cost = pyo.Objective(expr=objectives.cost(model, expansion))
