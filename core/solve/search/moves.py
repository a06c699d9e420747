"""Propose a move: a few spans over which units are added or removed."""

import numpy as np

from ..jit import step
from .edits import first_staffed, last_staffed
from .state import UNLIMITED, Floor, Queues, Record, Staffing


@step
def chance(tally: Record) -> float:
    """Uniform in [0, 1), by xorshift. The state is ours, so threads do not share it."""
    x = tally.random
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    tally.random = x
    return float(np.int64(x >> np.uint64(11))) * 2.0**-53


@step
def below(tally: Record, count: int) -> int:
    return int(chance(tally) * count)


@step
def propose(floor: Floor, staffing: Staffing, queues: Queues, weights: Record, tally: Record) -> None:
    """Leave a move in `staffing.move`, or none if the draw was unlucky."""
    tally.spans = 0
    area = _pick_area(floor, queues, tally)
    t = staffing.focus[below(tally, len(staffing.focus))]
    if floor.tethered[area] and chance(tally) < 0.03:
        _move_cut_over(floor, staffing, tally)
        return
    sign = 1 if chance(tally) < 0.4 else -1
    if not _can(floor, staffing, area, t, sign):
        return
    stepwise = chance(tally) < weights.stepwise
    start, end = _pick_span(floor, staffing, tally, area, t, sign, stepwise)
    _span(staffing, tally, area, start, end, sign)
    kind = chance(tally)
    if kind < 0.12:
        return
    other_start = other_end = 0
    if kind < 0.75:  # the work goes to another time
        other_start, other_end = _pick_other_time(floor, staffing, tally, area, start, end, -sign, stepwise)
        if other_start == other_end:
            tally.spans = 0
            return
        _span(staffing, tally, area, other_start, other_end, -sign)
    if kind > 0.4:  # another area takes the workers, or gives them
        _trade(floor, staffing, tally, area, start, end, other_start, other_end, sign, stepwise)


@step
def _span(staffing: Staffing, tally: Record, area: int, start: int, end: int, more: int) -> None:
    move, i = staffing.move, tally.spans
    move[i, 0], move[i, 1], move[i, 2], move[i, 3] = area, start, end, more
    tally.spans += 1


@step
def _can(floor: Floor, staffing: Staffing, area: int, t: int, sign: int) -> bool:
    if not 0 <= t < staffing.units.shape[1]:
        return False
    return bool(floor.low[area, t] <= staffing.units[area, t] + sign <= floor.high[area, t])


@step
def _pick_area(floor: Floor, queues: Queues, tally: Record) -> int:
    """Any area, but more often one that is late, or near one."""
    if tally.late_areas and chance(tally) < 0.2:
        area = queues.late_list[below(tally, tally.late_areas)]
        while chance(tally) < 0.5:
            area = _neighbour(floor, tally, area)
        return int(area)
    return int(floor.free_areas[below(tally, len(floor.free_areas))])


@step
def _neighbour(floor: Floor, tally: Record, area: int) -> int:
    first, last = floor.neighbours_from[area], floor.neighbours_from[area + 1]
    return int(floor.neighbours[first + below(tally, last - first)]) if last > first else area


@step
def _layer(floor: Floor, staffing: Staffing, area: int, t: int, sign: int, flat: bool) -> tuple[int, int]:
    """The run around t at t's level; unless `flat`, the hills (or hollows) on it as well."""
    units, level = staffing.units, staffing.units[area, t]
    start, end = t, t + 1
    for direction in (-1, 1):
        edge = t + direction
        while _can(floor, staffing, area, edge, sign):
            beyond = (level - units[area, edge]) * sign
            if beyond < 0 or (flat and beyond > 0):
                break
            start, end = min(start, edge), max(end, edge + 1)
            edge += direction
    return start, end


@step
def _pick_span(
    floor: Floor, staffing: Staffing, tally: Record, area: int, t: int, sign: int, stepwise: bool
) -> tuple[int, int]:
    if not stepwise:
        end = t + 1
        while chance(tally) < 0.25 and _can(floor, staffing, area, end, sign):
            end += 1
        return t, end
    start, end = _layer(floor, staffing, area, t, sign, chance(tally) < 0.6)
    kind = chance(tally)
    if kind < 0.3:
        return start, end
    length = 1 + int((end - start) * chance(tally) ** 3)
    return (start, start + length) if kind < 0.65 else (end - length, end)


@step
def _pick_other_time(
    floor: Floor,
    staffing: Staffing,
    tally: Record,
    area: int,
    start: int,
    end: int,
    sign: int,
    stepwise: bool,
) -> tuple[int, int]:
    """A span of the same length, usually nearby."""
    distance = int(staffing.units.shape[1] * 0.6 * chance(tally) ** 2)
    t = end + distance if chance(tally) < 0.5 else start - 1 - distance
    if not _can(floor, staffing, area, t, sign):
        return 0, 0
    if stepwise:
        low, high = _layer(floor, staffing, area, t, sign, True)
        kind = chance(tally)
        if kind < 0.1:
            return low, high
        t = low if kind < 0.55 else high - (end - start)
    return t, t + end - start


@step
def _trade(
    floor: Floor, staffing: Staffing, tally: Record, area: int, start: int, end: int,
    other_start: int, other_end: int, sign: int, stepwise: bool,
) -> None:  # fmt: skip
    """Other areas do the opposite, until about as many workers have moved the other way."""
    owed = floor.crew[area]
    for _ in range(8):
        other = floor.free_areas[below(tally, len(floor.free_areas))]
        if chance(tally) < 0.2:
            other = _neighbour(floor, tally, area)
        if other == area or not _can(floor, staffing, other, start, -sign):
            continue
        if other_start < other_end and not _can(floor, staffing, other, other_start, sign):
            continue
        if stepwise and other_start == other_end and chance(tally) < 0.5:
            start, end = _layer(floor, staffing, other, start, -sign, False)
        units = 1 + below(tally, max(1, owed // floor.crew[other]))
        _span(staffing, tally, other, start, end, -sign * units)
        _span(staffing, tally, other, other_start, other_end, sign * units)
        owed -= units * floor.crew[other]
        if owed <= 0 or tally.spans + 2 > len(staffing.move):
            return


@step
def _move_cut_over(floor: Floor, staffing: Staffing, tally: Record) -> None:
    """One side of a tether works on at its present level, and the other gives way."""
    k = below(tally, len(floor.tethers))
    first, then = floor.tethers[k, 0], floor.tethers[k, 1]
    finish, begin = last_staffed(staffing, first), first_staffed(staffing, then)
    periods = staffing.units.shape[1]
    if finish < 0 or begin >= periods:
        return
    length = 1 + int(periods / 4 * chance(tally) ** 3)
    if chance(tally) < 0.5:
        _span(staffing, tally, first, finish + 1, finish + 1 + length, staffing.units[first, finish])
        _span(staffing, tally, then, begin, finish + 2 + length, -UNLIMITED)
        loser, t = then, min(periods - 1, finish + 2 + length)
    else:
        _span(staffing, tally, then, begin - length, begin, staffing.units[then, begin])
        _span(staffing, tally, first, begin - length - 1, finish + 1, -UNLIMITED)
        loser, t = first, max(0, begin - length - 2)
    if chance(tally) < 0.5:  # it makes up for the lost time
        reach = length if chance(tally) < 0.5 else periods
        _span(
            staffing,
            tally,
            loser,
            t if loser == then else t + 1 - reach,
            t + reach if loser == then else t + 1,
            1,
        )
