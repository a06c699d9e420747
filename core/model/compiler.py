"""Build a Pyomo model, and turn it into matrices."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.gc_manager import PauseGC
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat
from scipy import sparse

from ..domain.arrays import Flags, Floats, Ints
from ..system.deadline import Deadline
from . import build
from .expansion import Expansion
from .formulation import ABSENT, Formulation, Rows
from .highs import Outcome, solve_relaxation, solve_whole
from .sampled_days import SampledDays

_MODELS = {"whole": build.planning_model, "mail": build.flow_model, "people": build.booking_model}
_MIXED = StandardFormFormat.MIXED_STANDARD_FORM
_PYOMO = threading.Lock()  # Pyomo keeps global state while it builds and compiles


@dataclass(frozen=True, eq=False)
class Matrices:
    """Variables, rules and objectives are under their names in the model."""

    columns: dict[str, Ints]
    lower: Floats
    upper: Floats
    integer: Flags
    rules: dict[str, Rows]
    objectives: dict[str, tuple[Floats, float]]  # each column's cost, and an offset


def compile_model(expansion: Expansion, side: str, days: SampledDays | None = None) -> Matrices:
    with one_model_at_a_time():
        model = build.protected_model(expansion, days) if days else _MODELS[side](expansion)
        # A row that names every unit and team keeps the compiler from dropping idle ones.
        kept = [v for name in ("units", "people") for v in getattr(model, name, {}).values()]
        model.spare = pyo.Var(domain=pyo.NonNegativeReals)
        model.keep = pyo.Constraint(expr=pyo.quicksum(kept) + model.spare >= 0)
        form = LinearStandardFormCompiler().write(model, format=_MIXED, set_sense=None)
        columns = _column_tables(expansion, model, {id(v): i for i, v in enumerate(form.columns)})
        lower, upper, integer = _limits(form)
        rule = np.array([row.constraint.parent_component().local_name for row in form.rows])
    rows = _rows(form)
    return Matrices(
        columns=columns,
        lower=lower,
        upper=upper,
        integer=integer,
        rules={name: rows.take(rule == name) for name in sorted(set(rule) - {"keep"})},
        objectives={
            objective.local_name: (cost, float(offset))
            for objective, cost, offset in zip(form.objectives, form.c.toarray(), form.c_offset, strict=True)
        },
    )


@contextmanager
def one_model_at_a_time() -> Iterator[None]:
    with _PYOMO, PauseGC():
        yield


def minimised(
    model: pyo.ConcreteModel, objective: Any, deadline: Deadline, relative_gap: float = 0,
    start: Sequence[tuple[Any, float]] = (), in_fractions: bool = False,
) -> Outcome:  # fmt: skip
    """Solve a model of another kind, and leave the best values found in its variables, if any."""
    with one_model_at_a_time():
        model.spare = pyo.Var(domain=pyo.NonNegativeReals)
        model.keep = pyo.Constraint(expr=model.spare >= 0)
        model.aim = pyo.Objective(expr=objective + model.spare)
        form = LinearStandardFormCompiler().write(model, format=_MIXED, set_sense=None)
    lower, upper, integer = _limits(form)
    cost, offset = form.c.toarray()[0], float(form.c_offset[0])
    formulation = Formulation(cost, offset, 1.0, (_rows(form),), lower, upper, integer)
    column = {id(variable): i for i, variable in enumerate(form.columns)}
    known = np.array([(column[id(v)], value) for v, value in start if id(v) in column], dtype=float)
    given = (known[:, 0].astype(np.int64), known[:, 1]) if len(known) else None
    if in_fractions:
        outcome = solve_relaxation(formulation, deadline)
    else:
        gap = relative_gap * abs(offset + cost @ np.where(cost < 0, upper, lower))
        outcome = solve_whole(formulation, deadline, start=given, gap=gap)
    if outcome.values is not None:
        for variable, value in zip(form.columns, outcome.values.tolist(), strict=True):
            variable.set_value(value, skip_validation=True)
    return outcome


def _limits(form: Any) -> tuple[Floats, Floats, Flags]:
    """Each column's lower and upper bound, and whether it is whole."""
    bounds = np.array([v.bounds for v in form.columns], dtype=float)
    integer = np.array([v.is_integer() for v in form.columns])
    return np.nan_to_num(bounds[:, 0], nan=-np.inf), np.nan_to_num(bounds[:, 1], nan=np.inf), integer


def _rows(form: Any) -> Rows:
    sense, rhs = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, dtype=float)
    return Rows(sparse.csr_array(form.A), np.where(sense > 0, -np.inf, rhs), np.where(sense < 0, np.inf, rhs))


def _column_tables(expansion: Expansion, model: pyo.ConcreteModel, column: dict[int, int]) -> dict[str, Ints]:
    day = expansion.network.day
    shapes = dict.fromkeys(("units", "changes_above", "changes_below"), day.max_units.shape) | {
        "processed": (expansion.network.queues, day.periods),
        "people": (len(day.labour.teams),),
        "breaks": (len(day.labour.slots),),
        "finished": (len(day.tethers), day.periods + 1),  # period -1 is the last entry
    }
    tables = {name: np.full(shape, ABSENT, dtype=np.int64) for name, shape in shapes.items()}
    for name, table in tables.items():
        for index, variable in getattr(model, name, {}).items():
            table[index] = column.get(id(variable), ABSENT)
    return tables
