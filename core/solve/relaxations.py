"""The linear and integer programs of one stage, and what the pool learns from each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.plan import Objective
from ..domain.staffing import shift_peaks
from ..model.flow import Flow
from .bounds.cuts import Cuts
from .cutovers import cut_overs_of, limits_with
from .deadline import Deadline
from .first_plans import whole_units
from .flows import least_delay
from .highs import solve_relaxation, solve_whole
from .pool import ROUNDING_ITEMS, Candidate, Caps, Pool, Turn
from .program import ABSENT, Formulation, Program
from .search.walk import best_replay


@dataclass(frozen=True, eq=False)
class Guide:
    """A relaxed plan: its flow, and the workers that it has in each shift."""

    flow: Flow
    need: Floats


class Relaxations:
    def __init__(self, program: Program, pool: Pool) -> None:
        self.program, self.pool, self.day = program, pool, program.day
        self.cuts = lru_cache(maxsize=1)(lambda most_delayed: Cuts(program, most_delayed))
        self.staff_is_limited = any(s.staff_available is not None for s in self.day.shifts)

    def conditions(self, objective: Objective, caps: Caps) -> Caps:
        """All that a stage holds: its caps and, after the first stage, the delay."""
        return {} if objective is Objective.DELAYED else {**caps, Objective.DELAYED: self.pool.most_delayed}

    def bound(self, objective: Objective, held: Caps, deadline: Deadline) -> None:
        """The relaxation of the stage's whole problem."""
        self.pool.prove(objective, solve_relaxation(self._formulate(objective, held), deadline).bound, held)

    def bound_by_areas(self, objective: Objective, held: Caps) -> None:
        """A quick bound, from what each area needs alone."""
        most_delayed = held[Objective.DELAYED]
        cuts = self.cuts(most_delayed)
        least = cuts.least_changes if objective is Objective.CHANGES else cuts.least_workers
        if np.isfinite(least):
            self.pool.prove(objective, least, {Objective.DELAYED: most_delayed})

    def guide(
        self, objective: Objective, held: Caps, cut_overs: Sequence[int], turn: Turn, deadline: Deadline
    ) -> Guide | None:
        """The relaxation with the cut-overs fixed. Rounded up it is a plan, staff permitting."""
        formulation, units = self._formulate(objective, held, "tether"), self.program.columns["units"]
        highest = np.minimum(limits_with(self.day, cut_overs), self.program.read("units", formulation.upper))
        outcome = solve_relaxation(formulation.bounding(units, self.day.min_units, highest), deadline)
        if not self.day.tethers:
            self.pool.prove(objective, outcome.bound, held)
        if outcome.values is None:
            return None
        flow = self.program.flow(outcome.values)
        wanted = np.minimum(self.program.read("units", outcome.values), highest)
        used = flow.network.by_area @ flow.processed / self.day.items_per_unit_period[:, np.newaxis]
        for units_wanted in (wanted - 1e-5, np.minimum(used, highest)):
            self._offer_rounded(whole_units(self.day, units_wanted), flow, turn)
        return Guide(flow, shift_peaks(self.day, wanted))

    def branch(
        self, objective: Objective, held: Caps, start: Candidate, nodes: int, turn: Turn, deadline: Deadline
    ) -> None:
        """Branch and bound on the whole model, from a known plan."""
        gap = ROUNDING_ITEMS if objective is Objective.DELAYED else 0.99
        known = self._whole_values(start.units) if start.within(held) else None
        outcome = solve_whole(self._formulate(objective, held), deadline, nodes, known, gap)
        if outcome.values is not None:
            units = np.rint(self.program.read("units", outcome.values)).astype(np.int64)
            if flow := least_delay(self.program, units, deadline.sooner(-0.4)):
                self.pool.offer(units, flow, turn)
        self.pool.prove(objective, outcome.bound, held)

    def rescore(self, candidate: Candidate, deadline: Deadline) -> Candidate:
        """Replace a replay's delay by the least that the staffing allows."""
        flow = least_delay(self.program, candidate.units, deadline)
        return (
            self.pool.correct(candidate, flow)
            if flow and flow.delayed <= candidate.delayed + ROUNDING_ITEMS
            else candidate
        )

    def _formulate(self, objective: Objective, held: Caps, *without: str) -> Formulation:
        named = {objective, *held}
        if Objective.WORKERS not in named and not self.staff_is_limited:
            without += ("headcount",)
        formulation = self.program.minimise(objective, {str(o): most for o, most in held.items()}, without)
        if objective is Objective.DELAYED:
            return formulation
        return self.cuts(held[Objective.DELAYED]).strengthen(
            formulation, Objective.CHANGES in named, "tether" not in without
        )

    def _offer_rounded(self, units: Ints, flow: Flow, turn: Turn) -> None:
        """Offer the plan with as much of the flow as it can carry."""
        capacity = units * self.day.items_per_unit_period[:, np.newaxis]
        if np.maximum(0, flow.network.by_area @ flow.processed - capacity).sum() <= ROUNDING_ITEMS / 100:
            self.pool.offer(units, flow, turn)
        walk = best_replay(flow, units)
        self.pool.offer(units, flow, turn, float(walk.tally.delayed), walk.mail)

    def _whole_values(self, units: Ints) -> tuple[Ints, Floats]:
        """The integer columns of a plan. HiGHS works out the rest."""
        periods = np.append(np.arange(self.day.periods), -1)
        finished = periods >= np.array(cut_overs_of(self.day, units)).reshape(-1, 1)
        tables = {"units": units, "peak": shift_peaks(self.day, units), "finished": finished}
        columns = np.concatenate([self.program.columns[name].ravel() for name in tables])
        values = np.concatenate([table.ravel() for table in tables.values()])
        return columns[columns != ABSENT], values[columns != ABSENT].astype(float)
