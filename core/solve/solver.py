"""Work on one day, a stage at a time: first plans, a guide, a bound, then rounds of search."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from functools import cached_property, partial

import numpy as np

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.plan import Objective
from ..domain.staffing import is_valid
from ..model.flow import Flow, prompt_flow
from ..model.network import build_network
from . import threads
from .cutovers import choose_cut_overs, cut_overs_of, limits_with
from .deadline import Deadline, now
from .first_plans import first_plans
from .flows import least_delay
from .pool import ROUNDING_ITEMS, Candidate, Caps, Pool, Turn
from .program import Program
from .relaxations import Guide, Relaxations
from .rounding import just_in_time
from .search.climb import Budget, free_cells
from .search.fewer_changes import FewerChanges
from .search.fewer_workers import FewerWorkers
from .search.less_delay import LessDelay
from .search.less_departure import LessDeparture
from .search.search import Search
from .search.state import make_floor
from .search.walk import Walk
from .warm_up import warm_up

WORKERS, CHANGES, DELAYED = Objective.WORKERS, Objective.CHANGES, Objective.DELAYED
Goal = tuple[Objective, tuple[Objective, ...]]  # what is minimised, and what is capped

_SEARCHES: dict[Objective, type[Search]] = {
    WORKERS: FewerWorkers,
    CHANGES: FewerChanges,
    Objective.DEPARTURE: LessDeparture,
}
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
        self.proving = True  # whether bounds are worth a linear program of their own
        self._is_small = free_cells(day) <= _EXACT_CELLS
        self._round = 0
        self._staffing_work = 0  # of the search, on objectives after delay
        self._guides: dict[Objective, Guide] = {}
        self._bounds: dict[tuple[Objective, tuple[tuple[Objective, float], ...]], Future[None]] = {}
        self._seconds_per_work: dict[Goal, float] = defaultdict(float)
        self._work_done: dict[Goal, int] = defaultdict(int)
        self.pool.offer(day.min_units, prompt_flow(self.network, day.min_units), self._turn())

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

    @property
    def is_short_staffed(self) -> bool:
        """Staff available holds the delay above its bound, so relaxed plans are no guide."""
        gap = self.pool.least_delayed - self.pool.bound(DELAYED)
        return self.relaxations.staff_is_limited and gap > 1 and not self._is_small

    def find_first_plans(self, deadline: Deadline) -> None:
        with self._timing((DELAYED, ())):
            self._cut_overs = choose_cut_overs(self.network, deadline)
            for units, flow in first_plans(self.network, limits_with(self.day, self._cut_overs)):
                self.pool.offer(units, flow, self._turn())

    def start_from(self, plans: Iterable[tuple[Ints, Flow | None]]) -> None:
        """Take staffings into the pool whatever the time, each with its flow if that is known.

        Any that break a rule are passed over.
        """

        def take(units: Ints, known: Flow | None, turn: Turn) -> None:
            flow = known or prompt_flow(self.network, units)
            if not known and flow.delayed > ROUNDING_ITEMS:
                flow = least_delay(self.program, units, Deadline()) or flow
            self.relaxations.offer_carrying(units, flow, turn)

        threads.start(warm_up)  # on first use, compile while the linear programs run
        distinct = {plan[0].tobytes(): plan for plan in plans if is_valid(self.day, plan[0])}
        self._run([partial(take, *plan, self._turn()) for plan in distinct.values()], Deadline())

    def follow(self, flow: Flow) -> None:
        """Guide the search by a known flow, if there was no time for a relaxation."""
        self._guides.setdefault(WORKERS, Guide.from_flow(flow))

    def prepare(self, objectives: Sequence[Objective], deadline: Deadline) -> None:
        """Bound and guide each objective that leads an order. Bounds go on in the background."""
        held = self.relaxations.conditions(WORKERS, {})
        with self._timing(*((objective, ()) for objective in objectives)):
            self._run([partial(self.relaxations.bound_by_areas, (WORKERS, CHANGES), held)], deadline)
            # In a re-plan the guide also keeps near the earlier plan, so it is needed regardless.
            wanted = [
                o for o in objectives if self.day.reference is not None or not self._is_over(o, {}, deadline)
            ]
            effort = sum(self._effort(objective, {}) for objective in wanted) / self.lanes
            for objective in wanted:
                # With no tether, the guide's own relaxation is the bound.
                is_apart = (
                    objective in self._guides
                    or self.is_short_staffed
                    or not self.relaxations.guide_bounds(objective)
                )
                if (
                    self.proving
                    and is_apart
                    and deadline.remaining > effort * (4 if objective is CHANGES else 2.5)
                ):
                    self._start_bound(objective, held, deadline, deadline.share(1 / len(objectives) ** 2))
            wanted = [objective for objective in wanted if objective not in self._guides]
            if deadline.remaining > 0.7 * effort and not self.is_short_staffed:
                # The programs stop at `until`. Only compiling takes longer, and the search needs it anyway.
                until = deadline.share(0.75)
                self._run([partial(self._guide, o, held, self._turn(), until) for o in wanted], deadline)

    def minimise(self, objective: Objective, caps: Caps, deadline: Deadline) -> None:
        """Improve the best plan within `caps` until it is proven or the time is up."""
        with self._timing((objective, tuple(caps))):
            if self._is_over(objective, caps, deadline):
                return
            if objective is DELAYED:
                self._minimise_delay(deadline)
                return
            if (
                self.proving
                and caps
                and deadline.remaining > 3.5 * self._effort(objective, caps) * 2 / self.lanes
            ):
                self._start_bound(objective, self.relaxations.conditions(objective, caps), deadline, None)
            if self._is_small:
                threads.finish(self._bounds.values(), deadline, self.tick)
            guide = self._guides.get(self._nearest_end(objective, caps)) or next(
                reversed(self._guides.values()), None
            )
            guide = guide or Guide.from_flow(self.pool.best([objective], caps).guide)
            kind = _SEARCHES[objective]
            search = kind(self.pool, caps, guide.flow, guide.need, self.seed)
            self._rounds(search, deadline)
            self._staffing_work += sum(search.work_done)

    @property
    def has_searched(self) -> bool:
        """Whether there was time for as much work as a first round."""
        return self._staffing_work >= 0.9 * _FIRST_WORK * free_cells(self.day)

    def flow_of(self, candidate: Candidate) -> Flow:
        """The flow that proves a candidate's delay."""
        if candidate.rule is None:
            return candidate.guide
        return Walk(self.network, make_floor(self.network), candidate.rule, candidate.units).flow

    def _minimise_delay(self, deadline: Deadline) -> None:
        """Linear programs find the best flow for given cut-overs; walks move those, and the staff."""
        relaxations, pool = self.relaxations, self.pool
        if self.day.tethers or relaxations.staff_is_limited:
            self._start_bound(DELAYED, {}, deadline, None if relaxations.staff_is_limited else deadline)
        tried, stalled, overstaffed = [self._cut_overs], 0, dict[int, Ints]()
        if DELAYED not in self._guides:
            self._run([partial(self._guide_with, DELAYED, {}, tried, self._turn(), deadline)], deadline)
        relaxed = self._guides.get(DELAYED)
        if relaxed and relaxed.limits is not None and relaxed.has_staff_to_spare:
            self._guides[WORKERS] = relaxed
            if relaxed.is_near_staff_limit:
                self._guides[CHANGES] = relaxed
            overstaffed = dict.fromkeys(
                range(self.lanes), just_in_time(relaxed.flow, relaxed.limits, False)[0]
            )
        search, limited = None, relaxations.staff_is_limited
        while stalled < (4 if limited or self._is_small else 2):
            if self._is_small:
                threads.finish(self._bounds.values(), deadline, self.tick)
            if self._is_over(DELAYED, {}, deadline):
                return
            before = pool.least_delayed
            if search is None or not limited:
                guide = relaxed if relaxed and limited else Guide.from_flow(pool.best([DELAYED]).guide)
                search = LessDelay(pool, {}, guide.flow, guide.need, self.seed)
                search.overstaffed = overstaffed
            self._rounds(search, deadline, most=3)
            best = pool.best([DELAYED])
            cut_overs = cut_overs_of(self.day, best.units)
            if best.rule and cut_overs not in tried and not limited:
                tried.append(cut_overs)
                self._run(
                    [partial(relaxations.guide, DELAYED, {}, cut_overs, self._turn(), deadline)], deadline
                )
            stalled = stalled + 1 if pool.least_delayed > before - 0.1 else 0

    def _guide(self, objective: Objective, held: Caps, turn: Turn, deadline: Deadline) -> None:
        """With cut-overs that suit the objective, or else those known to allow the least delay."""
        known = cut_overs_of(self.day, self.pool.best([DELAYED]).units)
        prices = self.relaxations.cuts(held[DELAYED]).tether_changes if objective is CHANGES else ()
        suited = choose_cut_overs(self.network, deadline.share(0.1), known, prices)
        self._guide_with(objective, held, [suited, known] if suited != known else [known], turn, deadline)

    def _guide_with(
        self, objective: Objective, held: Caps, choices: list[list[int]], turn: Turn, deadline: Deadline
    ) -> None:
        for cut_overs in choices:
            if guide := self.relaxations.guide(objective, held, cut_overs, turn, deadline):
                self._guides[objective] = guide
                return

    def _start_bound(
        self, objective: Objective, held: Caps, deadline: Deadline, branching: Deadline | None
    ) -> None:
        """Beside the search, whose course does not depend on it."""
        key = objective, tuple(held.items())
        if key not in self._bounds:
            branches = None if self._is_small or objective is WORKERS else branching
            self._bounds[key] = threads.start(
                partial(self.relaxations.bound, objective, held, deadline, branches)
            )

    def _rounds(self, search: Search, deadline: Deadline, most: float = np.inf) -> None:
        """Rounds grow longer, so that early ones give a plan soon and late ones cool slowly."""
        objective, caps, cells = search.objective, search.caps, free_cells(self.day)
        goal, count = (objective, tuple(caps)), 0
        while count < most and not self._is_over(objective, caps, deadline):
            done = self._work_done[goal]
            work = max(_FIRST_WORK * cells, min(done, max(_USUAL_WORK * cells, done // 4)))
            is_last = deadline.remaining < 1.7 * work * self._seconds_per_work[goal]
            began, count = now(), count + 1
            self._round += 1
            turns = [(self._round, lane) for lane in range(self.lanes)]
            self._run(search.round(turns, Budget(None if is_last else work, deadline)), deadline)
            if not is_last:
                self._seconds_per_work[goal] = (now() - began) / work
            self._work_done[goal] += work
            if self._is_small and count % 3 == 0 and not self._is_over(objective, caps, deadline):
                held, start = self.relaxations.conditions(objective, caps), self.pool.best([objective], caps)
                nodes, until = min(2000 * 5 ** (count // 3 - 1), 10**9), deadline.share(0.7)
                self._run(
                    [partial(self.relaxations.branch, objective, held, start, nodes, self._turn(), until)],
                    until,
                )
            self.pool.prune()

    def _nearest_end(self, objective: Objective, caps: Caps) -> Objective:
        """Whether a stage's plans are more like those with the fewest workers or the fewest changes."""
        if not caps:
            return objective
        start = self.pool.best([objective], caps).figures
        excess = {o: (start[o] + 1) / (self.pool.best([o]).figures[o] + 1) for o in (WORKERS, CHANGES)}
        return CHANGES if CHANGES in self._guides and excess[CHANGES] < excess[WORKERS] else WORKERS

    def _effort(self, objective: Objective, caps: Caps) -> float:
        return self.linear_seconds * (1.6 if CHANGES in (objective, *caps) else 1)

    def _is_over(self, objective: Objective, caps: Caps, deadline: Deadline) -> bool:
        return deadline.passed or self.pool.is_proven(objective, caps)

    def _run(self, tasks: Sequence[Callable[[], object]], deadline: Deadline) -> None:
        threads.finish([threads.start(task) for task in tasks], deadline, self.tick)
        for bound in self._bounds.values():
            if bound.done():
                bound.result()  # so that a fault there is not lost

    def _turn(self) -> Turn:
        self._round += 1
        return self._round, 0

    @contextmanager
    def _timing(self, *goals: Goal) -> Iterator[None]:
        began = now()
        yield
        for goal in goals:
            self.seconds[goal] += (now() - began) / len(goals)
