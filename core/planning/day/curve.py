"""The trade-off between workers and changes, and its knee."""

import math
from collections.abc import Sequence

import numpy as np

from ...domain.plan import CHANGES, COST, Approach, Caps, on_risk
from ...solve.pool import Pool
from .goals import Goal

Point = tuple[float, float]  # cost (or workers), changes
BETWEEN, NEAR_THE_KNEE = 9, 2  # plans between the two ends: for the whole curve, and for Balanced
_TOWARDS_THE_STEADIEST = 0.3  # about how far the knee is along the curve's costs, on a logarithmic scale


def caps_between_ends(pool: Pool) -> list[float]:
    return _ladder(_points(pool, {}))[1:-1]


def caps_near_knee(pool: Pool) -> list[float]:
    """The ladder is closest at its foot, so the knee lies among its higher caps."""
    caps = caps_between_ends(pool)
    return caps[-3 - NEAR_THE_KNEE : -3] if len(caps) > 5 else caps[-NEAR_THE_KNEE:]


def near_the_knee(pool: Pool, caps: Caps) -> Caps:
    """Caps to search within, where there is time for only one plan between the two ends."""
    leanest = pool.least(COST, caps)
    cost = round(leanest * _dearness_of_the_steadiest(pool) ** _TOWARDS_THE_STEADIEST, 2)
    return {**_apart_from_the_curve(caps), COST: min(cost, caps.get(COST, math.inf))}


def goals(approach: Approach, pool: Pool, caps: Caps) -> list[Goal]:
    """The knee for Balanced. For the trade-off, a spread of plans that none beats on both figures."""
    points = _points(pool, caps)
    if approach is Approach.TRADEOFF:
        points = sorted({max(point for point in points if point[0] <= cap) for cap in _ladder(points)})
    # A protected run has no time to find its steadiest plan, so the forecast's shows where that would be.
    far_end = points[0][0] * _dearness_of_the_steadiest(pool), pool.least(CHANGES)
    bend, others = knee(points, [far_end] if on_risk(caps) else []), _apart_from_the_curve(caps)
    if approach is Approach.BALANCED:
        return [Goal(approach, (CHANGES, COST), {**others, COST: bend[0]})]
    return [Goal(approach, (CHANGES, COST), {**others, COST: p[0]}, p == bend) for p in points]


def knee(points: Sequence[Point], unfound: Sequence[Point] = ()) -> Point:
    """The point nearest the ideal of fewest workers and fewest changes at once.

    Each figure is measured by the share of it that could be saved, scaled from 0 at its own
    end of the curve to 1 at the other. A least that is near zero is taken as a tenth of the most.
    The curve goes on to any points that are `unfound`, but those cannot be chosen.
    """
    figures = np.array([*points, *unfound], dtype=float)
    least = np.maximum(figures.min(axis=0), np.minimum(figures.max(axis=0) / 10, figures.mean(axis=0) / 4))
    savable = np.maximum(0, 1 - least / np.maximum(figures, 1e-9))
    scaled = savable / np.maximum(savable.max(axis=0), 1e-9)
    return points[int((scaled[: len(points)] ** 2).sum(axis=1).argmin())]


def _points(pool: Pool, caps: Caps) -> list[Point]:
    """The frontier within the caps, or else the plan nearest to them."""
    within = pool.frontier(caps) or [pool.best([CHANGES, COST], caps)]
    return [(c.figures[COST], c.figures[CHANGES]) for c in within]


def _dearness_of_the_steadiest(pool: Pool) -> float:
    """Its cost, against the least."""
    return max(1, pool.best([CHANGES, COST]).figures[COST] / max(1e-9, pool.least(COST)))


def _apart_from_the_curve(caps: Caps) -> Caps:
    return {objective: most for objective, most in caps.items() if objective not in (COST, CHANGES)}


def _ladder(points: Sequence[Point]) -> list[float]:
    """Caps on cost from one end to the other, closest where the curve is steepest."""
    fewest, most = points[0][0], points[-1][0]
    if most - fewest <= BETWEEN + 1:
        return sorted({fewest, *range(math.ceil(fewest), math.ceil(most)), most})
    first = (most - fewest) / BETWEEN
    steps = np.geomspace(first, most - fewest + first, BETWEEN + 2)[1:-1]
    return sorted({fewest, *(round(fewest - first + step) for step in steps), most})
