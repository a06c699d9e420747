"""Jobs that carry on from a run. Each makes a new run, and leaves the first as it was."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from ..domain.centre import Pin, Workbook
from ..domain.people import Duty
from ..domain.plan import OBJECTIVE_ORDER, Approach, Plan, Status
from ..domain.scenario import with_people_available
from ..model.situation import Situation
from ..planning.checks.targets import areas_to_target, with_targets
from ..planning.day.edits import edited, with_edits_pinned
from ..planning.replan.past_people import with_cards, with_own_cards
from ..planning.replan.plan import ANOTHER_DAY, situation_asked
from ..planning.replan.time_now import first_open_period
from ..planning.request import Protection, Request
from .job import Job, Kind

ADVICE_SECONDS = 60.0
_REPLAN_SECONDS = 13.5  # so that it is on the screen within 15
_PROTECTED_REPLAN_SECONDS, _PROTECTING_SECONDS, _PRICING_SECONDS = 28.0, 60.0, 180.0
_RECOMMENDED = (Approach.PROTECTED, Approach.BALANCED)  # the second is there to show the price of the first
_LEVELS = (60.0, 80.0, 90.0, 95.0, 99.0)


def keep_improving(job: Job, plans: tuple[Plan, ...]) -> Job:
    """With another seed, or the search would retrace its steps."""
    request = replace(job.request, seed=job.request.seed + 1)
    return replace(
        job, kind=Kind.PLAN, workbook=_keeping_edits(job, job.workbook, plans), plans=plans, request=request
    )


def score_exactly(job: Job, plans: tuple[Plan, ...]) -> Job:
    return replace(job, kind=Kind.SCORE, plans=plans)


def plan_again(job: Job, workbook: Workbook, plans: Sequence[Plan] = ()) -> Job:
    """The whole day, also after a re-plan. It keeps the edits of any of the run's `plans`."""
    request = job.request
    if request.now is not None:
        approaches = (Approach.PROTECTED,) * bool(request.protection) + (Approach.LEX1, Approach.LEX2)
        request = replace(request, approaches=approaches, time_limit=60, now=None)
    return Job(Kind.PLAN, _keeping_edits(job, replace(workbook, backlog=()), plans), request)


def finish_all_mail(job: Job, plans: Sequence[Plan] = ()) -> Job:
    """The whole day again, with a target wherever mail could be left unsorted."""
    centre = with_targets(job.workbook.centre, areas_to_target(job.day))
    return plan_again(job, replace(job.workbook, centre=centre), plans)


def can_improve(job: Job, plans: tuple[Plan, ...]) -> bool:
    return job.request.now is None and any(
        plan.stages and plan.status is not Status.OPTIMAL for plan in plans
    )


def protect(job: Job, plan: Plan, protection: Protection, plans: Sequence[Plan] = ()) -> Job:
    """By the plan's own approach, or else as the recommended plan is made."""
    approaches = (plan.approach,) if plan.approach in OBJECTIVE_ORDER else _RECOMMENDED
    request = replace(
        job.request, approaches=approaches, protection=protection, time_limit=_PROTECTING_SECONDS
    )
    return Job(Kind.PLAN, _keeping_edits(job, job.workbook, plans), request)


def price_safety(job: Job, protection: Protection, plans: Sequence[Plan] = ()) -> Job:
    """A plan at each of several levels. Past days support only so high a level."""
    past = protection.against.past
    levels = tuple(level for level in _LEVELS if not (past and past.shortage_for(level)))
    wanted = replace(protection, other_levels=levels)
    request = replace(job.request, approaches=_RECOMMENDED, protection=wanted, time_limit=_PRICING_SECONDS)
    return Job(Kind.PLAN, _keeping_edits(job, job.workbook, plans), request)


def ask_advice(job: Job, plan: Plan) -> Job:
    return replace(
        job, kind=Kind.ADVICE, request=replace(job.request, time_limit=ADVICE_SECONDS), plans=(plan,)
    )


