"""Change units cell by cell, keeping the staffing's cost up to date, and undo the change."""

from ..jit import step, unsigned
from .state import Limits, Record, Staffing


@step
def set_units(
    limits: Limits, staffing: Staffing, weights: Record, tally: Record, area: int, t: int, new: int
) -> None:
    units, crew = staffing.units, limits.crew[area]
    old = units[area, t]
    for k in range(len(limits.distances)):
        term, further = limits.distances[k], 0
        if term.has_reference:
            further = abs(new - limits.references[k, area, t]) - abs(old - limits.references[k, area, t])
        else:
            if t > 0:
                further += abs(new - units[area, t - 1]) - abs(old - units[area, t - 1])
            if t + 1 < units.shape[1]:
                further += abs(new - units[area, t + 1]) - abs(old - units[area, t + 1])
        tally.figures[unsigned(term.objective)] += crew * further
        tally.cost += crew * further * weights.price[unsigned(term.objective)]
    more = crew * (new - old)
    units[area, t] = new
    tally.cost += weights.per_worker_period * more
    tally.cost += take_room(staffing, tally, limits.area_bits[area], t, more, True)


@step
def take_room(staffing: Staffing, tally: Record, bits: int, period: int, more: int, really: bool) -> float:
    """What it costs to have `more` workers, or that many fewer people, in the rows with any of the `bits`."""
    cost, t = 0.0, unsigned(period)
    for row in range(unsigned(staffing.rows.shape[1])):
        if staffing.rows[t, row] & bits:
            spare = staffing.spare[t, row]
            extra = max(0, more - spare) - max(0, -spare)
            cost += staffing.over_price[t, row] * extra
            if really:
                staffing.spare[t, row] = spare - more
                tally.over += extra
    return cost


@step
def undo(limits: Limits, staffing: Staffing, tally: Record) -> None:
    """Put the units back. The caller restores the tally."""
    for i in range(tally.edits - 1, -1, -1):
        edit = staffing.edits[i]
        more = limits.crew[edit.area] * (edit.before - staffing.units[edit.area, edit.period])
        t, bits = unsigned(edit.period), limits.area_bits[edit.area]
        for row in range(unsigned(staffing.rows.shape[1])):
            if staffing.rows[t, row] & bits:
                staffing.spare[t, row] -= more
        staffing.units[edit.area, edit.period] = edit.before


@step
def add_units(limits: Limits, staffing: Staffing, weights: Record, tally: Record, span: Record) -> None:
    """Add units over a span, or remove them, as far as each period's limits allow."""
    area = span.area
    for t in range(max(0, span.start), min(span.end, staffing.units.shape[1])):
        old = staffing.units[area, t]
        new = min(limits.high[area, t], max(limits.low[area, t], old + span.more))
        if new != old:
            edit = staffing.edits[tally.edits]
            edit.area, edit.period, edit.before = area, t, old
            tally.edits += 1
            set_units(limits, staffing, weights, tally, area, t, new)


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
def keeps_tethers(limits: Limits, staffing: Staffing, tally: Record) -> bool:
    checked = -1
    for i in range(tally.edits):
        area = staffing.edits[i].area
        if area != checked and limits.tethered[area]:
            checked = area
            for k in range(len(limits.tethers)):
                first, then = limits.tethers[k].first, limits.tethers[k].then
                if (
                    area in (first, then)
                    and first_staffed(staffing, then) - last_staffed(staffing, first) < 2
                ):
                    return False
    return True
