"""Jobs that carry on from a run. Each makes a new run, and leaves the first as it was."""

from dataclasses import replace

from ..domain.centre import Workbook
from ..domain.plan import Plan
from .job import Job, Kind

ADVICE_SECONDS = 60.0


def keep_improving(job: Job, plans: tuple[Plan, ...]) -> Job:
    """With another seed, or the search would retrace its steps."""
    return replace(job, kind=Kind.PLAN, plans=plans, request=replace(job.request, seed=job.request.seed + 1))


def score_exactly(job: Job, plans: tuple[Plan, ...]) -> Job:
    return replace(job, kind=Kind.SCORE, plans=plans)


def plan_again(job: Job, workbook: Workbook) -> Job:
    return Job(Kind.PLAN, workbook, job.request)


def ask_advice(job: Job, plan: Plan) -> Job:
    return Job(Kind.ADVICE, job.workbook, replace(job.request, time_limit=ADVICE_SECONDS), (plan,))
