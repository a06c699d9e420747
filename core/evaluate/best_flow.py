"""The best flow of mail that a given staffing allows: a linear program."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Ints
from ..model.build import flow_model
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.highs import solve_relaxation
from ..model.program import Formulation, Program
from ..system.deadline import Deadline

_DELAY_PRICE = 100  # in items uncompleted
_QUICK_QUEUE_PERIODS = 5_000  # up to this size a linear program takes a blink
_HALF_ITEM = 0.501  # larger centres are scored this closely
_WORTH_ANOTHER_FLOW_ITEMS = 0.05


class MailBounds(NamedTuple):
    """Proven lower bounds on the mail figures of any valid staffing."""

    delayed: float = 0.0
    uncompleted: float = 0.0

    def could_be_lower(self, flow: Flow) -> tuple[bool, bool]:
        """For a flow's delayed mail, and its uncompleted."""
        near = ROUNDING_ITEMS if flow.done.size <= _QUICK_QUEUE_PERIODS else _HALF_ITEM
        unworkable = float(flow.network.arrivals[:, -1].sum())
        return flow.delayed > self.delayed + near, flow.uncompleted > max(self.uncompleted, unworkable) + near


NO_BOUNDS = MailBounds()


def best_flow(flow: Flow, units: Ints, bounds: MailBounds, program: Program | None = None) -> Flow:
    """Starting from a `flow` that the units can carry. `program` is used if they fit it."""
    if not any(bounds.could_be_lower(flow)):
        return flow
    if program is None or program.day is not flow.network.day or (units > program.day.max_units).any():
        day = replace(flow.network.day, min_units=np.zeros_like(units), max_units=units)
        program = Program(flow.network.on(day), flow_model)
    if bounds.could_be_lower(flow)[0]:
        flow = better_flow(flow, _required(least_delay(program, units, Deadline())))
    if bounds.could_be_lower(flow)[1]:
        solved = _required(_least_uncompleted(program, units, flow.delayed))
        flow = solved if solved.uncompleted < flow.uncompleted - _WORTH_ANOTHER_FLOW_ITEMS else flow
    return flow


def better_flow(flow: Flow, other: Flow) -> Flow:
    """The first, unless the other delays less, or as much with less uncompleted."""
    if abs(flow.delayed - other.delayed) > ROUNDING_ITEMS:
        return other if other.delayed < flow.delayed else flow
    return other if other.uncompleted < flow.uncompleted - ROUNDING_ITEMS else flow


def least_delay(program: Program, units: Ints, deadline: Deadline) -> Flow | None:
    return _solve(program, _staffed(program, units, "delayed", {}), deadline)


def uncompleted_bound(program: Program, deadline: Deadline) -> float:
    """What stays uncompleted even at full staffing, with no tether and no target."""
    fully_staffed = _staffed(program, program.day.max_units, "uncompleted", {})
    return max(0.0, solve_relaxation(fully_staffed, deadline).bound)


def _least_uncompleted(program: Program, units: Ints, delayed: float) -> Flow | None:
    """Of the flows that delay no more than `delayed`."""
    most = delayed * (1 + 1e-8) + ROUNDING_ITEMS
    # A heavy price on delay solves faster than a cap. If the cap holds anyway, it is as exact.
    priced = program.blend(_staffed(program, units, "uncompleted", {}), "delayed", _DELAY_PRICE)
    flow = _solve(program, priced, Deadline())
    if flow and flow.delayed <= most:
        return flow
    return _solve(program, _staffed(program, units, "uncompleted", {"delayed": most}), Deadline())


def _staffed(program: Program, units: Ints, objective: str, caps: dict[str, float]) -> Formulation:
    formulation = program.minimise(objective, caps, without=("tether", "labour"))
    return formulation.bounding(program.columns["units"], units, units)


def _solve(program: Program, formulation: Formulation, deadline: Deadline) -> Flow | None:
    values = solve_relaxation(formulation, deadline).values
    return None if values is None else program.flow(values)


def _required(flow: Flow | None) -> Flow:
    if flow is None:
        raise RuntimeError("HiGHS could not score a staffing, though every staffing has a flow.")
    return flow
