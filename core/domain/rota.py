"""A standing rota, and the limits that overtime keeps to. The reason for an absence is never kept."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

DAILY_REST, LONGEST_DAY, WEEKLY_HOURS, WEEKLY_REST = (
    "Daily rest",
    "Longest day",
    "Weekly hours",
    "Weekly rest",
)
RULES = (DAILY_REST, LONGEST_DAY, WEEKLY_HOURS, WEEKLY_REST)
DAYS_A_WEEK = 7


class WorkingTime(NamedTuple):
    """In hours, in the order of `RULES`. They are a centre's own limits, and need not be the law."""

    daily_rest: float = 11
    longest_day: float = 12
    weekly_hours: float = 48
    weekly_rest: float = 24


class Work(NamedTuple):
    """One person's duty."""

    name: str
    date: dt.date
    team: str


class PersonDay(NamedTuple):
    name: str
    date: dt.date


@dataclass(frozen=True)
class Rota:
    """`offers` is the overtime that a plan may add. If None, it is shared out as a day is laid out."""

    names: tuple[str, ...] = ()
    dates: tuple[dt.date, ...] = ()
    duties: tuple[Work, ...] = ()
    away: tuple[PersonDay, ...] = ()
    declined: tuple[PersonDay, ...] = ()  # who has said no to overtime, and for when
    offers: tuple[Work, ...] | None = None

    @cached_property
    def by_name(self) -> dict[str, list[Work]]:
        return _grouped(self.duties, 0)

    @cached_property
    def by_date(self) -> dict[dt.date, list[Work]]:
        return _grouped(self.duties, 1)

    @cached_property
    def teams(self) -> frozenset[str]:
        """Those that it names on any date."""
        return frozenset(work.team for work in self.duties)

    def people_by_team(self, date: dt.date) -> Counter[str]:
        return Counter(work.team for work in self.by_date.get(date, ()))

    def with_agreed(self, overtime: Iterable[Work]) -> "Rota":
        return replace(self, duties=tuple(dict.fromkeys((*self.duties, *overtime))))

    def with_away(self, away: Iterable[PersonDay]) -> "Rota":
        """They lose that day's duties, overtime included."""
        gone = dict.fromkeys((*self.away, *away))
        duties = tuple(work for work in self.duties if (work.name, work.date) not in gone)
        return replace(self, duties=duties, away=tuple(gone))

    def with_declined(self, declined: Iterable[PersonDay]) -> "Rota":
        return replace(self, declined=tuple(dict.fromkeys((*self.declined, *declined))))


def _grouped(duties: Iterable[Work], field: int) -> dict:  # type: ignore[type-arg]
    groups = defaultdict(list)
    for work in duties:
        groups[work[field]].append(work)
    return dict(groups)
