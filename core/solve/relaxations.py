"""The linear and integer programs of one stage, and what the pool learns from each."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.cover import make_cover
from ..domain.labour import Booking
from ..domain.plan import CHANGES, COST, DELAYED, DEPARTURE, WORKERS, Caps, Objective
from ..domain.staffing import people_needed
from ..evaluate.best_flow import least_delay
from ..model.cutovers import choose_cut_overs, cut_overs_of, limits_with
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.formulation import Formulation
from ..model.highs import solve_relaxation, solve_whole
from ..model.program import Program
from ..system.deadline import Deadline, now
from .bounds.branching import delay_bound, rising_bounds
from .bounds.cuts import Cuts
from .guide import Guide
from .pool import Candidate, Origin, Pool
from .replays import best_replay
from .rounding import Room, just_in_time, started_early, whole_people, whole_units
from .settings import SOLVER

_WHOLE = 1e-5  # of a unit, in a relaxed plan
_GRACE_SECONDS = 0.4  # past the deadline, to score what branch and bound has found


class Relaxations:
    def __init__(self, program: Program, pool: Pool, ample: Booking) -> None:
        """`ample` is all the people whom a rounded plan may use."""
        self.ample = ample
        self._blend_bound: tuple[float, float] | None = None
        # With both these and the rows on people, a large relaxation takes longer than a whole run.
        self._ignores_start_up = program.day.labour.is_rostered and program.size > SOLVER.simplex_columns
        self.program, self.pool, self.day = program, pool, pool.day
        self.cuts = lru_cache(maxsize=1)(lambda most_delayed: Cuts(program, most_delayed, self.day.max_units))

    def conditions(self, objective: Objective, caps: Caps) -> Caps:
        """All that a stage holds: its caps and, after the first stage, the delay."""
        return {} if objective is DELAYED else {**caps, DELAYED: self.pool.most_delayed}

    def bound(
        self, objective: Objective, held: Caps, deadline: Deadline, branching: Deadline | None = None
    ) -> None:
        """The relaxation of the stage's whole problem, and its branches until `branching`."""
        began, formulate = now(), partial(self._formulate, objective, held)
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
            least = cuts.least_changes if objective is CHANGES else cuts.least_cost
            self.pool.prove(objective, least, held)

    def guide(
        self, objective: Objective, held: Caps, cut_overs: Sequence[int], origin: Origin, deadline: Deadline
    ) -> Guide | None:
        """The relaxation with the cut-overs fixed. Rounded up it is a plan, staff permitting."""
        highest, labour = limits_with(self.day, cut_overs), self.day.labour
        formulation = self._formulate(objective, held, highest, tethered=False)
        if tie_break := self._tie_break(objective):
            second, weight = tie_break
            formulation = self.program.blend(formulation, second, weight)
        is_rough = objective is not DELAYED and self.program.size > SOLVER.simplex_columns
        gap = SOLVER.guide_gap if is_rough and not self.guide_bounds(objective) else 0
        outcome = solve_relaxation(formulation, deadline, gap=gap)
        if self.guide_bounds(objective):
            self.pool.prove(objective, outcome.bound, held)
        if outcome.values is None:
            return None
        flow = self.program.flow(outcome.values)
        wanted = np.minimum(self.program.read("units", outcome.values), highest)
        room = Room(self.day, make_cover(labour, self.pool.skill_sets), self.ample)
        self.pool.offer(*just_in_time(flow, highest, room), origin, self.ample)
        self.offer_carrying(whole_units(self.day, wanted - _WHOLE, room), flow, origin, self.ample)
        units, prompt = just_in_time(flow, highest)
        if objective is CHANGES or prompt.delayed > flow.delayed + ROUNDING_ITEMS:
            units = started_early(self.day, whole_units(self.day, wanted - _WHOLE), highest)
        if not labour.is_rostered:
            return Guide(flow, labour.people_for(self.day.crew.astype(float) @ wanted), (units, None))
        people, breaks = (self.program.read(name, outcome.values) for name in ("people", "breaks"))
        return Guide(flow, people, (units, whole_people(labour, people, breaks)))

    def only_guide(self, cut_overs: Sequence[int], deadline: Deadline) -> Guide | None:
        """One rough relaxation as both guide and bound: the least delay, and then cost, with cut-overs free.

        Its start has cut-overs halfway between the safest, and those that displace least of its work.
        The latter alone can need full staffing to delay nothing.
        """
        day, labour, program = self.day, self.day.labour, self.program
        weight = SOLVER.items_per_person / max(1e-9, float(labour.costs.mean()))
        blended = program.blend(self._formulate(DELAYED, {}, day.max_units), COST, weight)
        outcome = solve_relaxation(blended, deadline, gap=SOLVER.only_guide_gap)
        if outcome.values is None:
            return None
        self._blend_bound = outcome.bound, weight
        flow, workers = (
            program.flow(outcome.values),
            program.read("units", outcome.values) * day.crew[:, np.newaxis],
        )
        displaced = [_displaced(workers[first], workers[then]) for first, then in day.tethers]
        suited = choose_cut_overs(program.network.on(day), deadline, cut_overs, displaced)
        limits = limits_with(day, [(k + safe) // 2 for k, safe in zip(suited, cut_overs, strict=True)])
        units = started_early(day, just_in_time(flow, limits)[0], limits)
        people, breaks = (program.read(name, outcome.values) for name in ("people", "breaks"))
        return Guide(flow, people, (units, whole_people(labour, people, breaks)))

    def bound_by_only_guide(self) -> None:
        """No plan has less delay and weighted cost together, so one with little delay costs the rest."""
        if self._blend_bound:
            (least, weight), most = self._blend_bound, self.pool.most_delayed
            self.pool.prove(COST, (least - most) / weight, {DELAYED: most})

    def guide_bounds(self, objective: Objective) -> bool:
        """Whether the guide's problem is the stage's own, so that its value is a bound."""
        return not self.day.tethers and self._tie_break(objective) is None

    def _tie_break(self, objective: Objective) -> tuple[Objective, float] | None:
        """Of equally good relaxed plans: one that leaves staff spare, or is near the earlier plan."""
        person = max(1.0, float(self.day.labour.costs.mean()))
        if objective is DELAYED:
            return (COST, 1 / person) if self.day.labour.is_limited else None
        return None if self.day.reference is None else (DEPARTURE, SOLVER.departure_weight * person)

    def branch(
        self, objective: Objective, caps: Caps, nodes: int, origin: Origin, deadline: Deadline
    ) -> None:
        """Branch and bound on the whole model, from the best plan so far."""
        held, start = self.conditions(objective, caps), self.pool.best([objective], caps)
        gap = (
            ROUNDING_ITEMS
            if objective is DELAYED
            else 0.99 * (self.day.labour.cost_step if objective is COST else 1)
        )
        known = self._whole_values(start) if start.within(held) else None
        outcome = solve_whole(
            self._formulate(objective, held, self.day.max_units, whole=self.day.labour.is_rostered),
            deadline,
            nodes,
            known,
            gap,
        )
        if outcome.values is not None:
            units = np.rint(self.program.read("units", outcome.values)).astype(np.int64)
            if flow := least_delay(self.program, units, deadline.sooner(-_GRACE_SECONDS)):
                self.pool.offer(units, flow, origin, self.program.booking(outcome.values))
        self.pool.prove(objective, outcome.bound, held)

    def _formulate(
        self, objective: Objective, held: Caps, limits: Ints, tethered: bool = True, whole: bool = False
    ) -> Formulation:
        """The stage's problem with its cuts, under unit limits that may be narrower than the day's.

        If people cost nothing and are never short, they are left out, unless the `whole` plan is wanted.
        """
        named, limits = {objective, *held}, np.minimum(limits, self.day.max_units)
        without = [] if tethered else ["tether"]
        if self._ignores_start_up:
            without.append("start_up")
        if named.isdisjoint({COST, WORKERS}) and not self.day.labour.is_limited and not whole:
            without.append("labour")
        formulation = self.program.minimise(objective, {str(o): most for o, most in held.items()}, without)
        if objective is DELAYED:
            return formulation.bounding(self.program.columns["units"], self.day.min_units, limits)
        most = held[DELAYED]
        cuts = self.cuts(most) if (limits == self.day.max_units).all() else Cuts(self.program, most, limits)
        return cuts.strengthen(formulation, CHANGES in named, tethered)

    def offer_carrying(self, units: Ints, flow: Flow, origin: Origin, booking: Booking | None) -> None:
        """Offer the plan with as much of the flow as it can carry."""
        capacity = self.day.capacity(units)
        if np.maximum(0, flow.network.by_area @ flow.processed - capacity).sum() <= ROUNDING_ITEMS / 100:
            self.pool.offer(units, flow, origin, booking)
        walk = best_replay(flow, units)
        self.pool.offer(units, flow, origin, booking, float(walk.tally.delayed), walk.mail)

    def _whole_values(self, plan: Candidate) -> tuple[Ints, Floats]:
        periods = np.append(np.arange(self.day.periods), -1)
        finished = periods >= np.array(cut_overs_of(self.day, plan.units)).reshape(-1, 1)
        tables = {
            "units": plan.units,
            "people": people_needed(self.day, plan.units, plan.booking),
            "finished": finished.astype(np.int64),
        }
        return self.program.whole_values(tables | {"breaks": plan.booking.breaks} if plan.booking else tables)


def _displaced(first: Floats, then: Floats) -> Floats:
    """By cut-over from -1: the work of a tether's two areas that is on the wrong side of it."""
    too_late = np.concatenate([[first.sum()], first[::-1].cumsum()[::-1], [0]])
    return too_late + np.concatenate([[0], then.cumsum(), [then.sum()]])
