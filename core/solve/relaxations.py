"""The linear and integer programs of one stage, and what the pool learns from each."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.plan import CHANGES, DELAYED, DEPARTURE, WORKERS, Caps, Objective
from ..domain.staffing import people_needed
from ..evaluate.best_flow import least_delay
from ..model.cutovers import cut_overs_of, limits_with
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.highs import solve_relaxation, solve_whole
from ..model.program import ABSENT, Formulation, Program
from ..system.deadline import Deadline, now
from .bounds.branching import delay_bound, rising_bounds
from .bounds.cuts import Cuts
from .guide import Guide
from .pool import Origin, Pool
from .replays import best_replay
from .rounding import just_in_time, whole_units
from .settings import SOLVER

_WHOLE = 1e-5  # of a unit, in a relaxed plan
_GRACE_SECONDS = 0.4  # past the deadline, to score what branch and bound has found


class Relaxations:
    def __init__(self, program: Program, pool: Pool) -> None:
        self.program, self.pool, self.day = program, pool, program.day
        self.cuts = lru_cache(maxsize=1)(lambda most_delayed: Cuts(program, most_delayed))

    def conditions(self, objective: Objective, caps: Caps) -> Caps:
        """All that a stage holds: its caps and, after the first stage, the delay."""
        return {} if objective is DELAYED else {**caps, DELAYED: self.pool.most_delayed}

    def bound(
        self, objective: Objective, held: Caps, deadline: Deadline, branching: Deadline | None = None
    ) -> None:
        """The relaxation of the stage's whole problem, and its branches until `branching`."""
        caps: Caps = {o: most for o, most in held.items() if o is not DELAYED}
        began, formulate = now(), partial(self._formulate, objective, held)
        deadline = replace(
            deadline, pointless=lambda: self.pool.is_closed or self.pool.is_proven(objective, caps)
        )
        if branching and objective is DELAYED and self.program.size <= SOLVER.simplex_columns:
            self.pool.prove(
                objective, delay_bound(self.program, formulate(self.day.max_units), deadline), held
            )
            return
        for count, bound in enumerate(rising_bounds(self.program, formulate, deadline)):
            self.pool.prove(objective, bound, held)
            each = (now() - began) / (2 * count + 1)
            if branching is None or branching.remaining < each or deadline.passed:
                return

    def bound_by_areas(self, objectives: Sequence[Objective], held: Caps) -> None:
        """Quick bounds, from what each area needs alone."""
        cuts = self.cuts(held[DELAYED])
        for objective in objectives:
            least = cuts.least_changes if objective is CHANGES else cuts.least_workers
            self.pool.prove(objective, least, held)

    def guide(
        self, objective: Objective, held: Caps, cut_overs: Sequence[int], origin: Origin, deadline: Deadline
    ) -> Guide | None:
        """The relaxation with the cut-overs fixed. Rounded up it is a plan, staff permitting."""
        highest = limits_with(self.day, cut_overs)
        formulation = self._formulate(objective, held, highest, tethered=False)
        if tie_break := self._tie_break(objective):
            second, weight = tie_break
            formulation = self.program.blend(formulation, second, weight)
        outcome = solve_relaxation(formulation, deadline)
        if self.guide_bounds(objective):
            self.pool.prove(objective, outcome.bound, held)
        if outcome.values is None:
            return None
        flow = self.program.flow(outcome.values)
        wanted = np.minimum(self.program.read("units", outcome.values), highest)
        self.pool.offer(*just_in_time(flow, highest), origin)
        self.offer_carrying(whole_units(self.day, wanted - _WHOLE), flow, origin)
        return Guide(flow, self.day.labour.people_for(self.day.crew.astype(float) @ wanted), highest)

    def guide_bounds(self, objective: Objective) -> bool:
        """Whether the guide's problem is the stage's own, so that its value is a bound."""
        return not self.day.tethers and self._tie_break(objective) is None

    def _tie_break(self, objective: Objective) -> tuple[Objective, float] | None:
        """Of equally good relaxed plans: one that leaves staff spare, or is near the earlier plan."""
        if objective is DELAYED:
            return (WORKERS, 1.0) if self.day.labour.is_limited else None
        return None if self.day.reference is None else (DEPARTURE, SOLVER.departure_weight)

    def branch(
        self, objective: Objective, caps: Caps, nodes: int, origin: Origin, deadline: Deadline
    ) -> None:
        """Branch and bound on the whole model, from the best plan so far."""
        held, start = self.conditions(objective, caps), self.pool.best([objective], caps)
        gap = ROUNDING_ITEMS if objective is DELAYED else 0.99
        known = self._whole_values(start.units) if start.within(held) else None
        outcome = solve_whole(
            self._formulate(objective, held, self.day.max_units), deadline, nodes, known, gap
        )
        if outcome.values is not None:
            units = np.rint(self.program.read("units", outcome.values)).astype(np.int64)
            if flow := least_delay(self.program, units, deadline.sooner(-_GRACE_SECONDS)):
                self.pool.offer(units, flow, origin)
        self.pool.prove(objective, outcome.bound, held)

    def _formulate(
        self, objective: Objective, held: Caps, limits: Ints, tethered: bool = True
    ) -> Formulation:
        """The stage's problem with its cuts, under unit limits that may be narrower than the day's."""
        named = {objective, *held}
        without = [] if tethered else ["tether"]
        if WORKERS not in named and not self.day.labour.is_limited:
            without.append("labour")
        formulation = self.program.minimise(objective, {str(o): most for o, most in held.items()}, without)
        if objective is DELAYED:
            return formulation.bounding(self.program.columns["units"], self.day.min_units, limits)
        most = held[DELAYED]
        cuts = self.cuts(most) if (limits == self.day.max_units).all() else Cuts(self.program, most, limits)
        return cuts.strengthen(formulation, CHANGES in named, tethered)

    def offer_carrying(self, units: Ints, flow: Flow, origin: Origin) -> None:
        """Offer the plan with as much of the flow as it can carry."""
        capacity = self.day.capacity(units)
        if np.maximum(0, flow.network.by_area @ flow.processed - capacity).sum() <= ROUNDING_ITEMS / 100:
            self.pool.offer(units, flow, origin)
        walk = best_replay(flow, units)
        self.pool.offer(units, flow, origin, float(walk.tally.delayed), walk.mail)

    def _whole_values(self, units: Ints) -> tuple[Ints, Floats]:
        """The integer columns of a plan. HiGHS works out the rest."""
        periods = np.append(np.arange(self.day.periods), -1)
        finished = periods >= np.array(cut_overs_of(self.day, units)).reshape(-1, 1)
        tables = {"units": units, "people": people_needed(self.day, units), "finished": finished}
        columns = np.concatenate([self.program.columns[name].ravel() for name in tables])
        values = np.concatenate([table.ravel() for table in tables.values()])
        return columns[columns != ABSENT], values[columns != ABSENT].astype(float)
