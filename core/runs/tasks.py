"""Carry out each kind of job."""

from collections.abc import Callable
from pathlib import Path

from ..explain.advice import advise
from ..planning.control import Control, Progress
from ..planning.day_plan import run_request
from ..planning.replan import replan
from ..solve.deadline import Deadline
from ..studies.runner import run_study
from ..workbook.doubts import checked_day
from .job import Job, Kind, Outcome
from .overrides import scored_exactly, situation_of

Report = Callable[[str, Outcome], None]


def perform(job: Job, deadline: Deadline, report: Report, folder: Path) -> Outcome:
    """`folder` is where a study keeps its results."""
    if job.study:
        run_study(job.workbook, job.study, folder, lambda text: report(text, Outcome()), stop=deadline.stop)
        return Outcome()
    _, warnings = checked_day(job.workbook, job.request.date, job.request.period_minutes)
    if job.kind is Kind.SCORE:
        report("Working out the exact figures", Outcome())
        return Outcome(
            tuple(scored_exactly(job, plan) if plan.estimated else plan for plan in job.plans), warnings
        )
    if job.kind is Kind.ADVICE:
        report("Trying changes to the centre", Outcome())
        return Outcome(advice=tuple(advise(situation_of(job, job.plans[0]), job.plans[0], deadline)))

    def pass_on(progress: Progress) -> None:
        report(progress.activity, Outcome(progress.plans, warnings))

    control = Control(deadline, starts=job.plans, report=pass_on)
    if job.kind is Kind.REPLAN:
        return Outcome(replan(job.workbook, job.request, job.plans[0], control).plans, warnings)
    return Outcome(run_request(job.workbook, job.request, control).plans, warnings)
