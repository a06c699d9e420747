"""A bound that a valid plan refutes, and an "infeasible" that is not confirmed, prove nothing."""

import math
from dataclasses import replace

import highspy
import pytest

from core import plan_day
from core.domain.plan import COST, Approach
from core.model import highs
from core.model.network import build_network
from core.model.program import Program
from core.planning.day.control import Control
from core.planning.day.given import GivenPlans
from core.planning.day.goals import Goal
from core.planning.day.schedules import Turn
from core.planning.day.session import Session
from core.solve.bounds.cuts import Cuts
from core.solve.search.state import make_queue_rule
from core.system.deadline import Deadline
from tests.stories import area, dawn, hourly, line


def test_a_wrong_bound_is_dropped_and_logged(monkeypatch, logged_faults):
    monkeypatch.setattr(Cuts, "least_cost", 5)
    plan = plan_day(line(), "mmwt", period_minutes=60, time_limit=600).plans[0]
    assert (plan.workers, plan.stages[1].bound) == (1, 1)
    assert "A bound of 5 on cost" in logged_faults.pop().getMessage()


@pytest.mark.parametrize(
    ("most_workers", "confirm", "bound"), [(9, True, -math.inf), (1, True, math.inf), (1, False, -math.inf)]
)
def test_infeasible_is_a_proof_only_once_it_is_confirmed(monkeypatch, most_workers, confirm, bound):
    """The two areas need two workers. Interior point is made to give up on the first problem that it sees."""
    load, seen = highs.load, []

    def doubting(formulation, *arguments, **options):
        solver = load(formulation, *arguments, **options, presolve="off")
        if not seen:
            solver.getModelStatus = lambda: highspy.HighsModelStatus.kInfeasible
        seen.append(formulation)
        return solver

    monkeypatch.setattr(highs, "load", doubting)
    program = Program(build_network(hourly(line(area("A"), area("B"), mail=[(6, 700)]))))
    formulation = program.minimise("workers", {"delayed": 0.5, "workers": most_workers})
    assert highs.solve_relaxation(formulation, Deadline(), confirm).bound == bound


def test_a_rule_that_the_search_forgets_is_caught_and_not_shipped(monkeypatch, logged_faults):
    """The search is made to think that every area is twice as fast as it is."""

    def too_fast(*arguments):
        rules = make_queue_rule(*arguments)
        return rules._replace(rate=2 * rules.rate)

    monkeypatch.setattr("core.solve.search.queue_rules.make_queue_rule", too_fast)
    monkeypatch.setattr(
        "core.solve.openings.Openings._offer_lean", lambda *_: False
    )  # it would leave no search to do
    now = dawn(line(mail=[(6, 1600)]))
    goals = [Goal(Approach.MMWT, (COST,))]
    session = Session(now, Control(Deadline.after(600)), lambda _: goals, GivenPlans({}))
    session.begin()
    session.run([Turn(COST, {}, share=1, enough=1)])
    assert session.pool.least(COST) == 1
    (plan,) = session.plans()
    assert (plan.delayed, plan.workers >= 2, plan.status) == (0, True, "time_limit")
    assert any("The search claimed a delay" in fault.getMessage() for fault in logged_faults)
    logged_faults.clear()


def test_a_model_with_no_whole_number_in_it_has_its_optimum_as_its_bound():
    program = Program(build_network(hourly(line(area("A"), area("B"), mail=[(6, 700)]))))
    whole = program.minimise("workers", {"delayed": 0.5})
    linear = replace(whole, integer=whole.integer & False)
    bound = highs.solve_whole(linear, Deadline()).bound
    assert 0 < bound == pytest.approx(highs.solve_relaxation(linear, Deadline()).bound, abs=1e-4)
