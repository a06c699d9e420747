"""A sentence on what each plan buys and costs."""

from collections.abc import Mapping

from ..domain.plan import Approach, Plan, whole_items
from . import words

# Each approach is best understood against the nearest other that was planned.
_RIVALS = {
    Approach.LEX1: (Approach.LEX2, Approach.MMWT, Approach.MC),
    Approach.LEX2: (Approach.LEX1, Approach.MC, Approach.MMWT),
    Approach.MMWT: (Approach.LEX1, Approach.MC, Approach.LEX2),
    Approach.MC: (Approach.LEX2, Approach.MMWT, Approach.LEX1),
}
_ANY_RIVAL = (Approach.LEX1, Approach.LEX2, Approach.MMWT, Approach.MC)


def comparison(plans: Mapping[str, Plan]) -> list[str]:
    """Any difference in delay comes first."""
    least = min(plans.values(), key=lambda plan: plan.delayed)
    later = [
        f"{name} delays {whole_items(p.delayed):,}"
        for name, p in plans.items()
        if words.differ_in_delay(p, least)
    ]
    opening = f"The least delay here is {whole_items(least.delayed):,} items"
    sentences = [f"{opening}; {', '.join(later)}." if later else f"{opening}, and every plan has it."]
    first_of = {plan.approach: name for name, plan in reversed(list(plans.items()))}
    for name, plan in plans.items():
        if plan.approach is Approach.UKMC or (first_of[plan.approach] != name and len(plans) > 6):
            continue
        rival = next((a for a in _RIVALS.get(plan.approach, _ANY_RIVAL) if a in first_of), None)
        others = [first_of[a] for a in (rival, Approach.UKMC) if a in first_of]
        if first_of[plan.approach] != name:
            others = [first_of[plan.approach]]
        if others:
            parts = [f"against {other}, {words.against(plan, plans[other])}" for other in others]
            sentences.append(f"{name}: {'; '.join(parts)}.")
    unworkable = [name for name, plan in plans.items() if plan.booked and plan.people_by_team is None]
    return sentences + [
        f"No number of people could work {name}, so its workers are only the sum of its peaks."
        for name in unworkable
    ]


def distinct(plans: Mapping[str, Plan]) -> list[str]:
    """Of plans with the same staffing, only the first."""
    first_with: dict[bytes, str] = {}
    for name, plan in plans.items():
        first_with.setdefault(plan.table.tobytes(), name)
    return list(first_with.values())
