"""Change units cell by cell, keeping the staffing's cost up to date, and undo the change."""

from ..jit import step
from .state import Floor, Record, Staffing


@step
def set_units(
    floor: Floor, staffing: Staffing, weights: Record, tally: Record, area: int, t: int, new: int
) -> None:
    units, crew = staffing.units, floor.crew[area]
    old = units[area, t]
    changes = 0
    if t > 0:
        changes += abs(new - units[area, t - 1]) - abs(old - units[area, t - 1])
    if t + 1 < units.shape[1]:
        changes += abs(new - units[area, t + 1]) - abs(old - units[area, t + 1])
    departure = abs(new - floor.reference[area, t]) - abs(old - floor.reference[area, t])
    over = staffing.on_floor[t] - staffing.target[t]
    more = crew * (new - old)
    units[area, t] = new
    staffing.on_floor[t] += more
    tally.changes += crew * changes
    tally.departure += crew * departure
    tally.cost += (
        crew * (weights.per_change * changes + weights.per_departure * departure)
        + weights.per_worker_period * more
        + staffing.over_price[t] * (max(0, over + more) - max(0, over))
    )


@step
def undo(floor: Floor, staffing: Staffing, tally: Record) -> None:
    """Put the units back. The caller restores the tally."""
    for i in range(tally.edits - 1, -1, -1):
        area, t, before = staffing.edits[i, 0], staffing.edits[i, 1], staffing.edits[i, 2]
        staffing.on_floor[t] += floor.crew[area] * (before - staffing.units[area, t])
        staffing.units[area, t] = before


@step
def add_units(
    floor: Floor,
    staffing: Staffing,
    weights: Record,
    tally: Record,
    area: int,
    start: int,
    end: int,
    more: int,
) -> None:
    """Add units over a span, or remove them, as far as each period's limits allow."""
    for t in range(max(0, start), min(end, staffing.units.shape[1])):
        old = staffing.units[area, t]
        new = min(floor.high[area, t], max(floor.low[area, t], old + more))
        if new != old:
            edit = tally.edits
            staffing.edits[edit, 0], staffing.edits[edit, 1], staffing.edits[edit, 2] = area, t, old
            tally.edits += 1
            set_units(floor, staffing, weights, tally, area, t, new)


@step
def first_staffed(staffing: Staffing, area: int) -> int:
    """Well past the end of the day, if the area never works."""
    for t in range(staffing.units.shape[1]):
        if staffing.units[area, t]:
            return t
    return int(staffing.units.shape[1] + 2)


@step
def last_staffed(staffing: Staffing, area: int) -> int:
    """Well before the start of the day, if the area never works."""
    for t in range(staffing.units.shape[1] - 1, -1, -1):
        if staffing.units[area, t]:
            return t
    return -3


@step
def keeps_tethers(floor: Floor, staffing: Staffing, tally: Record) -> bool:
    checked = -1
    for i in range(tally.edits):
        area = staffing.edits[i, 0]
        if area != checked and floor.tethered[area]:
            checked = area
            for k in range(len(floor.tethers)):
                first, then = floor.tethers[k, 0], floor.tethers[k, 1]
                if (
                    area in (first, then)
                    and first_staffed(staffing, then) - last_staffed(staffing, first) < 2
                ):
                    return False
    return True
