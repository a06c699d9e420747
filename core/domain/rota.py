"""Who works which duty, and the limits that overtime keeps to."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from .people import Duty, Order, Person

DAILY_REST, LONGEST_DAY, WEEKLY_HOURS, WEEKLY_REST = (
    "Daily rest",
    "Longest day",
    "Weekly hours",
    "Weekly rest",
)
RULES = (DAILY_REST, LONGEST_DAY, WEEKLY_HOURS, WEEKLY_REST)
OFF, AWAY, OTHER_WORK = "Off", "Away", "Other work"  # beside the teams, as what a cell of a rota can mean
DAYS_A_WEEK = 7


class WorkingTime(NamedTuple):
    """In hours, in the order of `RULES`. They are a centre's own limits, and need not be the law."""

    daily_rest: float = 11
    longest_day: float = 12
    weekly_hours: float = 48
    weekly_rest: float = 24


@dataclass(frozen=True)
class Rota:
    """All that a plan must take as given about people. It comes from a workbook's sheet, or from a diary."""

    people: tuple[Person, ...] = ()
    dates: tuple[dt.date, ...] = ()
    duties: tuple[Duty, ...] = ()  # with any overtime that is settled
    away: tuple[Duty, ...] = ()
    other_work: tuple[Duty, ...] = ()
    declined: tuple[Duty, ...] = ()  # who is not to be asked for more overtime, and for when
    ordered: tuple[Order, ...] = ()  # from the agency. A plan may add people, and cancels nobody.
    offers: tuple[Duty, ...] | None = None  # the overtime that a plan may add. If None, a day works it out.
    first_weekday: int | None = None  # of the centre's own weeks, if it keeps a diary. Monday is 0.

    @cached_property
    def by_person(self) -> dict[Person, list[Duty]]:
        grouped = defaultdict(list)
        for duty in self.duties:
            grouped[duty.person].append(duty)
        return dict(grouped)

    @cached_property
    def by_date(self) -> dict[dt.date, list[Duty]]:
        grouped = defaultdict(list)
        for duty in self.duties:
            grouped[duty.date].append(duty)
        return dict(grouped)

    @cached_property
    def by_label(self) -> dict[str, Person]:
        """By the name on their card."""
        return {str(person): person for person in self.people}

    def teams_of(self, person: Person) -> Counter[str]:
        """Those that it puts them in on any date, and their usual one if a diary knows it."""
        teams = Counter(duty.team for duty in self.by_person.get(person, ()))
        return teams + Counter([person.team] if person.team else [])

    def people_by_team(self, date: dt.date) -> Counter[str]:
        return Counter(duty.team for duty in self.by_date.get(date, ()))

    def with_agreed(self, overtime: Iterable[Duty]) -> "Rota":
        return replace(self, duties=tuple(dict.fromkeys((*self.duties, *overtime))))

    def with_away(self, away: Iterable[Duty]) -> "Rota":
        """They lose that day's duties, overtime included."""
        gone = dict.fromkeys((*self.away, *away))
        return replace(
            self, duties=tuple(d for d in self.duties if d.whole_day not in gone), away=tuple(gone)
        )


def week_of(date: dt.date, first_weekday: int) -> dt.date:
    """The first date of the week that it is in."""
    return date - dt.timedelta(days=(date.weekday() - first_weekday) % DAYS_A_WEEK)


def seven_from(first: dt.date) -> list[dt.date]:
    return [first + dt.timedelta(days=days) for days in range(DAYS_A_WEEK)]
