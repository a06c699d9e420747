"""Plans in a shift manager's words."""

import math

from ..domain.plan import Approach, Objective, Plan, Result, Stage, Status, delay_slack, whole_items

SHORT_NAMES = {
    Approach.MMWT: "MMWT",
    Approach.MC: "MC",
    Approach.LEX1: "Lex 1",
    Approach.LEX2: "Lex 2",
    Approach.UKMC: "UKMC baseline",
    Approach.OWN: "Own plan",
    Approach.BALANCED: "Balanced",
    Approach.TRADEOFF: "Plan",
    Approach.REPLAN: "Re-plan",
    Approach.EDITED: "Edited plan",
    Approach.EARLIER: "Earlier plan",
}
AIMS = {
    Approach.MMWT: "Fewest workers",
    Approach.MC: "Fewest changes",
    Approach.LEX1: "Fewest workers, then fewest changes",
    Approach.LEX2: "Fewest changes, then fewest workers",
    Approach.UKMC: "Usual method",
    Approach.BALANCED: "Few of both",
}
EXPLANATIONS = {
    Approach.LEX1: "The smallest team, moved about no more than it must be.",
    Approach.LEX2: "The steadiest day, with no more people than that needs.",
    Approach.BALANCED: "The point past which more people buy little more steadiness.",
    Approach.MMWT: "The smallest team, however often people move.",
    Approach.MC: "The steadiest day, however many people it takes.",
}
STATUSES = {
    Status.OPTIMAL: "Proven best",
    Status.TIME_LIMIT: "Best found in the time",
    Status.STOPPED: "Best found before it was stopped",
    Status.GIVEN: "Scored as it stands",
}
BASELINE_CAVEAT = (
    "The UKMC baseline is our reading of the usual method in Thorburn et al. (2023), not your "
    "centre's real plan. To compare with that, add it to the workbook as Own plan."
)
FIGURES_EXPLAINED = (
    "Workers is the sum of each shift's peak. Changes counts every worker who joins or leaves an "
    "area. Delayed counts items that miss a target; uncompleted, items still here when the day ends."
)


def full_name(approach: Approach) -> str:
    short = SHORT_NAMES[approach]
    return f"{AIMS[approach]} ({short})" if approach in AIMS else short


def plan_names(result: Result) -> list[str]:
    """A short name for each plan. Several of one approach are told apart by their figures."""
    approaches = [plan.approach for plan in result.plans]
    return [
        SHORT_NAMES[p.approach] + (f" {p.workers}-{p.changes}" if approaches.count(p.approach) > 1 else "")
        for p in result.plans
    ]


def nearness(plan: Plan) -> str:
    """How far from the best possible a plan may be."""
    if plan.status in (Status.OPTIMAL, Status.GIVEN):
        return STATUSES[plan.status]
    shown = [s for s in plan.stages if s.objective is not Objective.DELAYED or not s.proven]
    return "; ".join(map(_stage_nearness, shown)).capitalize() or STATUSES[plan.status]


def _stage_nearness(stage: Stage) -> str:
    if stage.proven:
        return f"{stage.objective}: proven best"
    if stage.value > 2 * stage.bound:
        floor = f"no plan has under {stage.bound:,.0f}" if stage.bound >= 1 else "no bound is proven"
        return f"{stage.objective}: {floor}"
    percent = math.ceil(1000 * (stage.value / stage.bound - 1) - 1e-9) / 10
    return f"{stage.objective}: at most {percent:g}% above the best possible"


def against(plan: Plan, other: Plan) -> str:
    """Such as: 13,009 fewer items delayed, 269 fewer workers and 40 more changes."""
    workers = _difference(plan.workers - other.workers, "worker")
    staff = f"{workers} and {_difference(plan.changes - other.changes, 'change')}"
    delayed = _difference(whole_items(plan.delayed) - whole_items(other.delayed), "item", " delayed")
    return f"{delayed}, {staff}" if differ_in_delay(plan, other) else staff


def differ_in_delay(plan: Plan, other: Plan) -> bool:
    return abs(plan.delayed - other.delayed) > delay_slack(min(plan.delayed, other.delayed)) + 0.02


def _difference(count: int, noun: str, after: str = "") -> str:
    if not count:
        return f"as many {noun}s{after}"
    return (
        f"{abs(count):,} {'more' if count > 0 else 'fewer'} {noun if abs(count) == 1 else noun + 's'}{after}"
    )
