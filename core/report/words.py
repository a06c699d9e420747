"""Plans in a shift manager's words."""

import math
from collections import Counter
from collections.abc import Sequence

from ..domain.day import Day
from ..domain.plan import (
    OBJECTIVE_ORDER,
    Approach,
    Objective,
    Plan,
    Result,
    Stage,
    Status,
    delay_slack,
    whole_items,
)
from ..domain.wording import counted, plural
from .cost import cost_change, cost_text, cost_with_unit, is_priced

SHORT_NAMES = {
    Approach.MMWT: "MMWT",
    Approach.MC: "MC",
    Approach.LEX1: "Lex 1",
    Approach.LEX2: "Lex 2",
    Approach.UKMC: "UKMC baseline",
    Approach.OWN: "Own plan",
    Approach.BALANCED: "Balanced",
    Approach.TRADEOFF: "Plan",
    Approach.REPLAN: "Re-plan",
    Approach.MOVING: "Re-plan with the same people",
    Approach.STAYING: "Re-plan with overtime",
    Approach.CALLING: "Re-plan with more people",
    Approach.EDITED: "Edited plan",
    Approach.EARLIER: "Earlier plan",
    Approach.CALMER: "Calmer plan",
    Approach.PROTECTED: "Protected",
}
AIMS = {
    Approach.MMWT: "Fewest people",
    Approach.MC: "Fewest changes",
    Approach.LEX1: "Fewest people, then fewest changes",
    Approach.LEX2: "Fewest changes, then fewest people",
    Approach.UKMC: "Usual method",
    Approach.BALANCED: "Few of both",
    Approach.CALMER: "Fewer changes, more mail delayed",
    Approach.PROTECTED: "Holds if the forecast is out",
}
EXPLANATIONS = {
    Approach.LEX1: "The smallest team, moved about no more than it must be.",
    Approach.LEX2: "The steadiest day, with no more people than that needs.",
    Approach.BALANCED: "The point past which more people buy little more steadiness.",
    Approach.MMWT: "The smallest team, however often people move.",
    Approach.MC: "The steadiest day, however many people it takes.",
}
_AIMS_WITH_TEAMS = AIMS | {
    Approach.MMWT: "Lowest cost",
    Approach.LEX1: "Lowest cost, then fewest changes",
    Approach.LEX2: "Fewest changes, then lowest cost",
    Approach.BALANCED: "Low cost and few changes",
}
_EXPLANATIONS_WITH_TEAMS = {
    Approach.LEX1: "The cheapest people, moved about no more than they must be.",
    Approach.LEX2: "The steadiest day, at no more cost than that needs.",
    Approach.BALANCED: "The point past which more cost buys little more steadiness.",
    Approach.MMWT: "The cheapest people, however often they move.",
    Approach.MC: "The steadiest day, whatever it costs.",
}
STATUSES = {
    Status.OPTIMAL: "Proven best",
    Status.TIME_LIMIT: "Best found in the time",
    Status.STOPPED: "Best found before it was stopped",
    Status.GIVEN: "Scored as it stands",
}
_BEST = {
    Objective.DELAYED: "least delay",
    Objective.WORKERS: "fewest people",
    Objective.COST: "lowest cost",
    Objective.CHANGES: "fewest changes",
}
DRAFT = (
    "This is only a draft: the search did not have time to work it out. It keeps the rules, but it may "
    "cost far more, and delay far more, than it must."
)
_TELLING_GAP, _WIDEST_GAP = 0.1, 1.0  # a wider one says more about the bound than about the plan
_LONGEST_CENTRE = 45  # characters of its name, in a page's heading
BASELINE_CAVEAT = (
    "The UKMC baseline is our reading of the usual method in Thorburn et al. (2023), not your "
    "centre's real plan. To compare with that, add it to the workbook as Own plan."
)
_OTHER_FIGURES = (
    "Changes counts every person who joins or leaves an area. "
    "Delayed counts items that miss a target; uncompleted, items still here when the day ends."
)


def figures_explained(day: Day) -> str:
    if not day.labour.is_rostered:
        return f"Workers is the sum of each shift's peak. {_OTHER_FIGURES}"
    workers = "Workers is the people booked, with enough to cover breaks, so the peaks need not add up to it."
    unit = "in hours, because the teams' Cost is blank" if day.labour.cost_is_hours else "at each team's Cost"
    cost = f" Cost adds up their duties, {unit}."
    return f"{workers}{cost if day.labour.is_priced else ''} {_OTHER_FIGURES}"


def aim(approach: Approach, has_teams: bool) -> str:
    """Empty for a plan that has none."""
    return (_AIMS_WITH_TEAMS if has_teams else AIMS).get(approach, "")


def explanations(has_teams: bool) -> dict[Approach, str]:
    """Of each approach that can be asked for."""
    return _EXPLANATIONS_WITH_TEAMS if has_teams else EXPLANATIONS


def full_name(approach: Approach, has_teams: bool = False) -> str:
    short = SHORT_NAMES[approach]
    return f"{aim(approach, has_teams)} ({short})" if approach in AIMS else short


