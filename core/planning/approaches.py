"""Optimise one day by each of the approaches asked for."""

from collections.abc import Iterable
from dataclasses import replace

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.plan import OBJECTIVE_ORDER, Approach, Plan
from . import caps, curve
from .control import Control
from .request import Request
from .schedule import work_through
from .session import Session, Wish


def plan_approaches(
    day: Day, request: Request, control: Control, given: dict[Approach, Ints]
) -> tuple[Plan, ...]:
    session = Session(day, replace(control, seed=request.seed), given)
    ordered = [approach for approach in request.approaches if approach in OBJECTIVE_ORDER]

    def wishes(approaches: Iterable[Approach] = request.approaches) -> list[Wish]:
        most = caps.resolve(request.caps, session.pool)
        return [
            wish
            for a in approaches
            for wish in (
                [Wish(a, OBJECTIVE_ORDER[a], most)] if a in ordered else curve.wishes(a, session.pool, most)
            )
        ]

    session.wishes = wishes
    session.begin()
    if request.approaches:
        caps.reach(request, session)
    if len(ordered) < len(request.approaches):
        curve.explore(session, whole=Approach.TRADEOFF in request.approaches, ends_matter=bool(ordered))
    work_through(session, wishes())
    plans = session.finish()
    return tuple(caps.with_verdict(plan, request.caps, session.pool) for plan in plans)
