"""The exact form of a service level: the Pyomo model, with a flow of mail for each sampled day."""

from dataclasses import replace

import pyomo.environ as pyo

from core.model import constraints, objectives, variables
from core.model.build import planning_model
from core.model.expansion import expand

JUST_UNDER_ITEMS = 0.02


def exact_optimum(now, days, most_delayed, most_risk):
    """The least cost at which no more than `most_risk` percent of the days fail. None if there is none."""
    expansion = expand(now.network)
    model = planning_model(expansion)
    for objective in model.component_objects(pyo.Objective):
        objective.deactivate()
    model.cost.activate()
    model.sampled = pyo.Block(range(len(days)))
    model.fails = pyo.Var(range(len(days)), domain=pyo.Binary)
    for number, flow in model.sampled.items():
        day = replace(expand(days.network(number)), items_per_flow_unit=expansion.items_per_flow_unit)
        flow.units = pyo.Reference(model.units)
        variables.add_flow_variables(flow, day)
        constraints.balance_mail(flow, day)
        constraints.limit_processing(flow, day)
        constraints.measure_shortfalls(flow, day)
        hold_unless_it_fails(flow, day, float(days.allowed[number]), model.fails[number])
    model.caps = pyo.ConstraintList()
    model.caps.add(model.delayed.expr <= most_delayed / expansion.items_per_flow_unit)
    model.caps.add(100 / len(days) * pyo.quicksum(model.fails.values()) <= most_risk)
    results = pyo.SolverFactory("appsi_highs").solve(model, load_solutions=False)
    return results.problem.upper_bound if pyo.check_optimal_termination(results) else None


def hold_unless_it_fails(flow, expansion, allowed_items, fails):
    network, day = expansion.network, expansion.network.day
    # An item can be late at the end of each shift, and past its Due by.
    most = (len(day.shifts) + 1) * network.arrivals.sum() + sum(items for _, _, items in day.volume_targets)
    allowed = allowed_items - JUST_UNDER_ITEMS + (most + abs(allowed_items)) * fails
    delayed = objectives.delayed_mail(flow, expansion)
    flow.holds = pyo.Constraint(expr=delayed <= allowed / expansion.items_per_flow_unit)
