"""Share the time among the stages. Approaches that share a stage do it once."""

from collections.abc import Sequence

from ..domain.plan import Objective
from ..solve.pool import Caps
from .session import DELAYED, Session, Wish

_WORTH_STARTING_SECONDS = 0.3
# By objective, and whether something is capped: how hard each kind of stage is.
_WEIGHTS = {
    (Objective.WORKERS, False): 4.0,
    (Objective.CHANGES, False): 2.5,
    (Objective.CHANGES, True): 2.7,
    (Objective.WORKERS, True): 1.3,
    (Objective.DEPARTURE, True): 4.0,
}


def work_through(session: Session, wishes: Sequence[Wish]) -> None:
    """First stages, then second ones, and round again while time is left and proof is not had."""
    pool = session.pool
    if not wishes:
        return
    session.prepare(sorted({wish.order[0] for wish in wishes} | {o for wish in wishes for o in wish.caps}))
    while session.deadline.remaining > _WORTH_STARTING_SECONDS:
        stages = _distinct_stages(session, wishes)
        if all(pool.is_proven(*stage) for stage in stages):
            if pool.is_proven(DELAYED):
                return
            session.work_on(DELAYED, {}, 0.6)
            continue
        for i in range(len(stages)):
            # Caps come from the plans so far, so they are worked out afresh for each stage.
            objective, caps = _distinct_stages(session, wishes)[i]
            weights = [_WEIGHTS[o, bool(c)] for o, c in stages[i:]]
            if not pool.is_proven(objective, caps):
                session.work_on(objective, caps, weights[0] / sum(weights))


def _distinct_stages(session: Session, wishes: Sequence[Wish]) -> list[tuple[Objective, Caps]]:
    found = {}
    for wish in wishes:
        for depth, (objective, caps) in enumerate(session.stages_of(wish)):
            found[depth, objective is Objective.CHANGES, wish.order[:depth], tuple(wish.caps.items())] = (
                objective,
                caps,
            )
    return [found[key] for key in sorted(found)]
