"""What a manager can do from now: carry on, move people, ask some to stay, or call more in."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from ...domain.centre import Workbook
from ...domain.labour import Labour
from ...domain.plan import Approach, Plan, Result, delay_slack
from ...domain.teams import listed_teams
from ...model.sampled_days import sample_days
from ...model.situation import Situation
from ...risk.replay import risk_on
from ...system import threads
from ...system.processes import usable_cores
from ..day.approaches import plan_approaches
from ..day.control import Control, Progress
from ..day.given import GivenPlans
from ..request import Request
from .past import carrying_on
from .plan import situation_for

_CHECK_DAYS, _CHECK_STREAM = 1000, 2
_SECONDS_PER_REPLAY = 4e-8  # for each queue-period, with all the choices
_SLOW_TO_SCORE = 1000  # queue-periods. On a larger day, the figures are those of a replay.
_SAFER = 0.05  # of days: what a dearer choice must gain, if it delays no less


def choices(workbook: Workbook, request: Request, earlier: Plan, control: Control) -> Result:
    """The cheapest first. A choice that gains nothing on the one before it is left out."""
    assert request.protection
    now, against = situation_for(workbook, request, earlier), request.protection.against
    days = sample_days(now, against, against.days_to_sample(_CHECK_DAYS), (request.seed, _CHECK_STREAM))
    percent = request.protection.percent

    def with_odds(plan: Plan, forced: float) -> Plan:
        units = now.in_the_rest(now.working(plan.table))
        odds = None if plan.draft else risk_on(replace(days, forced=forced), plan, units, percent).odds
        return replace(plan, odds=odds, forced=forced, protection=None, notes=now.notes)

    plans = [with_odds(carrying_on(now, earlier), round(now.delayed_already, 2))]
    if not _holds_often_enough(plans[0], percent) or plans[0].delayed > now.delayed_already + delay_slack(0):
        if control.report:
            control.report(Progress("Working out your choices", control.deadline.remaining, ()))
        to_check = len(days) * now.network.arrivals.size * _SECONDS_PER_REPLAY
        found = _searched(
            now, request, plans[0], replace(control, deadline=control.deadline.sooner(to_check))
        )
        forced = min(plans[0].delayed, *(plan.forced for plan in found))
        checks = [threads.start(partial(with_odds, plan, forced)) for plan in (plans[0], *found)]
        plans = [check.result() for check in checks]
    kept = {Approach.EARLIER: plans[0]}
    for plan in sorted(plans[1:], key=lambda plan: (plan.cost or plan.workers, plan.delayed)):
        last = list(kept.values())[-1]
        is_a_repeat = plan.approach in kept and (
            plan.draft or _holds_often_enough(kept[plan.approach], percent)
        )
        if not is_a_repeat and _gains(plan, last, percent):
            kept[plan.approach] = plan
    best = _recommended(list(kept.values()), percent)
    marked = tuple(replace(plan, is_the_choice=plan is best) for plan in kept.values())
    return Result(now.day, marked, now.warnings, request.seconds, request.seed)


def _holds_often_enough(plan: Plan, percent: float) -> bool:
    return bool(plan.odds and 100 * plan.odds.held >= percent - 1e-6)


def _recommended(plans: Sequence[Plan], percent: float) -> Plan | None:
    """The cheapest that meets the service level, or else that is about as safe as any. Never a draft."""
    safest = max((plan.odds.held for plan in plans if plan.odds), default=0)
    enough = [plan for plan in plans if _holds_often_enough(plan, percent)]
    if not enough and not any(plan.draft for plan in plans):
        enough = [plan for plan in plans if _holds_often_enough(plan, 100 * (safest - _SAFER))]
    if enough and safest <= _SAFER:  # the odds cannot tell them apart
        return min(enough, key=lambda plan: plan.delayed)
    return min(enough, key=lambda plan: plan.cost or plan.workers, default=None)


def added_by(plan: Plan) -> Counter[str]:
    """The people whom a re-plan books beyond those who held cards, by team."""
    held = Counter(card.team or "" for card in (plan.past.cards if plan.past else ()))
    return Counter(plan.people_by_team or {}) - held


def _searched(now: Situation, request: Request, carry_on: Plan, control: Control) -> list[Plan]:
    """Side by side, since one slow search for each does better than several quick ones."""
    labour, teams = now.rest.labour, listed_teams(now.workbook.centre, now.day.date)
    bookable = frozenset(group.team for _, group in labour.groups.values() if group.most > group.least)
    overtime = frozenset(name for name in bookable if name in teams and teams[name].overtime_for)
    request = replace(request, approaches=(Approach.REPLAN,))

    kinds = {frozenset[str](), overtime, bookable}
    control = replace(
        control,
        cores=max(1, usable_cores() // len(kinds)),
        starts=[carry_on],
        is_rough=now.network.arrivals.size > _SLOW_TO_SCORE,
        is_hurried=True,
        report=None,
    )

    def search(allowed: frozenset[str]) -> Plan:
        limited = now.if_changed(replace(now.rest, labour=_adding_only(labour, allowed)))
        (plan,) = plan_approaches(limited, request, control, GivenPlans({}))
        added = set(added_by(plan) - added_by(carry_on))
        wider = Approach.STAYING if added <= overtime else Approach.CALLING
        return replace(plan, approach=wider if added else Approach.MOVING)

    return [task.result() for task in [threads.start(partial(search, allowed)) for allowed in kinds]]


def _adding_only(labour: Labour, allowed: Collection[str]) -> Labour:
    teams = (
        replace(team, groups=tuple(g if g.team in allowed else replace(g, most=g.least) for g in team.groups))
        for team in labour.teams
    )
    return replace(labour, teams=tuple(teams))


def _gains(plan: Plan, cheaper: Plan, percent: float) -> bool:
    if plan.delayed < cheaper.delayed - 2 * delay_slack(cheaper.delayed) or not (plan.odds and cheaper.odds):
        return True
    reaches_the_level = _holds_often_enough(plan, percent) and not _holds_often_enough(cheaper, percent)
    return reaches_the_level or plan.odds.held >= cheaper.odds.held + _SAFER
