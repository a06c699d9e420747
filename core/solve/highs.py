"""Run HiGHS on a formulation. No solver object leaves this file."""

import math
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from ..domain.arrays import Floats, Ints
from .deadline import Deadline
from .program import Formulation

_Status = highspy.HighsModelStatus
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)


@dataclass(frozen=True, eq=False)
class Outcome:
    """`bound` is proven: infinite if there is no solution, minus infinity if nothing is known."""

    bound: float
    values: Floats | None = None


def solve_relaxation(formulation: Formulation, deadline: Deadline, exact: bool = False) -> Outcome:
    """The linear relaxation, by interior point: simplex does not finish at full size.

    `exact` adds crossover. Without it the solution is central, which makes a better guide.
    """
    for crossover in ("on",) if exact else ("off", "on"):
        if deadline.passed:
            break
        highs = load(formulation, deadline, solver="ipx", run_crossover=crossover)
        highs.run()
        if highs.getModelStatus() == _Status.kOptimal:
            return Outcome(highs.getObjectiveValue() * formulation.scale, _values(highs))
        if highs.getModelStatus() in _INFEASIBLE:
            return Outcome(math.inf)
    return Outcome(-math.inf)


def solve_whole(
    formulation: Formulation,
    deadline: Deadline,
    nodes: int,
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
    highs.run()
    if highs.getModelStatus() in _INFEASIBLE:
        return Outcome(math.inf)
    ended = (_Status.kOptimal, _Status.kSolutionLimit, _Status.kTimeLimit, _Status.kInterrupt)
    if highs.getModelStatus() not in ended:
        return Outcome(-math.inf)
    info = highs.getInfo()
    solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return Outcome(info.mip_dual_bound * formulation.scale, _values(highs) if solved else None)


def load(formulation: Formulation, deadline: Deadline, whole: bool = False, **options: Any) -> highspy.Highs:
    """A fresh solver, because a time limit counts from an object's first run."""
    rows = formulation.rows
    nothing = sparse.csr_array((0, len(formulation.cost)))
    matrix = sparse.vstack([nothing, *(r.matrix for r in rows)], format="csc")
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
        np.concatenate([[], *(r.lower for r in rows)]),
        np.concatenate([[], *(r.upper for r in rows)]),
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        (formulation.integer & whole).astype(np.int32),
    )
    poll = highs.cbMipInterrupt if whole else highs.cbIpmInterrupt
    poll.subscribe(lambda event: event.interrupt(deadline.passed))
    return highs


def _values(highs: highspy.Highs) -> Floats:
    return np.array(highs.getSolution().col_value)
