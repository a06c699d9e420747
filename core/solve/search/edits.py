"""Change units cell by cell, keeping the staffing's cost up to date, and undo the change."""

from ..jit import step, unsigned
from .state import Record, Rules, Staffing


@step
def set_units(
    rules: Rules, staffing: Staffing, weights: Record, tally: Record, area: int, t: int, new: int
) -> None:
    units, crew = staffing.units, rules.crew[area]
    old = units[area, t]
    changes = 0
    if t > 0:
        changes += abs(new - units[area, t - 1]) - abs(old - units[area, t - 1])
    if t + 1 < units.shape[1]:
        changes += abs(new - units[area, t + 1]) - abs(old - units[area, t + 1])
    departure = abs(new - rules.reference[area, t]) - abs(old - rules.reference[area, t])
    more = crew * (new - old)
    units[area, t] = new
    staffing.on_floor[t] += more
    tally.changes += crew * changes
    tally.departure += crew * departure
    tally.cost += crew * (weights.per_change * changes + weights.per_departure * departure)
    tally.cost += weights.per_worker_period * more
    for i in range(unsigned(rules.area_rows_from[area]), unsigned(rules.area_rows_from[area + 1])):
        row = unsigned(rules.area_rows[i])
        spare = staffing.spare[row, unsigned(t)]
        extra = max(0, more - spare) - max(0, -spare)
        staffing.spare[row, unsigned(t)] = spare - more
        tally.over += extra
        tally.cost += staffing.over_price[row, unsigned(t)] * extra


@step
def undo(rules: Rules, staffing: Staffing, tally: Record) -> None:
    """Put the units back. The caller restores the tally."""
    for i in range(tally.edits - 1, -1, -1):
        edit = staffing.edits[i]
        more = rules.crew[edit.area] * (edit.before - staffing.units[edit.area, edit.period])
        staffing.on_floor[edit.period] += more
        for k in range(
            unsigned(rules.area_rows_from[edit.area]), unsigned(rules.area_rows_from[edit.area + 1])
        ):
            staffing.spare[unsigned(rules.area_rows[k]), unsigned(edit.period)] -= more
        staffing.units[edit.area, edit.period] = edit.before


@step
def add_units(rules: Rules, staffing: Staffing, weights: Record, tally: Record, span: Record) -> None:
    """Add units over a span, or remove them, as far as each period's limits allow."""
    area = span.area
    for t in range(max(0, span.start), min(span.end, staffing.units.shape[1])):
        old = staffing.units[area, t]
        new = min(rules.high[area, t], max(rules.low[area, t], old + span.more))
        if new != old:
            edit = staffing.edits[tally.edits]
            edit.area, edit.period, edit.before = area, t, old
            tally.edits += 1
            set_units(rules, staffing, weights, tally, area, t, new)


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
def keeps_tethers(rules: Rules, staffing: Staffing, tally: Record) -> bool:
    checked = -1
    for i in range(tally.edits):
        area = staffing.edits[i].area
        if area != checked and rules.tethered[area]:
            checked = area
            for k in range(len(rules.tethers)):
                first, then = rules.tethers[k].first, rules.tethers[k].then
                if (
                    area in (first, then)
                    and first_staffed(staffing, then) - last_staffed(staffing, first) < 2
                ):
                    return False
    return True
