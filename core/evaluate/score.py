"""The one evaluator: the figures of any staffing, whoever made it. It takes nobody's word for them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..domain.arrays import Ints
from ..domain.plan import Approach, Objective, Plan, Status
from ..domain.staffing import broken_rules, count_changes, count_workers, figures_of, shift_peaks
from ..model.flow import Flow
from ..model.program import Program
from ..model.simulation import carried_flow, flow_in_proportion, prompt_flow
from ..model.situation import Situation
from .best_flow import NO_BOUNDS, MailBounds, best_flow, better_flow
from .mail import describe_mail, join_mail


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A staffing, and a flow for the rest of the day that it can carry."""

    now: Situation
    units: Ints
    flow: Flow
    is_exact: bool  # or else the mail figures may be too high

    @cached_property
    def broken_rules(self) -> tuple[str, ...]:
        return tuple(broken_rules(self.now.rest, self.now.in_the_rest(self.units)))

    @cached_property
    def figures(self) -> dict[Objective, float]:
        """For the rest of the day, which is what a stage minimises."""
        return figures_of(self.now.rest, self.now.in_the_rest(self.units), self.flow.delayed)

    def plan(self, approach: Approach, with_mail: bool = True) -> Plan:
        """For the whole day, with the past as it was."""
        now, day, mail = self.now, self.now.day, None
        units = np.where(now.is_past, now.stood, self.units)
        if with_mail:
            mail = describe_mail(self.flow)
            mail = join_mail(now.past_mail, mail, now.now) if now.past_mail else mail
        return Plan(
            approach=approach,
            status=Status.GIVEN,
            delayed=round(self.flow.delayed + now.delayed_already, 2),
            uncompleted=round(self.flow.uncompleted, 2),
            workers=count_workers(day, units),
            changes=count_changes(day, units),
            workers_by_shift=shift_peaks(day, units),
            units=dict(zip(day.areas, map(tuple, units.tolist()), strict=True)),
            broken_rules=self.broken_rules,
            estimated=not self.is_exact,
            mail=mail,
            past=now.past,
        )


def estimate(now: Situation, units: Ints, known: Flow | None = None) -> Evaluation:
    """With no linear program. A `known` flow is a certificate, good as far as the units carry it."""
    capacity = now.rest.capacity(_working(now, units))
    flow = flow_in_proportion(now.network, capacity)
    if known:
        flow = better_flow(flow, carried_flow(known, capacity))
    return Evaluation(now, units, flow, is_exact=False)


def evaluate(
    now: Situation,
    units: Ints,
    known: Flow | None = None,
    bounds: MailBounds = NO_BOUNDS,
    program: Program | None = None,
) -> Evaluation:
    """The least delay that the units allow, and then the least uncompleted.

    A `known` flow that is on the proven `bounds` saves solving for it.
    """
    flow = best_flow(estimate(now, units, known).flow, _working(now, units), bounds, program)
    return Evaluation(now, units, flow, is_exact=True)


def flow_of_plan(now: Situation, plan: Plan, units: Ints) -> Flow:
    """The order in which a plan serves its mail. One read from JSON gets the best for `units`."""
    if plan.mail:
        return now.flow_from(plan.mail)
    return best_flow(prompt_flow(now.network, units), units, MailBounds(uncompleted=math.inf))


def _working(now: Situation, units: Ints) -> Ints:
    """A plan for a whole day is scored as it stands. After a re-plan, the outages are facts."""
    return now.in_the_rest(now.working(units)) if now.past else units
