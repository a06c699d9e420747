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
from ..evaluate.mail import flow_from
from ..evaluate.score import make_plan, score
from ..model.flow import Flow
from ..solve import threads
from ..workbook.doubts import checked_day
from .control import Control, Progress
from .request import Request
from .schedule import work_through
from .session import Session, Wish
from .situation import Situation, situation

WORKERS, DEPARTURE = Objective.WORKERS, Objective.DEPARTURE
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
    now = situation(workbook, day, earlier.table, first_open_period(day, request.now or 0))
    if faults := list(broken_rules(now.rest, now.rest.min_units)):
        raise InputError(
            Problem("Pins", "", f"After what has already happened: {fault}", "Change or delete the pin.")
            for fault in faults
        )
    left_alone = _Scoring(partial(now.plan, Approach.EARLIER, earlier.table))
    baseline = _Scoring(partial(score, day, baseline_units(day), Approach.UKMC))
    if not workbook.backlog and _is_unchanged(day, earlier, left_alone.result):
        baseline.start()
        plan = _as_it_is(now, left_alone.result())
    else:
        plan = _search(now, replace(control, seed=request.seed), left_alone, baseline)
    plans = plan, left_alone.result(), baseline.result()
    return Result(day, plans, warnings, request.seconds, request.seed)


def first_open_period(day: Day, time: int) -> int:
    """A period that is under way is past. Before the day begins, none is."""
    return day.grid.workable_from(time)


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
        return replace(staffed, delayed=delayed, uncompleted=plan.uncompleted, broken_rules=())

    def pass_on(progress: Progress) -> None:
        if report:
            report(replace(progress, plans=tuple(map(whole_day, progress.plans))))

    session = Session(rest, replace(control, starts=(), proving=False, report=pass_on), {})
    network = session.solver.network
    nothing_done = Flow(replace(network, day=now.day), np.zeros_like(network.arrivals))
    session.wishes = lambda: [Wish(Approach.REPLAN, (WORKERS, DEPARTURE))]
    _minimise(session, left_alone, baseline, control.proving)
    (found,) = session.finish()
    assert found.mail is not None
    staffed = whole_day(found)
    return replace(
        now.plan(Approach.REPLAN, found.table, flow_from(network, found.mail)),
        status=staffed.status,
        stages=staffed.stages,
        delayed=staffed.delayed,
    )


def _minimise(session: Session, left_alone: _Scoring, baseline: _Scoring, proving: bool) -> None:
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
    solver.start_from([(kept, flow := flow_from(solver.network, mail))])
    solver.follow(flow)
    solver.proving = proving
    if not session.is_proven(session.wishes()[0]):
        work_through(session, session.wishes())
