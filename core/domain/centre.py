"""A mail centre and its forecast, as the workbook describes them.

Every time is a clock time in minutes after midnight, from 0 to 1439.
"""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .actuals import Actuals, ByStream
from .people import Person, Team
from .problems import Problem
from .rota import Rota, WorkingTime

COMPLETION = "Completion"
ALL_STREAMS = "All"


@dataclass(frozen=True, slots=True)
class Shift:
    name: str
    start: int
    end: int
    staff_available: int | None = None


@dataclass(frozen=True, slots=True)
class WorkArea:
    name: str
    crew: int
    items_per_unit_hour: float
    max_units: int
    start_up_minutes: float = 0.0
    skill: str | None = None  # that its whole crew needs


@dataclass(frozen=True, slots=True)
class Stream:
    name: str
    is_letter: bool = True
    due_by: int | None = None


@dataclass(frozen=True, slots=True)
class Mapping:
    """One that `is_for_all` serves every stream that has no mapping of its own out of `source`."""

    stream: str
    source: str
    target: str
    share: float = 1.0
    is_for_all: bool = False


@dataclass(frozen=True, slots=True)
class Priority:
    """An area's hours and target in one shift. `min_items` of 0 closes the area."""

    area: str
    shift: str
    clear_all: bool = False
    min_items: float | None = None
    opens: int | None = None
    closes: int | None = None
    date: dt.date | None = None


@dataclass(frozen=True, slots=True)
class Tether:
    first: str
    then: str


@dataclass(frozen=True, slots=True)
class Outage:
    area: str
    start: int
    end: int
    max_units: int = 0
    date: dt.date | None = None


@dataclass(frozen=True, slots=True)
class Pin:
    """Limits that the manager sets on an area's units for a while."""

    area: str
    start: int
    end: int
    min_units: int = 0
    max_units: int | None = None
    date: dt.date | None = None


@dataclass(frozen=True, slots=True)
class BreakRule:
    """One break, taken whole between two times that count from the start of the duty."""

    minutes: float
    earliest_hours: float
    latest_hours: float
    duties_over_hours: float = 0.0
    team: str | None = None  # or a shift, where there are no Teams
    # In the file that it was read from, or else 0. Only messages use it, so it is not compared or stored.
    row: int = field(default=0, compare=False, repr=False, metadata={"exclude": True})


@dataclass(frozen=True, slots=True)
class Service:
    """The share of days on which the recommended plan should hold, and the forecast's usual error."""

    percent: float = 90.0
    error_percent: float = 10.0
    currency: str = ""  # of its costs


@dataclass(frozen=True, slots=True)
class Centre:
    shifts: tuple[Shift, ...]
    areas: tuple[WorkArea, ...]
    streams: tuple[Stream, ...]
    mappings: tuple[Mapping, ...]
    priorities: tuple[Priority, ...] = ()
    tethers: tuple[Tether, ...] = ()
    outages: tuple[Outage, ...] = ()
    pins: tuple[Pin, ...] = ()
    staff: tuple[Person, ...] = ()
    teams: tuple[Team, ...] = ()
    breaks: tuple[BreakRule, ...] = ()
    service: Service = Service()
    working_time: WorkingTime = WorkingTime()
    rota: Rota = Rota()
    codes: tuple[tuple[str, str], ...] = ()  # its own words on a rota, each a team, Off, Away or Other work
    # The same for words that it was asked about. Only a digest of each is kept, since one may be an illness.
    rota_words: tuple[tuple[str, str], ...] = ()
    layout_answers: tuple[tuple[str, str], ...] = ()  # on how its files are laid out, each under a digest
    first_weekday: int = 0  # of its weeks in a diary. Monday is 0.
    has_named_cards: bool = False  # on a day under way, each shift is a team if there are no Teams


@dataclass(frozen=True, slots=True)
class Delivery:
    stream: str
    area: str
    time: int
    items: float
    date: dt.date | None = None


@dataclass(frozen=True, slots=True)
class MailRecord:
    """What was forecast and what arrived, on any dates."""

    forecast: tuple[Delivery, ...] = ()
    arrived: tuple[Delivery, ...] = ()


@dataclass(frozen=True, slots=True)
class Backlog:
    """Mail counted at an area. With no `time`, it was counted at that of the re-plan."""

    area: str
    items: float
    stream: str | None = None
    time: int | None = None


@dataclass(frozen=True, slots=True)
class OwnPlan:
    """The centre's own plan: workers by area, in columns that begin at `starts`."""

    starts: tuple[int, ...]
    workers: tuple[tuple[str, tuple[int, ...]], ...]


class Facts(NamedTuple):
    """A digest of each thing that a diary had for a date, by which a change can be told."""

    date: dt.date
    centre: str
    mail: str
    people: str
    events: str


@dataclass(frozen=True, slots=True)
class Workbook:
    """Checked input. `assumptions` says how anything unclear was read."""

    centre: Centre
    deliveries: tuple[Delivery, ...]
    own_plan: OwnPlan | None = None
    warnings: tuple[Problem, ...] = ()
    assumptions: tuple[Problem, ...] = ()
    backlog: tuple[Backlog, ...] = ()
    actuals: Actuals = Actuals()
    corrections: ByStream = ()  # the factors by which the deliveries have been corrected for bias
    carried: tuple[Delivery, ...] = ()  # left by the day before, so it is no part of a forecast
    facts: tuple[Facts, ...] = ()  # of a diary, as they stood when this was made from it
    # As its sheets have it. Only the command line uses it, so it is not compared or stored.
    record: MailRecord = field(default=MailRecord(), compare=False, repr=False, metadata={"exclude": True})

    @property
    def dates(self) -> tuple[dt.date, ...]:
        """The dates in the forecast, in order. Empty if it has none."""
        return tuple(sorted({d.date for d in self.deliveries if d.date}))

    def told(self, warnings: Iterable[Problem], assumptions: Iterable[Problem]) -> "Workbook":
        """With these as well, each said once."""
        return replace(
            self,
            warnings=tuple(dict.fromkeys((*self.warnings, *warnings))),
            assumptions=tuple(dict.fromkeys((*self.assumptions, *assumptions))),
        )
