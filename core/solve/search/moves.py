"""Propose a move: a few spans over which units are added or removed."""

import numpy as np

from ...domain.labour import UNLIMITED
from ..jit import step, unsigned
from ..settings import MOVES
from .edits import first_staffed, last_staffed
from .state import Limits, Queues, Record, Staffing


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
def heads(tally: Record) -> bool:
    return chance(tally) < 0.5


@step
def propose(limits: Limits, staffing: Staffing, queues: Queues, weights: Record, tally: Record) -> None:
    """Leave a move in `staffing.move`, or none if the draw was unlucky."""
    tally.spans = 0
    area = _pick_area(limits, queues, tally)
    t = staffing.focus[below(tally, len(staffing.focus))]
    if limits.tethered[area] and chance(tally) < MOVES.cut_over:
        _move_cut_over(limits, staffing, tally)
        return
    sign = 1 if chance(tally) < MOVES.adding else -1
    if not _can(limits, staffing, area, t, sign):
        return
    stepwise = chance(tally) < weights.stepwise
    if stepwise and chance(tally) < MOVES.rarely:
        _slide(limits, staffing, tally, area, t, sign)
        return
    start, end = _pick_span(limits, staffing, tally, area, t, sign, stepwise)
    _span(staffing, tally, area, start, end, sign)
    if chance(tally) < MOVES.rarely:
        return
    kind = below(tally, 3)  # the work goes to another time, or another area trades workers, or both
    other_start = other_end = 0
    if kind < 2:
        other_start, other_end = _pick_other_time(limits, staffing, tally, area, start, end, -sign, stepwise)
        if other_start == other_end:
            tally.spans = 0
            return
        _span(staffing, tally, area, other_start, other_end, -sign)
    if kind > 0:
        _trade(limits, staffing, tally, area, start, end, other_start, other_end, sign, stepwise)


@step
def _span(staffing: Staffing, tally: Record, area: int, start: int, end: int, more: int) -> None:
    span = staffing.move[tally.spans]
    span.area, span.start, span.end, span.more = area, start, end, more
    tally.spans += 1


@step
def _can(limits: Limits, staffing: Staffing, area: int, t: int, sign: int) -> bool:
    if not 0 <= t < staffing.units.shape[1]:
        return False
    return bool(limits.low[area, t] <= staffing.units[area, t] + sign <= limits.high[area, t])


@step
def _pick_area(limits: Limits, queues: Queues, tally: Record) -> int:
    """Any area, but more often one that is late, or near one."""
    if tally.late_areas and chance(tally) < MOVES.sometimes:
        area = queues.late_list[below(tally, tally.late_areas)] % len(limits.crew)
        while heads(tally):
            area = _neighbour(limits, tally, area)
        return int(area)
    return int(limits.free_areas[below(tally, len(limits.free_areas))])


@step
def _neighbour(limits: Limits, tally: Record, area: int) -> int:
    first, last = limits.neighbours_from[area], limits.neighbours_from[area + 1]
    return int(limits.neighbours[first + below(tally, last - first)]) if last > first else area


@step
def _layer(limits: Limits, staffing: Staffing, area: int, t: int, sign: int, flat: bool) -> tuple[int, int]:
    """The run around t at t's level; unless `flat`, the hills (or hollows) on it as well."""
    units, level = staffing.units, staffing.units[area, t]
    start, end = t, t + 1
    for direction in (-1, 1):
        edge = t + direction
        while _can(limits, staffing, area, edge, sign):
            beyond = (level - units[area, edge]) * sign
            if beyond < 0 or (flat and beyond > 0):
                break
            start, end = min(start, edge), max(end, edge + 1)
            edge += direction
    return start, end


@step
def _pick_span(
    limits: Limits, staffing: Staffing, tally: Record, area: int, t: int, sign: int, stepwise: bool
) -> tuple[int, int]:
    if not stepwise:
        end = t + 1
        while heads(tally) and heads(tally) and _can(limits, staffing, area, end, sign):
            end += 1
        return t, end
    start, end = _layer(limits, staffing, area, t, sign, heads(tally))
    kind = below(tally, 3)  # the whole layer, or else one end of it, which moves a step and adds none
    if kind == 0:
        return start, end
    length = 1 + int((end - start) * chance(tally) ** 3)
    return (start, start + length) if kind == 1 else (end - length, end)


@step
def _slide(limits: Limits, staffing: Staffing, tally: Record, area: int, t: int, sign: int) -> None:
    """A hill, or a hollow, keeps its length and moves a little."""
    start, end = _layer(limits, staffing, area, t, sign, False)
    by = 1 + int((end - start) * chance(tally) ** 3)
    if heads(tally):
        _span(staffing, tally, area, start, start + by, sign)
        _span(staffing, tally, area, end, end + by, -sign)
    else:
        _span(staffing, tally, area, end - by, end, sign)
        _span(staffing, tally, area, start - by, start, -sign)


