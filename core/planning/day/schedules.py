"""In what order the stages of a run come, and how they share the time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...domain.plan import CHANGES, COST, DELAYED, DEPARTURE, OBJECTIVE_ORDER, RISK, Approach, Caps, Objective
from ...solve.pool import Pool
from ..request import Request
from . import caps, curve
from .budget import SHARES
from .goals import Goal, Goals, StageAim, distinct_stages

REPLAN_ORDER = (COST, DEPARTURE)


class Turn(NamedTuple):
    """A stage has this `share` of the time that is left. What it does not use goes to those after it."""

    objective: Objective
    caps: Caps
    share: float
    enough: float = -1  # it ends once the objective is down to this
    needs: float = 0  # it is left out if less than this share of the time limit remains


def for_request(request: Request, goals: Goals, pool: Pool) -> Iterator[Turn]:
    """Each turn is worked out when it comes, from the plans that have been found by then."""
    yield from delay_and_caps(request)
    if not set(request.approaches) <= set(OBJECTIVE_ORDER):
        yield from _along_the_curve(request, pool)
    yield from until_proven(goals, pool)


def delay_and_caps(request: Request) -> Iterator[Turn]:
    delay = caps.on_delay(request.caps)
    share = SHARES.delay_beside_caps if delay or request.protection else SHARES.delay
    yield Turn(DELAYED, {}, share, delay.enough if delay else -1)
    for cap in caps.on_staffing(request.caps):  # get a plan within it, or find what it is a percentage of
        yield Turn(cap.objective, {}, 1 / (2 + len(request.caps) + 2 * bool(request.protection)), cap.enough)


def once_each(wanted: Sequence[Goal], pool: Pool) -> Iterator[Turn]:
    """First stages, then second ones. A first stage has twice the time, since the others depend on it."""

    def weight(stage: StageAim) -> float:
        if stage[0] is RISK:
            return SHARES.free_safety
        return 2 if any(goal.stages(pool)[0] == stage for goal in wanted) else 1

    for i in range(len(distinct_stages(wanted, pool))):
        stage, *later = distinct_stages(wanted, pool)[i:]
        others = sum(weight(one) for one in later if not pool.is_done(*one))
        yield Turn(*stage, share=weight(stage) / (weight(stage) + others))


def until_proven(goals: Goals, pool: Pool) -> Iterator[Turn]:
    """Round and round, until every stage is proven or has settled."""
    wanted = goals(pool)
    while True:
        yield from once_each(wanted, pool)
        are_done = all(pool.is_done(*stage) for stage in distinct_stages(wanted, pool))
        if not (pool.is_proven(DELAYED) or pool.has_delay_to_spend):
            yield Turn(DELAYED, {}, SHARES.delay, needs=0 if are_done else SHARES.to_return_to_delay)
        elif are_done:
            return


def _along_the_curve(request: Request, pool: Pool) -> Iterator[Turn]:
    """The two ends, and then the fewest changes under each of some caps on cost. All turns are as long."""
    is_whole = Approach.TRADEOFF in request.approaches
    between = curve.BETWEEN if is_whole else curve.NEAR_THE_KNEE
    turns_left = 4 + between + (0 if is_whole else 2)
    for objective, held in ((COST, None), (CHANGES, None), (COST, CHANGES), (CHANGES, COST)):
        yield Turn(objective, {held: pool.least(held)} if held else {}, (1 if held else 1.5) / turns_left)
        turns_left -= 1
    ladder = curve.caps_between_ends(pool) if is_whole else curve.caps_near_knee(pool)
    for i, most in enumerate(reversed(ladder)):
        yield Turn(CHANGES, {COST: most}, 1 / (turns_left - between + len(ladder) - i))
