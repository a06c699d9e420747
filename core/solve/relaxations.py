"""The linear and integer programs of one stage, and what the pool learns from each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.plan import Objective
from ..domain.staffing import shift_peaks
from ..model.flow import Flow
from .bounds.branching import delay_bound, rising_bounds
from .bounds.cuts import Cuts
from .cutovers import cut_overs_of, limits_with
from .deadline import Deadline, now
from .flows import least_delay
from .highs import solve_relaxation, solve_whole
from .pool import ROUNDING_ITEMS, Candidate, Caps, Pool, Turn
from .program import ABSENT, Formulation, Program
from .rounding import just_in_time, whole_units
from .search.walk import best_replay

_SIMPLEX_COLUMNS = 15_000  # up to this size, HiGHS's own branching outruns interior point


@dataclass(frozen=True, eq=False)
class Guide:
    """A relaxed plan: its flow, and the workers that it has in each shift."""

    flow: Flow
    need: Floats
    limits: Ints | None = None  # that its cut-overs set

    @property
    def has_staff_to_spare(self) -> bool:
        """Staff is limited, but that is not what holds this plan back."""
        return bool(self._spare_staff) and (self.flow.delayed < 0.5 or min(self._spare_staff) > 1e-3)

    @property
    def is_near_staff_limit(self) -> bool:
        return all(share < 0.2 for share in self._spare_staff) and len(self._spare_staff) == len(self.need)

    @property
    def _spare_staff(self) -> list[float]:
        """As a share of Staff available, for each shift that has it."""
        shifts = zip(self.flow.network.day.shifts, self.need, strict=True)
        return [1 - need / max(1, s.staff_available) for s, need in shifts if s.staff_available is not None]

    @classmethod
    def from_flow(cls, flow: Flow) -> "Guide":
        """Where there was no time for a relaxation: the flow's work, spread over each shift."""
        day = flow.network.day
        busy = (day.crew / day.items_per_unit_period) @ (flow.network.by_area @ flow.processed)
        return cls(flow, np.array([max(shift.present, busy[shift.periods].mean()) for shift in day.shifts]))


class Relaxations:
    def __init__(self, program: Program, pool: Pool) -> None:
        self.program, self.pool, self.day = program, pool, program.day
        self.cuts = lru_cache(maxsize=1)(lambda most_delayed: Cuts(program, most_delayed))
        self.staff_is_limited = any(s.staff_available is not None for s in self.day.shifts)

    def conditions(self, objective: Objective, caps: Caps) -> Caps:
        """All that a stage holds: its caps and, after the first stage, the delay."""
        return {} if objective is Objective.DELAYED else {**caps, Objective.DELAYED: self.pool.most_delayed}

    def bound(
        self, objective: Objective, held: Caps, deadline: Deadline, branching: Deadline | None = None
    ) -> None:
        """The relaxation of the stage's whole problem, and its branches until `branching`."""
        caps: Caps = {o: most for o, most in held.items() if o is not Objective.DELAYED}
        began, formulate = now(), partial(self._formulate, objective, held)
        deadline = replace(
            deadline, pointless=lambda: self.pool.is_closed or self.pool.is_proven(objective, caps)
        )
        if branching and objective is Objective.DELAYED and self.program.size <= _SIMPLEX_COLUMNS:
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
        cuts = self.cuts(held[Objective.DELAYED])
        for objective in objectives:
            least = cuts.least_changes if objective is Objective.CHANGES else cuts.least_workers
            self.pool.prove(objective, least, held)

    def guide(
        self, objective: Objective, held: Caps, cut_overs: Sequence[int], turn: Turn, deadline: Deadline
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
        self.pool.offer(*just_in_time(flow, highest), turn)
        self.offer_carrying(whole_units(self.day, wanted - 1e-5), flow, turn)
        return Guide(
            flow,
            np.array([(self.day.crew @ wanted)[s.counted].max(initial=s.present) for s in self.day.shifts]),
            highest,
        )

    def guide_bounds(self, objective: Objective) -> bool:
        """Whether the guide's problem is the stage's own, so that its value is a bound."""
        return not self.day.tethers and self._tie_break(objective) is None

    def _tie_break(self, objective: Objective) -> tuple[Objective, float] | None:
        """Of equally good relaxed plans: one that leaves staff spare, or is near the earlier plan."""
        if objective is Objective.DELAYED:
            return (Objective.WORKERS, 1.0) if self.staff_is_limited else None
        return None if self.day.reference is None else (Objective.DEPARTURE, 0.002)

    def branch(
        self, objective: Objective, held: Caps, start: Candidate, nodes: int, turn: Turn, deadline: Deadline
    ) -> None:
        """Branch and bound on the whole model, from a known plan."""
        gap = ROUNDING_ITEMS if objective is Objective.DELAYED else 0.99
        known = self._whole_values(start.units) if start.within(held) else None
        outcome = solve_whole(
            self._formulate(objective, held, self.day.max_units), deadline, nodes, known, gap
        )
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

    def _formulate(
        self, objective: Objective, held: Caps, limits: Ints, tethered: bool = True
    ) -> Formulation:
        """The stage's problem with its cuts, under unit limits that may be narrower than the day's."""
        named = {objective, *held}
        without = [] if tethered else ["tether"]
        if Objective.WORKERS not in named and not self.staff_is_limited:
            without.append("headcount")
        formulation = self.program.minimise(objective, {str(o): most for o, most in held.items()}, without)
        if objective is Objective.DELAYED:
            return formulation.bounding(self.program.columns["units"], self.day.min_units, limits)
        most = held[Objective.DELAYED]
        cuts = self.cuts(most) if (limits == self.day.max_units).all() else Cuts(self.program, most, limits)
        return cuts.strengthen(formulation, Objective.CHANGES in named, tethered)

    def offer_carrying(self, units: Ints, flow: Flow, turn: Turn) -> None:
        """Offer the plan with as much of the flow as it can carry."""
        capacity = self.day.capacity(units)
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