def edit(job: Job, plans: tuple[Plan, ...], plan: Plan, change: Pin) -> Job:
    new = edited(situation_of(job, plan), plan, change)
    new = replace(new, made_for=_made_for(job, plan), forced=plan.forced)
    original = plans[1] if plan.approach is Approach.EDITED else plan
    baseline = (p for p in plans if p.approach is Approach.UKMC and p is not original)
    return replace(job, kind=Kind.SCORE, plans=(new, original, *baseline))


def pin_edits(job: Job, plans: tuple[Plan, ...], plan: Plan) -> Job:
    workbook = with_edits_pinned(job.workbook, job.day, plan)
    if job.request.now is not None:
        return replan_from(job, plans[1], workbook, job.request.now)
    return Job(Kind.PLAN, workbook, job.request)


def replan_from(job: Job, plan: Plan, workbook: Workbook, now: int) -> Job:
    before, protection = job.request, None
    if before.protection and (level := plan.protection):  # a protected plan stays so
        protection = Protection(level.percent, before.protection.against)
    seconds = _PROTECTED_REPLAN_SECONDS if protection else _REPLAN_SECONDS
    request = Request(
        (Approach.REPLAN,), before.date, before.period_minutes, seconds, before.seed, (), protection, now
    )
    earlier = replace(with_own_cards(job.day, plan), made_for=_made_for(job, plan))
    return Job(Kind.REPLAN, workbook, request, (earlier,), worked_to=earlier)


def replan_without(job: Job, plan: Plan, workbook: Workbook, now: int, gone_home: Collection[str]) -> Job:
    """A re-plan in which these workers, named as on their cards, have just left their teams."""
    replanned = replan_from(job, plan, workbook, now)
    (earlier,) = replanned.plans
    if not (gone_home and earlier.past):
        return replanned
    period = max(earlier.past.now, first_open_period(job.day, now))
    cards = tuple(
        c.sent_home(period) if c.worker in gone_home and c.left is None else c for c in earlier.past.cards
    )
    staying = Counter(card.team for card in cards if card.left is None)
    leavers = [card for card in cards if card.team and card.worker in gone_home]
    date, rota = replanned.day.date, workbook.centre.rota
    on_the_rota = rota.by_label if date and date in rota.dates else {}
    smaller = {c.team: staying[c.team] for c in leavers if c.team and c.worker not in on_the_rota}
    earlier = replace(with_cards(job.day, earlier, cards), made_for=ANOTHER_DAY)
    away = [Duty(on_the_rota[c.worker], date) for c in leavers if date and c.worker in on_the_rota]
    workbook = replace(workbook, centre=replace(workbook.centre, rota=rota.with_away(away)))
    workbook = with_people_available(workbook, date, smaller)
    return replace(replanned, workbook=workbook, plans=(earlier,), worked_to=earlier)


def situation_of(job: Job, plan: Plan) -> Situation:
    """The day as it stands for one of a run's plans. The baseline, edited or not, has no past."""
    dawn = Situation.at_dawn(job.workbook, job.day)
    if job.request.now is None or plan.approach is Approach.UKMC or (job.worked_to and not plan.past):
        return dawn
    # A run that was stored in format 1 lacks the plan that was worked to, but each of its plans has its past.
    return situation_asked(dawn, job.request, job.worked_to or plan)


def _keeping_edits(job: Job, workbook: Workbook, plans: Sequence[Plan]) -> Workbook:
    """A search keeps only to pins, so that is what a run's edits become."""
    edited_plan = next((plan for plan in plans if plan.approach is Approach.EDITED), None)
    return with_edits_pinned(workbook, job.day, edited_plan) if edited_plan else workbook


def _made_for(job: Job, plan: Plan) -> str:
    """The fingerprint of the day that a plan was made for. A re-plan's earlier plan had another."""
    unless_known = ANOTHER_DAY if plan.approach is Approach.EARLIER else job.day.fingerprint
    return plan.made_for or unless_known
