"""Jobs that carry on from a run. Each makes a new run, and leaves the first as it was."""

from dataclasses import replace

from ..domain.centre import Workbook
from ..domain.plan import OBJECTIVE_ORDER, Approach, Plan, Status
from ..planning.request import Protection, Request
from .job import Job, Kind

ADVICE_SECONDS = 60.0


def keep_improving(job: Job, plans: tuple[Plan, ...]) -> Job:
    """With another seed, or the search would retrace its steps."""
    return replace(job, kind=Kind.PLAN, plans=plans, request=replace(job.request, seed=job.request.seed + 1))


def score_exactly(job: Job, plans: tuple[Plan, ...]) -> Job:
    return replace(job, kind=Kind.SCORE, plans=plans)


def plan_again(job: Job, workbook: Workbook) -> Job:
    """The whole day, also after a re-plan."""
    request = job.request
    if request.now is not None:
        request = Request(
            (Approach.LEX1, Approach.LEX2), request.date, request.period_minutes, 60, request.seed
        )
    return Job(Kind.PLAN, replace(workbook, backlog=()), request)


def can_improve(job: Job, plans: tuple[Plan, ...]) -> bool:
    is_plain = job.request.now is None and job.request.protection is None
    return is_plain and any(plan.stages and plan.status is not Status.OPTIMAL for plan in plans)


def protect(job: Job, plan: Plan, protection: Protection) -> Job:
    approach = plan.approach if plan.approach in OBJECTIVE_ORDER else Approach.BALANCED
    seconds = 60 if approach in (Approach.MMWT, Approach.MC) else 120
    request = replace(job.request, approaches=(approach,), protection=protection, caps=(), time_limit=seconds)
    return Job(Kind.PLAN, job.workbook, request)


def ask_advice(job: Job, plan: Plan) -> Job:
    return replace(
        job, kind=Kind.ADVICE, request=replace(job.request, time_limit=ADVICE_SECONDS), plans=(plan,)
    )
