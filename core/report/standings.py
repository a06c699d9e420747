"""The comparison above the heatmaps: a row for each plan, in figures that a manager can judge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from ..domain.day import Day
from ..domain.plan import Approach, Plan, Status, whole_items
from ..domain.roster import Card, one_for_each_person
from ..domain.wording import counted
from ..planning.checks.targets import areas_to_target, left_unsorted
from ..risk.replay import Risk, beyond
from . import words
from .cost import cost_heading, cost_text
from .odds import why_it_is_safer
from .recommendation import reason, recommended

NOT_YET = "…"
_AREAS_NAMED = 4
_OFTEN_ENOUGH = 0.8  # a plan that holds on fewer days is said to need protecting


@dataclass(frozen=True)
class Outlook:
    """What takes a moment to work out about a plan. None until it has been."""

    roster: Sequence[Card] | None = None
    risk: Risk | None = None


@dataclass(frozen=True)
class Column:
    heading: str
    meaning: str
    cells: list[str]
    is_figure: bool = True
    is_detail: bool = False  # a phone gives it only for the plan on show


def standings(
    day: Day, plans: Mapping[str, Plan], outlooks: Mapping[str, Outlook], is_searching: bool = False
) -> list[Column]:
    listed, known = list(plans.values()), [outlooks.get(name, Outlook()) for name in plans]
    people = "The people booked." if day.labour.is_rostered else "Each shift's peak, added up."
    columns = [Column("Delayed items", "Items that miss a target.", [_late(plan) for plan in listed])]
    if any(whole_items(plan.uncompleted) for plan in listed):
        left = [f"{whole_items(plan.uncompleted):,}" for plan in listed]
        columns.append(Column("Left over", "Items still here when the day ends.", left))
    if day.labour.is_priced:
        costs = [cost_text(plan.cost) for plan in listed]
        columns.append(Column(cost_heading(day.labour.cost_is_hours), "Of the people booked.", costs))
    unsorted = [left_unsorted(day, plan) for plan in listed]
    by_shift = [" · ".join(map(str, plan.workers_by_shift.values())) for plan in listed]
    return [
        *columns,
        Column("People", people, [f"{plan.headcount:,}" for plan in listed]),
        Column(
            " · ".join(s.name for s in day.shifts),
            "The most on the floor at once, by shift.",
            by_shift,
            is_detail=True,
        ),
        Column("Changes", "Every person who joins or leaves an area.", [f"{p.changes:,}" for p in listed]),
        Column(
            "Moves each",
            "A person's moves between areas, on average.",
            [_moves(o.roster) for o in known],
            is_detail=True,
        ),
        Column(
            "Holds on",
            "The share of days on which next to no mail is delayed, when the forecast is a little out"
            f"{beyond(listed[0].forced)}.",
            [_holds_on(day, *row) for row in zip(listed, known, strict=True)],
            is_detail=True,
        ),
        Column(
            "How good",
            "What is proven of the plan.",
            [_verdict(p, items, is_searching) for p, items in zip(listed, unsorted, strict=True)],
            is_figure=False,
            is_detail=True,
        ),
    ]


def rows_of(plans: Mapping[str, Plan], preferred: Sequence[str | None]) -> dict[str, list[str]]:
    """Plans with the same staffing and people share a row. It goes by a `preferred` name, or the last."""
    alike: dict[tuple[object, ...], list[str]] = {}
    for name, plan in plans.items():
        people = tuple((plan.people_by_team or {}).items())
        alike.setdefault((plan.table.tobytes(), people) if plan.stages else (name,), []).append(name)
    return {next((n for n in preferred if n and n in names), names[-1]): names for names in alike.values()}


def unsorted_sentences(day: Day, plans: Mapping[str, Plan], shown: str) -> tuple[str, str] | None:
    """If the plan on show, or else the best, leaves mail for want of a target: a headline, and the cause.

    The headline has none of the user's text.
    """
    name = shown if left_unsorted(day, plans[shown]) else recommended(plans) or shown
    plan = plans[name]
    if not (items := left_unsorted(day, plan)):
        return None
    total = whole_items(day.total_items)
    amount = (
        f"all {total:,}" if items >= total else f"{'' if plan.mail else 'at least '}{items:,} of {total:,}"
    )
    areas = areas_to_target(day)
    places = ", ".join(f'"{area}"' for area in areas[:_AREAS_NAMED])
    more = f" and {len(areas) - _AREAS_NAMED} more" if areas[_AREAS_NAMED:] else ""
    cause = (
        f"No target says that the mail at {places}{more} must be finished today. "
        f"So it never counts as delayed, and {name} saves staff by leaving it."
    )
    return f"{'This plan' if name == shown else name} leaves {amount} items unsorted.", cause


def put_forward(day: Day, plans: Mapping[str, Plan]) -> str | None:
    """The plan to mark as Recommended: never a draft, nor one that leaves mail for want of a target."""
    name = recommended(plans)
    return None if name and (plans[name].draft or left_unsorted(day, plans[name])) else name


def advice(day: Day, plans: Mapping[str, Plan], outlooks: Mapping[str, Outlook]) -> str:
    """Which plan to take and why, and then whether it needs protecting."""
    name = recommended(plans)
    if name is None:
        return "There is no plan to recommend."
    if plans[name].draft:
        return f"No plan is put forward yet, because {name} is only a draft."
    if items := left_unsorted(day, plans[name]):
        return (
            f"Take {name} only if {counted(items, 'item')} can wait for another day. "
            "Otherwise, add the targets."
        )
    if plans[name].is_the_choice:
        return (
            f"We recommend {name}: it is the cheapest that meets the service level, or comes near the safest."
        )
    if plans[name].odds and plans[name].protection:
        late = whole_items(plans[name].delayed)
        on_the_forecast = (
            f" On the forecast itself it delays {counted(late, 'item')}, the least found." if late else ""
        )
        return f"We recommend {name}: {why_it_is_safer(plans, name)}{on_the_forecast}"
    sentence = f"We recommend {name}: {reason(plans, name)}."
    risk = outlooks.get(name, Outlook()).risk
    if risk is None or risk.promised >= _OFTEN_ENOUGH:
        return sentence
    doubt = f"With {risk.uncertainty} it holds on only {risk.promised:.0%} of days{beyond(risk.forced)}"
    return f"{sentence} {doubt}: see What if."


def _late(plan: Plan) -> str:
    items = whole_items(plan.delayed)
    return f"{'≤ ' if plan.estimated and items else ''}{items:,}"


def _moves(roster: Sequence[Card] | None) -> str:
    if roster is None:
        return NOT_YET
    return f"{fmean(line.moves for line in one_for_each_person(roster)):.1f}" if roster else "none"


def holds_on(day: Day, plan: Plan, risk: Risk | None) -> float | None:
    """The share of days, if it is known and means anything."""
    if not is_judged(day, plan):
        return None
    return plan.odds.held if plan.odds else risk.promised if risk else None


def is_judged(day: Day, plan: Plan) -> bool:
    """Mail that has no target is never late, so leaving it would hold on every day."""
    return not (plan.draft or left_unsorted(day, plan))


def _holds_on(day: Day, plan: Plan, outlook: Outlook) -> str:
    if (share := holds_on(day, plan, outlook.risk)) is not None:
        return f"{words.days_share(share)} of days"
    return NOT_YET if is_judged(day, plan) else "not judged"


def _verdict(plan: Plan, unsorted: int, is_searching: bool) -> str:
    if count := len(plan.broken_rules):
        return f"Breaks {counted(count, 'rule')}"
    if unsorted:
        return "Leaves mail unsorted"
    if is_searching and plan.stages and not plan.draft and plan.status is not Status.OPTIMAL:
        return "Best so far"
    return "Our reading of it" if plan.approach is Approach.UKMC else words.nearness(plan)
