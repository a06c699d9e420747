"""What a diary keeps of a plan."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from ..domain.centre import Delivery, Workbook
from ..domain.day import Day
from ..domain.plan import Plan
from ..domain.teams import listed_teams
from ..domain.week import Week, agency_needs, left_by
from .diary import Diary
from .record import InForce

OF_A_WEEK = "The week's plan"


def day_outline(
    diary: Diary, workbook: Workbook, day: Day, date: dt.date, plan: Plan, carried: tuple[Delivery, ...]
) -> InForce:
    """It does not yet say which run it is from. One from before there were diaries takes today's facts."""
    facts = next((facts for facts in workbook.facts if facts.date == date), None)
    centre = workbook.centre if workbook.centre.rota.people else diary.week(date).centre
    needs = Counter({order.team: order.people for order in agency_needs(centre, date, plan)})
    record, held = diary.on(date), {card.worker for card in plan.past.cards} if plan.past else None
    for name, how in record.attendance.items():  # someone who never came was ordered all the same
        if held is not None and how.is_missing and name not in held and how.team in record.ordered:
            needs[how.team] += 1
    return InForce(
        run="",
        place=None,
        name=OF_A_WEEK,
        facts=facts or diary.facts(date),
        items=sum(d.items for d in workbook.deliveries if d.date in (None, date)),
        hours=float((day.crew @ plan.table).sum()) * day.grid.period_minutes / 60,
        headcount=plan.headcount,
        delayed=plan.delayed,
        cost=plan.cost,
        held=plan.odds.held if plan.odds else None,
        overtime=_by_id(diary, plan.booked.overtime if plan.booked else ()),
        needs=dict(needs),
        carried=carried if facts or carried else diary.waiting(date),
        left=left_by(plan, workbook.centre, date),
        is_draft=plan.draft,
    )


def week_outlines(
    diary: Diary, workbook: Workbook, any_day: Day, week: Week, run_id: str = ""
) -> dict[dt.date, InForce]:
    outlines = {}
    for day in week.days:
        teams = {name for name, team in listed_teams(workbook.centre, day.date).items() if team.overtime_for}
        duties = (*workbook.centre.rota.by_date.get(day.date, ()), *week.overtime)
        overtime = ((str(d.person), d.team) for d in duties if d.date == day.date and d.team in teams)
        outline = day_outline(diary, workbook, any_day, day.date, day.plan, day.carried)
        outlines[day.date] = replace(outline, run=run_id, overtime=_by_id(diary, overtime))
    return outlines


def _by_id(diary: Diary, overtime: Iterable[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    ids = {str(person): person_id for person_id, person in diary.person.items()}
    return tuple((ids[worker], team) for worker, team in overtime if worker in ids)
