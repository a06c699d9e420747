"""When people are short, a calmer plan beside the strict ones, which costs no more but delays more."""

from dataclasses import replace

from ...domain.plan import COST, DELAYED, WORKERS, Approach, Plan, delay_slack, whole_items
from ...domain.wording import counted
from ...model.situation import Situation
from ..request import Cap, Request
from .approaches import plan_approaches
from .budget import SHARES, Budget
from .control import Control, Progress
from .given import GivenPlans

_MAIL_SHARE = 0.01  # of the day's items: how many more it may delay
_WORTH_SHOWING = 0.85  # of the changes of the steadiest strict plan


def with_a_calmer_plan(
    dawn: Situation, request: Request, control: Control, given: GivenPlans
) -> tuple[Plan, ...]:
    def is_short(delayed: float) -> bool:
        return dawn.day.labour.is_limited and delayed > 2 * delay_slack(0)

    budget = Budget(control.deadline, control.latest)
    budget.keep_back(lambda pool: budget.seconds if is_short(pool.least_delayed) else 0, SHARES.calmer_plan)
    plans = plan_approaches(dawn, request, control, given, budget)
    strict = [plan for plan in plans if plan.stages]
    steadiest = min(strict, key=lambda plan: plan.changes)
    if not is_short(steadiest.delayed) or steadiest.draft or control.deadline.passed:
        return plans

    def report(progress: Progress) -> None:
        if control.report:
            control.report(Progress("Looking for a calmer plan", progress.seconds_left, plans))

    caps = (
        Cap(DELAYED, steadiest.delayed + _MAIL_SHARE * dawn.day.total_items),
        Cap(WORKERS, steadiest.workers) if steadiest.cost is None else Cap(COST, steadiest.cost),
    )
    (calmer,) = plan_approaches(
        dawn,
        replace(request, approaches=(Approach.MC,), caps=caps, protection=None),
        replace(control, latest=None, starts=strict, report=report, proving=False),
        GivenPlans({}),
    )
    more = whole_items(calmer.delayed) - whole_items(steadiest.delayed)
    if calmer.draft or calmer.changes > _WORTH_SHOWING * steadiest.changes or more <= 0:
        return plans
    fewer = steadiest.changes - calmer.changes
    note = (
        f"It has {counted(fewer, 'fewer change')} than the steadiest. "
        f"The price is {counted(more, 'more item')} delayed."
    )
    calmer = replace(
        calmer, approach=Approach.CALMER, notes=(note,), caps=None, caps_met=None, forced=steadiest.forced
    )
    return (*strict, calmer, *plans[len(strict) :])
