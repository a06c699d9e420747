"""The best flow of mail that a given staffing allows: a linear program."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Ints
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.formulation import Formulation
from ..model.highs import solve_relaxation
from ..model.network import Network
from ..model.program import Program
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
        program = Program(flow.network.on(day), "mail")
    is_delay_in_doubt, is_uncompleted_in_doubt = bounds.could_be_lower(flow)
    priced = None
    if is_uncompleted_in_doubt and _uncompleted_is_delayed(flow.network):
        priced = _priced(program, units)
        if priced.delayed <= priced.uncompleted + ROUNDING_ITEMS:
            return better_flow(flow, priced)  # one that delayed less would also leave less, and so cost less
    if is_delay_in_doubt:
        flow = better_flow(flow, _required(least_delay(program, units, Deadline())))
    if bounds.could_be_lower(flow)[1]:
        # A heavy price on delay solves faster than a cap. If the cap holds anyway, it is as exact.
        most, solved = flow.delayed * (1 + 1e-8) + ROUNDING_ITEMS, priced or _priced(program, units)
        if solved.delayed > most:
            capped = _staffed(program, units, "uncompleted", {"delayed": most})
            solved = _required(_solve(program, capped, Deadline()))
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


def _priced(program: Program, units: Ints) -> Flow:
    """The flow with the least uncompleted mail, counting each delayed item many times over."""
    formulation = program.blend(_staffed(program, units, "uncompleted", {}), "delayed", _DELAY_PRICE)
    return _required(_solve(program, formulation, Deadline()))


def _uncompleted_is_delayed(network: Network) -> bool:
    """Whether every item that is left when the day ends has missed a target."""
    day = network.day
    cleared = [area for area, j in day.clear_targets if day.shifts[j].end == day.periods]
    return bool(np.isin(network.area, cleared).all()) and not network.arrivals[:, -1].any()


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
