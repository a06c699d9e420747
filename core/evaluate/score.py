"""The one evaluator: the figures of any staffing, whoever made it. It takes nobody's word for them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Ints
from ..domain.cover import covers, shortages
from ..domain.day import Day
from ..domain.labour import Booking
from ..domain.plan import Approach, Objective, Plan, Status
from ..domain.staffing import broken_rules, shift_peaks
from ..domain.terms import count_changes, figures_of
from ..model.flow import Flow
from ..model.program import Program
from ..model.simulation import carried_flow, flow_in_proportion, prompt_flow
from ..model.situation import Situation
from ..system.deadline import Deadline
from .best_flow import NO_BOUNDS, MailBounds, best_flow, better_flow
from .booking import booking_however_many, cheapest_booking, describe_booking
from .mail import describe_mail, join_mail

_QUICK_SECONDS, _MOST_SECONDS = 1.0, 20.0  # to look for cheaper people than the first found


class Shortcuts(NamedTuple):
    """What a run can tell the evaluator. A flow that is on the proven `bounds` saves solving for it."""

    bounds: MailBounds = NO_BOUNDS
    program: Program | None = None
    deadline: Deadline = Deadline()
    most_people: float | None = None  # a cap that cheaper people must keep to


NO_SHORTCUTS = Shortcuts()


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A staffing, with a flow that it can carry and people who can work it, for the rest of the day."""

    now: Situation
    units: Ints
    flow: Flow
    booking: Booking | None
    is_exact: bool  # or else the mail figures may be too high

    @cached_property
    def broken_rules(self) -> tuple[str, ...]:
        day, units = self.now.rest, self.now.in_the_rest(self.units)
        nobody = [] if self.booking else [_why_nobody_could(day, units)]
        return (*broken_rules(day, units, self.booking), *nobody)

    @cached_property
    def figures(self) -> dict[Objective, float]:
        """For the rest of the day, which is what a stage minimises. It needs people who can work it."""
        assert self.booking
        return figures_of(self.now.rest, self.now.in_the_rest(self.units), self.flow.delayed, self.booking)

    def plan(self, approach: Approach, with_mail: bool = True) -> Plan:
        """For the whole day, with the past as it was."""
        now, day, mail = self.now, self.now.day, None
        units = np.where(now.is_past, now.stood, self.units)
        if with_mail:
            mail = describe_mail(self.flow)
            mail = join_mail(now.past_mail, mail, now.now) if now.past_mail else mail
        peaks, labour = shift_peaks(day, units), now.rest.labour
        booked = describe_booking(day, labour, self.booking, now.past) if labour.is_rostered else None
        people = booked.people_by_team if booked else None
        return Plan(
            approach=approach,
            status=Status.GIVEN,
            delayed=round(self.flow.delayed + now.delayed_already, 2),
            uncompleted=round(self.flow.uncompleted, 2),
            workers=sum((people or peaks).values()),
            changes=count_changes(day, units),
            workers_by_shift=peaks,
            units=dict(zip(day.areas, map(tuple, units.tolist()), strict=True)),
            broken_rules=self.broken_rules,
            estimated=not self.is_exact,
            mail=mail,
            past=now.past,
            booked=booked,
        )


def estimate(
    now: Situation, units: Ints, known: Flow | None = None, booking: Booking | None = None
) -> Evaluation:
    """Quickly. A `known` flow and a `booking` are certificates, good only as far as they are checked."""
    people = _checked(now, units, booking) or _people(now, units, None, Deadline.after(_QUICK_SECONDS))
    return Evaluation(now, units, _carried(now, units, known), people, is_exact=False)


def evaluate(
    now: Situation,
    units: Ints,
    known: Flow | None = None,
    booking: Booking | None = None,
    shortcuts: Shortcuts = NO_SHORTCUTS,
) -> Evaluation:
    """The least delay that the units allow, then the least uncompleted; and the cheapest people."""
    until = Deadline.after(float(np.clip(shortcuts.deadline.remaining, _QUICK_SECONDS, _MOST_SECONDS)))
    people = _people(now, units, _checked(now, units, booking), until, shortcuts.most_people)
    flow = best_flow(_carried(now, units, known), _working(now, units), shortcuts.bounds, shortcuts.program)
    return Evaluation(now, units, flow, people, is_exact=True)


def least_delayed(now: Situation, units: Ints) -> float:
    """Whoever works them."""
    flow = best_flow(_carried(now, units, None), _working(now, units), MailBounds(uncompleted=math.inf))
    return flow.delayed + now.delayed_already


def flow_of_plan(now: Situation, plan: Plan, units: Ints) -> Flow:
    """The order in which a plan serves its mail. One read from JSON gets the best for `units`."""
    if plan.mail:
        return now.flow_from(plan.mail)
    return best_flow(prompt_flow(now.network, units), units, MailBounds(uncompleted=math.inf))


def _carried(now: Situation, units: Ints, known: Flow | None) -> Flow:
    capacity = now.rest.capacity(_working(now, units))
    flow = flow_in_proportion(now.network, capacity)
    return better_flow(flow, carried_flow(known, capacity)) if known else flow


def _checked(now: Situation, units: Ints, booking: Booking | None) -> Booking | None:
    labour = now.rest.labour
    is_sound = (
        booking and (booking.people <= labour.most).all() and covers(labour, now.rest.workers(units), booking)
    )
    return booking if is_sound else None


def _people(
    now: Situation, units: Ints, start: Booking | None, deadline: Deadline, most: float | None = None
) -> Booking | None:
    if start:
        return cheapest_booking(now.network, units, deadline, start, most and max(most, start.people.sum()))
    return booking_however_many(now.network, units, deadline)


def _why_nobody_could(day: Day, units: Ints) -> str:
    plenty = np.full(len(day.labour.teams), 10 * int((day.crew @ units).max()))
    for skills, periods in shortages(day.labour, day.workers(units), day.labour.book(plenty)).items():
        who = f"with the skill {' or '.join(sorted(skills))} " if skills else ""
        return f"No number of people could work it: nobody {who}is at work at {day.grid.label(periods[0])}."
    return "No number of people could work it."


def _working(now: Situation, units: Ints) -> Ints:
    """A plan for a whole day is scored as it stands. After a re-plan, the outages are facts."""
    return now.in_the_rest(now.working(units)) if now.past else units
