"""Cuts that tie a tethered pair's work and steps to the cut-over.

The relaxation can blend several cut-overs. With only eq. 8 and 9 a blend costs nothing, because
unit limits are far above what is used. These rows make each cut-over in it pay its share.
"""

from collections.abc import Iterator

import numpy as np

from ...domain.arrays import Floats, Ints
from ...model.program import Program
from .workload import Workload

Cut = tuple[Ints, Floats, float]  # columns, coefficients, least value
_MOST_MOMENTS = 12  # each row is long, so only some periods get one


def tether_cuts(program: Program, load: Workload, tether: int) -> Iterator[Cut]:
    """By each moment, Then has worked only if First has finished, and First has then done all."""
    first, then = program.day.tethers[tether]
    network, finished = program.network, program.columns["finished"][tether]
    scale, volume = program.items_per_flow_unit, network.by_area @ network.volume
    for t in _moments(load, first, then):
        early = program.columns["processed"][network.queues_at(then), : t + 1].ravel()
        most_early = load.most_done[then, t + 1] / scale
        yield np.append(early, finished[t - 1]), np.append(-np.ones(len(early)), most_early), 0.0
        late = program.columns["processed"][network.queues_at(first), t:].ravel()
        most = max(0.0, volume[first] - load.least_done[first, t]) / scale
        yield np.append(late, finished[t]), np.append(-np.ones(len(late)), -most), -most


def step_cuts(program: Program, load: Workload, tether: int, changes: Floats) -> Iterator[Cut]:
    """The pair has the fewest changes of its cut-over; Then climbs after it, and First drops by it."""
    day, columns = program.day, program.columns
    first, then = day.tethers[tether]
    steps = np.hstack([columns[name][[first, then]] for name in ("changes_above", "changes_below")])
    crews = np.repeat(day.crew[[first, then]], steps.shape[1]).astype(float)
    possible = np.isfinite(changes)
    if not possible.any():
        return
    finished = columns["finished"][tether]
    yield _at_least(steps.ravel(), crews, finished, np.where(possible, changes, changes[possible].max()))
    yield _at_least(steps[:0].ravel(), crews[:0], finished, np.where(possible, 0.0, 1.0))

    cut_over = np.arange(-1, day.periods + 1)
    hours_first = np.append(0, (load.max_units[first] > 0).cumsum())[np.maximum(0, cut_over)]
    hours_then = np.append((load.max_units[then, ::-1] > 0).cumsum()[::-1], [0, 0])[cut_over + 1]
    needed = load.least_done[:, -1] / day.items_per_unit_period
    height_first = np.ceil(needed[first] / np.maximum(1, hours_first) - 1e-6)
    height_then = np.ceil(needed[then] / np.maximum(1, hours_then) - 1e-6)
    for t in _moments(load, first, then):
        rises, falls = columns["changes_above"][then, t + 1 :], columns["changes_below"][first, : t + 1]
        yield _at_least(rises, np.ones(len(rises)), finished, height_then * (cut_over >= t) * possible)
        yield _at_least(falls, np.ones(len(falls)), finished, height_first * (cut_over <= t) * possible)


def _at_least(columns: Ints, weights: Floats, finished: Ints, by_cut_over: Floats) -> Cut:
    """A sum is at least the value for whichever cut-over holds, from -1 to the last."""
    in_order = np.roll(finished, 1)
    return np.append(columns, in_order), np.append(weights, np.diff(by_cut_over)), float(by_cut_over[-1])


def _moments(load: Workload, first: int, then: int) -> list[int]:
    """Periods in which it is open to question which of the two works."""
    starts, ends = np.flatnonzero(load.max_units[then]), np.flatnonzero(load.max_units[first])
    if not (starts.size and ends.size):
        return []
    contested = range(int(starts[0]), int(ends[-1]) + 1)
    return list(contested[:: max(1, -(-len(contested) // _MOST_MOMENTS))])
