"""Carry out each kind of job."""

from collections.abc import Callable

from ..evaluate.score import rescore
from ..explain.advice import advise
from ..planning.day_plan import run_request
from ..planning.session import Control, Progress
from ..solve.deadline import Deadline
from ..workbook.doubts import checked_day
from .job import Job, Kind, Outcome

Report = Callable[[str, Outcome], None]


def perform(job: Job, deadline: Deadline, report: Report) -> Outcome:
    day, warnings = checked_day(job.workbook, job.request.date, job.request.period_minutes)
    if job.kind is Kind.SCORE:
        report("Working out the exact figures", Outcome())
        return Outcome(tuple(plan if plan.mail else rescore(day, plan) for plan in job.plans), warnings)
    if job.kind is Kind.ADVICE:
        report("Trying changes to the centre", Outcome())
        return Outcome(advice=tuple(advise(day, job.plans[0], deadline)))

    def pass_on(progress: Progress) -> None:
        report(progress.activity, Outcome(progress.plans, warnings))

    control = Control(deadline, starts=job.plans, report=pass_on)
    return Outcome(run_request(job.workbook, job.request, control).plans, warnings)
