"""A quick bound on a day's cost, from each area's work without the mail's routes."""

import math

import pyomo.environ as pyo

from ..domain.day import Day
from ..model.compiler import minimised, one_model_at_a_time
from ..model.network import build_network
from ..model.outline import Outline, add_outline
from ..model.program import Program
from ..system.deadline import Deadline
from .bounds.cuts import Cuts


def least_cost_in_outline(day: Day, most_delayed: float, deadline: Deadline) -> float:
    """No plan that delays at most so many items costs less. It is minus infinity if nothing is proven."""
    if deadline.passed:
        return -math.inf
    load = Cuts(Program(build_network(day)), most_delayed).load
    rate = day.items_per_unit_period[:, None]
    outline = Outline(
        day, load.max_units, load.least_done / rate, load.most_done / rate, load.least_in_shift / rate
    )
    with one_model_at_a_time():
        model = pyo.ConcreteModel()
        cost = add_outline(model, outline)
    outcome = minimised(model, cost, deadline, in_fractions=True)
    return -math.inf if outcome.values is None else outcome.bound
