"""Plan the rest of the day again: least delay, then no more people than needed, then least departure."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ..domain.centre import Workbook
from ..domain.day import Day
from ..domain.plan import Approach, Objective, Plan, Result, Stage, Status, delay_slack
from ..domain.problems import InputError, Problem
from ..domain.staffing import broken_rules, count_departure, count_workers
from ..evaluate.baseline import baseline_units
from ..evaluate.score import make_plan, score
from ..evaluate.situation import Situation
from ..model.flow import Flow
from ..solve import threads
from ..workbook.doubts import checked_day
from .control import Control, Progress
from .past import situation_at
from .request import Request
from .schedule import work_through
from .session import Session, Wish
from .time_now import first_open_period

WORKERS, DEPARTURE = Objective.WORKERS, Objective.DEPARTURE
ANOTHER_DAY = "another day"  # in place of a fingerprint that is not known
_GUIDE_SHARE = 0.8  # on a slow machine, the rest is better spent searching from the earlier flow


class _Scoring:
    """A plan to be scored in the background, once the cores can be spared."""

    def __init__(self, task: Callable[[], Plan]) -> None:
        self.start = cache(partial(threads.start, task))

    def result(self) -> Plan:
        return self.start().result()


def replan(workbook: Workbook, request: Request, earlier: Plan, control: Control) -> Result:
    """The new plan, the earlier one as it would now fare, and the baseline.

    `earlier.details["input"]`, if present, is the fingerprint of the day that it was made for.
    """
    day, warnings = checked_day(workbook, request.date, request.period_minutes)
    now = situation_at(Situation.at_dawn(workbook, day), earlier, first_open_period(day, request.now or 0))
    if faults := list(broken_rules(now.rest, now.rest.min_units)):
        raise InputError(
            Problem("Pins", "", f"After what has already happened: {fault}", "Change or delete the pin.")
            for fault in faults
        )
    left_alone = _Scoring(partial(now.plan, Approach.EARLIER, earlier.table))
    baseline = _Scoring(partial(score, day, baseline_units(day), Approach.UKMC))
    if not workbook.backlog and _is_unchanged(day, earlier, left_alone.result):
        baseline.start()
        plan, made_for = _as_it_is(now, left_alone.result()), day.fingerprint
    else:
        plan = _search(now, replace(control, seed=request.seed), left_alone, baseline)
        made_for = earlier.details.get("input") or ANOTHER_DAY
    plans = plan, replace(left_alone.result(), details={"input": made_for}), baseline.result()
    return Result(day, plans, warnings, request.seconds, request.seed)


def _is_unchanged(day: Day, earlier: Plan, left_alone: Callable[[], Plan]) -> bool:
    """Without a fingerprint: whether the plan still keeps the rules, and delays what it did."""
    if made_for := earlier.details.get("input"):
        return bool(made_for == day.fingerprint)
    plan = left_alone()
    return not plan.broken_rules and abs(plan.delayed - earlier.delayed) <= 2 * delay_slack(earlier.delayed)


def _as_it_is(now: Situation, plan: Plan) -> Plan:
    workers = count_workers(now.rest, now.rest.min_units)
    stages = (
        Stage(Objective.DELAYED, plan.delayed, 0, 0),
        Stage(WORKERS, workers, workers, 0),
        Stage(DEPARTURE, 0, 0, 0),
    )
    is_best = stages[0].proven and not plan.broken_rules
    return replace(
        plan,
        approach=Approach.REPLAN,
        status=Status.OPTIMAL if is_best else Status.GIVEN,
        stages=stages if is_best else (),
        notes=("Nothing has changed, so the plan stays as it is.",),
    )


def _search(now: Situation, control: Control, left_alone: _Scoring, baseline: _Scoring) -> Plan:
    rest, report = now.rest, control.report

    def whole_day(plan: Plan) -> Plan:
        """The search sees the past as what worked, not as who stood there."""
        units = np.where(now.is_past, now.stood, plan.table)
        delayed = round(plan.delayed + now.delayed_already, 2)
        first = replace(
            plan.stages[0], value=delayed, bound=round(plan.stages[0].bound + now.delayed_already, 2)
        )
        staffed = make_plan(plan.approach, plan.status, units, nothing_done, (first, *plan.stages[1:]))
        return replace(staffed, delayed=delayed, uncompleted=plan.uncompleted, broken_rules=(), past=now.past)

    def pass_on(progress: Progress) -> None:
        if report:
            report(replace(progress, plans=tuple(map(whole_day, progress.plans))))

    session = Session(rest, replace(control, starts=(), proving=False, report=pass_on), {})
    network = session.solver.network
    nothing_done = Flow(replace(network, day=now.day), np.zeros_like(network.arrivals))
    session.wishes = lambda: [Wish(Approach.REPLAN, (WORKERS, DEPARTURE))]
    _minimise(session, now, left_alone, baseline, control.proving)
    (found,) = session.finish()
    assert found.mail is not None
    staffed = whole_day(found)
    return replace(
        now.plan(Approach.REPLAN, found.table, now.flow_from(found.mail)),
        status=staffed.status,
        stages=staffed.stages,
        delayed=staffed.delayed,
    )


def _minimise(
    session: Session, now: Situation, left_alone: _Scoring, baseline: _Scoring, proving: bool
) -> None:
    """Time is short, so the cores go to the delay first, then the guide, and only then to bounds."""
    solver, rest = session.solver, session.solver.day
    assert rest.reference is not None
    kept = np.clip(rest.reference, rest.min_units, rest.max_units)  # the earlier plan within the new limits
    solver.pool.prove(DEPARTURE, count_departure(rest, kept))
    solver.pool.prove(WORKERS, count_workers(rest, rest.min_units))
    session.begin()
    left_alone.start()
    if session.deadline.remaining > 3 * solver.linear_seconds:
        with session.within(_GUIDE_SHARE):
            session.prepare([WORKERS])
    baseline.start()
    session.work_on(WORKERS, {}, 0.2)
    # Its flow as scored, replayed, saves solving again.
    mail = left_alone.result().mail
    assert mail is not None
    solver.start_from([(kept, flow := now.flow_from(mail))])
    solver.follow(flow)
    solver.proving = proving
    if not session.is_proven(session.wishes()[0]):
        work_through(session, session.wishes())
