"""A sentence on what each plan buys and costs."""

from collections.abc import Mapping

from ..domain.plan import Approach, Plan, whole_items
from ..domain.wording import counted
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
    opening = f"The least delay here is {counted(whole_items(least.delayed), 'item')}"
    sentences = [f"{opening}; {', '.join(later)}." if later else f"{opening}, and every plan has it."]
    first_of = {plan.approach: name for name, plan in reversed(list(plans.items()))}
    # Where runs are compared, a plan beside its like in the first run says most.
    for name, plan in sorted(plans.items(), key=lambda pair: first_of[pair[1].approach] == pair[0]):
        is_first = first_of[plan.approach] == name
        if plan.approach is Approach.UKMC or (plan.approach is Approach.TRADEOFF and not is_first):
            continue
        rival = next((a for a in _RIVALS.get(plan.approach, _ANY_RIVAL) if a in first_of), None)
        others = [first_of[a] for a in (rival, Approach.UKMC) if a in first_of]
        if not is_first:
            others = [first_of[plan.approach]]
        if others:
            parts = [f"against {other}, {words.against(plan, plans[other])}" for other in others]
            sentences.append(f"{name}: {'; '.join(parts)}.")
    unworkable = [name for name, plan in plans.items() if plan.booked and plan.people_by_team is None]
    return sentences + [
        f"No number of people could work {name}, so its workers are only the sum of its peaks."
        for name in unworkable
    ]


def first_to_show(plans: Mapping[str, Plan]) -> list[str]:
    """Of plans with the same staffing, only the first. Those of the leading approach come first."""
    leading = next(iter(plans.values())).approach
    return sorted(_distinct(plans), key=lambda name: plans[name].approach is not leading)


def _distinct(plans: Mapping[str, Plan]) -> list[str]:
    first_with: dict[bytes, str] = {}
    for name, plan in plans.items():
        first_with.setdefault(plan.table.tobytes(), name)
    return list(first_with.values())
