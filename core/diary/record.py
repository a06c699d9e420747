"""What a diary keeps of one date. People stand in it by their ids, so a change of name keeps the person."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from ..domain.actuals import Worked
from ..domain.centre import BreakRule, Centre, Delivery, Facts
from ..domain.clock import clock_text
from ..domain.people import Attendance, Person, Team
from .events import Event

Cell = tuple[str, ...]  # of a rota: teams, or Away, or Other work. A day off has nothing.


class Answer(StrEnum):
    """How an overtime duty stands. One that has none, and is in the plan in force, is only proposed."""

    ASKED = "asked"
    AGREED = "agreed"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"  # and the person does not know yet
    CALLED_OFF = "called off"


SETTLED = (Answer.ASKED, Answer.AGREED)  # every plan keeps these


@dataclass(frozen=True)
class Listed:
    """A list of who is in, which replaces all the teams on its date."""

    teams: tuple[Team, ...]
    staff: tuple[Person, ...]
    breaks: tuple[BreakRule, ...]

    @classmethod
    def if_changed(cls, before: Centre, after: Centre) -> "Listed | None":
        is_the_same = (after.teams, after.staff) == (before.teams, before.staff)
        return None if is_the_same else cls(after.teams, after.staff, after.breaks)


@dataclass(frozen=True)
class InForce:
    """Where a plan is in the history, and as much of it as other dates and the calendar need."""

    run: str
    place: int | None  # among the run's plans, or None if it is a day of a week
    name: str
    facts: Facts
    items: float
    hours: float  # worked at the areas
    headcount: int
    delayed: float
    cost: float | None = None
    held: float | None = None
    overtime: tuple[tuple[str, str], ...] = ()  # by person and team
    needs: Mapping[str, int] = field(default_factory=dict)  # from the agency, by team
    carried: tuple[Delivery, ...] = ()
    left: tuple[Delivery, ...] = ()
    from_time: int | None = None  # of a re-plan
    is_draft: bool = False
    chosen_by: str = ""
    chosen_at: float = 0.0


@dataclass(frozen=True)
class Note:
    text: str
    time: int
    author: str = ""

    def __str__(self) -> str:
        return f"Note, {clock_text(self.time)}{f', {self.author}' if self.author else ''}: {self.text}"


@dataclass(frozen=True)
class Close:
    items: float  # that came
    hours: float | None  # worked at the areas
    left: tuple[Delivery, ...]
    recorded: tuple[Delivery, ...] = ()  # as having arrived, before the day was closed


@dataclass(frozen=True)
class Record:
    """Each field is entered on its own, and so is each key of the fields in `BY_SUBJECT`."""

    forecast: tuple[Delivery, ...] = ()
    source: str = ""  # of the forecast
    arrived: tuple[Delivery, ...] = ()
    waiting: tuple[Delivery, ...] | None = None  # at the start, as counted
    worked: tuple[Worked, ...] = ()
    rota: Mapping[str, Cell] | None = None
    marks: Mapping[str, Cell] = field(default_factory=dict)  # in place of what the rota says
    listed: Listed | None = None
    attendance: Mapping[str, Attendance] = field(default_factory=dict)  # by the name on the card
    staff_available: Mapping[str, int | None] | None = None  # by shift
    overtime: Mapping[str, Answer] = field(default_factory=dict)  # by `overtime_key`
    ordered: Mapping[str, int] = field(default_factory=dict)  # from the agency, by team
    events: Mapping[str, Event] = field(default_factory=dict)
    notes: Mapping[str, Note] = field(default_factory=dict)
    plan: InForce | None = None
    close: Close | None = None

    @property
    def gone_home(self) -> dict[str, int]:
        return {name: how.left for name, how in self.attendance.items() if how.left is not None}

    @property
    def has_begun(self) -> bool:
        is_replanned = self.plan and self.plan.from_time is not None
        return bool(self.arrived or self.worked or self.attendance or self.close or is_replanned)

    @property
    def cells(self) -> dict[str, Cell]:
        return {**(self.rota or {}), **self.marks}


BY_SUBJECT = ("marks", "attendance", "overtime", "ordered", "events", "notes")
NOTES_KEPT_DAYS = 30


def overtime_key(person_id: str, team: str) -> str:
    return f"{person_id} {team}"


def person_and_team(key: str) -> tuple[str, str]:
    person_id, _, team = key.partition(" ")
    return person_id, team
