"""A bound that a valid plan refutes, and an "infeasible" that is not confirmed, prove nothing."""

import math

import highspy
import pytest

from core import plan_day
from core.model.network import build_network
from core.solve import highs
from core.solve.bounds.cuts import Cuts
from core.solve.deadline import Deadline
from core.solve.program import Program
from tests.stories import area, hourly, line


def test_a_wrong_bound_is_dropped_and_logged(monkeypatch, logged_faults):
    monkeypatch.setattr(Cuts, "least_workers", 5)
    plan = plan_day(line(), "mmwt", period_minutes=60, time_limit=600).plans[0]
    assert (plan.workers, plan.stages[1].bound) == (1, 1)
    assert "A bound of 5 on workers" in logged_faults.pop().getMessage()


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
