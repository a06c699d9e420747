"""The best flow of mail that a given staffing allows: a linear program."""

from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..model.build import flow_model
from ..model.flow import Flow
from .deadline import Deadline
from .highs import solve_relaxation
from .pool import ROUNDING_ITEMS
from .program import Formulation, Program

_DELAY_PRICE = 100


def scoring_program(flow: Flow, units: Ints, shared: Program | None = None) -> Program:
    """`shared` if the staffing fits it. One that breaks limits is scored as it stands."""
    network = flow.network
    if shared is not None and (units <= shared.day.max_units).all():
        return shared
    day = replace(network.day, min_units=np.zeros_like(units), max_units=units)
    return Program(replace(network, day=day), flow_model)


def least_delay(program: Program, units: Ints, deadline: Deadline) -> Flow | None:
    return _solve(program, _staffed(program, units, "delayed", {}), deadline)


def least_uncompleted(program: Program, units: Ints, delayed: float, deadline: Deadline) -> Flow | None:
    """Of the flows that delay no more than `delayed`."""
    most = delayed * (1 + 1e-8) + ROUNDING_ITEMS
    # A heavy price on delay solves faster than a cap. If the cap holds anyway, it is as exact.
    plain = _staffed(program, units, "uncompleted", {})
    priced = program.blend(plain, "delayed", _DELAY_PRICE)
    flow = _solve(program, priced, deadline)
    if flow and flow.delayed <= most:
        return flow
    return _solve(program, _staffed(program, units, "uncompleted", {"delayed": most}), deadline)


def uncompleted_bound(program: Program, deadline: Deadline) -> float:
    """What stays uncompleted even at full staffing, with no tether and no target."""
    return max(
        0.0, solve_relaxation(_staffed(program, program.day.max_units, "uncompleted", {}), deadline).bound
    )


def _staffed(program: Program, units: Ints, objective: str, caps: dict[str, float]) -> Formulation:
    formulation = program.minimise(objective, caps, without=("tether", "headcount"))
    return formulation.bounding(program.columns["units"], units, units)


def _solve(program: Program, formulation: Formulation, deadline: Deadline) -> Flow | None:
    values = solve_relaxation(formulation, deadline).values
    return None if values is None else program.flow(values)
