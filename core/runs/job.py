"""What a run is asked to do, and what it comes to."""

import datetime as dt
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from ..domain.actuals import Actuals
from ..domain.centre import Workbook
from ..domain.day import Day
from ..domain.plan import Plan, Result
from ..domain.problems import Problem
from ..domain.timetable import choose_date, deliveries_on, lay_out_day
from ..domain.week import Week
from ..planning.request import Request, WeekRequest
from ..studies.design import Design


class Kind(StrEnum):
    PLAN = "plan"
    REPLAN = "replan"  # the first of `plans`, from the request's `now`
    CHOICES = "choices"  # the same, with a plan for each thing that a manager could do
    STUDY = "study"
    WEEK = "week"
    SCORE = "score"  # exact figures for `plans`, as they stand
    ADVICE = "advice"  # what would cut the delay of the first of `plans`


@dataclass(frozen=True)
class Job:
    """`plans` are earlier ones: to start from, to score, or to advise on."""

    kind: Kind
    workbook: Workbook
    request: Request
    plans: tuple[Plan, ...] = ()
    study: Design | None = None
    worked_to: Plan | None = None  # until the request's `now`, in a re-plan and in what follows from one
    week: WeekRequest | None = None
    week_before: Week | None = None  # to keep as much of as can be

    @property
    def items(self) -> float:
        """Of its day, or of all the days of its week."""
        return sum(d.items for d in self.workbook.deliveries) if self.week else self.day.total_items

    @cached_property
    def day(self) -> Day:
        return lay_out_day(self.workbook, self.request.date, self.request.period_minutes)


@dataclass(frozen=True)
class Outcome:
    plans: tuple[Plan, ...] = ()
    warnings: tuple[Problem, ...] = ()
    advice: tuple[str, ...] = ()
    week: Week | None = None

    def result(self, job: Job) -> Result:
        return Result(job.day, self.plans, self.warnings, job.request.seconds, job.request.seed)


def planning_job(workbook: Workbook, request: Request) -> Job:
    """Only the date's own deliveries are kept with a run, and the errors of the days before it."""
    date = choose_date(workbook, request.date)
    earlier = Actuals(workbook.actuals.before(date or dt.date.today()))
    one_day = replace(workbook, deliveries=tuple(deliveries_on(workbook, date)), actuals=earlier)
    return Job(Kind.PLAN, one_day, replace(request, date=date))


def study_job(workbook: Workbook, design: Design, cores: int) -> Job:
    """Its own request only dates it, and says how long it may take."""
    request = Request((), design.dates[0], design.periods[0], design.seconds(cores))
    return Job(Kind.STUDY, replace(workbook, actuals=Actuals()), request, study=design)
