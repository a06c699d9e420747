"""A week's plan as the tables that the meeting needs, and as JSON."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..diary.outline import week_outlines
from ..diary.steps import diary_of, with_plans
from ..domain.centre import Workbook
from ..domain.clock import clock_text, short_date
from ..domain.day import Day
from ..domain.people import Duty, Order, Person
from ..domain.plan import Plan, Result, whole_items
from ..domain.rota import AWAY, OTHER_WORK, seven_from
from ..domain.timetable import lay_out_day
from ..domain.week import Week, agency_needs, one_day, rota_cost, week_dates
from ..domain.wording import counted
from ..domain.working_time import SevenDays
from ..evaluate.booking import booking_of
from ..planning.request import Request
from .calendar import Message, messages_on
from .cost import cost_heading, cost_text
from .json_report import to_json
from .words import days_share

NOT_YET = "…"
DRAFT_WEEK = (
    "This week is only a draft: the search did not have time to work it out. So it has no agency order, "
    "and no list of whom to ask."
)
_EVERYONE = "Everyone"


class WeekReport:
    def __init__(
        self,
        workbook: Workbook,
        request: Request,
        week: Week,
        earlier_hours: Mapping[str, float] | None = None,
    ) -> None:
        self.workbook, self.request, self.week = workbook, request, week
        self.seven_days, self.dates = (
            SevenDays(workbook.centre, week.first),
            week_dates(workbook, week.first)[1],
        )
        self.plans = {day.date: day.plan for day in week.days}
        self._earlier = earlier_hours or {}
        self._placed = {
            (order.date, order.team): order.people
            for order in workbook.centre.rota.ordered
            if order.date in self.plans
        }
        self._in_hours = any(team.cost is None for team in workbook.centre.teams)

    def workbook_of(self, date: dt.date) -> Workbook:
        """That day alone, with the names of those who work its overtime."""
        carried = next((day.carried for day in self.week.days if day.date == date), ())
        return one_day(self.workbook, date, self.week.overtime, carried)

    @cached_property
    def laid_out(self) -> dict[dt.date, Day]:
        return {d: lay_out_day(self.workbook_of(d), d, self.request.period_minutes) for d in self.dates}

    @cached_property
    def agreed(self) -> list[Duty]:
        """The overtime that the Rota already has on the week's dates."""
        days = self.seven_days
        return [work for work in days.rota.duties if work.date in self.laid_out and days.is_overtime(work)]

    @cached_property
    def _ordered(self) -> list[Order]:
        return [
            order
            for date, plan in self.plans.items()
            for order in agency_needs(self.workbook.centre, date, plan)
        ]

    @property
    def extra_cost(self) -> float:
        return round(self.week.cost - sum(rota_cost(self.seven_days, date) for date in self.plans), 2)

    @cached_property
    def is_draft(self) -> bool:
        """Nobody should be asked or ordered by a week that lacks a day, or has one that is not worked out."""
        return len(self.plans) < len(self.dates) or any(
            plan.draft or plan.estimated or plan.approach not in self.request.approaches
            for plan in self.plans.values()
        )

    @cached_property
    def whom_to_tell(self) -> list[Message]:
        """For a whole workbook, whose sheets say what people have been told."""
        diary = diary_of(self.workbook)
        diary = with_plans(
            diary, week_outlines(diary, self.workbook, self.laid_out[self.dates[0]], self.week)
        )
        return [message for date in self.plans for message in messages_on(diary, date)]

    def headline(self) -> str:
        if self.is_draft:
            return f"{DRAFT_WEEK} {self._in_all()}"
        return " ".join(filter(None, (*self._settled(), self._to_add(), self._in_all(), self._least())))

    def troubles(self) -> Iterator[str]:
        """A line for each day that delays mail, or falls short of its service level."""
        for day in (day for day in self.week.days if not day.plan.draft):
            protection, said = day.plan.protection, list[str]()
            if late := whole_items(day.plan.delayed):
                said.append(f"It delays {counted(late, 'item')}.")
            if protection and protection.held is not None and not protection.met:
                said.append(
                    f"It holds on only {days_share(protection.held)} of days. {protection.in_the_way}"
                )
            if said:
                yield " ".join([f"{short_date(day.date)}:", *said, *day.shortage])

    def days(self) -> pd.DataFrame:
        """The week at a glance. A day that is not planned yet has only its mail and its rota."""
        rows, seven = [], self.seven_days
        for date, day in self.laid_out.items():
            plan = self.plans.get(date)
            rostered = {
                work.person for work in seven.rota.by_date.get(date, ()) if not seven.is_overtime(work)
            }
            row = {
                "Day": f"{short_date(date)} (draft)" if plan and plan.draft else short_date(date),
                "Items": f"{day.total_items:,.0f}",
                "On the rota": f"{len(rostered):,}",
            }
            if any(day.carried for day in self.week.days):
                row["Of those, left from before"] = (
                    f"{sum(d.items for d in self.workbook_of(date).carried):,.0f}"
                )
            if plan:
                hours = sum(seven.hours(w) for w in (*self.agreed, *self.week.overtime) if w.date == date)
                if not self.is_draft:
                    row["Overtime hours"] = f"{hours:,.10g}"
                    row["Agency duties"] = (
                        f"{sum(count for when, _, count in self._ordered if when == date):,}"
                    )
                row |= {
                    cost_heading(self._in_hours, "Extra cost"): cost_text(
                        round((plan.cost or 0) - rota_cost(seven, date), 2)
                    ),
                    "Delayed items": f"{whole_items(plan.delayed):,}",
                }
                if odds := plan.odds:
                    row["Holds on"] = f"{days_share(odds.held)} of days"
            rows.append(row)
        return pd.DataFrame(rows).fillna(NOT_YET)

    def cover(self) -> pd.DataFrame:
        """People on average over each shift: those whom the plan needs, and those of the rota at work.

        Someone with two skills counts under both.
        """
        rows = [
            (
                short_date(date),
                shift.name,
                skill or _EVERYONE,
                *(round(float(people[shift.periods].mean()), 1) for people in counts),
            )
            for date, plan in self.plans.items()
            for skill, *counts in self._needed_and_rostered(date, plan)
            for shift in self.laid_out[date].shifts
        ]
        table = pd.DataFrame(rows, columns=["Day", "Shift", "Skill", "Needed", "On the rota"])
        return table.assign(Spare=(table["On the rota"] - table["Needed"]).round(1))

    def overtime(self) -> pd.DataFrame:
        """By name and day, with each person's hours in the week, their share of those, and earlier hours."""
        seven, of_person = self.seven_days, defaultdict(list)
        for work in sorted((*self.agreed, *self.week.overtime), key=seven.span):
            of_person[work.person].append(work)
        hours = {person: sum(map(seven.hours, works)) for person, works in of_person.items()}
        all_hours = sum(hours.values())
        rows = [
            (
                str(person),
                *(self._times(of_person[person], date) for date in self.dates),
                hours[person],
                round(100 * hours[person] / all_hours, 1),
                self._hours_before(person),
            )
            for person in seven.rota.people
            if person in of_person
        ]
        columns = ["Name", *map(short_date, self.dates), "Hours", "Share (%)", "Earlier hours"]
        return pd.DataFrame(rows, columns=columns)

    def agency(self) -> pd.DataFrame:
        """Whoever is booked from teams that are neither on the rota nor overtime, by day and hour."""
        rows = []
        for date, name, count in self._ordered:
            team = self.seven_days.teams_on(date)[name]
            cost = round(count * team.duty_cost, 2)
            rows.append(
                (
                    short_date(date),
                    clock_text(team.start),
                    clock_text(team.end),
                    name,
                    count,
                    ", ".join(team.skills),
                    cost,
                )
            )
        table = pd.DataFrame(
            rows, columns=["Day", "From", "To", "Team", "People", "Skills", cost_heading(self._in_hours)]
        )
        if self._placed:
            placed = [self._placed.get((order.date, order.team), 0) for order in self._ordered]
            table.insert(list(table.columns).index("Skills"), "Ordered already", placed)
        return table

    def rota(self, in_short: bool = False) -> pd.DataFrame:
        """With the week's overtime in it. `in_short`, which is for a screen, gives that by its times."""
        seven, rota = self.seven_days, self.seven_days.rota.with_agreed(self.week.overtime)
        dates = [date for date in rota.dates if date in seven_from(seven.first)]
        elsewhere = dict.fromkeys(rota.other_work, OTHER_WORK) | dict.fromkeys(rota.away, AWAY)

        def cell(person: Person, date: dt.date) -> str:
            duties = [duty for duty in rota.by_person.get(person, ()) if duty.date == date]
            extra = sorted(filter(seven.is_overtime, duties), key=seven.span) if in_short else []
            teams = " + ".join(duty.team for duty in duties if duty not in extra)
            return (
                elsewhere.get(Duty(person, date))
                or f"{teams}{' + ' if extra else ''}{self._times(extra, date)}".strip()
            )

        rows = [(str(person), *(cell(person, date) for date in dates)) for person in rota.people]
        return pd.DataFrame(rows, columns=["Name", *map(short_date, dates)])

    def as_json(self) -> dict[str, Any]:
        seconds, seed = self.request.seconds, self.request.seed
        results = (Result(self.laid_out[day.date], (day.plan,), (), seconds, seed) for day in self.week.days)
        days = [to_json(result, roster=True) for result in results]
        for data, day in zip(days, self.week.days, strict=True):
            data["shortage"] = list(day.shortage)
            data["carried"] = [{"stream": d.stream, "area": d.area, "items": d.items} for d in day.carried]
            data["plans"][0].pop("input", None)
        return {
            "from": self.week.first.isoformat(),
            **({"draft": True} if self.is_draft else {}),
            "days": days,
            "overtime": [
                {"name": str(w.person), "date": w.date.isoformat(), "team": w.team}
                | ({"agreed": True} if w in self.agreed else {})
                for w in (*self.agreed, *self.week.overtime)
            ],
            "cost": self.week.cost,
            "extra_cost": self.extra_cost,
            "bound": self.week.bound,
            "delayed": self.week.delayed,
            "warnings": [str(warning) for warning in self.week.warnings],
        }

    def _settled(self) -> Iterator[str]:
        if hours := sum(map(self.seven_days.hours, self.agreed)):
            yield f"The rota has {counted(hours, 'hour')} of overtime already."
        if duties := sum(self._placed.values()):
            yield f"The agency has an order for {counted(duties, 'duty')} already."

    def _to_add(self) -> str:
        seven = self.seven_days
        hours = sum(map(seven.hours, self.week.overtime))
        duties = sum(order.people for order in self._ordered) - sum(self._placed.values())
        paid = sum(n * seven.teams_on(date)[team].duty_cost for (date, team), n in self._placed.items())
        return (
            f"Add {counted(hours, 'hour')} of overtime and {counted(duties, 'agency duty')} to the rota, "
            f"for {self._cost(round(self.extra_cost - paid, 2))}."
        )

    def _in_all(self) -> str:
        planned, delayed = len(self.plans), sum(whole_items(plan.delayed) for plan in self.plans.values())
        whole = (
            "The week"
            if planned == len(self.dates)
            else f"So far, {planned} of {counted(len(self.dates), 'day')}"
        )
        late = counted(delayed, "item") if delayed else "nothing"
        return f"{whole}: {self._cost(self.week.cost)} in all, with {late} delayed on the forecast."

    def _least(self) -> str:
        bound, of_the_rota = self.week.bound, round(self.week.cost - self.extra_cost, 2)
        if bound > of_the_rota:
            return f"No such week costs under {self._cost(bound)}."
        return f"The rota alone costs {self._cost(of_the_rota)}." if bound and self.extra_cost else ""

    def _cost(self, amount: float) -> str:
        return f"{cost_text(amount)}{' hours' if self._in_hours else ''}"

    def _times(self, works: Iterable[Duty], date: dt.date) -> str:
        """Duties that adjoin are given as one stretch, unless only one of them is settled."""
        stretches: list[tuple[int, int, bool]] = []
        for work in (work for work in works if work.date == date):
            team, is_agreed = self.seven_days.teams_on(date)[work.team], work in self.agreed
            adjoins = stretches and stretches[-1][1:] == (team.start, is_agreed)
            stretches.append((stretches.pop()[0] if adjoins else team.start, team.end, is_agreed))
        return ", ".join(
            f"{clock_text(start)}–{clock_text(end)}{' settled' if is_agreed else ''}"
            for start, end, is_agreed in stretches
        )

    def _hours_before(self, person: Person) -> float:
        seven = self.seven_days
        before = (
            w for w in seven.rota.by_person.get(person, ()) if w.date < seven.first and seven.is_overtime(w)
        )
        return self._earlier.get(str(person), 0) + sum(map(seven.hours, before))

    def _needed_and_rostered(self, date: dt.date, plan: Plan) -> Iterator[tuple[Any, ...]]:
        day, seven = self.laid_out[date], self.seven_days
        labour, booking = day.labour, booking_of(day.labour, plan)
        if booking is None:
            return
        own = Counter(work.team for work in seven.rota.by_date.get(date, ()) if not seven.is_overtime(work))
        rostered = np.array([sum(own[group.name] for group in team.groups) for team in labour.teams])
        at_work = labour.at_work(booking) * (rostered / np.maximum(1, booking.people))[:, np.newaxis]
        for skill in (None, *labour.skills):
            areas = [skill in (None, needed) for needed in labour.area_skills]
            teams = [skill is None or skill in team.skills for team in labour.teams]
            yield skill, day.workers(plan.table)[areas].sum(axis=0), at_work[teams].sum(axis=0)
