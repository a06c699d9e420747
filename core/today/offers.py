"""The plans that Today offers, in a manager's words."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..domain.centre import Centre
from ..domain.day import Day
from ..domain.plan import Approach, Plan, whole_items
from ..domain.teams import agencies
from ..domain.wording import counted
from ..planning.checks.targets import left_unsorted
from ..planning.replan.choices import added_by
from ..report.cost import money
from ..report.standings import put_forward
from ..report.words import days_share
from ..risk.replay import beyond

_MOST_NAMED = 8


class Offer(NamedTuple):
    place: int  # among its run's plans
    what: str
    cost: str
    late: str
    odds: str
    is_recommended: bool


def replans(centre: Centre, day: Day, plans: Sequence[Plan]) -> list[Offer]:
    return [
        _offer(centre, place, _what_it_takes(centre, day, plan, plans[0]), plan, bool(plan.is_the_choice))
        for place, plan in enumerate(plans)
    ]


def whole_day(centre: Centre, day: Day, plans: dict[str, Plan]) -> list[Offer]:
    """Only the one that is recommended. With none, the manager must look at them all."""
    if (name := put_forward(day, plans)) is None or left_unsorted(day, plans[name]):
        return []
    what = f"A plan for the day, with {counted(plans[name].headcount, 'person')}"
    return [_offer(centre, list(plans).index(name), what, plans[name], True)]


def explained(plans: Sequence[Plan], centre: Centre) -> str:
    return (
        f"Cost and late items are for the whole day. Odds are the chance of no more mail being late"
        f"{beyond(plans[0].forced)}. Your service level is {centre.service.percent:g}%."
    )


def _offer(centre: Centre, place: int, what: str, plan: Plan, is_recommended: bool) -> Offer:
    if plan.cost is None:
        cost = counted(plan.headcount, "person")
    elif plan.booked and plan.booked.cost_is_hours:
        cost = counted(plan.cost, "hour")
    else:
        cost = money(round(plan.cost), centre.service.currency)
    odds = "Only a draft" if plan.draft else days_share(plan.odds.held) if plan.odds else ""
    return Offer(place, what, cost, f"{whole_items(plan.delayed):,}", odds, is_recommended)


def _what_it_takes(centre: Centre, day: Day, plan: Plan, carry_on: Plan) -> str:
    if plan.approach in (Approach.EARLIER, Approach.MOVING):
        return "Carry on" if plan.approach is Approach.EARLIER else "Move the people who are here"
    asked = [one for one in _overtime(plan) if one not in _overtime(carry_on)]
    more = added_by(plan) - added_by(carry_on) - Counter(team for _, team in asked)
    by_team = defaultdict(list)
    for worker, team in asked:
        by_team[team].append(worker)
    parts = (f"{_some_of(workers)} ({team})" for team, workers in by_team.items())
    said = [f"Ask {'; '.join(parts)}"] if asked else []
    if more:
        is_agency = agencies(centre, day.date) if centre.rota.people else {}
        verb = "Order" if all(is_agency.get(team) for team in more) else "Call in"
        said.append(f"{verb} {', '.join(f'{people:,} from {team}' for team, people in more.items())}")
    return ". ".join(said)


def _some_of(workers: Sequence[str]) -> str:
    more = f" and {len(workers) - _MOST_NAMED:,} more" if workers[_MOST_NAMED:] else ""
    return ", ".join(workers[:_MOST_NAMED]) + more


def _overtime(plan: Plan) -> tuple[tuple[str, str], ...]:
    return plan.booked.overtime if plan.booked else ()
