"""What can be read off a table of units alone: peaks and broken rules."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .arrays import Ints
from .day import Day
from .labour import AlikeTeams, Booking
from .wording import counted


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


def full_teams(day: Day, units: Ints) -> list[AlikeTeams]:
    """Of shifts that are their own teams: those that could not staff one more unit, the fullest first."""
    spare = day.labour.most - day.labour.people_for(day.crew @ units)
    return [day.labour.teams[j] for j in np.argsort(spare, kind="stable") if spare[j] < day.crew.max()]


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
    yield from beyond_those_available(day, units, booking)


def beyond_those_available(day: Day, units: Ints, booking: Booking | None) -> Iterator[str]:
    for limit in day.labour.floor_limits:
        if (peak := ((day.crew @ units) * day.labour.to_come)[limit.start : limit.end].max()) > limit.most:
            yield f'"{limit.name}" needs {counted(peak, "worker")}, but has {limit.most} available.'
    if booking := booking or day.labour.plain_booking(day.crew @ units):
        for team, people in zip(day.labour.teams, booking.people, strict=True):
            if people > team.most:
                others = f" (with {len(team.groups) - 1} more like it)" if team.groups[1:] else ""
                yield (
                    f'"{team.name}"{others} needs {counted(people, "worker")}, but has {team.most} available.'
                )


def is_valid(day: Day, units: Ints, booking: Booking | None = None) -> bool:
    return next(broken_rules(day, units, booking), None) is None
