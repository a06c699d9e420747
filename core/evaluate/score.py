"""The one evaluator: the figures of any staffing, whoever made it."""

from collections.abc import Sequence
from typing import NamedTuple

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.plan import Approach, MailFlows, Plan, Stage, Status
from ..domain.staffing import broken_rules, count_changes, shift_peaks
from ..model.flow import Flow, prompt_flow
from ..model.network import Network, build_network
from ..solve.deadline import Deadline
from ..solve.flows import least_delay, least_uncompleted, scoring_program
from ..solve.pool import ROUNDING_ITEMS
from ..solve.program import Program
from .mail import describe_mail

_QUICK_QUEUE_PERIODS = 5_000  # up to this size a linear program takes a blink


class MailBounds(NamedTuple):
    """Proven lower bounds on the mail figures of any valid staffing."""

    delayed: float = 0.0
    uncompleted: float = 0.0

    def leaves_doubt(self, flow: Flow) -> tuple[bool, bool]:
        """Whether each figure might be lower. Large centres are scored to the half item."""
        near = ROUNDING_ITEMS if flow.done.size <= _QUICK_QUEUE_PERIODS else 0.501
        unworkable = float(flow.network.arrivals[:, -1].sum())
        return flow.delayed > self.delayed + near, flow.uncompleted > max(self.uncompleted, unworkable) + near


NO_BOUNDS = MailBounds()


def score(day: Day, units: Ints, approach: Approach = Approach.OWN) -> Plan:
    """A staffing as it stands, with the rules that it breaks listed."""
    flow = best_flow(build_network(day), units)
    return make_plan(approach, Status.GIVEN, units, flow, mail=describe_mail(flow))


def estimate(network: Network, units: Ints, approach: Approach) -> Plan:
    """A staffing with a quick replay's mail figures, until the exact ones are known."""
    return make_plan(approach, Status.GIVEN, units, prompt_flow(network, units))


def best_flow(
    network: Network,
    units: Ints,
    known: Flow | None = None,
    bounds: MailBounds = NO_BOUNDS,
    program: Program | None = None,
    uncompleted_too: bool = True,
) -> Flow:
    """The flow with the least delay that the units allow, and then the least uncompleted.

    A `known` flow that is on the proven `bounds` saves solving for it.
    """
    prompt = prompt_flow(network, units)
    flow = known if known and _beats(known, prompt) else prompt
    if bounds.leaves_doubt(flow)[0]:
        program = scoring_program(flow, units, program)
        solved = _required(least_delay(program, units, Deadline()))
        flow = solved if _beats(solved, flow) else flow
    if uncompleted_too and bounds.leaves_doubt(flow)[1]:
        program = scoring_program(flow, units, program)
        solved = _required(least_uncompleted(program, units, flow.delayed, Deadline()))
        flow = solved if solved.uncompleted < flow.uncompleted - 0.05 else flow
    return flow


def make_plan(
    approach: Approach,
    status: Status,
    units: Ints,
    flow: Flow,
    stages: Sequence[Stage] = (),
    mail: MailFlows | None = None,
) -> Plan:
    day = flow.network.day
    peaks = shift_peaks(day, units).tolist()
    return Plan(
        approach=approach,
        status=status,
        delayed=round(flow.delayed, 2),
        uncompleted=round(flow.uncompleted, 2),
        workers=sum(peaks),
        changes=count_changes(day, units),
        workers_by_shift={shift.name: peak for shift, peak in zip(day.shifts, peaks, strict=True)},
        units=dict(zip(day.areas, map(tuple, units.tolist()), strict=True)),
        stages=tuple(stages),
        broken_rules=tuple(broken_rules(day, units)),
        estimated=mail is None,
        mail=mail,
    )


def _beats(flow: Flow, other: Flow) -> bool:
    if abs(flow.delayed - other.delayed) > ROUNDING_ITEMS:
        return flow.delayed < other.delayed
    return flow.uncompleted < other.uncompleted - ROUNDING_ITEMS


def _required(flow: Flow | None) -> Flow:
    if flow is None:
        raise RuntimeError("HiGHS could not score a staffing, though every staffing has a flow.")
    return flow
