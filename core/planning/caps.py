"""Caps on workers or changes (the paper's appendix A.4). Delay still comes first."""

from collections.abc import Sequence
from dataclasses import replace

from ..domain.plan import Objective, Plan
from ..solve.pool import Pool
from .request import Cap


def resolve(caps: Sequence[Cap], pool: Pool) -> dict[Objective, float]:
    """Each cap as a number. A percentage is of the fewest found so far."""
    return {cap.objective: cap.most(pool.least(cap.objective)) for cap in caps}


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
