"""The people in a plan, by name: who is booked, and what each has been told to do."""

from collections.abc import Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True, slots=True)
class Spell:
    area: str
    start: int
    end: int  # exclusive


@dataclass(frozen=True, slots=True)
class Card:
    """With Teams or Breaks it has a `team`. Breaks count periods round the clock; one over its end is two."""

    shift: str
    worker: str
    spells: tuple[Spell, ...]
    team: str | None = None
    breaks: tuple[tuple[int, int], ...] = ()
    left: int | None = None  # the period in which the worker went home early

    def sent_home(self, now: int) -> "Card":
        spells = tuple(replace(spell, end=min(spell.end, now)) for spell in self.spells if spell.start < now)
        breaks = tuple((start, min(end, now)) for start, end in self.breaks if start < now)
        return replace(self, spells=spells, breaks=breaks, left=now)


@dataclass(frozen=True, slots=True)
class Duty:
    """A team as it was when a plan was made. `hours` are its first period and the one after its last."""

    team: str
    cost: float
    hours: tuple[int, int] | None = None
    skills: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Past:
    """Periods before `now` are over. `cards` are those that people held then, for the whole day."""

    now: int
    cards: tuple[Card, ...]
    deleted: tuple[Duty, ...] = ()  # teams that had begun work, and are no longer listed


@dataclass(frozen=True, slots=True)
class Booked:
    """With Teams or Breaks. If no number of people would do, `people_by_team` and `cost` are None."""

    people_by_team: Mapping[str, int] | None
    is_priced: bool
    cost: float | None = None
    breaks: tuple[tuple[str, int, int], ...] = ()  # team, first period, people
    duties: tuple[Duty, ...] = ()  # of the teams that have people
    cost_is_hours: bool = False
