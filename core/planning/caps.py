"""Caps on workers, cost or changes (the paper's appendix A.4). Delay still comes first."""

from collections.abc import Sequence
from dataclasses import replace

from ..domain.day import Day
from ..domain.plan import COST, WORKERS, Objective, Plan
from ..domain.problems import refusal
from ..domain.staffing import shown_as
from ..solve.pool import Pool
from .request import Cap


def for_the_solver(caps: Sequence[Cap], day: Day) -> tuple[Cap, ...]:
    """With no Teams, workers are the cost."""
    if day.labour.is_priced:
        return tuple(caps)
    if any(cap.objective is COST for cap in caps):
        raise refusal("Most cost", "A plan has a cost only if there are Teams.", "Cap the workers instead.")
    return tuple(replace(cap, objective=COST) if cap.objective is WORKERS else cap for cap in caps)


def resolve(caps: Sequence[Cap], pool: Pool) -> dict[Objective, float]:
    """Each cap as a number. A percentage is of the fewest found so far."""
    return {
        cap.objective: cap.most(
            pool.least(cap.objective), whole=shown_as(pool.day, cap.objective) is not COST
        )
        for cap in caps
    }


def with_verdict(plan: Plan, caps: Sequence[Cap], pool: Pool) -> Plan:
    """Says whether the plan is within the caps and, if not, whether any could be."""
    if not (caps and plan.stages):
        return plan
    notes, shown = [], {}
    for objective, cap in resolve(caps, pool).items():
        name, bound = str(shown_as(pool.day, objective)), pool.bound(objective)
        shown[name] = cap
        if (figure := getattr(plan, name)) > round(cap, 2):
            why = (
                f"cannot be met at the least delay: no plan has under {bound:,.10g}"
                if bound > cap
                else "was not met at the least delay by any plan found"
            )
            notes.append(
                f"The cap of {cap:,.10g} {name} {why}. This is the nearest plan, with {figure:,.10g}."
            )
    details = {"caps": shown, "caps_met": not notes}
    return replace(plan, notes=(*plan.notes, *notes), details={**plan.details, **details})