@step
def _pick_other_time(
    limits: Limits,
    staffing: Staffing,
    tally: Record,
    area: int,
    start: int,
    end: int,
    sign: int,
    stepwise: bool,
) -> tuple[int, int]:
    """A span of the same length, within half a day and usually nearby."""
    distance = int(staffing.units.shape[1] / 2 * chance(tally) ** 2)
    t = end + distance if heads(tally) else start - 1 - distance
    if not _can(limits, staffing, area, t, sign):
        return 0, 0
    if stepwise:
        low, high = _layer(limits, staffing, area, t, sign, True)
        if chance(tally) < MOVES.rarely:
            return low, high
        t = low if heads(tally) else high - (end - start)
    return t, t + end - start


@step
def _trade(
    limits: Limits, staffing: Staffing, tally: Record, area: int, start: int, end: int,
    other_start: int, other_end: int, sign: int, stepwise: bool,
) -> None:  # fmt: skip
    """Other areas do the opposite, until about as many workers have moved the other way."""
    owed = limits.crew[area]
    for _ in range(len(staffing.move)):
        other = limits.free_areas[below(tally, len(limits.free_areas))]
        if chance(tally) < MOVES.sometimes:  # areas that share mail tend to need workers in turn
            other = _neighbour(limits, tally, area)
        if stepwise and chance(tally) > MOVES.sometimes:  # where all are busy, few other trades can be kept
            other = _partner(limits, staffing, tally, area, owed, start, end, other_start, other_end, -sign)
        if other == area or not _can(limits, staffing, other, start, -sign):
            continue
        if other_start < other_end and not _can(limits, staffing, other, other_start, sign):
            continue
        if stepwise and other_start == other_end and heads(tally):
            start, end = _layer(limits, staffing, other, start, -sign, False)
        units = 1 + below(tally, max(1, owed // limits.crew[other]))
        _span(staffing, tally, other, start, end, -sign * units)
        _span(staffing, tally, other, other_start, other_end, sign * units)
        owed -= units * limits.crew[other]
        if owed <= 0 or tally.spans + 2 > len(staffing.move):
            return


@step
def _partner(
    limits: Limits, staffing: Staffing, tally: Record, area: int, owed: int, start: int, end: int,
    other_start: int, other_end: int, sign: int,
) -> int:  # fmt: skip
    """Of some areas drawn at random, the one whose steps best match the spans. Failing that, `area`."""
    best, fewest = area, np.inf
    count = len(limits.free_areas)
    first = below(tally, count)
    for i in range(first, first + min(count, MOVES.partners_seen)):
        other = limits.free_areas[unsigned(i if i < count else i - count)]
        if other == area or limits.crew[other] > owed or not _can(limits, staffing, other, start, sign):
            continue
        steps = _steps_added(staffing, other, start, end, sign)
        if other_start < other_end:
            if not _can(limits, staffing, other, other_start, -sign):
                continue
            steps += _steps_added(staffing, other, other_start, other_end, -sign)
        if steps < fewest:
            best, fewest = other, steps
    return int(best)


@step
def _steps_added(staffing: Staffing, area: int, start: int, end: int, more: int) -> int:
    units, steps = staffing.units[unsigned(area)], 0
    if 0 < start < len(units):
        steps += 1 if (units[unsigned(start)] - units[unsigned(start - 1)]) * more >= 0 else -1
    if 0 < end < len(units):
        steps += 1 if (units[unsigned(end - 1)] - units[unsigned(end)]) * more >= 0 else -1
    return steps


@step
def _move_cut_over(limits: Limits, staffing: Staffing, tally: Record) -> None:
    """One side of a tether works on at its present level, and the other gives way."""
    k = below(tally, len(limits.tethers))
    first, then = limits.tethers[k].first, limits.tethers[k].then
    finish, begin = last_staffed(staffing, first), first_staffed(staffing, then)
    periods = staffing.units.shape[1]
    if finish < 0 or begin >= periods:
        return
    length = 1 + int(periods / 4 * chance(tally) ** 3)
    if heads(tally):
        _span(staffing, tally, first, finish + 1, finish + 1 + length, staffing.units[first, finish])
        _span(staffing, tally, then, begin, finish + 2 + length, -UNLIMITED)
        loser, t = then, min(periods - 1, finish + 2 + length)
    else:
        _span(staffing, tally, then, begin - length, begin, staffing.units[then, begin])
        _span(staffing, tally, first, begin - length - 1, finish + 1, -UNLIMITED)
        loser, t = first, max(0, begin - length - 2)
    if heads(tally):  # it makes up for the lost time
        reach = length if heads(tally) else periods
        start = t if loser == then else t + 1 - reach
        _span(staffing, tally, loser, start, start + reach, 1)
