"""Plan the rest of the day again: least delay, then no more people than needed, then least departure."""

from dataclasses import replace

from ...domain.centre import Workbook
from ...domain.plan import COST, DELAYED, DEPARTURE, Approach, Plan, Result, Stage, Status, delay_slack
from ...domain.problems import InputError, Problem
from ...domain.staffing import broken_rules
from ...domain.terms import shown_as
from ...evaluate.baseline import baseline_units
from ...model.situation import Situation
from ...solve.pool import Pool
from ..checks.day import look_at_day
from ..checks.people import refuse_uncovered_pins
from ..day.approaches import plan_approaches
from ..day.budget import SHARES
from ..day.control import Control
from ..day.given import GivenPlans
from ..day.goals import Goal
from ..day.schedules import REPLAN_ORDER, Turn, until_proven
from ..day.session import Session
from ..request import Request
from .past import as_staffed, situation_at

ANOTHER_DAY = "another day"  # in place of a fingerprint that is not known


def replan(workbook: Workbook, request: Request, earlier: Plan, control: Control) -> Result:
    """The new plan, the earlier one as it would now fare, and the baseline.

    `earlier.made_for`, if known, is the fingerprint of the day that it was made for.
    """
    dawn, made_for = look_at_day(workbook, request.date, request.period_minutes), earlier.made_for
    now = situation_for(workbook, request, earlier, dawn)
    given = GivenPlans(
        {Approach.EARLIER: (now, as_staffed(now)[0]), Approach.UKMC: (dawn, baseline_units(dawn.network))}
    )
    is_unchanged = made_for == dawn.day.fingerprint if made_for else _fares_as_before(earlier, given)
    if is_unchanged and not (workbook.backlog or request.protection):
        left_alone, baseline = given.scored()
        plan, made_for = _as_it_is(now, left_alone, earlier), dawn.day.fingerprint
    else:
        search = _protected if request.protection else _for_the_forecast
        plan, left_alone, baseline = search(
            now, request, replace(control, seed=request.seed, starts=()), given
        )
    plan = replace(plan, notes=(*plan.notes, *now.notes))
    left_alone = replace(left_alone, made_for=made_for or ANOTHER_DAY, share_searched=earlier.share_searched)
    plans = tuple(replace(one, forced=plan.forced) for one in (plan, left_alone, baseline))
    return Result(dawn.day, plans, dawn.warnings, request.seconds, request.seed)


def situation_for(
    workbook: Workbook, request: Request, earlier: Plan, dawn: Situation | None = None
) -> Situation:
    """Raises InputError if the pins can no longer be kept."""
    dawn = dawn or look_at_day(workbook, request.date, request.period_minutes)
    now = situation_asked(dawn, request, earlier)
    if faults := list(broken_rules(now.rest, now.rest.min_units)):
        raise InputError(
            Problem("Pins", "", f"After what has already happened: {fault}", "Change or delete the pin.")
            for fault in faults
        )
    refuse_uncovered_pins(now)
    return now


def situation_asked(dawn: Situation, request: Request, earlier: Plan) -> Situation:
    grid, time = dawn.day.grid, request.now or 0
    return situation_at(
        dawn, earlier, grid.workable_from(time), grid.minutes_in(time) - request.minutes_ahead
    )


def _for_the_forecast(now: Situation, _: Request, control: Control, given: GivenPlans) -> tuple[Plan, ...]:
    session = Session(now, control, _goals, given)
    session.begin()

    def take_the_turns() -> None:
        session.run([Turn(DELAYED, {}, SHARES.delay), Turn(COST, {}, SHARES.cost_in_a_replan)])
        session.take_up([given.plan(Approach.EARLIER)])  # by now it has been scored
        session.run(until_proven(_goals, session.pool))

    session.search(take_the_turns)
    return session.plans()


def _protected(now: Situation, request: Request, control: Control, given: GivenPlans) -> tuple[Plan, ...]:
    return plan_approaches(
        now, request, replace(control, starts=[given.as_it_stands(Approach.EARLIER)]), given
    )


def _goals(_: Pool) -> list[Goal]:
    return [Goal(Approach.REPLAN, REPLAN_ORDER)]


def _fares_as_before(earlier: Plan, given: GivenPlans) -> bool:
    """Whether the plan still keeps the rules, and delays what it did."""
    plan = given.plan(Approach.EARLIER)
    is_whole = (plan.table == earlier.table).all() and not plan.broken_rules
    return bool(is_whole) and abs(plan.delayed - earlier.delayed) <= 2 * delay_slack(earlier.delayed)


def _as_it_is(now: Situation, plan: Plan, earlier: Plan) -> Plan:
    cost = now.rest.labour.cost_of(now.rest.labour.least)
    stages = (
        Stage(DELAYED, plan.delayed, 0, 0),
        Stage(shown_as(now.day, COST), round(cost, 2), round(cost, 2), 0),
        Stage(DEPARTURE, 0, 0, 0),
    )
    is_best = stages[0].proven and not plan.broken_rules
    return replace(
        plan,
        approach=Approach.REPLAN,
        status=Status.OPTIMAL if is_best else Status.GIVEN,
        stages=stages if is_best else (),
        notes=("Nothing has changed, so the plan stays as it is.",),
        forced=min(plan.delayed, max(earlier.forced, now.delayed_already)),
        share_searched=earlier.share_searched,
    )
