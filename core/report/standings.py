"""The comparison above the heatmaps: a row for each plan, in figures that a manager can judge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from ..domain.day import Day
from ..domain.plan import Approach, Plan, Status, whole_items
from ..people.lines import Line
from ..risk.replay import Risk
from . import words
from .cost import cost_text
from .recommendation import reason, recommended

NOT_YET = "…"
_OFTEN_ENOUGH = 0.8  # a plan that holds on fewer days is said to need protecting


@dataclass(frozen=True)
class Outlook:
    """What takes a moment to work out about a plan. None until it has been."""

    roster: Sequence[Line] | None = None
    risk: Risk | None = None


@dataclass(frozen=True)
class Column:
    heading: str
    meaning: str
    cells: list[str]
    is_figure: bool = True


def standings(
    day: Day, plans: Mapping[str, Plan], outlooks: Mapping[str, Outlook], is_searching: bool = False
) -> list[Column]:
    listed, known = list(plans.values()), [outlooks.get(name, Outlook()) for name in plans]
    people = "The people booked." if day.labour.is_rostered else "Each shift's peak, added up."
    columns = [Column("Late items", "Items that miss a target.", [_late(plan) for plan in listed])]
    if any(whole_items(plan.uncompleted) for plan in listed):
        left = [f"{whole_items(plan.uncompleted):,}" for plan in listed]
        columns.append(Column("Left over", "Items still here when the day ends.", left))
    if day.labour.is_priced:
        columns.append(Column("Cost", "Of the people booked.", [cost_text(plan.cost) for plan in listed]))
    by_shift = [" · ".join(map(str, plan.workers_by_shift.values())) for plan in listed]
    return [
        *columns,
        Column("People", people, [f"{plan.workers:,}" for plan in listed]),
        Column(" · ".join(s.name for s in day.shifts), "The most on the floor at once, by shift.", by_shift),
        Column("Changes", "Every worker who joins or leaves an area.", [f"{p.changes:,}" for p in listed]),
        Column(
            "Moves each", "A person's moves between areas, on average.", [_moves(o.roster) for o in known]
        ),
        Column(
            "Holds on",
            "The share of days on which next to no mail is late, when the forecast is a little out.",
            [f"{o.risk.promised:.0%} of days" if o.risk else NOT_YET for o in known],
        ),
        Column(
            "How good",
            "What is proven of the plan.",
            [_verdict(p, is_searching) for p in listed],
            is_figure=False,
        ),
    ]


def advice(plans: Mapping[str, Plan], outlooks: Mapping[str, Outlook]) -> str:
    """Which plan to take and why, and then whether it needs protecting."""
    name = recommended(plans)
    if name is None:
        return "There is no plan to recommend."
    sentence = f"We recommend {name}: {reason(plans, name)}."
    risk = outlooks.get(name, Outlook()).risk
    if risk is None or risk.promised >= _OFTEN_ENOUGH:
        return sentence
    doubt = f"With {risk.uncertainty} it holds on only {risk.promised:.0%} of days"
    return f"{sentence} {doubt}: see What if."


def _late(plan: Plan) -> str:
    items = whole_items(plan.delayed)
    return f"{'≤ ' if plan.estimated and items else ''}{items:,}"


def _moves(roster: Sequence[Line] | None) -> str:
    if roster is None:
        return NOT_YET
    return f"{fmean(line.moves for line in roster):.1f}" if roster else "none"


def _verdict(plan: Plan, is_searching: bool) -> str:
    if count := len(plan.broken_rules):
        return f"Breaks {count} rule{'s' if count > 1 else ''}"
    if is_searching and plan.stages and plan.status is not Status.OPTIMAL:
        return "Best so far"
    return "Our reading of it" if plan.approach is Approach.UKMC else words.nearness(plan)
