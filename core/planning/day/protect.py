"""Plan to a service level: the goals of a protected run, and the order of its turns.

Risk is one more figure that the solver can cap or minimise. The plans for the forecast alone come from the
same pool, which is how the price of safety is known.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from ...domain.plan import (
    CHANGES,
    COST,
    EARLY,
    OBJECTIVE_ORDER,
    RISK,
    Approach,
    Caps,
    Objective,
    on_risk,
)
from ...model.sampled_days import sample_days
from ...model.situation import Situation
from ...solve.pool import Pool
from ...solve.protecting import Level
from ...solve.settings import PROTECTING
from ..request import Protection, Request
from . import caps, curve, schedules
from .budget import SHARES
from .control import Control
from .goals import Goal, distinct_stages
from .schedules import Turn
from .session import Session

# Queue-periods. A bound knows nothing of risk, so on a larger day it is not worth the core that it takes.
SLOW_TO_BOUND = 10_000
_SEARCH_STREAM = 1  # of random numbers. The check has another.
_RISK_SLACK = 1.5  # a plan may hold on two points fewer than the safest. The rest is left for fresh days.
_WORTHWHILE_RISK = 1.0


class Protector:
    def __init__(self, now: Situation, request: Request, wanted: Protection, control: Control) -> None:
        self._request, self._wanted, self._is_hurried = request, wanted, control.is_hurried
        in_a_hurry = PROTECTING.days_in_a_hurry // (2 if now.network.arrivals.size > SLOW_TO_BOUND else 1)
        count = wanted.against.days_to_sample(in_a_hurry if control.is_hurried else PROTECTING.days)
        days = sample_days(now, wanted.against, count, (request.seed, _SEARCH_STREAM))
        self.level = Level(wanted.levels, days)
        self._is_beside_others = Approach.PROTECTED in request.approaches
        # Caps on risk follow from the pool, so they are fixed once a search has begun within them.
        self._fixed: dict[tuple[float, float], Caps] = {}  # by the level and the least delay

    def is_protected(self, approach: Approach) -> bool:
        return approach is Approach.PROTECTED or not self._is_beside_others

    def goals(self, pool: Pool) -> list[Goal]:
        """One for each plan to deliver."""
        goals = []
        for approach in self._request.approaches:
            if self.is_protected(approach):
                goals += [self._protected(approach, percent, pool) for percent in self._wanted.levels]
            else:
                goal = self.for_the_forecast(approach, pool)
                goals.append(replace(goal, order=(*goal.order, RISK)))
        return goals

    def for_the_forecast(self, approach: Approach, pool: Pool) -> Goal:
        return _goal(approach, caps.resolve(self._request.caps, pool), pool)

    def run(self, session: Session) -> None:
        """Given two cores and a large day, one core works on the forecast while the other protects."""
        pool = session.pool
        self._fixed.clear()
        session.run(schedules.delay_and_caps(self._request))
        if not self._is_hurried:
            session.begin_protecting(self._sanity)
        if session.has_a_plan_to_mend:  # if it can be mended, no dearer plan has to be made safe first
            level = {RISK: self.level.most_risk(max(self._wanted.levels)), **self._sanity}
            session.run([Turn(COST, {**caps.resolve(self._request.caps, pool), **level}, SHARES.mending)])
        if session.can_run_two:
            session.run_two(self._protected_turns(pool), self._on_the_second_core(session))
        else:
            has_balanced = not all(map(_order_of, self._request.approaches))
            for_the_price = SHARES.forecast_for_the_price * (1 + has_balanced)
            share = SHARES.forecast_if_shown if self._is_beside_others else for_the_price
            session.run(chain(self._forecast_turns(pool, share), self._protected_turns(pool)))
        session.run(schedules.until_proven(self._all_goals, pool))

    def _on_the_second_core(self, session: Session) -> Iterator[Turn]:
        yield from self._forecast_turns(session.pool, SHARES.forecast_on_its_own_core)
        if self._is_beside_others:
            session.bound_cost_in_outline()
            yield from schedules.until_proven(self._unprotected_goals, session.pool)

    def _protected_turns(self, pool: Pool) -> Iterator[Turn]:
        request, levels = self._request, self._wanted.levels
        most = caps.resolve(request.caps, pool)
        yield from _to_the_level(pool, {**most, **self._sanity}, self.level.most_risk(max(levels)))
        for percent in levels:
            self._fixed[percent, round(pool.least_delayed)] = self._risk_caps(percent, pool)
        if any(self.is_protected(a) and not _order_of(a) for a in request.approaches):
            for i, percent in enumerate(levels):
                within = {o: cap for o, cap in most.items() if o is not COST} | self._risk_caps(percent, pool)
                yield Turn(COST, within, _share(SHARES.leanest_protected, i, len(levels)))
        protected = [goal for goal in self.goals(pool) if on_risk(goal.caps)]
        yield from schedules.once_each([_to_search_for(goal, pool, most) for goal in protected], pool)

    def _unprotected_goals(self, pool: Pool) -> list[Goal]:
        return [self.for_the_forecast(a, pool) for a in self._request.approaches if not self.is_protected(a)]

    def _all_goals(self, pool: Pool) -> list[Goal]:
        """With those that only give a price."""
        hidden = (a for a in self._request.approaches if not self._is_beside_others and _order_of(a))
        return [*self.goals(pool), *(self.for_the_forecast(approach, pool) for approach in hidden)]

    def _forecast_turns(self, pool: Pool, share: float) -> Iterator[Turn]:
        """They take a `share` of the time between them. Balanced needs both ends of the trade-off."""
        approaches = [a for a in self._request.approaches if _order_of(a)]
        has_balanced = len(approaches) < len(self._request.approaches)
        goals = [self.for_the_forecast(a, pool) for a in approaches]
        if not self._is_beside_others:  # their last objective is no part of the price
            goals = [
                replace(g, order=g.order[: 1 + g.order.index(COST)]) if COST in g.order else g for g in goals
            ]
        if has_balanced:
            goals += [self.for_the_forecast(a, pool) for a in (Approach.MMWT, Approach.LEX2)]
        count = len(distinct_stages(goals, pool))
        turns = count + has_balanced
        for i in range(count):
            yield Turn(*distinct_stages(goals, pool)[i], _share(share, i, turns))
        if has_balanced:
            most = caps.resolve(self._request.caps, pool)
            yield Turn(CHANGES, curve.near_the_knee(pool, most), _share(share, count, turns))

    def _protected(self, approach: Approach, percent: float, pool: Pool) -> Goal:
        most = {**caps.resolve(self._request.caps, pool), **self._risk_caps(percent, pool)}
        goal = _goal(approach, most, pool)
        is_the_level = percent == self._wanted.percent if self._wanted.other_levels else None
        return replace(goal, order=(*goal.order, RISK), percent=percent, is_the_level=is_the_level)

    def _risk_caps(self, percent: float, pool: Pool) -> dict[Objective, float]:
        if fixed := self._fixed.get((percent, round(pool.least_delayed))):
            return dict(fixed)
        safest = pool.best([RISK], {**caps.resolve(self._request.caps, pool), **self._sanity}).figures
        if safest[RISK] <= self.level.most_risk(percent):
            return {**self._sanity, RISK: self.level.most_risk(percent)}
        risk = safest[RISK] if safest[RISK] <= 100 - percent else min(100, safest[RISK] + _RISK_SLACK)
        return {**self._sanity, RISK: risk}

    @property
    def _sanity(self) -> Caps:
        """The plan that is recommended stands nobody where no mail can have come yet."""
        return {EARLY: 0} if self._is_beside_others else {}


def _to_the_level(pool: Pool, within: Caps, enough: float) -> Iterator[Turn]:
    """Turns on risk, for as long as they gain. A plan that gave up would blame the people for that."""
    while True:
        before = pool.least(RISK, within)
        yield Turn(RISK, within, SHARES.reaching_the_level, enough)
        if not enough < pool.least(RISK, within) < before - _WORTHWHILE_RISK:
            return


def _order_of(approach: Approach) -> tuple[Objective, ...] | None:
    """Balanced has none of its own."""
    return schedules.REPLAN_ORDER if approach is Approach.REPLAN else OBJECTIVE_ORDER.get(approach)


def _goal(approach: Approach, most: Caps, pool: Pool) -> Goal:
    if order := _order_of(approach):
        return Goal(approach, order, most)
    return replace(curve.goals(Approach.BALANCED, pool, most)[0], approach=approach)


def _to_search_for(goal: Goal, pool: Pool, most: Caps) -> Goal:
    """Balanced is the knee of the plans found, so some must first be found near where that will be."""
    if _order_of(goal.approach):
        return goal
    return replace(goal, caps=curve.near_the_knee(pool, {**most, **on_risk(goal.caps)}))


def _share(whole: float, number: int, count: int) -> float:
    """Of the time that is left, for one of `count` turns that take a share of the `whole` between them."""
    return whole / (count - whole * number)
