"""What people have been told to do, as far as a re-plan must keep to it."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Spell:
    area: str
    start: int
    end: int  # exclusive


@dataclass(frozen=True, slots=True)
class Card:
    shift: str
    worker: str
    spells: tuple[Spell, ...]


@dataclass(frozen=True, slots=True)
class Past:
    """Periods before `now` are over. `cards` are those that people held then, for the whole day."""

    now: int
    cards: tuple[Card, ...]
