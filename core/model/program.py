"""The Pyomo model compiled once to matrices, from which each stage cuts its own problem."""

import threading
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

import numpy as np
from scipy import sparse

from ..domain.arrays import Floats, Ints
from ..domain.labour import Booking
from ..system.threads import taking_short_turns
from .expansion import expand
from .flow import Flow
from .formulation import ABSENT, Formulation, Rows
from .network import Network
from .sampled_days import SampledDays

if TYPE_CHECKING:
    from .compiler import Matrices

_COST_ROUNDING = 1e-5
_MAIL_OBJECTIVES = ("delayed", "uncompleted")
_MEASURING = "{}_measured"  # the name of a rule that only its objective needs


class Program:
    """It is compiled on first use. That takes seconds, which the search does not wait for."""

    def __init__(
        self,
        network: Network,
        side: Literal["whole", "mail", "people"] = "whole",
        days: SampledDays | None = None,
    ) -> None:
        """With sampled `days`, the whole model has a flow for each, and their risk."""
        self._days = days
        self.network, self.day, self._side = network, network.day, side
        self._expansion = expand(network)
        self.items_per_flow_unit, self.size = self._expansion.items_per_flow_unit, self._expansion.columns
        self._compiled: Matrices | None = None
        self._lock = threading.Lock()

    @property
    def matrices(self) -> "Matrices":
        with self._lock:
            if self._compiled is None:
                with taking_short_turns():
                    from .compiler import compile_model  # Pyomo alone takes a second to import

                    self._compiled = compile_model(self._expansion, self._side, self._days)
            return self._compiled

    @property
    def is_compiled(self) -> bool:
        return self._compiled is not None

    @property
    def columns(self) -> dict[str, Ints]:
        """For each variable, a table of its column numbers."""
        return self.matrices.columns

    def minimise(
        self, objective: str, caps: Mapping[str, float] | None = None, without: Iterable[str] = ()
    ) -> Formulation:
        """One objective, with others capped and the named constraints left out."""
        caps, matrices = caps or {}, self.matrices
        named = {objective, *caps}
        skipped = {*without, *(_MEASURING.format(name) for name in matrices.objectives if name not in named)}
        rows = [rows for name, rows in matrices.rules.items() if name not in skipped]
        rows += [self._cap(name, value) for name, value in caps.items()]
        cost, offset = self.matrices.objectives[objective]
        scale = self._scale(objective)
        return Formulation(cost, offset, scale, tuple(rows), matrices.lower, matrices.upper, matrices.integer)

    def blend(self, formulation: Formulation, objective: str, weight: float) -> Formulation:
        """With `weight` times a second objective added, in the first one's units."""
        cost = self.matrices.objectives[objective][0] * weight * self._scale(objective) / formulation.scale
        rule = self.matrices.rules.get(_MEASURING.format(objective))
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
        cost, offset = self.matrices.objectives[objective]
        most = value / self._scale(objective) - offset + (_COST_ROUNDING if objective == "cost" else 0)
        return Rows(sparse.csr_array(cost[np.newaxis]), np.array([-np.inf]), np.array([most]))
