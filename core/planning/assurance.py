"""What a protected run says of its plans: their odds on fresh days, their price, and what is in the way."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from ..domain.plan import CHANGES, COST, WORKERS, Plan
from ..domain.scenario import Uncertainty
from ..model.sampled_days import sample_days
from ..model.situation import Situation
from ..risk.ceiling import ceiling_of, in_the_way
from ..risk.replay import Risk, risk_on
from ..solve.pool import Pool
from ..system import threads
from .goals import Goal
from .protect import Protector
from .request import Protection, Request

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
        sample_days(now, against, against.days_to_sample(count), seed)
        for count in (_CHECK_DAYS, _DAYS_FOR_OTHERS)
    )

    def checked(plan: Plan, goal: Goal) -> Plan:
        if plan.draft:
            return _unjudged(plan, against)
        if "protection" not in plan.details:
            return replace(plan, details={**plan.details, "odds": risk_on(few, plan).summary})
        risk, percent = risk_on(many, plan), plan.details["protection"]["percent"]
        is_met = risk.promised >= percent / 100 - _ROUNDING
        ceiling = max(risk.held, ceiling_of(few, plan))
        usual = protector.for_the_forecast(plan.approach, pool)
        protection = _verdict(risk, percent, is_met, ceiling) | _price(plan, goal, usual, pool)
        note = _note(plan, risk, protection)
        if not is_met:
            too_few = against.past.shortage_for(percent) if against.past else ""
            protection["in_the_way"] = too_few or in_the_way(few, plan, percent, ceiling)
            note += f" {protection['in_the_way']}"
        details = {**plan.details, "protection": protection, "odds": risk.summary}
        return replace(plan, notes=(*plan.notes, note), details=details)

    goals = protector.goals(pool)
    tasks = [threads.start(partial(checked, *pair)) for pair in zip(plans[: len(goals)], goals, strict=True)]
    return (*(task.result() for task in tasks), *plans[len(goals) :])


def _unjudged(plan: Plan, against: Uncertainty) -> Plan:
    if "protection" not in plan.details:
        return plan
    asked = _asked(plan.details["protection"]["percent"], against)
    return replace(plan, details={**plan.details, "protection": asked | {"met": False}})


def _asked(percent: float, against: Uncertainty) -> dict[str, Any]:
    return {
        "percent": percent,
        "error_percent": against.error_percent,
        "late_minutes": against.late_minutes,
        **({"past_days": against.past.days} if against.past else {}),
    }


def _verdict(risk: Risk, percent: float, is_met: bool, ceiling: float) -> dict[str, Any]:
    return _asked(percent, risk.uncertainty) | {
        "held": round(risk.promised, 4),
        "met": is_met,
        "ceiling": round(ceiling, 4),
        "days": len(risk.volume),
    }


def _price(plan: Plan, goal: Goal, unprotected: Goal, pool: Pool) -> dict[str, float]:
    """Against the same approach on the forecast. If that is dearer, against the cheapest plan as steady."""
    own, usual = goal.incumbent(pool).figures, unprotected.incumbent(pool).figures
    if usual[COST] > own[COST]:
        usual = pool.best([COST], {CHANGES: own[CHANGES]}).figures
    extra = int(own[WORKERS] - usual[WORKERS])
    price: dict[str, float] = {"unprotected_workers": plan.workers - extra, "extra_workers": extra}
    return price if plan.cost is None else price | {"extra_cost": round(own[COST] - usual[COST], 2)}


def _note(plan: Plan, risk: Risk, protection: dict[str, Any]) -> str:
    verdict = "Protected" if protection["met"] else "Falls short of protection"
    if past := risk.uncertainty.past:
        supported = math.floor(100 * risk.promised + _ROUNDING)
        evidence = (
            f"It would have held on {risk.days_held} of those {past.days}, which supports {supported}%."
        )
    else:
        share = math.floor(1000 * risk.held + _ROUNDING) / 10
        evidence = f"It held on {share:g}% of {len(risk.volume):,} sampled days that it was not built from."
    extra, usual = protection["extra_workers"], protection["unprotected_workers"]
    price = f"The price is {extra:+} people, against {usual} unprotected."
    if plan.cost is not None:
        unit, extra = " hours" if plan.booked and plan.booked.cost_is_hours else "", protection["extra_cost"]
        price += f" It costs {extra:+,.2f}{unit}, against {plan.cost - extra:,.2f}."
    return f"{verdict} for {protection['percent']:g}% of days against {risk.uncertainty}. {evidence} {price}"
