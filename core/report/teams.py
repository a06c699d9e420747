"""The people booked: by team, and through the day against those who are needed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import UNLIMITED
from ..domain.plan import Plan
from ..domain.roster import Card, Pause
from ..planning.replan.choices import added_by
from .cost import cost_heading, cost_with_unit
from .tables import clock

_COSTS = ("Cost each", "Cost")
NOBODY_COULD = "No number of people could work this plan, so it has no roster."
_COLUMNS = ("Team", "From", "To", "Contracted", "Available", "Booked", "Gone home", *_COSTS, "Skills")


@dataclass(frozen=True, eq=False)
class Headcount:
    """People in each period: those with one skill or, if it is None, everyone."""

    skill: str | None
    needed: Ints
    at_work: Ints
    on_break: Ints


def team_table(day: Day, plan: Plan) -> pd.DataFrame:
    """People and cost by team. Hours are the whole periods of the duty. Those gone home are still paid."""
    listed, rows = day.labour.groups, []
    gone = Counter(card.team for card in (plan.past.cards if plan.past else ()) if card.left is not None)
    deleted = {duty.team: duty for duty in (plan.past.deleted if plan.past else ())}
    for name, people in (plan.people_by_team or {}).items():
        row: dict[str, object] = {"Team": name, "Booked": people, "Gone home": gone[name]}
        if name in listed:
            team, group = listed[name]
            row |= {
                "From": clock(day, team.start),
                "To": clock(day, team.end),
                "Skills": ", ".join(sorted(team.skills)),
                "Contracted": group.least,
                "Available": group.most if group.most < UNLIMITED else None,
                "Cost each": round(team.cost, 2),
                "Cost": round(people * team.cost, 2),
            }
        elif name in deleted:
            row |= {"Cost each": round(deleted[name].cost, 2), "Cost": round(people * deleted[name].cost, 2)}
        rows.append(row)
    table = pd.DataFrame(rows, columns=_COLUMNS).astype({"Contracted": float, "Available": float})
    if not day.labour.is_priced:
        return table.drop(columns=["Skills", "Contracted", *_COSTS])
    return table.rename(columns=dict(zip(_COSTS, cost_columns(day), strict=True)))


def cost_columns(day: Day) -> list[str]:
    return [cost_heading(day.labour.cost_is_hours, heading) for heading in _COSTS]


def booking_sentence(plan: Plan) -> str:
    booked = f"{plan.headcount:,} {'person is' if plan.headcount == 1 else 'people are'} booked"
    return f"{booked}." if plan.cost is None else f"{booked}, at a cost of {cost_with_unit(plan, plan.cost)}."


def peaks_sentence(plan: Plan) -> str:
    """With no Teams or Breaks, a shift books as many as it has on the floor at its peak."""
    by_shift = ", ".join(f"{people} for {shift}" for shift, people in plan.workers_by_shift.items())
    return f"Book {by_shift}: {plan.headcount:,} in all."


def comings_and_goings(plan: Plan) -> list[str]:
    """In a re-plan: who has gone home, and whom it books beyond those who held cards."""
    if not (plan.past and plan.people_by_team):
        return []
    cards = plan.past.cards
    gone = [card.worker for card in cards if card.left is not None]
    sentences = [f"Gone home: {', '.join(gone)}."] if gone else []
    if more := added_by(plan):
        sentences.append(f"Call in: {'; '.join(f'{count} more of {team}' for team, count in more.items())}.")
    return sentences


def choice_sentence(day: Day) -> str:
    """How many people a plan may book."""
    labour = day.labour
    least, most = int(labour.least.sum()), int(labour.most.sum())
    if least == most:
        return f"People in today: {least:,}. The plan decides where they stand."
    limit = f"up to {most:,} in all" if most < UNLIMITED else "more as it needs them"
    return f"People contracted: {least:,}. The plan may book {limit}."


def headcounts(day: Day, plan: Plan, roster: Sequence[Card]) -> list[Headcount]:
    """For everyone, and then for each skill. A person with two skills counts under both."""
    labour, workers = day.labour, day.workers(plan.table)
    at_work, on_break = np.zeros((2, len(roster), labour.clock), dtype=bool)
    for i, line in enumerate(roster):
        for period, what in line.doing.items():
            (on_break if what is Pause.BREAK else at_work)[i, period] = True
    skills = _skills_of(day, roster)
    counts = []
    for skill in (None, *labour.skills):
        areas = [i for i, needs in enumerate(labour.area_skills) if skill in (None, needs)]
        people = [i for i, has in enumerate(skills) if skill is None or skill in has]
        working, resting = (table[people, : day.periods].sum(axis=0) for table in (at_work, on_break))
        counts.append(Headcount(skill, workers[areas].sum(axis=0), working, resting))
    return counts


def _skills_of(day: Day, roster: Sequence[Card]) -> list[set[str | None]]:
    """Those of each worker's team, and any used before a re-plan changed the teams."""
    of_team = {name: team.skills for name, (team, _) in day.labour.groups.items()}
    needs = dict(zip(day.areas, day.labour.area_skills, strict=True))
    return [
        {*of_team.get(line.team or "", ()), *(needs[spell.area] for spell in line.spells)} for line in roster
    ]
