"""What a protected run says of its plans: their odds on fresh days, their price, and what is in the way."""

import math
from dataclasses import replace
from functools import partial

from ...domain.plan import CHANGES, COST, WORKERS, Plan, Verdict
from ...model.sampled_days import sample_days
from ...model.situation import Situation
from ...risk.ceiling import ceiling_of, in_the_way
from ...risk.replay import Risk, beyond, risk_on
from ...solve.pool import Pool
from ...system import threads
from ..request import Protection, Request
from .goals import Goal
from .protect import Protector

_CHECK_DAYS, _DAYS_FOR_OTHERS = 4000, 500  # for a protected plan, and for those beside it
_CHECK_STREAM = 2  # of random numbers. The search has another.
_SECONDS_PER_REPLAY = 1.3e-8  # for each queue-period
_ROUNDING = 1e-9


def seconds_to_check(now: Situation, request: Request, wanted: Protection) -> float:
    """A rough forecast, with two at a time."""
    days = wanted.against.days_to_sample(_CHECK_DAYS)
    replays = days * math.ceil(len(wanted.levels) / 2) + min(days, _DAYS_FOR_OTHERS) * len(request.approaches)
    return replays * now.network.arrivals.size * _SECONDS_PER_REPLAY


def assured(
    now: Situation, plans: tuple[Plan, ...], request: Request, protector: Protector, pool: Pool
) -> tuple[Plan, ...]:
    """Each plan that was searched for gets its odds. One that was to be protected gets a verdict too.

    A draft gets neither.
    """
    assert request.protection
    seed, against = (request.seed, _CHECK_STREAM), request.protection.against
    many, few = (
        replace(sample_days(now, against, against.days_to_sample(count), seed), forced=plans[0].forced)
        for count in (_CHECK_DAYS, _DAYS_FOR_OTHERS)
    )

    def checked(plan: Plan, goal: Goal) -> Plan:
        if not plan.protection:
            return plan if plan.draft else replace(plan, odds=risk_on(few, plan).odds)
        percent, past = plan.protection.percent, against.past
        verdict = Verdict(
            percent,
            against.error_percent,
            against.late_minutes,
            met=False,
            past_days=past.days if past else None,
        )
        if plan.draft:
            return replace(plan, protection=verdict)
        risk = risk_on(many, plan)
        is_met, ceiling = risk.promised >= percent / 100 - _ROUNDING, max(risk.held, ceiling_of(few, plan))
        verdict = replace(
            verdict,
            held=round(risk.promised, 4),
            met=is_met,
            ceiling=round(ceiling, 4),
            days=len(risk.volume),
        )
        verdict = _priced(verdict, plan, goal, protector.for_the_forecast(plan.approach, pool), pool)
        note = _note(plan, risk, verdict)
        if not is_met:
            too_few = past.shortage_for(percent) if past else ""
            verdict = replace(verdict, in_the_way=too_few or in_the_way(few, plan, percent, ceiling))
            note += f" {verdict.in_the_way}"
        return replace(plan, notes=(*plan.notes, note), protection=verdict, odds=risk.odds)

    goals = protector.goals(pool)
    tasks = [threads.start(partial(checked, *pair)) for pair in zip(plans[: len(goals)], goals, strict=True)]
    return (*(task.result() for task in tasks), *plans[len(goals) :])


def _priced(verdict: Verdict, plan: Plan, goal: Goal, unprotected: Goal, pool: Pool) -> Verdict:
    """Against the same approach on the forecast. If that is dearer, against the cheapest plan as steady."""
    own, usual = goal.incumbent(pool).figures, unprotected.incumbent(pool).figures
    if usual[COST] > own[COST]:
        usual = pool.best([COST], {CHANGES: own[CHANGES]}).figures
    extra = int(own[WORKERS] - usual[WORKERS])
    dearer = None if plan.cost is None else round(own[COST] - usual[COST], 2)
    return replace(verdict, unprotected_workers=plan.workers - extra, extra_workers=extra, extra_cost=dearer)


def _note(plan: Plan, risk: Risk, protection: Verdict) -> str:
    verdict = "Protected" if protection.met else "Falls short of protection"
    if past := risk.uncertainty.past:
        supported = math.floor(100 * risk.promised + _ROUNDING)
        evidence = (
            f"It would have held on {risk.days_held} of those {past.days}, which supports {supported}%."
        )
    else:
        share = math.floor(1000 * risk.held + _ROUNDING) / 10
        evidence = f"It held on {share:g}% of {len(risk.volume):,} sampled days that it was not built from."
    what = "duties" if plan.headcount < plan.workers else "people"
    price = (
        f"The price is {protection.extra_workers:+} {what}, "
        f"against {protection.unprotected_workers} unprotected."
    )
    if plan.cost is not None and (extra := protection.extra_cost) is not None:
        unit = " hours" if plan.booked and plan.booked.cost_is_hours else ""
        price += f" It costs {extra:+,.2f}{unit}, against {plan.cost - extra:,.2f}."
    return (
        f"{verdict} for {protection.percent:g}% of days against {risk.uncertainty}{beyond(risk.forced)}. "
        f"{evidence} {price}"
    )
