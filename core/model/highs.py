"""Run HiGHS on a formulation. No solver object leaves this file."""

import math
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from ..domain.arrays import Floats, Ints
from ..system import threads
from ..system.deadline import Deadline
from .formulation import Formulation, Rows

_Status = highspy.HighsModelStatus
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
# After these nothing is known, and the search goes on without that answer.
_NUMERICAL_TROUBLE = (_Status.kSolveError, _Status.kPresolveError, _Status.kPostsolveError, _Status.kUnknown)
_BROKEN_BY = 1e-5  # in all: a hundred times the tolerance of HiGHS


@dataclass(frozen=True, eq=False)
class Outcome:
    """`bound` is proven: infinite if there is no solution, minus infinity if nothing is known."""

    bound: float
    values: Floats | None = None


def solve_relaxation(
    formulation: Formulation, deadline: Deadline, confirm: bool = False, gap: float = 0
) -> Outcome:
    """The linear relaxation, by interior point: simplex does not finish at full size.

    Without crossover the solution is central, which makes a better guide. Interior point can
    wrongly find no solution, so that counts as proven only if `confirm` is set and bears it out.
    With a `gap` it stops that near the optimum, as a share, and the bound allows for it.
    """
    loose: dict[str, Any] = {"ipm_optimality_tolerance": gap, "optimality_tolerance": 10 * gap} if gap else {}
    for crossover in ("off", "on"):
        if deadline.passed:
            break
        highs = load(formulation, deadline, solver="ipx", run_crossover=crossover, **loose)
        run(highs)
        if highs.getModelStatus() == _Status.kOptimal:
            value = highs.getObjectiveValue()
            # The dual's value, which is the proof, is within this of the primal's.
            allowance = highs.getInfo().primal_dual_objective_error * (2 + 2 * abs(value)) if gap else 0
            return Outcome((value - allowance) * formulation.scale, _values(highs))
        if highs.getModelStatus() in _INFEASIBLE:
            by_presolve = highs.getModelPresolveStatus() == highspy.HighsPresolveStatus.kInfeasible
            if by_presolve or (confirm and _must_break_a_row(formulation, deadline)):
                return Outcome(math.inf)
            break
    return Outcome(-math.inf)


def _must_break_a_row(formulation: Formulation, deadline: Deadline) -> bool:
    """By minimising how far the rows are broken, which is a problem that always has a solution."""
    rows = _stacked(formulation)
    excess = sparse.eye_array(rows.matrix.shape[0], format="csc")
    excess = sparse.hstack([excess[:, np.isfinite(rows.lower)], -excess[:, np.isfinite(rows.upper)]])
    zeros = np.zeros(excess.shape[1])
    elastic = Formulation(
        cost=np.append(np.zeros_like(formulation.cost), zeros + 1),
        offset=0.0,
        scale=1.0,
        rows=(Rows(sparse.hstack([rows.matrix, excess], format="csr"), rows.lower, rows.upper),),
        lower=np.append(formulation.lower, zeros),
        upper=np.append(formulation.upper, zeros + np.inf),
        integer=np.append(formulation.integer, zeros > 0),
    )
    return solve_relaxation(elastic, deadline).bound > _BROKEN_BY


def _stacked(formulation: Formulation) -> Rows:
    rows, nothing = formulation.rows, sparse.csr_array((0, len(formulation.cost)))
    return Rows(
        sparse.vstack([nothing, *(r.matrix for r in rows)], format="csr"),
        np.concatenate([[], *(r.lower for r in rows)]),
        np.concatenate([[], *(r.upper for r in rows)]),
    )


def solve_whole(
    formulation: Formulation,
    deadline: Deadline,
    nodes: int = 10**9,
    start: tuple[Ints, Floats] | None = None,
    gap: float = 0.0,
) -> Outcome:
    """Branch and bound from `start` (columns, values). A node limit keeps it repeatable."""
    if deadline.passed:
        return Outcome(-math.inf)
    gaps = {"mip_rel_gap": 0.0, "mip_abs_gap": gap / formulation.scale}
    highs = load(formulation, deadline, whole=True, mip_max_nodes=nodes, **gaps)
    if start is not None:
        highs.setSolution(len(start[0]), start[0].astype(np.int32), start[1].astype(float))
    run(highs)
    if highs.getModelStatus() in _INFEASIBLE:
        return Outcome(math.inf)
    ended = (_Status.kOptimal, _Status.kSolutionLimit, _Status.kTimeLimit, _Status.kInterrupt)
    if highs.getModelStatus() not in ended:
        return Outcome(-math.inf)
    info = highs.getInfo()
    solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    bound = info.mip_dual_bound
    if not formulation.integer.any():  # HiGHS has then solved a linear program, and left that bound at 0
        bound = highs.getObjectiveValue() if highs.getModelStatus() == _Status.kOptimal else -math.inf
    return Outcome(bound * formulation.scale, _values(highs) if solved else None)


def load(formulation: Formulation, deadline: Deadline, whole: bool = False, **options: Any) -> highspy.Highs:
    """A fresh solver, because a time limit counts from an object's first run."""
    rows = _stacked(formulation)
    matrix = sparse.csc_array(rows.matrix)
    highs = highspy.Highs()
    highs.silent()
    for name, value in {"threads": 1, "time_limit": deadline.remaining, **options}.items():
        highs.setOptionValue(name, value)
    highs.passModel(
        matrix.shape[1],
        matrix.shape[0],
        matrix.nnz,
        int(highspy.MatrixFormat.kColwise),
        int(highspy.ObjSense.kMinimize),
        formulation.offset,
        formulation.cost,
        formulation.lower,
        formulation.upper,
        rows.lower,
        rows.upper,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        (formulation.integer & whole).astype(np.int32),
    )
    poll = highs.cbMipInterrupt if whole else highs.cbIpmInterrupt
    poll.subscribe(lambda event: event.interrupt(deadline.passed))
    return highs


def run(highs: highspy.Highs) -> None:
    """On a new thread, because HiGHS fixes its number of threads at the first run on each.

    So a program that calls us may use HiGHS with another number, before or afterwards.
    """
    if threads.start(highs.run).result() == highspy.HighsStatus.kError:
        status = highs.getModelStatus()
        if status not in _NUMERICAL_TROUBLE:
            raise RuntimeError(f"HiGHS could not run: {highs.modelStatusToString(status)}.")


def _values(highs: highspy.Highs) -> Floats:
    return np.array(highs.getSolution().col_value)
