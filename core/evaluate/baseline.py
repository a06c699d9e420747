"""The staffings that are given: the UKMC baseline, and the centre's own plan."""

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.centre import OwnPlan
from ..domain.clock import MINUTES_A_DAY, minutes_to_start
from ..domain.day import Day
from ..domain.staffing import breaks_tether
from ..model.network import Network
from ..model.simulation import in_proportion, simulate

_SLIVER_UNITS = 1e-6  # less than this of a unit's work is done without another unit


def baseline_units(network: Network) -> Ints:
    """Staff each area for all that waits there, as far as its limit and its tethers allow.

    This is our reading of the four steps in the paper's appendix A.2.
    """
    day, streams = network.day, network.unmerged
    arrivals = np.zeros_like(streams.arrivals)
    for place, items in day.arrivals.items():
        arrivals[streams.queue_of[place]] = _spread(day, items)
    limits, units = day.max_units.copy(), np.zeros_like(day.max_units)

    def serve(t: int, waiting: Floats) -> Floats:
        needed = np.bincount(streams.area, waiting, len(day.areas)) / day.items_per_unit_period
        units[:, t] = np.clip(np.ceil(needed - _SLIVER_UNITS), 0, limits[:, t])
        sliver = _SLIVER_UNITS * day.items_per_unit_period * (units[:, t] < limits[:, t])
        return in_proportion(waiting, streams.area, day.capacity_in(t, units) + sliver)

    while True:
        simulate(streams.with_arrivals(arrivals), serve)
        early = [(first, then) for first, then in day.tethers if breaks_tether(units[first], units[then])]
        if not early:
            return units
        for first, then in early:
            limits[then, : np.flatnonzero(units[first])[-1] + 2] = 0


def _spread(day: Day, items: Floats) -> Floats:
    """Smooth one stream's deliveries at one area, each until the next (step 1)."""
    spread = np.zeros_like(items)
    starts = np.flatnonzero(items[: day.periods]).tolist()
    if not starts:
        return spread
    if len(starts) > 1:
        last_end = min(day.periods, 2 * starts[-1] - starts[-2])
    else:
        last_end = next(shift.end for shift in day.shifts if shift.end > starts[0])
    for start, end in zip(starts, [*starts[1:], last_end], strict=True):
        spread[start:end] += items[start] / (end - start)
    return spread


def own_units(day: Day, own: OwnPlan) -> Ints:
    """Each period takes the highest count among the columns that overlap it.

    A column lasts until the next. The last is as long as the one before it, and a sole
    column lasts all day.
    """
    starts = [minutes_to_start(day.grid.start, time) for time in own.starts]
    order = sorted(starts)
    last_end = 2 * order[-1] - order[-2] if len(order) > 1 else MINUTES_A_DAY
    ends = dict(zip(order, [*order[1:], last_end], strict=True))
    units, minutes = np.zeros_like(day.max_units), day.grid.period_minutes
    for name, counts in own.workers:
        area = day.areas.index(name)
        for start, workers in zip(starts, counts, strict=True):
            span = units[area, start // minutes : -(-ends[start] // minutes)]
            np.maximum(span, workers // day.crew[area], out=span)
    return units
