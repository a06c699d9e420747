"""What can be read off a table of units alone: workers, changes and broken rules."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .arrays import Ints
from .day import Day
from .labour import Booking, Team
from .plan import CHANGES, COST, DELAYED, DEPARTURE, WORKERS, Objective


class Block(NamedTuple):
    """A run of periods with the same non-zero value. `end` is exclusive."""

    start: int
    end: int
    value: int


def blocks(row: Ints) -> list[Block]:
    edges = [0, *(np.flatnonzero(np.diff(row)) + 1).tolist(), len(row)]
    return [Block(s, e, int(row[s])) for s, e in zip(edges, edges[1:], strict=False) if row[s]]


def shift_peaks(day: Day, units: Ints) -> dict[str, int]:
    """The most workers on the floor at once, in each shift."""
    on_floor = day.crew @ units
    return {shift.name: int(on_floor[shift.periods].max()) for shift in day.shifts}


def people_needed(day: Day, units: Ints, booking: Booking | None = None) -> Ints:
    """In each team. On a rostered day that takes a `booking`."""
    return booking.people if booking else day.labour.people_for(day.crew @ units)


def shown_as(day: Day, objective: Objective) -> Objective:
    return WORKERS if objective is COST and not day.labour.is_priced else objective


def count_changes(day: Day, units: Ints) -> int:
    """Eq. 18."""
    return int(day.crew @ np.abs(np.diff(units)).sum(axis=1))


def count_departure(day: Day, units: Ints) -> int:
    return 0 if day.reference is None else int(day.crew @ np.abs(units - day.reference).sum(axis=1))


def figures_of(day: Day, units: Ints, delayed: float, booking: Booking | None) -> dict[Objective, float]:
    people = people_needed(day, units, booking)
    return {
        DELAYED: delayed,
        WORKERS: int(people.sum()),
        COST: day.labour.cost_of(people),
        CHANGES: count_changes(day, units),
        DEPARTURE: count_departure(day, units),
    }


def spare_people(day: Day, units: Ints, booking: Booking | None = None) -> dict[Team, int]:
    """For the teams that could not staff another unit of the largest crew, the fullest first."""
    spare = zip(
        day.labour.teams, (day.labour.most - people_needed(day, units, booking)).tolist(), strict=True
    )
    return {team: count for team, count in sorted(spare, key=lambda pair: pair[1]) if count < day.crew.max()}


def breaks_tether(first: Ints, then: Ints) -> bool:
    """Whether Then starts before First has finished and stood idle for a period."""
    return bool(first.any() and then.any() and np.flatnonzero(then)[0] - np.flatnonzero(first)[-1] < 2)


def broken_rules(day: Day, units: Ints, booking: Booking | None = None) -> Iterator[str]:
    """A sentence for each rule that is broken. Whether a `booking` covers the staffing is not asked here."""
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
    for limit in day.labour.floor_limits:
        if (peak := ((day.crew @ units) * day.labour.to_come)[limit.start : limit.end].max()) > limit.most:
            yield f'"{limit.name}" needs {peak} workers, but has {limit.most} available.'
    if booking or not day.labour.is_rostered:
        for team, people in zip(day.labour.teams, people_needed(day, units, booking), strict=True):
            if people > team.most:
                others = f" (with {len(team.groups) - 1} more like it)" if team.groups[1:] else ""
                yield f'"{team.name}"{others} needs {people} workers, but has {team.most} available.'


def is_valid(day: Day, units: Ints, booking: Booking | None = None) -> bool:
    return next(broken_rules(day, units, booking), None) is None