def plan_names(result: Result) -> list[str]:
    """A short name for each plan. Several of one approach are told apart by their figures, or numbered."""
    of_approach, seen, names = Counter(plan.approach for plan in result.plans), Counter[str](), []
    for plan in result.plans:
        name = SHORT_NAMES[plan.approach]
        if of_approach[plan.approach] > 1 and (protection := plan.protection):
            name += f" {protection.percent:g}%"
        elif of_approach[plan.approach] > 1:
            name += f" {cost_text(plan.cost) if is_priced(plan) else plan.headcount}-{plan.changes}"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def headline(plan: Plan) -> str:
    """Workers and changes, such as "Lex 1 160/569", and any cost."""
    figures = f"{SHORT_NAMES[plan.approach]} {plan.headcount}/{plan.changes}"
    figures += "" if plan.cost is None else f", cost {cost_with_unit(plan, plan.cost)}"
    if plan.draft:
        return f"{figures}, a draft"
    return f"{figures}, holds on {days_share(odds.held)}" if (odds := plan.odds) else figures


def notes(plan: Plan) -> tuple[str, ...]:
    return (DRAFT, *plan.notes) if plan.draft else plan.notes


def days_share(share: float) -> str:
    """Rounded down, so that it never claims a level that was missed."""
    return f"{math.floor(100 * share + 1e-6)}%"


def title(name: str, plan: Plan, alike: Sequence[str] = ()) -> str:
    """Plain words first, and then the plan's name, with those of any that are the same plan."""
    name = ", ".join(dict.fromkeys((name, *alike)))
    return f"{plain} ({name})" if (plain := aim(plan.approach, is_priced(plan))) else name


def for_a_card(name: str, plan: Plan) -> str:
    """A worker has no use for the names of the approaches."""
    return aim(plan.approach, is_priced(plan)) or name


def page_heading(centre: str, day: Day, plan_name: str, is_draft: bool, is_out_of_date: bool = False) -> str:
    """What every printed page says of itself."""
    short = centre if len(centre) <= _LONGEST_CENTRE else f"{centre[:_LONGEST_CENTRE]}…"
    date = f"{day.date:%A} {day.date.day} {day.date:%B %Y}" if day.date else ""
    marks = "OUT OF DATE" if is_out_of_date else "", "DRAFT" if is_draft else ""
    return " · ".join(filter(None, (*marks, short, date, plan_name)))


def nearness(plan: Plan) -> str:
    """What is proven of the plan's first aim if that is telling, or else of its cost, or else whatever is."""
    if plan.draft:
        return "Only a draft"
    if plan.status in (Status.OPTIMAL, Status.GIVEN) or not plan.stages:
        return STATUSES[plan.status]
    delay, *later = plan.stages
    first = later[0] if later and delay.proven else delay
    is_unconditional = plan.approach in OBJECTIVE_ORDER and not (plan.caps or plan.protection)
    if (first is delay or is_unconditional) and _is_within(first, _TELLING_GAP):
        return _gap(first)
    for stage in later if delay.proven else ():
        if stage.objective in (Objective.COST, Objective.WORKERS) and _is_within(stage, _WIDEST_GAP):
            return _gap(stage) + ("" if stage is first and is_unconditional else " of its kind")
    if is_unconditional and _is_within(first, _WIDEST_GAP):
        return _gap(first)
    return STATUSES[plan.status]


def _is_within(stage: Stage, gap: float) -> bool:
    return stage.proven or stage.value <= (1 + gap) * stage.bound


def _gap(stage: Stage) -> str:
    if stage.proven:
        return f"Proven {_BEST[stage.objective]}"
    percent = math.ceil(100 * (stage.value / stage.bound - 1) - 1e-9)
    return f"Within {percent}% of the {_BEST[stage.objective]}"


def against(plan: Plan, other: Plan) -> str:
    """Such as: 13,009 fewer items delayed, 269 fewer people and 40 more changes."""
    workers = _difference(plan.headcount - other.headcount, "person")
    staff = f"{workers} and {_difference(plan.changes - other.changes, 'change')}"
    if (dearer := cost_change(plan, other)) is not None:
        staff = f"{_cost_difference(plan, dearer)}, {staff}"
    delayed = _difference(whole_items(plan.delayed) - whole_items(other.delayed), "item", " delayed")
    return f"{delayed}, {staff}" if differ_in_delay(plan, other) else staff


def differ_in_delay(plan: Plan, other: Plan) -> bool:
    return abs(plan.delayed - other.delayed) > delay_slack(min(plan.delayed, other.delayed)) + 0.02


def _cost_difference(plan: Plan, dearer: float) -> str:
    if not dearer:
        return "the same cost"
    return f"{cost_with_unit(plan, abs(dearer))} {'more' if dearer > 0 else 'less'} in cost"


def _difference(count: int, noun: str, after: str = "") -> str:
    if not count:
        return f"as many {plural(noun)}{after}"
    return counted(abs(count), f"{'more' if count > 0 else 'fewer'} {noun}") + after
