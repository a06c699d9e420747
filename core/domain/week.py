"""A week's plan: a plan for each date, and who works the overtime."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from .actuals import Actuals
from .centre import Centre, Delivery, Workbook
from .people import Duty, Order, Person
from .plan import Approach, Miss, Plan, Status, whole_items
from .problems import Problem, refusal
from .rota import DAYS_A_WEEK
from .teams import agencies
from .timetable import deliveries_on
from .working_time import SevenDays


@dataclass(frozen=True)
class WeekDay:
    date: dt.date
    plan: Plan
    shortage: tuple[str, ...] = ()  # sentences on who was short, and why no more overtime could be had
    carried: tuple[Delivery, ...] = ()  # what the last day left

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
    overtime: tuple[Duty, ...] = ()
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
    if not rota.people:
        raise refusal("Rota", "A week is planned around a Rota, and there is none.", "Add one, with Teams.")
    if missing := [str(date) for date in dates if date not in rota.dates]:
        message = (
            f"It has no column for {', '.join(missing)}. It runs from {rota.dates[0]} to {rota.dates[-1]}."
        )
        raise refusal("Rota", message, "Add those dates, or check the order of day and month.")
    return first, dates


def one_day(
    workbook: Workbook, date: dt.date, offers: tuple[Duty, ...], carried: tuple[Delivery, ...]
) -> Workbook:
    """With only that date's mail, what is `carried` to it, and this overtime on offer."""
    rota = replace(workbook.centre.rota, offers=tuple(work for work in offers if work.date == date))
    return replace(
        workbook,
        centre=replace(workbook.centre, rota=rota),
        deliveries=tuple(deliveries_on(workbook, date)),
        carried=carried,
        actuals=Actuals(workbook.actuals.before(date)),
    )


def rota_cost(days: SevenDays, date: dt.date) -> float:
    """Of the duties that the Rota has on a date. A team's own row for that date comes before the Rota."""
    teams, people = days.teams_on(date), days.rota.people_by_team(date)
    listed = ((teams[name], count) for name, count in people.items() if name in teams)
    return sum(
        team.duty_cost * (min(count, team.contracted) if team.date else count) for team, count in listed
    )


def agency_needs(centre: Centre, date: dt.date, plan: Plan) -> list[Order]:
    """Whoever it books from an agency beyond the Rota's people, in order of time."""
    booked, is_agency = (
        Counter(plan.people_by_team or {}) - centre.rota.people_by_team(date),
        agencies(centre, date),
    )
    days, teams = SevenDays(centre, date), [name for name in booked if is_agency.get(name)]
    teams.sort(key=lambda name: days.span(Duty(Person("", ""), date, name)))
    return [Order(date, name, booked[name]) for name in teams]


def left_by(plan: Plan, centre: Centre, date: dt.date) -> tuple[Delivery, ...]:
    """What a plan leaves uncompleted, as mail that is waiting where it was left at the start of a `date`."""
    left = defaultdict[tuple[str, str], float](float)
    for late in plan.mail.late if plan.mail and whole_items(plan.uncompleted) else ():
        if late.miss is Miss.UNCOMPLETED and late.stream:
            left[late.stream, late.area] += late.items
    return tuple(
        Delivery(*place, centre.shifts[0].start, round(items, 2), date) for place, items in left.items()
    )


def is_same_mail(one: Iterable[Delivery], other: Iterable[Delivery]) -> bool:
    """To within an item in all, at each stream and area."""
    more = defaultdict[tuple[str, str], float](float)
    for deliveries, sign in ((one, 1), (other, -1)):
        for delivery in deliveries:
            more[delivery.stream, delivery.area] += sign * delivery.items
    return sum(map(abs, more.values())) < 1
