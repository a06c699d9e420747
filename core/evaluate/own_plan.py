"""Lay the centre's own plan on the day's grid."""

import numpy as np

from ..domain.arrays import Ints
from ..domain.centre import OwnPlan
from ..domain.clock import MINUTES_A_DAY, minutes_to_start
from ..domain.day import Day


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
