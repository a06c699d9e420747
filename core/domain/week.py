"""A week's plan: a plan for each date, and who works the overtime."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from .actuals import Actuals
from .centre import Workbook
from .plan import Approach, Plan, Status
from .problems import Problem, refusal
from .rota import DAYS_A_WEEK, Work
from .timetable import deliveries_on
from .working_time import SevenDays, listed_teams


class Order(NamedTuple):
    """The people of a team, such as an agency's, who are booked for a date without being on the Rota."""

    date: dt.date
    team: str
    people: int


@dataclass(frozen=True)
class WeekDay:
    date: dt.date
    plan: Plan
    shortage: tuple[str, ...] = ()  # sentences on who was short, and why no more overtime could be had

    def is_finished(self, approach: Approach) -> bool:
        """Until its last round, a week's plans are for its first objective alone."""
        return (
            self.plan.approach is approach and self.plan.status is not Status.STOPPED and not self.plan.draft
        )


@dataclass(frozen=True)
class Week:
    """`overtime` is added to the Rota. `bound` is proven: no week that delays as little costs less."""

    first: dt.date
    days: tuple[WeekDay, ...] = ()
    overtime: tuple[Work, ...] = ()
    bound: float = 0
    warnings: tuple[Problem, ...] = ()

    @property
    def cost(self) -> float:
        return round(sum(day.plan.cost or 0 for day in self.days), 2)

    @property
    def delayed(self) -> float:
        return round(sum(day.plan.delayed for day in self.days), 2)


def week_dates(workbook: Workbook, first: dt.date | None) -> tuple[dt.date, list[dt.date]]:
    """The first of the seven days, and those of them that have a forecast."""
    rota = workbook.centre.rota
    if not workbook.dates:
        raise refusal("Forecast", "A week needs a forecast with dates.", "Give each delivery a Date.")
    first = first or workbook.dates[0]
    dates = [date for date in workbook.dates if 0 <= (date - first).days < DAYS_A_WEEK]
    if not dates:
        held = f"The forecast runs from {workbook.dates[0]} to {workbook.dates[-1]}."
        raise refusal(
            "Forecast",
            f"No date in the seven days from {first} has a forecast. {held}",
            "Choose another week.",
        )
    if not rota.names:
        raise refusal("Rota", "A week is planned around a Rota, and there is none.", "Add one, with Teams.")
    if missing := [str(date) for date in dates if date not in rota.dates]:
        message = (
            f"It has no column for {', '.join(missing)}. It runs from {rota.dates[0]} to {rota.dates[-1]}."
        )
        raise refusal("Rota", message, "Add those dates, or check the order of day and month.")
    return first, dates


def one_day(workbook: Workbook, date: dt.date, offers: tuple[Work, ...]) -> Workbook:
    """With only that date's mail, and with this overtime on offer."""
    rota = replace(workbook.centre.rota, offers=tuple(work for work in offers if work.date == date))
    return replace(
        workbook,
        centre=replace(workbook.centre, rota=rota),
        deliveries=tuple(deliveries_on(workbook, date)),
        actuals=Actuals(workbook.actuals.before(date)),
    )


def rota_cost(days: SevenDays, date: dt.date) -> float:
    """Of the duties that the Rota has on a date. A team's own row for that date comes before the Rota."""
    teams, people = days.teams_on(date), days.rota.people_by_team(date)
    listed = ((teams[name], count) for name, count in people.items() if name in teams)
    return sum(
        team.duty_cost * (min(count, team.contracted) if team.date else count) for team, count in listed
    )


def agency_order(days: SevenDays, week: Week) -> Iterator[Order]:
    """By day and hour: whoever is booked beyond the Rota's people, from teams that are not overtime."""
    for day in week.days:
        booked = Counter(day.plan.people_by_team or {}) - days.rota.people_by_team(day.date)
        for name in sorted(booked, key=lambda name: days.span(Work("", day.date, name))):
            if not days.teams_on(day.date)[name].overtime_for:
                yield Order(day.date, name, booked[name])


def with_placed(workbook: Workbook, orders: Iterable[Order]) -> Workbook:
    """An order that has been placed is paid for, so its people are contracted on its date."""
    centre = workbook.centre
    teams = {(team.name, team.date): team for team in centre.teams}
    for date, name, people in orders:
        team = listed_teams(centre, date)[name]
        rostered = centre.rota.people_by_team(date)[name]
        teams[name, date] = replace(team, date=date, contracted=max(team.contracted, rostered + people))
    return replace(workbook, centre=replace(centre, teams=tuple(teams.values())))
