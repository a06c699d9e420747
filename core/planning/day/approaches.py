"""Optimise one day by each of the approaches asked for."""

from dataclasses import replace
from functools import partial

from ...domain.plan import ALWAYS_SCORED, OBJECTIVE_ORDER, Plan
from ...model.situation import Situation
from ...solve.pool import Pool
from ..request import Request
from . import caps, curve, schedules
from .assurance import assured, seconds_to_check
from .budget import SHARES, Budget
from .control import Control
from .given import GivenPlans
from .goals import Goal
from .protect import SLOW_TO_BOUND, Protector
from .session import Session


def plan_approaches(
    now: Situation,
    request: Request,
    control: Control,
    given: GivenPlans,
    budget: Budget | None = None,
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
    wanted = request.protection
    protector = Protector(now, request, wanted, control) if wanted else None
    budget = budget or Budget(control.deadline, control.latest)
    if wanted and not control.is_hurried:
        budget.keep_back(lambda _: seconds_to_check(now, request, wanted), SHARES.most_for_the_check)
    if wanted and now.network.arrivals.size > SLOW_TO_BOUND:
        control = replace(control, proving=False)
    session = Session(
        now,
        replace(control, seed=request.seed, starts=starts),
        protector.goals if protector else goals,
        given,
        budget,
        protector.level if protector else None,
    )
    if delay := caps.on_delay(request.caps):
        session.pool.allowed_delay = partial(delay.most, whole=False)
    session.begin()
    pool = session.pool
    if protector:
        session.search(partial(protector.run, session))
    else:
        session.search(lambda: session.run(schedules.for_request(request, goals, pool)))
    plans = tuple(caps.with_verdict(plan, request.caps, pool) for plan in session.plans())
    return assured(now, plans, request, protector, pool) if protector and not control.is_hurried else plans
