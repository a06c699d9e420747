"""Turn a plan's headcounts into a line for each worker. Each shift uses exactly its peak."""

from dataclasses import dataclass
from itertools import count, islice

import numpy as np

from ..domain.day import Day, ShiftSpan
from ..domain.plan import Plan
from ..domain.staffing import blocks
from .placing import place_workers


@dataclass(frozen=True, slots=True)
class Spell:
    area: str
    start: int
    end: int  # exclusive


@dataclass(frozen=True, slots=True)
class Line:
    shift: ShiftSpan
    worker: str
    spells: tuple[Spell, ...]

    @property
    def idle_periods(self) -> int:
        return self.shift.end - self.shift.start - sum(spell.end - spell.start for spell in self.spells)

    @property
    def moves(self) -> int:
        return sum(a.area != b.area for a, b in zip(self.spells, self.spells[1:], strict=False))

    @property
    def areas(self) -> int:
        return len({spell.area for spell in self.spells})


def make_roster(day: Day, plan: Plan) -> list[Line]:
    lines = []
    for j, shift in enumerate(day.shifts):
        places = place_workers((plan.table * day.crew[:, np.newaxis])[:, shift.periods])
        known = day.names[j] if day.names else ()
        numbered = (name for n in count(len(known) + 1) if (name := f"{shift.name} {n}") not in known)
        for name, row in zip([*known, *islice(numbered, len(places))], places, strict=False):
            spells = (
                Spell(day.areas[b.value - 1], shift.start + b.start, shift.start + b.end)
                for b in blocks(row + 1)
            )
            lines.append(Line(shift, name, tuple(spells)))
    return lines
