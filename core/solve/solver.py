"""Work on one day, a stage at a time: first plans, a guide, a bound, then rounds of search."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.plan import Objective
from ..domain.staffing import is_valid, shift_peaks
from ..model.flow import Flow, flow_in_proportion
from ..model.network import build_network
from . import threads
from .cutovers import choose_cut_overs, cut_overs_of, limits_with
from .deadline import Deadline
from .first_plans import first_plans
from .flows import least_delay
from .pool import ROUNDING_ITEMS, Candidate, Caps, Pool, Turn
from .program import Program
from .relaxations import Guide, Relaxations
from .search.climb import Budget, free_cells
from .search.searches import FewerChanges, FewerWorkers, LessDelay, Search, Task
from .search.state import make_floor
from .search.walk import Walk

WORKERS, CHANGES, DELAYED = Objective.WORKERS, Objective.CHANGES, Objective.DELAYED
Goal = tuple[Objective, tuple[Objective, ...]]  # what is minimised, and what is capped

_EXACT_CELLS = 450  # branch and bound is tried up to this many units to decide
_FIRST_WORK, _USUAL_WORK = 6_000, 90_000  # of a round, for each cell


class Solver:
    """All results go to `pool`. `tick` is called a few times a second while tasks run."""

    def __init__(
        self, day: Day, seed: int = 0, cores: int | None = None, tick: Callable[[], None] = lambda: None
    ) -> None:
        self.day, self.seed, self.tick = day, seed, tick
        self.lanes = min(threads.MOST_LANES, cores or threads.usable_cores())
        self.network, self.pool = build_network(day), Pool(day)
        self.seconds: dict[Goal, float] = defaultdict(float)
        self._round = 0
        self._guides: dict[Objective, Guide] = {}
        self._bounded: list[tuple[Objective, Caps]] = []
        self._work_done: dict[Goal, int] = defaultdict(int)
        self._background: list[Future[Any]] = []
        rate = day.items_per_unit_period[:, np.newaxis]
        self.pool.offer(day.min_units, flow_in_proportion(self.network, day.min_units * rate), self._turn())

    @cached_property
    def program(self) -> Program:
        return Program(self.network)

    @cached_property
    def relaxations(self) -> Relaxations:
        return Relaxations(self.program, self.pool)

    @cached_property
    def linear_seconds(self) -> float:
        """A rough forecast of one relaxation's time, to decide whether to attempt it."""
        return float(5 * (self.program.size / 40_000) ** 1.3)

    def find_first_plans(self, deadline: Deadline) -> None:
        began = time.monotonic()
        self._cut_overs = choose_cut_overs(self.network, deadline)
        for units, flow in first_plans(self.network, limits_with(self.day, self._cut_overs)):
            self.pool.offer(units, flow, self._turn())
        self.seconds[DELAYED, ()] += time.monotonic() - began

    def start_from(self, plans: Iterable[Ints]) -> None:
        """Take given staffings into the pool, whatever the time. Any that break a rule are passed over."""

        def take(units: Ints, turn: Turn) -> None:
            flow = flow_in_proportion(self.network, units * self.day.items_per_unit_period[:, np.newaxis])
            solved = least_delay(self.program, units, Deadline()) if flow.delayed > ROUNDING_ITEMS else None
            self.pool.offer(units, solved or flow, turn)

        distinct = {units.tobytes(): units for units in plans if is_valid(self.day, units)}
        self._run([partial(take, units, self._turn()) for units in distinct.values()], Deadline())

    def minimise(self, objective: Objective, caps: Caps, deadline: Deadline) -> None:
        """Improve the best plan within `caps` until it is proven or the time is up."""
        began = time.monotonic()
        if not self._is_over(objective, caps, deadline):
            if objective is DELAYED:
                self._minimise_delay(deadline)
            else:
                self._minimise_staffing(objective, caps, deadline)
        self.seconds[objective, tuple(caps)] += time.monotonic() - began

    def flow_of(self, candidate: Candidate) -> Flow:
        """The flow that proves a candidate's delay."""
        if candidate.rule is None:
            return candidate.guide
        return Walk(self.network, make_floor(self.network), candidate.rule, candidate.units).flow

    def close(self, deadline: Deadline) -> None:
        """End the search. Bounds still being worked out get until the deadline."""
        threads.finish(self._background, deadline, self.tick)
        self.pool.close()

    def _minimise_delay(self, deadline: Deadline) -> None:
        relaxations, pool = self.relaxations, self.pool
        self._bound(DELAYED, {}, deadline, needed=bool(self.day.tethers))
        tried, stalled = [], 0
        while stalled < (4 if relaxations.staff_is_limited or self._is_small else 2):
            before, best = pool.least_delayed, pool.best([DELAYED])
            cut_overs = cut_overs_of(self.day, best.units) if tried else self._cut_overs
            if cut_overs not in tried:
                tried.append(cut_overs)
                self._solve_guide(DELAYED, {}, cut_overs, deadline)
                threads.finish(self._background, deadline, self.tick)
            elif best.rule:
                self._run([partial(relaxations.rescore, best, deadline)], deadline)
            if self._is_over(DELAYED, {}, deadline):
                return
            search = self._search(
                DELAYED, {}, Guide(pool.best([DELAYED]).guide, shift_peaks(self.day, best.units) * 1.0)
            )
            self._rounds(search, deadline, most=3)
            stalled = stalled + 1 if pool.least_delayed > before - 0.1 else 0

    def _minimise_staffing(self, objective: Objective, caps: Caps, deadline: Deadline) -> None:
        relaxations = self.relaxations
        held = relaxations.conditions(objective, caps)
        self._run([partial(relaxations.bound_by_areas, objective, held)], deadline)
        if self._is_over(objective, caps, deadline):
            return
        # A second stage moves within the first one's results, so it keeps that stage's guide.
        leading = next(iter(caps), objective)
        effort = self.linear_seconds * (2 if CHANGES in (objective, *caps) else 1)
        has_time = deadline.remaining > 1.5 * effort * 2 / self.lanes
        needs_guide = leading not in self._guides and deadline.remaining > 1.5 * effort
        self._bound(objective, held, deadline, needed=has_time and bool(self.day.tethers or caps))
        if needs_guide:
            self._solve_guide(leading, {DELAYED: held[DELAYED]}, None, deadline.share(0.8))
        if self._is_small:
            threads.finish(self._background, deadline, self.tick)
        best = self.pool.best([objective], caps)
        guide = (
            self._guides.get(leading)
            or self._guides.get(WORKERS)
            or Guide(best.guide, self._mean_workers(best))
        )
        self._rounds(self._search(objective, caps, guide), deadline)

    def _mean_workers(self, candidate: Candidate) -> np.ndarray:
        busy = (self.day.crew / self.day.items_per_unit_period) @ (
            self.network.by_area @ candidate.guide.processed
        )
        return np.array([busy[shift.periods].mean() for shift in self.day.shifts])

    def _solve_guide(
        self, objective: Objective, held: Caps, cut_overs: Sequence[int] | None, deadline: Deadline
    ) -> None:
        turn, relaxations = self._turn(), self.relaxations
        known = cut_overs_of(self.day, self.pool.best([DELAYED]).units)

        def solve() -> None:
            for choice in (
                [cut_overs]
                if cut_overs is not None
                else self._cut_over_choices(objective, held, known, deadline)
            ):
                if guide := relaxations.guide(objective, held, choice, turn, deadline):
                    self._guides[objective] = guide
                    return

        self._run([solve], deadline)

    def _cut_over_choices(
        self, objective: Objective, held: Caps, known: list[int], deadline: Deadline
    ) -> Iterable[list[int]]:
        """Cut-overs that suit the objective, then those known to allow the least delay."""
        if self.day.tethers:
            prices = self.relaxations.cuts(held[DELAYED]).tether_changes
            suited = choose_cut_overs(self.network, deadline, known, prices if objective is CHANGES else ())
            if suited != known:
                yield suited
        yield known

    def _bound(self, objective: Objective, held: Caps, deadline: Deadline, needed: bool) -> None:
        """Solve the stage's relaxation beside the search, which does not depend on it."""
        if needed and (objective, held) not in self._bounded:
            self._bounded.append((objective, held))
            self._background.append(threads.start(partial(self.relaxations.bound, objective, held, deadline)))

    def _search(self, objective: Objective, caps: Caps, guide: Guide) -> Search:
        kind = {DELAYED: LessDelay, WORKERS: FewerWorkers, CHANGES: FewerChanges}[objective]
        return kind(self.pool, caps, guide.flow, guide.need, self.seed)

    def _rounds(self, search: Search, deadline: Deadline, most: float = np.inf) -> None:
        """Rounds grow longer, so that early ones give a plan soon and late ones cool slowly."""
        objective, caps, cells = search.objective, search.caps, free_cells(self.day)
        goal, count, seconds_per_work = (objective, tuple(caps)), 0, 0.0
        while count < most and not self._is_over(objective, caps, deadline):
            done = self._work_done[goal]
            work = max(_FIRST_WORK * cells, min(done, max(_USUAL_WORK * cells, done // 4)))
            is_last = deadline.remaining < 1.7 * work * seconds_per_work
            began, count = time.monotonic(), count + 1
            self._round += 1
            turns = [(self._round, lane) for lane in range(self.lanes)]
            self._run(search.round(turns, Budget(None if is_last else work, deadline)), deadline)
            seconds_per_work = (time.monotonic() - began) / work
            self._work_done[goal] += work
            if self._is_small and count % 3 == 0 and not self._is_over(objective, caps, deadline):
                self._branch(objective, caps, 2000 * 5 ** (count // 3 - 1), deadline.share(0.7))
            self.pool.prune()

    def _branch(self, objective: Objective, caps: Caps, nodes: int, deadline: Deadline) -> None:
        held, start = self.relaxations.conditions(objective, caps), self.pool.best([objective], caps)
        self._run(
            [
                partial(
                    self.relaxations.branch, objective, held, start, min(nodes, 10**9), self._turn(), deadline
                )
            ],
            deadline,
        )

    @property
    def _is_small(self) -> bool:
        return free_cells(self.day) <= _EXACT_CELLS

    def _is_over(self, objective: Objective, caps: Caps, deadline: Deadline) -> bool:
        return deadline.passed or self.pool.is_proven(objective, caps)

    def _run(self, tasks: Sequence[Task | Callable[[], object]], deadline: Deadline) -> None:
        threads.finish([threads.start(task) for task in tasks], deadline, self.tick)

    def _turn(self) -> Turn:
        self._round += 1
        return self._round, 0
