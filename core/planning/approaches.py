"""Optimise one day by each of the approaches asked for."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..domain.plan import ALWAYS_SCORED, OBJECTIVE_ORDER, Plan
from ..model.situation import Situation
from ..solve.pool import Pool
from . import caps, curve, schedules
from .control import Control
from .given import GivenPlans
from .goals import Goal
from .request import Request
from .session import Session


def plan_approaches(
    now: Situation,
    request: Request,
    control: Control,
    given: GivenPlans,
    time_to_leave: Callable[[Pool], float] = lambda _: 0,
) -> tuple[Plan, ...]:
    request = replace(request, caps=caps.for_the_solver(request.caps, now.day))
    if not request.approaches:
        return tuple(given.scored())

    def goals(pool: Pool) -> list[Goal]:
        most, found = caps.resolve(request.caps, pool), []
        for approach in request.approaches:
            order = OBJECTIVE_ORDER.get(approach)
            found += [Goal(approach, order, most)] if order else curve.goals(approach, pool, most)
        return found

    starts = [plan for plan in control.starts if plan.approach not in ALWAYS_SCORED]
    session = Session(now, replace(control, seed=request.seed, starts=starts), goals, given, time_to_leave)
    if delay := caps.on_delay(request.caps):
        session.pool.allowed_delay = partial(delay.most, whole=False)
    session.begin()
    session.run(schedules.for_request(request, goals, session.pool))
    return tuple(caps.with_verdict(plan, request.caps, session.pool) for plan in session.plans())
