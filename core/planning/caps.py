"""Caps on workers or changes (the paper's appendix A.4). Delay still comes first."""

from collections.abc import Sequence
from dataclasses import replace

from ..domain.plan import OBJECTIVE_ORDER, Objective, Plan
from ..solve.pool import Pool
from .request import Cap, Request
from .session import Session


def resolve(caps: Sequence[Cap], pool: Pool) -> dict[Objective, float]:
    """Each cap as a number. A percentage is of the fewest found so far."""
    return {cap.objective: cap.most(pool.best([cap.objective]).figures[cap.objective]) for cap in caps}


def reach(request: Request, session: Session) -> None:
    """Get a plan within each cap; for a percentage, find the figure that it is of."""
    leading = {OBJECTIVE_ORDER[a][0] for a in request.approaches if a in OBJECTIVE_ORDER}
    if request.caps:
        session.prepare(sorted(leading | {cap.objective for cap in request.caps}))
    for cap in request.caps:
        enough = -1 if cap.is_percent else cap.amount
        session.work_on(cap.objective, {}, (0.35 if cap.is_percent else 0.6) / len(request.caps), enough)


def with_verdict(plan: Plan, caps: Sequence[Cap], pool: Pool) -> Plan:
    """Says whether the plan is within the caps and, if not, whether any could be."""
    if not (caps and plan.stages):
        return plan
    most = resolve(caps, pool)
    notes = []
    for objective, cap in most.items():
        if (figure := getattr(plan, objective)) > cap:
            bound = pool.bound(objective)
            why = (
                f"cannot be met at the least delay: no plan has under {bound:,}"
                if bound > cap
                else "was not met at the least delay by any plan found"
            )
            notes.append(f"The cap of {cap:,} {objective} {why}. This is the nearest plan, with {figure:,}.")
    details = {"caps": {str(objective): cap for objective, cap in most.items()}, "caps_met": not notes}
    return replace(plan, notes=(*plan.notes, *notes), details={**plan.details, **details})
