"""Turn a plan's headcounts into a line for each worker.

Each shift uses exactly its peak. Period by period, all who can stay where they are do so, and
an assignment problem fills the other places: first with those who know the area, then with
those who have moved least.
"""

from dataclasses import dataclass
from itertools import count, islice

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..domain.arrays import Ints
from ..domain.day import Day, ShiftSpan
from ..domain.plan import Plan
from ..domain.staffing import blocks

IDLE = -1
_NEW_AREA, _FORBIDDEN = 6.0, 1e9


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
        places = _place_workers((plan.table * day.crew[:, np.newaxis])[:, shift.periods])
        known = day.names[j] if day.names else ()
        numbered = (name for n in count(len(known) + 1) if (name := f"{shift.name} {n}") not in known)
        for name, row in zip([*known, *islice(numbered, len(places))], places, strict=False):
            spells = (
                Spell(day.areas[b.value - 1], shift.start + b.start, shift.start + b.end)
                for b in blocks(row + 1)
            )
            lines.append(Line(shift, name, tuple(spells)))
    return lines


def _place_workers(needed: Ints) -> Ints:
    """[worker, period]: the area, or IDLE."""
    areas, periods = needed.shape
    people = int(needed.sum(axis=0).max())
    places, at = np.full((people, periods), IDLE), np.full(people, IDLE)
    last, moves, knows = at.copy(), np.zeros(people), np.zeros((people, areas), dtype=bool)
    for t in range(periods):
        there = np.bincount(at[at != IDLE], minlength=areas)
        shrinking = needed[:, t] < there
        free = np.flatnonzero((at == IDLE) | shrinking[at])
        # In a shrinking area every place is open again, but only to those who stand there.
        slots = np.repeat(np.arange(areas), np.where(shrinking, needed[:, t], needed[:, t] - there))
        is_move = last[free, np.newaxis] != slots
        is_new = ~knows[np.ix_(free, slots)]
        cost = is_move * (1 + moves[free, np.newaxis]) ** 2 + is_new * _NEW_AREA * knows[free].sum(
            axis=1, keepdims=True
        )
        cost += _FORBIDDEN * (shrinking[slots] & (at[free, np.newaxis] != slots))
        workers, chosen = linear_sum_assignment(cost)
        at[free] = IDLE
        workers, to = free[workers], slots[chosen]
        moves[workers] += (last[workers] != to) & (last[workers] != IDLE)
        at[workers], last[workers], knows[workers, to] = to, to, True
        places[:, t] = at
    return places
