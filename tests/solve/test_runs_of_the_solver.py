"""Promises that hold whatever the time allows."""

import numpy as np
import pytest

from core import plan_day, read_workbook
from core.domain.plan import Approach, Objective
from core.domain.timetable import lay_out_day
from core.evaluate.score import evaluate
from core.model.network import build_network
from core.model.situation import Situation
from core.planning.day.control import Control
from core.planning.day.delivery import Deliverer
from core.planning.day.plan import run_request
from core.planning.request import Request
from core.solve.settings import STEERING
from core.solve.solver import Solver
from core.solve.workbench import Workbench
from core.system.deadline import Deadline
from tests.solve.walking import started, walk_once
from tests.stories import CASES, SAMPLES, SMALL_CENTRE, dawn, hourly, line

CASE = CASES / "small" / "case02.xlsx"


@pytest.fixture(scope="module")
def watched():
    """Run to proof, so that nothing depends on the machine's speed."""
    reports = []
    result = run_request(
        read_workbook(CASE), Request(period_minutes=60), Control(Deadline.after(600), report=reports.append)
    )
    return result, reports


def test_plans_shown_together_agree_at_every_moment(watched):
    result, reports = watched
    for mmwt, mc, lex1, lex2, _ in (result.plans, *(report.plans for report in reports)):
        assert mmwt.workers == lex1.workers <= lex2.workers <= mc.workers
        assert mc.changes == lex2.changes <= lex1.changes <= mmwt.changes


def test_figures_come_from_the_staffing_and_status_from_the_bounds(watched):
    result, _ = watched
    for plan in result.plans[:4]:
        again = evaluate(Situation.at_dawn(read_workbook(CASE), result.day), plan.table).plan(Approach.OWN)
        assert (plan.workers, plan.changes, plan.broken_rules) == (again.workers, again.changes, ())
        assert plan.delayed == pytest.approx(again.delayed, abs=0.51)
        assert all(stage.bound <= stage.value == getattr(plan, stage.objective) for stage in plan.stages)
        assert (plan.status == "optimal") == all(stage.proven for stage in plan.stages)


def test_the_plan_on_show_only_gets_better(watched):
    shown = [
        (round(p.delayed - 0.01), p.workers, p.changes)
        for r in watched[1]
        for p in r.plans
        if p.approach == "lex1"
    ]
    assert len(set(shown)) > 1
    assert shown == sorted(shown, reverse=True)


def test_a_search_that_carries_on_is_no_worse(watched):
    earlier = watched[0]
    control = Control(Deadline.after(0), starts=earlier.plans)
    later = run_request(read_workbook(CASE), Request((Approach.LEX1,), period_minutes=60), control).plan(
        "lex1"
    )
    assert (later.workers, later.changes) <= (earlier.plan("lex1").workers, earlier.plan("lex1").changes)


def test_a_stopped_run_says_so():
    deadline = Deadline.after(600)
    control = Control(deadline, report=lambda progress: "people" in progress.activity and deadline.stop.set())
    plan = run_request(read_workbook(SMALL_CENTRE), Request((Approach.LEX1,)), control).plans[0]
    assert (plan.status, plan.delayed, plan.broken_rules) == ("stopped", 0, ())


def test_there_is_a_valid_plan_however_short_the_time():
    plan = plan_day(
        read_workbook(SAMPLES / "mail_centre.xlsx"), "lex2", period_minutes=30, time_limit=0.001
    ).plans[0]
    assert (plan.status, plan.broken_rules) == ("time_limit", ())
    assert plan.workers > 0
    assert not plan.searched
    assert plan.draft


def minimised(day):
    solver = Solver(Workbench(build_network(day)))
    solver.openings.find_first_plans(Deadline())
    for objective in (Objective.DELAYED, Objective.COST):
        solver.minimise(objective, {}, Deadline.after(600))
    return solver.pool.best([Objective.COST])


def test_the_time_kept_for_scoring_does_not_shrink_as_the_end_nears(laptop):
    now = dawn(line())
    deliverer = Deliverer(now, started(now.network), lambda _: (), Control(Deadline.after(1000)))
    kept = deliverer.seconds_needed()
    laptop.seconds += 999.99
    assert deliverer.seconds_needed() == kept > 0.01


def test_a_walk_is_cautious_under_a_tight_cap_and_bold_under_a_loose_one():
    aims = []
    solver = started(dawn(line()).network, watcher=lambda aim, *_: aims.append(aim))
    least = solver.pool.least(Objective.COST)
    for most in (least, 2 * least):
        walk_once(solver, Objective.CHANGES, 1000, {Objective.COST: most})
    assert [aim.boldness for aim in aims] == [STEERING.caution, 1]


def test_given_periods_stay_fixed():
    day = hourly(line())
    kept = day.keeping(np.array([[0, 0, 0, 1, 0, 0, 0, 0]]), np.arange(8) < 4)
    assert minimised(kept).figures[Objective.COST] == 2
    assert minimised(kept).units[0, :4].tolist() == [0, 0, 0, 1]


def test_given_areas_stay_fixed():
    day = lay_out_day(read_workbook(SMALL_CENTRE), None, 120)
    kept = day.keeping(day.max_units, (np.arange(len(day.areas)) < 5)[:, np.newaxis])
    assert (minimised(kept).units[:5] == day.max_units[:5]).all()
