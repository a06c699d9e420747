"""The linear and integer programs of a stage, and what the pool learns from each."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.labour import Booking
from ..domain.plan import CHANGES, COST, DELAYED, Caps, Objective
from ..domain.terms import MailTerm, PeopleTerm
from ..evaluate.best_flow import least_delay
from ..model.cutovers import cut_overs_of
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.formulation import Formulation
from ..model.highs import solve_relaxation, solve_whole
from ..model.program import Program
from ..system.deadline import Deadline, now
from .bounds.branching import delay_bound, rising_bounds
from .bounds.cuts import Cuts, whole_crews
from .first_plans import Start, just_in_time
from .pool import Candidate, Origin, Pool
from .replays import best_replay
from .settings import TIMING

_GRACE_SECONDS = 0.4  # past the deadline, to score what branch and bound has found
_REFERENCE_COLUMNS, _GROWTH_POWER = 40_000, 1.3  # how the time of interior point grows with the model


class Relaxed(NamedTuple):
    """What the search can use of a relaxation's solution: its order of mail, and its mix of teams."""

    flow: Flow
    people: Floats


class Relaxations:
    def __init__(self, program: Program, pool: Pool) -> None:
        self.program, self.pool, self.day = program, pool, pool.day
        self.cuts = lru_cache(maxsize=1)(lambda most_delayed: Cuts(program, most_delayed, self.day.max_units))
        self.solved: dict[Objective, Relaxed] = {}
        self.guide: Start | None = None  # for a walk on delay, where the people are too few
        self._is_large = program.size > TIMING.simplex_columns

    @property
    def seconds_each(self) -> float:
        """A rough forecast of the time of one relaxation."""
        return float(
            TIMING.seconds_per_relaxation * (self.program.size / _REFERENCE_COLUMNS) ** _GROWTH_POWER
        )

    def bound_by_areas(self, held: Caps) -> None:
        """Quick bounds, from what each area needs alone."""
        cuts = self.cuts(held[DELAYED])
        self.pool.prove(COST, cuts.least_cost, held)
        self.pool.prove(CHANGES, cuts.least_changes, held)

    def bound(self, objective: Objective, held: Caps, deadline: Deadline, branching: Deadline) -> None:
        """The relaxation of the stage's problem, and its branches on the cut-overs until `branching`."""
        began, formulate = now(), partial(self._relaxed, objective, held)
        if objective is DELAYED and not (self._is_large or self.day.labour.is_limited):
            self.pool.prove(objective, delay_bound(self.program, formulate(self.day.max_units), deadline))
            return
        gap = TIMING.relaxation_gap if self._is_large and objective is COST else 0
        for count, (bound, values) in enumerate(rising_bounds(self.program, formulate, deadline, gap)):
            self.pool.prove(objective, bound, held)
            if values is not None and held.keys() <= {DELAYED} and not (self.guide and objective is DELAYED):
                self.solved[objective] = Relaxed(
                    self.program.flow(values), self.program.read("people", values)
                )
            each = (now() - began) / (2 * count + 1)
            if branching.remaining < 2 * each or deadline.passed:
                return

    def find_a_guide(self, limits: Ints, everyone: Booking, origin: Origin, deadline: Deadline) -> None:
        """Round the relaxation on delay. Its `limits` fix the cut-overs, or its flow would blend several."""
        outcome = solve_relaxation(self._relaxed(DELAYED, {}, limits), deadline, confirm=True)
        if not self.day.tethers:
            self.pool.prove(DELAYED, outcome.bound)
        if outcome.values is not None:
            order = self.program.flow(outcome.values)
            units, flow = just_in_time(order, limits, everyone)
            self.pool.offer(units, everyone, flow, origin)
            self.guide = Start(units, everyone, order)
            self.solved[DELAYED] = Relaxed(order, self.program.read("people", outcome.values))

    def offer_with_best_flow(self, units: Ints, booking: Booking, origin: Origin, deadline: Deadline) -> None:
        if flow := least_delay(self.program, units, deadline):
            self.offer_carrying(units, booking, flow, origin)
            if (units == self.day.max_units).all():  # no staffing has more capacity anywhere
                self.pool.prove(DELAYED, flow.delayed - ROUNDING_ITEMS)

    def offer_carrying(self, units: Ints, booking: Booking, flow: Flow, origin: Origin) -> None:
        """Offer the plan with as much of the flow as it can carry."""
        capacity = self.day.capacity(units)
        if np.maximum(0, flow.network.by_area @ flow.processed - capacity).sum() <= ROUNDING_ITEMS / 100:
            self.pool.offer(units, booking, flow, origin)
        walk = best_replay(flow, units)
        self.pool.offer(units, booking, flow, origin, walk.delayed, walk.rule)

    def branch(
        self,
        objective: Objective,
        held: Caps,
        start: Candidate,
        nodes: int,
        origin: Origin,
        deadline: Deadline,
    ) -> None:
        """Branch and bound on the whole model, from the best plan so far."""
        term = self.pool.terms[objective]
        gap = ROUNDING_ITEMS if isinstance(term, MailTerm) else 0.99 * term.step
        known = self._whole_values(start) if start.within(held) else None
        formulation = self._formulate(objective, held, self.day.max_units, without=[])
        outcome = solve_whole(formulation, deadline, nodes, known, gap)
        if outcome.values is not None:
            units = np.rint(self.program.read("units", outcome.values)).astype(np.int64)
            if flow := least_delay(self.program, units, deadline.sooner(-_GRACE_SECONDS)):
                self.pool.offer(units, self.program.booking(outcome.values), flow, origin)
        self.pool.prove(objective, outcome.bound, held)

    def _relaxed(self, objective: Objective, held: Caps, limits: Ints) -> Formulation:
        """Leaving rules out keeps a bound true. Those that bear little on it go, if they would take long."""
        counts_people = any(isinstance(self.pool.terms[o], PeopleTerm) for o in (objective, *held))
        without = []
        if not counts_people and not self.day.labour.is_limited:
            without = ["labour"]
        if not counts_people and objective is not DELAYED and self._is_large:
            without = ["labour", "start_up"]
        return self._formulate(objective, held, limits, without)

    def _formulate(self, objective: Objective, held: Caps, limits: Ints, without: list[str]) -> Formulation:
        """The stage's problem with its cuts, under unit limits that may be narrower than the day's."""
        limits = np.minimum(limits, self.day.max_units)
        formulation = self.program.minimise(objective, {str(o): most for o, most in held.items()}, without)
        formulation = formulation.adding(whole_crews(self.program, replace(self.day, max_units=limits)))
        if objective is DELAYED:
            return formulation.bounding(self.program.columns["units"], self.day.min_units, limits)
        most = held[DELAYED]
        cuts = self.cuts(most) if (limits == self.day.max_units).all() else Cuts(self.program, most, limits)
        return cuts.strengthen(formulation, changes=CHANGES in (objective, *held))

    def _whole_values(self, plan: Candidate) -> tuple[Ints, Floats]:
        periods = np.append(np.arange(self.day.periods), -1)
        finished = periods >= np.array(cut_overs_of(self.day, plan.units)).reshape(-1, 1)
        return self.program.whole_values({
            "units": plan.units,
            "people": plan.booking.people,
            "breaks": plan.booking.breaks,
            "finished": finished.astype(np.int64),
        })  # fmt: skip
