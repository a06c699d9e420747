"""Decide which of a shift's workers fills each place.

All who can stay where they are do so. A first pass through the shift fills the other places, with
those who know the area or have moved least. It cannot see ahead, so further passes cut everyone's
line at each period and join the halves up again in the best way. Each step is an assignment problem.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..domain.arrays import Flags, Floats, Ints
from .assigning import FORBIDDEN, NO_PLACE, assign, batches

IDLE = NO_PLACE
_NEW_AREA = 6.0
_PASSES = 4


def place_workers(needed: Ints, so_far: Ints) -> Ints:
    """From workers by [area, period] to the area, or IDLE, by [worker, period].

    `so_far` has a row for each worker, with their places in the periods that are settled.
    """
    places = _first_pass(needed, so_far)
    changing = np.flatnonzero(np.diff(needed).any(axis=0)) + 1
    changing = changing[changing > so_far.shape[1]]
    for _ in range(_PASSES):
        changing = changing[::-1]
        for t in changing:
            _rejoin(places, int(t), needed[:, t] < needed[:, t - 1])
    return places


def _first_pass(needed: Ints, so_far: Ints) -> Ints:
    (areas, periods), (people, settled) = needed.shape, so_far.shape
    places = np.full((people, periods), IDLE)
    places[:, :settled] = so_far
    last, moves, visited = summed_up(places, areas)
    at, knows = places[:, max(0, settled - 1)].copy(), visited > 0
    for t in range(settled, periods):
        there = np.bincount(at[at != IDLE], minlength=areas)
        shrinking = needed[:, t] < there
        free = np.flatnonzero((at == IDLE) | shrinking[at])
        vacancies = np.where(shrinking, needed[:, t], needed[:, t] - there)
        is_move, is_new = last[free, np.newaxis] != np.arange(areas), ~knows[free]
        known = knows[free].sum(axis=1, keepdims=True)
        cost = is_move * (1 + moves[free, np.newaxis]) ** 2 + is_new * _NEW_AREA * known
        at[free] = assign(_barred(at[free], np.arange(areas), shrinking), cost, vacancies)
        workers = free[at[free] != IDLE]
        to = at[workers]
        moves[workers] += (last[workers] != to) & (last[workers] != IDLE)
        last[workers], knows[workers, to] = to, True
        places[:, t] = at
    return places


def _rejoin(places: Ints, t: int, shrinking: Flags) -> None:
    """Swap what is left of the shift from `t` among those who are free to move then."""
    at = places[:, t - 1]
    for free in batches(np.flatnonzero((at == IDLE) | shrinking[at])):
        after = places[free, t:]
        cost = joining_cost(places[free], t, len(shrinking)) + _barred(at[free], after[:, 0], shrinking)
        places[free, t:] = after[linear_sum_assignment(cost)[1]]


def joining_cost(lines: Ints, t: int, count: int) -> Floats:
    """Of each line before `t` with each line after, among `count` areas. Squares share moves fairly."""
    last, moves_before, areas_before = summed_up(lines[:, :t], count)
    first, moves_after, areas_after = summed_up(lines[:, t:][:, ::-1], count)
    is_move = (last[:, np.newaxis] != first) & (last[:, np.newaxis] != IDLE) & (first != IDLE)
    moves = moves_before[:, np.newaxis] + is_move + moves_after
    areas = areas_before.sum(axis=1, keepdims=True) + areas_after.sum(axis=1) - areas_before @ areas_after.T
    return moves**2 + areas**2


def _barred(at: Ints, slots: Ints, shrinking: Flags) -> Floats:
    """In a shrinking area every place is open again, but only to those who stand there."""
    barred: Floats = FORBIDDEN * ((slots != IDLE) & shrinking[slots] & (at[:, np.newaxis] != slots))
    return barred


def summed_up(lines: Ints, areas: int) -> tuple[Ints, Ints, Floats]:
    """Each line's last area, its moves, and a 1 for every area in it. Standing by is no move."""
    rows = np.arange(len(lines))[:, np.newaxis]
    latest = lines[rows, np.maximum.accumulate((lines != IDLE) * np.arange(lines.shape[1]), axis=1)]
    moves = ((latest[:, 1:] != latest[:, :-1]) & (latest[:, :-1] != IDLE)).sum(axis=1)
    visited = np.zeros((len(lines), areas + 1))
    visited[rows, lines] = 1
    return latest[:, -1], moves, visited[:, :areas]
