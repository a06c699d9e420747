"""With Teams, cost takes the place of workers as what a plan saves. It has the Teams sheet's own unit.

Where Cost is left blank, that unit is hours, and every figure says so.
"""

from collections.abc import Iterable

from ..domain.plan import Plan

NO_COST = "none"  # of a plan that no number of people could work


def is_priced(plan: Plan) -> bool:
    return bool(plan.booked and plan.booked.is_priced)


def all_priced(plans: Iterable[Plan]) -> bool:
    return all(map(is_priced, plans))


def cost_text(cost: float | None) -> str:
    """Such as 20,418 or 96.50."""
    return NO_COST if cost is None else f"{cost:,.2f}".removesuffix(".00")


def is_in_hours(plan: Plan) -> bool:
    return bool(plan.booked and plan.booked.cost_is_hours)


def cost_heading(in_hours: bool, heading: str = "Cost") -> str:
    return f"{heading} (hours)" if in_hours else heading


def cost_with_unit(plan: Plan, cost: float | None) -> str:
    """For a sentence: 20,418, or 284 hours."""
    return f"{cost_text(cost)} hours" if is_in_hours(plan) and cost is not None else cost_text(cost)


def cost_change(plan: Plan, other: Plan) -> float | None:
    """How much more the first costs, if both have a cost."""
    return None if plan.cost is None or other.cost is None else round(plan.cost - other.cost, 2)


def money(cost: float, currency: str) -> str:
    """Such as £3,066 or 3,066 kr."""
    return f"{cost_text(cost)} {currency}" if currency[-1:].isalpha() else f"{currency}{cost_text(cost)}"
