"""Which plan to recommend, and what each plan buys and costs."""

from collections.abc import Mapping

from ..domain.plan import Approach, Plan, whole_items
from ..domain.wording import counted
from . import words
from .cost import is_priced

_NOT_ON_OFFER = (Approach.UKMC, Approach.OWN, Approach.EARLIER)
_WORTH_SAYING = 0.005  # a smaller share would show as 0%
# Each approach is best understood against the nearest other that was planned.
_RIVALS = {
    Approach.LEX1: (Approach.LEX2, Approach.MMWT, Approach.MC),
    Approach.LEX2: (Approach.LEX1, Approach.MC, Approach.MMWT),
    Approach.MMWT: (Approach.LEX1, Approach.MC, Approach.LEX2),
    Approach.MC: (Approach.LEX2, Approach.MMWT, Approach.LEX1),
}
_ANY_RIVAL = (Approach.LEX1, Approach.LEX2, Approach.MMWT, Approach.MC)


def recommended(plans: Mapping[str, Plan]) -> str | None:
    """Of those that keep the rules and delay least: the protected plan, the knee, or else the best mix."""
    if all(plan.is_the_choice is not None for plan in plans.values()):
        return next((name for name, plan in plans.items() if plan.is_the_choice), None)
    offered = _on_offer(plans)
    if protected := {n: p for n, p in offered.items() if p.protection}:
        offered = {n: p for n, p in protected.items() if p.is_the_level is not False} or protected
    unbeaten = [name for name, p in offered.items() if not any(_beats(q, p) for q in offered.values())]
    for name in unbeaten:
        if plans[name].approach is Approach.BALANCED or plans[name].knee:
            return name

    def mix(name: str) -> tuple[float, int]:
        """A tenth more cost has to save about a fifth of the changes. In a tie, the fuller aim wins."""
        return _cost(plans[name]) ** 2 * (1 + plans[name].changes), -len(plans[name].stages)

    return min(unbeaten, key=mix, default=None)


def reason(plans: Mapping[str, Plan], name: str) -> str:
    """A clause to follow "because". A plan that leaves mail over is never said to delay nothing."""
    plan, others = plans[name], [p for other, p in _on_offer(plans).items() if other != name]
    late = f"delays the least found, {counted(whole_items(plan.delayed), 'item')},"
    on_time = "misses no target" if whole_items(plan.uncompleted) else "delays nothing"
    late = f"it {late if whole_items(plan.delayed) else on_time} and"
    if not others:
        baseline = next((p for p in plans.values() if p.approach is Approach.UKMC), None)
        rival = f"against the usual method has {words.against(plan, baseline)}" if baseline else ""
        return f"{late} {rival or 'keeps every rule'}"
    cheapest = min(others, key=lambda p: (_cost(p), p.changes))
    steadiest = min(others, key=lambda p: (p.changes, _cost(p)))
    more, less = ("more cost", "less cost") if is_priced(plan) else ("more people", "fewer people")
    if _cost(cheapest) < _cost(plan):
        gain, price = _share(plan.changes, cheapest.changes), _share(_cost(plan), _cost(cheapest))
        return f"{late} has {gain} fewer changes than the leanest plan, for {price} {more}"
    if steadiest.changes < plan.changes:
        gain, extra = _share(_cost(plan), _cost(steadiest)), plan.changes - steadiest.changes
        return f"{late} takes {gain} {less} than the steadiest plan, for {counted(extra, 'more change')}"
    return f"{late} no such plan here has {less} or fewer changes"


def _on_offer(plans: Mapping[str, Plan]) -> dict[str, Plan]:
    sound = {n: p for n, p in plans.items() if p.approach not in _NOT_ON_OFFER and not p.broken_rules}
    least = min(sound.values(), key=lambda plan: plan.delayed, default=None)
    return {name: plan for name, plan in sound.items() if least and not words.differ_in_delay(plan, least)}


def _cost(plan: Plan) -> float:
    return plan.workers if plan.cost is None else plan.cost


def _beats(plan: Plan, other: Plan) -> bool:
    mine, theirs = (_cost(plan), plan.changes), (_cost(other), other.changes)
    return mine != theirs and mine[0] <= theirs[0] and mine[1] <= theirs[1]


def _share(value: float, of: float) -> str:
    share = abs(value - of) / max(of, 1e-9)
    return f"{share:.0%}" if share >= _WORTH_SAYING else "under 1%"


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
