"""The fewest changes that one area needs if it is planned alone."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from ...domain.arrays import Floats, Ints
from ..jit import kernel
from .workload import Workload

_MOST_UNITS = 200  # past this the table is large, and whole units hardly matter


def fewest_changes(load: Workload, area: int, opens: int = 0, closes: int | None = None) -> float:
    """In workers, with the area shut outside opens to closes - 1. Infinite if it cannot cope."""
    day = load.network.day
    high = np.zeros(day.periods, dtype=np.int64)
    high[opens:closes] = load.max_units[area, opens:closes]
    low, top = np.ascontiguousarray(day.min_units[area]), int(high.max())
    if top > _MOST_UNITS:
        return 0.0
    most_steps = int(np.abs(np.diff(high)).sum())  # staffing in full takes this many
    table = np.empty((top + 1, min(most_steps, 8 * top) + 2))
    rate = float(day.items_per_unit_period[area])
    steps = _fewest_steps(low, high, rate, load.at_hand[area], load.least_done[area], table)
    return math.inf if steps < 0 else float(steps * day.crew[area])


def changes_by_cut_over(load: Workload, first: int, then: int) -> Floats:
    """The pair's fewest changes for each cut-over from -1 to the number of periods."""
    periods = load.network.day.periods
    until = _monotone(cache(lambda k: fewest_changes(load, first, closes=max(0, k))), periods)
    after = _monotone(cache(lambda k: fewest_changes(load, then, opens=k + 1)), periods)
    return until + after


def _monotone(value_at: Callable[[int], float], periods: int) -> Floats:
    """Tabulate a monotone step function by bisection."""
    values, spans = np.zeros(periods + 2), [(-1, periods)]
    while spans:
        low, high = spans.pop()
        if value_at(low) == value_at(high) or high - low == 1:
            values[low + 1 : high + 1], values[high + 1] = value_at(low), value_at(high)
        else:
            spans += [(low, (low + high) // 2), ((low + high) // 2, high)]
    return values


@kernel
def _fewest_steps(
    low: Ints, high: Ints, rate: float, at_hand: Floats, least_done: Floats, done: Floats
) -> int:
    """Dynamic programming. `done[units, steps]` is the most that can have been processed.

    The last column stands for that many steps or more. Returns -1 if nothing is feasible.
    """
    levels, last = done.shape[0], done.shape[1] - 1
    for units in range(levels):
        for steps in range(last + 1):
            done[units, steps] = 0.0
    for t in range(len(high)):
        for sweep in range(2 * levels - 2):
            units = sweep + 1 if sweep < levels - 1 else 2 * levels - 3 - sweep
            source = units - 1 if sweep < levels - 1 else units + 1
            for steps in range(last + 1):
                to = min(last, steps + 1)
                done[units, to] = max(done[units, to], done[source, steps])
        for units in range(levels):
            for steps in range(last + 1):
                items = min(at_hand[t], done[units, steps] + rate * units)
                allowed = low[t] <= units <= high[t] and items >= least_done[t + 1]
                done[units, steps] = items if allowed else -np.inf
    for steps in range(last + 1):
        for units in range(levels):
            if done[units, steps] >= 0:
                return steps
    return -1
