"""What a manager can do from now: carry on, move people, ask some to stay, or call more in."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from ...domain.centre import Workbook
from ...domain.labour import Labour
from ...domain.plan import Approach, Plan, Result, delay_slack
from ...domain.teams import listed_teams
from ...model.sampled_days import sample_days
from ...model.situation import Situation
from ...risk.replay import risk_on
from ..day.approaches import plan_approaches
from ..day.control import Control, Progress
from ..day.given import GivenPlans
from ..request import Request
from .past import carrying_on
from .plan import situation_for

_CHECK_DAYS, _CHECK_STREAM = 1000, 2
_SECONDS_PER_REPLAY = 2e-8  # for each queue-period
_SLOW_TO_SCORE = 10_000  # queue-periods. On a larger day, the figures are those of a replay.
_SAFER = 0.02  # of days: what a dearer choice must gain, if it delays no less


def choices(workbook: Workbook, request: Request, earlier: Plan, control: Control) -> Result:
    """The cheapest first. A choice that gains nothing on the one before it is left out."""
    assert request.protection
    now, against = situation_for(workbook, request, earlier), request.protection.against
    days = sample_days(now, against, against.days_to_sample(_CHECK_DAYS), (request.seed, _CHECK_STREAM))

    def with_odds(plan: Plan, forced: float) -> Plan:
        units = now.in_the_rest(now.working(plan.table))
        odds = None if plan.draft else risk_on(replace(days, forced=forced), plan, units).odds
        return replace(plan, odds=odds, forced=forced, protection=None, notes=now.notes)

    plans = [with_odds(carrying_on(now, earlier), round(now.delayed_already, 2))]
    is_enough = holds_often_enough(plans[0], request.protection.percent)
    if not is_enough or plans[0].delayed > now.delayed_already + delay_slack(0):
        to_check = len(days) * now.network.arrivals.size * _SECONDS_PER_REPLAY
        found = _searched(now, request, plans[0], control, to_check)
        forced = min(plans[0].delayed, *(plan.forced for plan in found))
        plans = [with_odds(plan, forced) for plan in (plans[0], *reversed(found))]
    kept = plans[:1]
    for plan in plans[1:]:
        if plan.draft or _gains(plan, kept[-1], request.protection.percent):
            kept.append(plan)
    return Result(now.day, tuple(kept), now.warnings, request.seconds, request.seed)


def holds_often_enough(plan: Plan, percent: float) -> bool:
    return bool(plan.odds and 100 * plan.odds.held >= percent - 1e-6)


def recommended_choice(plans: Sequence[Plan], percent: float) -> Plan | None:
    """The cheapest that meets the service level, or else that is about as safe as any. Never a draft."""
    safest = max((plan.odds.held for plan in plans if plan.odds), default=0)
    enough = [plan for plan in plans if holds_often_enough(plan, percent)]
    if not enough and not any(plan.draft for plan in plans):
        enough = [plan for plan in plans if holds_often_enough(plan, 100 * (safest - _SAFER))]
    if enough and safest <= _SAFER:  # the odds cannot tell them apart
        return min(enough, key=lambda plan: plan.delayed)
    return min(enough, key=lambda plan: plan.cost or plan.workers, default=None)


def added_by(plan: Plan) -> Counter[str]:
    """The people whom a re-plan books beyond those who held cards, by team."""
    held = Counter(card.team or "" for card in (plan.past.cards if plan.past else ()))
    return Counter(plan.people_by_team or {}) - held


def _searched(
    now: Situation, request: Request, carry_on: Plan, control: Control, to_check: float
) -> list[Plan]:
    """The widest choice comes first, since it shows what delay is forced. It may need none of its extras."""
    labour, teams = now.rest.labour, listed_teams(now.workbook.centre, now.day.date)
    bookable = {group.team for _, group in labour.groups.values() if group.most > group.least}
    overtime = {name for name in bookable if name in teams and teams[name].overtime_for}
    may_add = {Approach.CALLING: bookable, Approach.STAYING: overtime, Approach.MOVING: set()}
    request, found = replace(request, approaches=(Approach.REPLAN,)), list[Plan]()

    def report(progress: Progress) -> None:
        if control.report:
            control.report(replace(progress, activity="Working out your choices", plans=()))

    for number, (approach, allowed) in enumerate(may_add.items()):
        if found and (added_by(found[-1]) - added_by(carry_on)).keys() <= allowed:
            found[-1] = replace(found[-1], approach=approach)
            continue
        to_come = [frozenset(names) for names in list(may_add.values())[number:]]
        share = 1.3 / (len(set(to_come)) + 0.3)
        own = replace(
            control,
            deadline=control.deadline.sooner(to_check * (1 + len(found) + len(set(to_come)))).share(share),
            latest=control.latest and control.latest.share(share),
            starts=[carry_on],
            forced=min((plan.forced for plan in found), default=control.forced),
            is_rough=now.network.arrivals.size > _SLOW_TO_SCORE,
            has_odds=False,
            report=report,
        )
        limited = now.if_changed(replace(now.rest, labour=_adding_only(labour, allowed)))
        found.append(replace(plan_approaches(limited, request, own, GivenPlans({}))[0], approach=approach))
    return found


def _adding_only(labour: Labour, allowed: Collection[str]) -> Labour:
    teams = (
        replace(team, groups=tuple(g if g.team in allowed else replace(g, most=g.least) for g in team.groups))
        for team in labour.teams
    )
    return replace(labour, teams=tuple(teams))


def _gains(plan: Plan, cheaper: Plan, percent: float) -> bool:
    if plan.delayed < cheaper.delayed - 2 * delay_slack(cheaper.delayed) or not (plan.odds and cheaper.odds):
        return True
    reaches_the_level = holds_often_enough(plan, percent) and not holds_often_enough(cheaper, percent)
    return reaches_the_level or plan.odds.held >= cheaper.odds.held + _SAFER
