"""Caps on workers, cost or changes (the paper's appendix A.4). Delay comes first, unless it has one too."""

from collections.abc import Sequence
from dataclasses import replace

from ...domain.day import Day
from ...domain.plan import COST, DELAYED, WORKERS, Objective, Plan, delay_slack, whole_items
from ...domain.problems import refusal
from ...domain.terms import shown_as
from ...domain.wording import counted
from ...solve.pool import Pool
from ..request import Cap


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
        for cap in on_staffing(caps)
    }


def on_staffing(caps: Sequence[Cap]) -> list[Cap]:
    return [cap for cap in caps if cap.objective is not DELAYED]


def on_delay(caps: Sequence[Cap]) -> Cap | None:
    return next((cap for cap in caps if cap.objective is DELAYED), None)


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
    is_met = not notes
    if delay := on_delay(caps):
        shown[str(DELAYED)] = most = round(delay.most(pool.least_delayed, whole=False), 2)
        is_within = plan.delayed <= most + delay_slack(most) + 0.01
        is_met = is_met and is_within
        notes += _price_in_items(plan, pool) if is_within else [_why_more_is_delayed(plan, most, pool)]
    return replace(plan, notes=(*plan.notes, *notes), caps=shown, caps_met=is_met)


def _price_in_items(plan: Plan, pool: Pool) -> list[str]:
    least = pool.least_delayed
    if plan.delayed <= least + 2 * delay_slack(least):
        return []
    more = whole_items(plan.delayed) - whole_items(least)
    note = (
        f"The cap on delay lets it delay {counted(more, 'item')} more than the least found, "
        f"{whole_items(least):,}."
    )
    is_best = all(stage.proven for stage in plan.stages[1:])
    return [note + (" No plan within that cap is better." if is_best else "")]


def _why_more_is_delayed(plan: Plan, most: float, pool: Pool) -> str:
    bound, nearest = pool.bound(DELAYED), whole_items(plan.delayed)
    why = "was not met by any plan found"
    if bound > most:
        why = f"cannot be met: no plan delays under {int(bound + 0.01):,}"
    return f"The cap of {most:,.10g} delayed items {why}. This is the nearest plan, with {nearest:,}."
