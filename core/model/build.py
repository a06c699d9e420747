"""Put the Pyomo model together. It is the one statement of the rules."""

import pyomo.environ as pyo

from ..domain.terms import DistanceTerm, PeopleTerm, terms_of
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
    variables.add_tether_variables(model, expansion)
    _add_people(model, expansion)
    constraints.keep_tethers(model, expansion)
    for objective, term in terms_of(expansion.network.day).items():
        if isinstance(term, DistanceTerm):
            variables.add_distance_variables(model, expansion, objective, term)
            constraints.measure_distance(model, objective, term)
            model.add_component(
                str(objective), pyo.Objective(expr=objectives.distance(model, objective, term))
            )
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
    for objective, term in terms_of(day).items():
        if isinstance(term, PeopleTerm):
            model.add_component(str(objective), pyo.Objective(expr=objectives.people(model, term)))
