"""Put the Pyomo model together. It is the one statement of the rules."""

from dataclasses import replace

import pyomo.environ as pyo

from ..domain.terms import DistanceTerm, PeopleTerm, terms_of
from . import constraints, objectives, people, variables
from .expansion import Expansion, expand
from .sampled_days import SampledDays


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


def protected_model(expansion: Expansion, days: SampledDays) -> pyo.ConcreteModel:
    """The whole model, with a flow of mail for each sampled day under the one staffing.

    Its further objective, `risk`, is the percentage of those days on which the plan does not hold.
    """
    model = planning_model(expansion)
    model.sampled = pyo.Block(range(len(days)))
    model.fails = pyo.Var(range(len(days)), domain=pyo.Binary)
    for number, flow in model.sampled.items():
        day = replace(expand(days.network(number)), items_per_flow_unit=expansion.items_per_flow_unit)
        flow.units = pyo.Reference(model.units)
        variables.add_flow_variables(flow, day)
        constraints.balance_mail(flow, day)
        constraints.limit_processing(flow, day)
        constraints.measure_shortfalls(flow, day)
        delayed = objectives.delayed_mail(flow, day)
        constraints.hold_unless_it_fails(flow, day, delayed, float(days.allowed[number]), model.fails[number])
    model.risk = pyo.Objective(expr=100 / len(days) * pyo.quicksum(model.fails.values()))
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
