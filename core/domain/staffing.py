"""What can be read off a table of units alone: workers, changes and broken rules."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .arrays import Ints
from .day import Day


class Block(NamedTuple):
    """A run of periods with the same non-zero value. `end` is exclusive."""

    start: int
    end: int
    value: int


def blocks(row: Ints) -> list[Block]:
    edges = [0, *(np.flatnonzero(np.diff(row)) + 1).tolist(), len(row)]
    return [Block(s, e, int(row[s])) for s, e in zip(edges, edges[1:], strict=False) if row[s]]


def workers_on_floor(day: Day, units: Ints) -> Ints:
    return day.crew @ units


def shift_peaks(day: Day, units: Ints) -> Ints:
    """The most workers on the floor at once, for each shift (eq. 2)."""
    on_floor = workers_on_floor(day, units)
    return np.array([on_floor[shift.counted].max(initial=shift.present) for shift in day.shifts])


def count_workers(day: Day, units: Ints) -> int:
    """Eq. 1."""
    return int(shift_peaks(day, units).sum())


def count_changes(day: Day, units: Ints) -> int:
    """Eq. 18."""
    return int(day.crew @ np.abs(np.diff(units)).sum(axis=1))


def count_departure(day: Day, units: Ints) -> int:
    return 0 if day.reference is None else int(day.crew @ np.abs(units - day.reference).sum(axis=1))


def breaks_tether(first: Ints, then: Ints) -> bool:
    """Whether Then starts before First has finished and stood idle for a period."""
    return bool(first.any() and then.any() and np.flatnonzero(then)[0] - np.flatnonzero(first)[-1] < 2)


def broken_rules(day: Day, units: Ints) -> Iterator[str]:
    """A sentence for each rule that a staffing breaks."""
    for cells, fault in (
        (units > day.max_units, "has more units than it may (or is closed)"),
        (units < day.min_units, "has fewer units than are pinned"),
    ):
        for area in np.flatnonzero(cells.any(axis=1)):
            spans = ", ".join(
                f"{day.grid.label(b.start)}–{day.grid.label(b.end)}"
                for b in blocks(cells[area].astype(np.int64))
            )
            yield f'"{day.areas[area]}" {fault} at {spans}.'
    for first, then in day.tethers:
        if breaks_tether(units[first], units[then]):
            yield (
                f'"{day.areas[then]}" starts before "{day.areas[first]}" has finished '
                "and stood idle for a period."
            )
    for shift, peak in zip(day.shifts, shift_peaks(day, units), strict=True):
        if shift.staff_available is not None and peak > shift.staff_available:
            yield f'"{shift.name}" needs {peak} workers, but has {shift.staff_available} available.'


def is_valid(day: Day, units: Ints) -> bool:
    return next(broken_rules(day, units), None) is None
