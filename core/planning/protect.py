"""A plan that holds on most days, and its price in workers.

It is planned for a harder day than the forecast: more mail, later, and higher r targets. The
margins are adjusted against sampled days, and the result is then checked.
"""

from dataclasses import dataclass, replace
from functools import partial

from ..domain.day import Day
from ..domain.plan import OBJECTIVE_ORDER, Approach, Plan, Stage, Status, checked_bound, delay_slack
from ..domain.problems import refusal
from ..domain.timetable import deliveries_on, lay_out_day
from ..evaluate.booking import booking_of
from ..evaluate.score import evaluate
from ..model.flow import Flow
from ..model.situation import Situation
from ..risk.replay import assess
from ..solve.replays import best_replay
from ..system import threads
from ..system.deadline import Deadline
from ..system.machine import usable_cores
from .approaches import plan_approaches
from .control import Control, Progress
from .given import GivenPlans
from .margins import Cautions, cautions_for, harder
from .request import Protection, Request

ATTEMPT_SECONDS_PER_CELL, MOST_ATTEMPTS = 0.0025, 4  # so 20 s for 55 areas at ten-minute periods
LEAST_ATTEMPT_SECONDS = 1.2  # however small the day: with much less, none is left for the search
FIRST_ATTEMPT_STRETCH = 1.2  # it runs beside the unprotected plan, on half of the cores
_ROUNDING = 1e-9
_NOT_YET = "Not protected: this plan is for the forecast alone, and came before the protected one."


@dataclass(frozen=True, eq=False)
class _Tried:
    plan: Plan
    flow: Flow  # on the forecast
    held: float


