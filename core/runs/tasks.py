"""Carry out each kind of job, with a head start from a similar day if there is one."""

import datetime as dt
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from ..domain.plan import Plan
from ..planning.checks.day import look_at_day
from ..planning.day.advice import advise
from ..planning.day.control import Control, Progress
from ..planning.day.edits import scored_exactly
from ..planning.day.plan import run_request
from ..planning.replan.choices import choices
from ..planning.replan.plan import replan
from ..planning.week.plan import plan_week
from ..studies.runner import run_study
from ..system.deadline import MOST_TIMES_THE_LIMIT, Deadline
from .centres import saved_id
from .follow_ups import situation_of
from .history import History, Run, State
from .job import Job, Kind, Outcome

Report = Callable[[str, Outcome], None]
_MOST_TRIED = 3  # runs opened, since the centre may have changed since
_ANOTHER_WEEKDAY = 0.05  # counts as much as this share more mail, or less


def perform(
    job: Job, deadline: Deadline, report: Report, folder: Path, similar: Sequence[Plan] = ()
) -> Outcome:
    """`folder` is where a study keeps its results. `similar` plans, for another day, are a head start."""
    latest = deadline.sooner(-(MOST_TIMES_THE_LIMIT - 1) * job.request.seconds)
    if job.study:
        run_study(
            job.workbook,
            job.study,
            folder,
            lambda text: report(text, Outcome()),
            stop=deadline.stop,
            may_go_on=True,
        )
        return Outcome()
    if job.week:
        week = plan_week(
            job.workbook,
            job.request,
            job.week,
            deadline,
            lambda activity, so_far: report(activity, Outcome(week=so_far if so_far.days else None)),
            job.week_before,
            latest,
        )
        return Outcome(warnings=week.warnings, week=week)
    warnings = look_at_day(job.workbook, job.request.date, job.request.period_minutes).warnings
    if job.kind is Kind.SCORE:
        report("Working out the exact figures", Outcome())
        plans = (scored_exactly(situation_of(job, p), p) if p.estimated else p for p in job.plans)
        return Outcome(tuple(plans), warnings)
    if job.kind is Kind.ADVICE:
        report("Trying changes to the centre", Outcome())
        return Outcome(advice=tuple(advise(situation_of(job, job.plans[0]), job.plans[0], deadline)))

    def pass_on(progress: Progress) -> None:
        report(progress.activity, Outcome(progress.plans, warnings))

    control = Control(deadline, latest, starts=job.plans or similar, report=pass_on)
    if job.kind in (Kind.REPLAN, Kind.CHOICES):
        from_now = replan if job.kind is Kind.REPLAN else choices
        return Outcome(from_now(job.workbook, job.request, job.plans[0], control).plans, warnings)
    return Outcome(run_request(job.workbook, job.request, control).plans, warnings)


def similar_plans(history: History, run: Run, job: Job) -> tuple[Plan, ...]:
    if job.kind is not Kind.PLAN or job.plans or not saved_id(run.centre):
        return ()
    earlier = [
        other
        for other in history.listed()
        if (other.centre, other.kind, other.state) == (run.centre, Kind.PLAN, State.FINISHED)
    ]
    for other in sorted(earlier, key=lambda other: _unlikeness(run, other))[:_MOST_TRIED]:
        try:
            then = history.job(other.id)
        except TypeError:  # it has just been deleted
            continue
        is_same_layout = then.day.areas == job.day.areas and then.day.grid == job.day.grid
        plans = history.outcome(other.id, then).plans if is_same_layout else ()
        if for_the_forecast := tuple(p for p in plans if p.stages and not p.draft and not p.protection):
            return tuple(replace(plan, share_searched=0) for plan in for_the_forecast)  # for this mail
    return ()


def _unlikeness(run: Run, other: Run) -> float:
    weekdays = {dt.date.fromisoformat(one.date).weekday() if one.date else None for one in (run, other)}
    return abs(math.log((1 + run.items) / (1 + other.items))) + _ANOTHER_WEEKDAY * (len(weekdays) - 1)
