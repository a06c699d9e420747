"""One worker's day."""

import itertools
from collections.abc import Set
from dataclasses import dataclass
from enum import Enum
from itertools import chain

import numpy as np

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import Group
from ..domain.roster import Card, Spell
from ..domain.staffing import blocks


class Pause(Enum):
    STAND_BY = "Stand by"
    BREAK = "Break"


@dataclass(frozen=True, slots=True)
class Line:
    """Periods count round the 24-hour clock. `duty` has them in the order in which they are worked."""

    shift: str  # in which the duty starts, or else the next
    worker: str
    duty: tuple[int, ...]
    spells: tuple[Spell, ...]
    team: str | None = None  # with Teams or Breaks
    breaks: tuple[tuple[int, int], ...] = ()
    left: int | None = None  # the period in which the worker went home early

    @property
    def card(self) -> Card:
        return Card(self.shift, self.worker, self.spells, self.team, self.breaks, self.left)

    @property
    def doing(self) -> dict[int, str | Pause]:
        """The area, or the kind of pause, in each period of the duty."""
        busy: dict[int, str | Pause] = {
            t: spell.area for spell in self.spells for t in range(spell.start, spell.end)
        }
        busy |= {t: Pause.BREAK for start, end in self.breaks for t in range(start, end)}
        return {t: busy.get(t, Pause.STAND_BY) for t in self.duty}

    @property
    def idle_periods(self) -> int:
        return sum(what is Pause.STAND_BY for what in self.doing.values())

    @property
    def moves(self) -> int:
        areas = [what for what in self.doing.values() if isinstance(what, str)]
        return sum(before != after for before, after in itertools.pairwise(areas))

    @property
    def areas(self) -> int:
        return len({spell.area for spell in self.spells})


def spells_of(day: Day, places: Ints) -> tuple[Spell, ...]:
    """From the area in each period of the day, which is negative where there is none."""
    return tuple(Spell(day.areas[b.value - 1], b.start, b.end) for b in blocks(np.maximum(0, places + 1)))


def further_names(group: Group, taken: Set[str], wanted: int) -> list[str]:
    """From the Staff sheet, and then numbered. A team of one, with no name given, is a person."""
    known = group.names or ((group.name,) if group.most == 1 else ())
    numbered = (f"{group.name} {number}" for number in itertools.count(len(known) + 1))
    used = {*known, *taken}
    free = chain((name for name in known if name not in taken), (n for n in numbered if n not in used))
    return list(itertools.islice(free, wanted))