def protect(
    dawn: Situation, request: Request, wanted: Protection, control: Control, given: GivenPlans
) -> tuple[Plan, ...]:
    if Approach.TRADEOFF in request.approaches:
        raise refusal(
            "Service level", "A whole trade-off cannot be protected.", "Choose an approach, such as balanced."
        )
    workbook, day, network = dawn.workbook, dawn.day, dawn.network
    deliveries, cautions = deliveries_on(workbook, day.date), cautions_for(wanted, day)
    level = cautions.needed - _ROUNDING
    count = len(request.approaches)
    deadline = control.deadline.sooner(
        min(count * network.arrivals.size / 8000, 0.2 * control.deadline.remaining)
    )

    def held(flow: Flow, plan: Plan, days: int, stream: int) -> float:
        return assess(flow, plan.table, deliveries, wanted.against, days, (request.seed, stream)).held

    def try_out(plan: Plan, planned_for: Situation) -> _Tried:
        flow = _on_the_forecast(plan, planned_for.day, dawn)
        return _Tried(plan, flow, held(flow, plan, cautions.build_days, 1))

    def attempt(caution: float, until: Deadline, cores: int | None) -> list[_Tried]:
        heavier = harder(workbook, day, cautions.margins(caution))
        hard = Situation.at_dawn(heavier, lay_out_day(heavier, day.date, day.grid.period_minutes))
        plans = plan_approaches(hard, request, Control(until, cores=cores, proving=False), GivenPlans({}))
        return [try_out(plan, hard) for plan in plans]

    caution = cautions.first()
    seconds_each = max(LEAST_ATTEMPT_SECONDS, ATTEMPT_SECONDS_PER_CELL * day.max_units.size) * count
    attempts = min(MOST_ATTEMPTS, max(2, int(deadline.remaining / seconds_each)))
    # A relaxation keeps only one core busy, so the first attempt runs beside the unprotected plan.
    until, half = (
        deadline.share(FIRST_ATTEMPT_STRETCH / attempts),
        max(1, (control.cores or usable_cores()) // 2),
    )
    first = threads.start(partial(attempt, caution, until, half))

    def as_unprotected(progress: Progress) -> None:
        """These are the plans that stay if the run is cut short."""
        if control.report:
            plans = (replace(plan, notes=(*plan.notes, _NOT_YET)) for plan in progress.plans)
            control.report(replace(progress, plans=tuple(plans)))

    beside = replace(
        control, deadline=until, cores=half, starts=(), proving=attempts > 2, report=as_unprotected
    )
    usual = plan_approaches(dawn, request, beside, GivenPlans({}))
    given.start()
    as_unprotected(Progress("Planning for a harder day", deadline.remaining, usual))
    tried = [[try_out(plan, dawn)] for plan in usual]
    for plans, one in zip(tried, first.result(), strict=True):
        plans.append(one)
    for left in reversed(range(1, attempts)):
        if deadline.passed or all(plans[0].held >= level for plans in tried):
            break
        has_held = all(any(one.held >= level for one in plans) for plans in tried)
        caution = cautions.next(caution, min(plans[-1].held for plans in tried), left == 1 and not has_held)
        adjusted = attempt(caution, deadline.share(1 / left), control.cores)
        for plans, one in zip(tried, adjusted, strict=True):
            plans.append(one)

    protected = []
    for plans in tried:
        holding = [one for one in plans if one.held >= level]
        best = (
            min(holding, key=lambda one: [s.value for s in one.plan.stages[1:]])
            if holding
            else max(plans, key=lambda one: one.held)
        )
        protected.append(
            _priced(
                dawn,
                best,
                plans[0].plan,
                request,
                cautions,
                held(best.flow, best.plan, cautions.check_days, 2),
            )
        )
    return (*protected, *given.scored())


def _on_the_forecast(plan: Plan, planned_for: Day, dawn: Situation) -> Flow:
    """The plan's own flow, scaled back to the forecast's volume and replayed there."""
    assert plan.mail is not None
    scale = dawn.day.total_items / max(1e-9, planned_for.total_items)
    return best_replay(Flow(dawn.network, dawn.flow_from(plan.mail).done * scale), plan.table).flow


def _priced(
    dawn: Situation, best: _Tried, usual: Plan, request: Request, cautions: Cautions, held: float
) -> Plan:
    """Scored on the forecast."""
    plan = evaluate(dawn, best.plan.table, best.flow, booking_of(dawn.day.labour, best.plan)).plan(
        usual.approach
    )
    wanted, promised = cautions.wanted, cautions.promised(held)
    extra, is_met = plan.workers - usual.workers, promised >= wanted.percent / 100 - _ROUNDING
    stages = usual.stages if best.plan is usual else _stages(plan, usual, request)
    verdict = "Protected" if is_met else "Falls short of protection"
    note = (
        f"{verdict} for {wanted.percent:g}% of days against {wanted.against}. "
        f"{cautions.evidence(held)} "
        f"The price is {extra:+} workers, against {usual.workers} unprotected."
    )
    if plan.cost is not None and usual.cost is not None:
        unit = " hours" if plan.booked and plan.booked.cost_is_hours else ""
        note += f" It costs {plan.cost - usual.cost:+,.2f}{unit}, against {usual.cost:,.2f}."
    protection: dict[str, float] = {
        "percent": wanted.percent,
        "error_percent": wanted.against.error_percent,
        "late_minutes": wanted.against.late_minutes,
        "held": round(promised, 4),
        "met": is_met,
        "days": cautions.check_days,
        "unprotected_workers": usual.workers,
        "extra_workers": extra,
    }
    if wanted.against.past:
        protection["past_days"] = wanted.against.past.days
    if plan.cost is not None and usual.cost is not None:
        protection["extra_cost"] = round(plan.cost - usual.cost, 2)
    status = usual.status if best.plan is usual or usual.status is Status.STOPPED else Status.TIME_LIMIT
    return replace(
        plan,
        status=status,
        stages=stages,
        notes=(*best.plan.notes, note),
        details={**best.plan.details, "protection": protection},
    )


def _stages(plan: Plan, usual: Plan, request: Request) -> tuple[Stage, ...]:
    """A protected plan's stages, with those of the usual plan's bounds that hold for it too.

    A bound after delay holds only at the least delay, and only if no cap was part of its proof.
    """
    delay, first, *_ = usual.stages
    bounds = {delay.objective: delay.bound}
    is_uncapped = usual.approach in OBJECTIVE_ORDER and not request.caps
    if is_uncapped and plan.delayed <= delay.bound + delay_slack(delay.bound):
        bounds[first.objective] = first.bound
    stages = []
    for stage in usual.stages:
        value = getattr(plan, stage.objective)
        bound = checked_bound(stage.objective, bounds.get(stage.objective, 0), value)
        stages.append(replace(stage, value=value, bound=bound))
    return tuple(stages)
