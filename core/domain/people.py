"""A person, a team and a duty. The reason for an absence is never kept."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from .clock import clock_text, minutes_to_end


@dataclass(frozen=True, slots=True)
class Person:
    """With Teams, `team` is the usual one, and `shift` may be empty."""

    name: str
    shift: str
    team: str | None = None
    number: str = ""  # their Staff number
    max_weekly_hours: float | None = None  # in place of the centre's
    takes_overtime: bool | None = None  # None if nobody has said
    has_a_namesake: bool = False

    def __str__(self) -> str:
        return f"{self.name} ({self.number})" if self.has_a_namesake and self.number else self.name

    def __hash__(self) -> int:
        return hash(self.name)

    def could_be(self, other: "Person") -> bool:
        """A number tells people apart where both have one, and else the name does."""
        if self.number and other.number:
            return self.number == other.number
        return any_order(self.name) == any_order(other.name)


def any_order(name: str) -> str:
    """The same for "Ann Lee" and "LEE, Ann"."""
    words = re.sub("[,.]", " ", name.casefold()).split()
    return " ".join(words if re.search(r"\d", name) else sorted(words))


def told_apart(people: Iterable[Person]) -> list[Person]:
    """Two people with one name are shown with their numbers."""
    people = list(people)
    numbers = Counter(name for name, _ in {(any_order(person.name), person.number) for person in people})
    return [replace(person, has_a_namesake=numbers[any_order(person.name)] > 1) for person in people]


@dataclass(frozen=True, slots=True)
class Team:
    """People with the same hours and skills. `cost` is for one person's duty; if None, its hours."""

    name: str
    start: int
    end: int
    contracted: int = 0
    available: int | None = None
    cost: float | None = None
    skills: tuple[str, ...] = ()
    date: dt.date | None = None
    codes: tuple[str, ...] = ()  # that stand for it in the Rota
    overtime_for: tuple[str, ...] = ()  # the teams whose people may work it as overtime
    is_agency: bool | None = None  # None if the centre has not said
    notice_hours: float | None = None  # before someone whom a re-plan adds can work

    @property
    def minutes(self) -> int:
        return minutes_to_end(self.start, self.end)

    @property
    def duty_cost(self) -> float:
        return self.minutes / 60 if self.cost is None else self.cost


@dataclass(frozen=True, slots=True)
class Attendance:
    """What has been said of someone on the day. With nothing said, they are taken to be there."""

    team: str = ""
    is_in: bool = False
    is_away: bool = False
    arrives: int | None = None  # if they are late
    left: int | None = None

    @property
    def is_missing(self) -> bool:
        return self.is_away or self.left is not None

    def __str__(self) -> str:
        late = [] if self.arrives is None else [f"late until {clock_text(self.arrives)}"]
        gone = [] if self.left is None else [f"gone home at {clock_text(self.left)}"]
        return "away" if self.is_away else ", ".join(late + gone) or "in"


class Duty(NamedTuple):
    """One person, in one team, on one date. With no team, it stands for the whole of their day."""

    person: Person
    date: dt.date
    team: str = ""

    @property
    def whole_day(self) -> "Duty":
        return Duty(self.person, self.date)


class Order(NamedTuple):
    """So many people of an agency's team, on one date."""

    date: dt.date
    team: str
    people: int
