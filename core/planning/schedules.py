"""In what order the stages of each kind of run come, and how they share the time."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from ..domain.day import Day
from ..domain.plan import (
    ALWAYS_SCORED,
    CHANGES,
    COST,
    DELAYED,
    DEPARTURE,
    OBJECTIVE_ORDER,
    WORKERS,
    Approach,
    Objective,
)
from ..solve.pool import Pool
from . import caps, curve
from .goals import distinct_stages
from .request import Request
from .steps import FirstPlans, Goals, Group, Minimise, Recall, Relax, Schedule, Score, Step, TakeUp

# Later stages are worthless until the delay is settled, which is harder when people are few.
_DELAY_SHARE, _HARD_DELAY_SHARE = 0.45, 0.8
_LEFTOVER_DELAY_SHARE = 0.6  # once all else is proven
_PERCENT_CAP_SHARE, _NUMBER_CAP_SHARE = 0.35, 0.6  # a number is soon reached, and the rest goes back
_FIRST_PLANS = FirstPlans(0.6)  # it takes a moment, and nothing makes up for poor cut-overs
_RECALL = Recall(0.3)
_BOTH_ENDS = (
    Minimise(COST, 0.35),
    Minimise(CHANGES, 0.35),
    Minimise(COST, 0.3, holding=CHANGES),
    Minimise(CHANGES, 1, holding=COST),
)
_ENDS_SHARE, _WANTED_ENDS_SHARE = 0.4, 0.6  # more if Lex 1 or the like is asked for too
_NEAR_THE_KNEE_SHARE = 0.5
# How hard each kind of stage is, by objective and whether something is capped.
_WEIGHTS = {
    (COST, False): 4,
    (CHANGES, False): 2.5,
    (CHANGES, True): 2.7,
    (COST, True): 1.3,
    (DEPARTURE, True): 10,
}
_GUIDE_ALLOWANCE = 2.5  # on a rostered day the first stage begins before its guide is ready

SCORE_GIVEN = Score(ALWAYS_SCORED)
LEAST_DELAY = (_FIRST_PLANS, TakeUp(), Minimise(DELAYED, 1))
# Protection plans the day several times over, for harder days.
ATTEMPT_SECONDS_PER_CELL, MOST_ATTEMPTS = 0.0025, 4  # so 20 s for 55 areas at ten-minute periods
LEAST_ATTEMPT_SECONDS = 1.2  # however small the day: with much less, none is left for the search
FIRST_ATTEMPT_STRETCH = 1.2  # it runs beside the unprotected plan, on half of the cores


def for_request(request: Request, day: Day, goals: Goals) -> Schedule:
    if not request.approaches:
        return [SCORE_GIVEN]
    steps: list[Step] = [_FIRST_PLANS, _RECALL, SCORE_GIVEN, TakeUp(), _least_delay(request, day)]
    staffing_caps = caps.on_staffing(request.caps)
    leading = {OBJECTIVE_ORDER[a][0] for a in request.approaches if a in OBJECTIVE_ORDER}
    if staffing_caps:
        steps.append(Relax(_searchable([*leading, *(cap.objective for cap in staffing_caps)])))
    for cap in staffing_caps:  # get a plan within it; for a percentage, find the figure that it is of
        share, enough = (_PERCENT_CAP_SHARE, -1) if cap.is_percent else (_NUMBER_CAP_SHARE, cap.amount)
        share /= len(staffing_caps)
        if cap.objective is WORKERS:  # beside a cost: cheap plans have few people
            steps.append(Minimise(COST, share, {} if cap.is_percent else {WORKERS: cap.amount}))
        else:
            steps.append(Minimise(cap.objective, share, enough=enough))
    if not set(request.approaches) <= set(OBJECTIVE_ORDER):
        steps += [
            Relax((COST, CHANGES)),
            Group(_BOTH_ENDS, _WANTED_ENDS_SHARE if leading else _ENDS_SHARE),
        ]
        if Approach.TRADEOFF in request.approaches:
            steps.append(Group(lambda pool: _under_each(curve.caps_between_ends(pool))))
        else:
            steps.append(Group(lambda pool: _under_each(curve.caps_near_knee(pool)), _NEAR_THE_KNEE_SHARE))
            steps.append(Group(lambda pool: _under_each([curve.cost_at_knee(pool)])))
    return [*steps, Group(partial(_until_proven, goals))]


def for_replan(goals: Goals) -> Schedule:
    """Time is short, so the cores go to the delay first, then the guide, and only then to bounds."""
    return (
        _FIRST_PLANS,
        TakeUp(),
        Minimise(DELAYED, _HARD_DELAY_SHARE),
        Score((Approach.EARLIER,)),
        Relax((COST,), proving=False),
        SCORE_GIVEN,
        Minimise(COST, 0.2),
        TakeUp(Approach.EARLIER),
        Group(partial(_until_proven, goals)),
    )


def _least_delay(request: Request, day: Day) -> Minimise:
    cap = caps.on_delay(request.caps)
    if cap and cap.is_percent:
        return Minimise(DELAYED, _DELAY_SHARE)
    share = _HARD_DELAY_SHARE if day.labour.is_limited else _DELAY_SHARE
    return Minimise(DELAYED, share, enough=cap.amount if cap else -1)


def _searchable(objectives: Iterable[Objective]) -> tuple[Objective, ...]:
    """In the order in which their stages come."""
    named = {COST if objective is WORKERS else objective for objective in objectives}
    return tuple(objective for objective in (COST, CHANGES) if objective in named)


def _under_each(most_cost: Sequence[float]) -> Schedule:
    count = len(most_cost)
    return [Minimise(CHANGES, 1 / (count - i), {COST: most}) for i, most in enumerate(most_cost)]


def _until_proven(current_goals: Goals, pool: Pool) -> Iterator[Step]:
    """First stages, then second ones, and round again."""
    goals, is_relaxed = current_goals(pool), False
    while True:
        stages = distinct_stages(goals, pool)
        if all(pool.is_proven(*stage) for stage in stages):
            if pool.is_proven(DELAYED) or pool.has_delay_to_spend:
                return
            yield Minimise(DELAYED, _LEFTOVER_DELAY_SHARE)
        elif not is_relaxed:
            is_relaxed = True
            yield Relax(_searchable(o for goal in goals for o in (goal.order[0], *goal.caps)))
        else:
            weights = [_WEIGHTS[objective, bool(held)] for objective, held in stages]
            if pool.day.labour.is_rostered and not stages[0][1]:
                weights[0] *= _GUIDE_ALLOWANCE
            for i, weight in enumerate(weights):
                objective, held = distinct_stages(goals, pool)[i]  # afresh, from the plans so far
                yield Minimise(objective, weight / sum(weights[i:]), held)
