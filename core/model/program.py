"""The Pyomo model compiled once to matrices, from which each stage cuts its own problem."""

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pyomo.environ as pyo
from pyomo.common.gc_manager import PauseGC
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat
from scipy import sparse

from ..domain.arrays import Flags, Floats, Ints
from ..domain.labour import Booking
from ..model.build import planning_model
from ..model.flow import Flow
from ..model.network import Network
from ..model.variables import Expansion, expand

ABSENT = -1
_MIXED = StandardFormFormat.MIXED_STANDARD_FORM
_COST_ROUNDING = 1e-5
_MAIL_OBJECTIVES = ("delayed", "uncompleted")
_MEASURING_RULES = {"changes": "step", "departure": "deviation"}  # needed only by their objective
_PYOMO = threading.Lock()  # Pyomo keeps global state while it builds and compiles


@dataclass(frozen=True, eq=False)
class Rows:
    """lower <= matrix @ x <= upper."""

    matrix: sparse.csr_array
    lower: Floats
    upper: Floats

    def take(self, rows: Flags) -> "Rows":
        return Rows(self.matrix[rows], self.lower[rows], self.upper[rows])


@dataclass(frozen=True, eq=False)
class Formulation:
    """Minimise cost @ x + offset. The objective's figure is that times `scale`."""

    cost: Floats
    offset: float
    scale: float
    rows: tuple[Rows, ...]
    lower: Floats
    upper: Floats
    integer: Flags

    def adding(self, *rows: Rows) -> "Formulation":
        return replace(self, rows=self.rows + rows)

    def bounding(self, columns: Ints, lower: Floats | Ints, upper: Floats | Ints) -> "Formulation":
        """With new bounds on a table of columns."""
        present, lowest, highest = columns != ABSENT, self.lower.copy(), self.upper.copy()
        lowest[columns[present]], highest[columns[present]] = lower[present], upper[present]
        return replace(self, lower=lowest, upper=highest)


class Program:
    """`columns[name]` is a table of a variable's column numbers, ABSENT where it has none."""

    def __init__(
        self, network: Network, build: Callable[[Expansion], pyo.ConcreteModel] = planning_model
    ) -> None:
        self.network, self.day = network, network.day
        expansion = expand(network)
        self.items_per_flow_unit = expansion.items_per_flow_unit
        with _PYOMO, PauseGC():
            model = build(expansion)
            # A row that names every unit and team keeps the compiler from dropping idle ones.
            kept = [v for name in ("units", "people") for v in getattr(model, name, {}).values()]
            model.spare = pyo.Var(domain=pyo.NonNegativeReals)
            model.keep = pyo.Constraint(expr=pyo.quicksum(kept) + model.spare >= 0)
            form = LinearStandardFormCompiler().write(model, format=_MIXED, set_sense=None)
            self.columns = self._column_tables(model, {id(v): i for i, v in enumerate(form.columns)})
            bounds = np.array([v.bounds for v in form.columns], dtype=float)
            self._integer = np.array([v.is_integer() for v in form.columns])
            rule = np.array([row.constraint.parent_component().local_name for row in form.rows])
        self._lower = np.nan_to_num(bounds[:, 0], nan=-np.inf)
        self._upper = np.nan_to_num(bounds[:, 1], nan=np.inf)
        sense, rhs = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, dtype=float)
        rows = Rows(
            sparse.csr_array(form.A), np.where(sense > 0, -np.inf, rhs), np.where(sense < 0, np.inf, rhs)
        )
        self._rules = {name: rows.take(rule == name) for name in sorted(set(rule) - {"keep"})}
        self._objectives = {
            objective.local_name: (cost, float(offset))
            for objective, cost, offset in zip(form.objectives, form.c.toarray(), form.c_offset, strict=True)
        }

    @property
    def size(self) -> int:
        return len(self._lower)

    def minimise(
        self, objective: str, caps: Mapping[str, float] | None = None, without: Iterable[str] = ()
    ) -> Formulation:
        """One objective, with others capped and the named constraints left out."""
        caps = caps or {}
        named = {objective, *caps}
        skipped = {*without, *(rule for measured, rule in _MEASURING_RULES.items() if measured not in named)}
        rows = [rows for name, rows in self._rules.items() if name not in skipped]
        rows += [self._cap(name, value) for name, value in caps.items()]
        cost, offset = self._objectives[objective]
        scale = self._scale(objective)
        return Formulation(cost, offset, scale, tuple(rows), self._lower, self._upper, self._integer)

    def blend(self, formulation: Formulation, objective: str, weight: float) -> Formulation:
        """With `weight` times a second objective added, in the first one's units."""
        cost = self._objectives[objective][0] * weight * self._scale(objective) / formulation.scale
        rule = self._rules.get(_MEASURING_RULES.get(objective, ""))
        return replace(formulation.adding(*([rule] if rule else [])), cost=formulation.cost + cost)

    def read(self, name: str, values: Floats) -> Floats:
        """A variable's values as a table, with zero where it is absent."""
        columns = self.columns[name]
        return np.where(columns == ABSENT, 0.0, np.maximum(0.0, values[columns]))

    def flow(self, values: Floats) -> Flow:
        return Flow.of(self.network, self.read("processed", values) * self.items_per_flow_unit)

    def booking(self, values: Floats) -> Booking:
        people, breaks = (np.rint(self.read(name, values)).astype(np.int64) for name in ("people", "breaks"))
        return Booking(people, breaks)

    def whole_values(self, tables: Mapping[str, Ints]) -> tuple[Ints, Floats]:
        """The columns and values of integer variables, as a start. HiGHS works out the rest."""
        columns = np.concatenate([self.columns[name].ravel() for name in tables])
        values = np.concatenate([table.ravel() for table in tables.values()])
        return columns[columns != ABSENT], values[columns != ABSENT].astype(float)

    def _scale(self, objective: str) -> float:
        return self.items_per_flow_unit if objective in _MAIL_OBJECTIVES else 1.0

    def _cap(self, objective: str, value: float) -> Rows:
        cost, offset = self._objectives[objective]
        most = value / self._scale(objective) - offset + (_COST_ROUNDING if objective == "cost" else 0)
        return Rows(sparse.csr_array(cost[np.newaxis]), np.array([-np.inf]), np.array([most]))

    def _column_tables(self, model: pyo.ConcreteModel, column: dict[int, int]) -> dict[str, Ints]:
        day = self.day
        shapes = dict.fromkeys(("units", "rise", "fall"), day.max_units.shape) | {
            "processed": (self.network.queues, day.periods),
            "people": (len(day.labour.teams),),
            "breaks": (len(day.labour.slots),),
            "finished": (len(day.tethers), day.periods + 1),  # period -1 is the last entry
        }
        tables = {name: np.full(shape, ABSENT, dtype=np.int64) for name, shape in shapes.items()}
        for name, table in tables.items():
            for index, variable in getattr(model, name, {}).items():
                table[index] = column.get(id(variable), ABSENT)
        return tables
