"""The trade-off between workers and changes, and its knee."""

from collections.abc import Sequence

import numpy as np

from ..domain.plan import Approach, Objective
from ..solve.pool import Caps, Pool
from .session import Session, Wish

WORKERS, CHANGES = Objective.WORKERS, Objective.CHANGES
Point = tuple[float, float]  # workers, changes
_RUNGS = 9  # plans between the two ends


def explore(session: Session, whole: bool, ends_matter: bool) -> None:
    """Find both ends, then the plans between: `whole` all along, or else about the knee."""
    pool = session.pool
    session.prepare([CHANGES, WORKERS])
    with session.within(0.72 if ends_matter else 0.5):
        session.work_on(WORKERS, {}, 0.36)
        session.work_on(CHANGES, {}, 0.35)
        session.work_on(WORKERS, {CHANGES: pool.best([CHANGES]).figures[CHANGES]}, 0.45)
        session.work_on(CHANGES, {WORKERS: pool.best([WORKERS]).figures[WORKERS]}, 1)
    ladder = _ladder(_points(pool, {}))[1:-1]
    with session.within(1 if whole else 0.6):
        caps = ladder if whole or len(ladder) < 6 else ladder[-5:-1]
        for i, cap in enumerate(caps):
            session.work_on(CHANGES, {WORKERS: cap}, 1 / (len(caps) - i))
    if not whole:
        session.work_on(CHANGES, {WORKERS: knee(_points(pool, {}))[0]}, 1)


def wishes(approach: Approach, pool: Pool, caps: Caps) -> list[Wish]:
    """The knee for Balanced. For the trade-off, a spread of plans that none beats on both figures."""
    points = _points(pool, caps)
    if approach is Approach.TRADEOFF:
        points = sorted({max(point for point in points if point[0] <= cap) for cap in _ladder(points)})
    bend = knee(points)
    if approach is Approach.BALANCED:
        return [Wish(approach, (CHANGES, WORKERS), {WORKERS: bend[0]})]
    return [Wish(approach, (CHANGES, WORKERS), {WORKERS: p[0]}, {"knee": p == bend}) for p in points]


def knee(points: Sequence[Point]) -> Point:
    """The point nearest the ideal of fewest workers and fewest changes at once.

    Each figure is measured by the share of it that could be saved, scaled from 0 at its own
    end of the curve to 1 at the other. A least that is near zero is taken as a tenth of the most.
    """
    figures = np.array(points, dtype=float)
    least = np.maximum(figures.min(axis=0), np.minimum(figures.max(axis=0) / 10, figures.mean(axis=0) / 4))
    savable = np.maximum(0, 1 - least / np.maximum(figures, 1e-9))
    scaled = savable / np.maximum(savable.max(axis=0), 1e-9)
    return points[int((scaled**2).sum(axis=1).argmin())]


def _points(pool: Pool, caps: Caps) -> list[Point]:
    """The frontier within the caps, or else the plan nearest to them."""
    within = [c for c in pool.frontier() if c.within(caps)] or [pool.best([CHANGES, WORKERS], caps)]
    return [(c.figures[WORKERS], c.figures[CHANGES]) for c in within]


def _ladder(points: Sequence[Point]) -> list[float]:
    """Caps on workers from one end to the other, closest where the curve is steepest."""
    fewest, most = points[0][0], points[-1][0]
    if most - fewest <= _RUNGS + 1:
        return list(range(int(fewest), int(most) + 1))
    first = (most - fewest) / 9
    return sorted(
        {round(fewest - first + step) for step in np.geomspace(first, most - fewest + first, _RUNGS + 2)}
    )
