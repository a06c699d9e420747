"""The stages of work on one day: first plans, guides and bounds, then rounds of search."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ..domain.arrays import Ints
from ..domain.cover import covers, make_cover, staffable_units
from ..domain.labour import Booking
from ..domain.plan import CHANGES, COST, DELAYED, DEPARTURE, WORKERS, Caps, Objective
from ..domain.staffing import count_departure, is_valid, people_needed
from ..evaluate.best_flow import least_delay
from ..evaluate.booking import cheapest_booking
from ..model.cutovers import choose_cut_overs, cut_overs_of, limits_with
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.network import Network
from ..model.program import Program
from ..model.reach import certain_shortfall
from ..model.simulation import prompt_flow
from ..system import threads
from ..system.deadline import Deadline, now
from ..system.machine import usable_cores
from .guide import Guide
from .pool import Candidate, Origin, Pool
from .relaxations import Relaxations
from .rounding import Room, ample_booking, started_early, whole_units
from .search.cheaper_people import CheaperPeople
from .search.cooling import Budget, free_cells
from .search.fewer_changes import FewerChanges
from .search.fewer_workers import FewerWorkers
from .search.less_delay import LessDelay
from .search.less_departure import LessDeparture
from .search.search import Search
from .search.walk import Setting, Walk
from .settings import SOLVER
from .warm_up import warm_up

_SEARCHES: dict[Objective, type[Search]] = {
    COST: FewerWorkers,
    CHANGES: FewerChanges,
    DEPARTURE: LessDeparture,
}


class Solver:
    """Every result goes to the `pool`. `tick` is called a few times a second while tasks run."""

    def __init__(
        self,
        network: Network,
        seed: int = 0,
        cores: int | None = None,
        tick: Callable[[], None] = lambda: None,
    ) -> None:
        self._as_given = network  # for the model, which the evaluator shares
        network = network.on(replace(network.day, max_units=staffable_units(network.day)))
        self.network, self.day, self.seed, self.pool = network, network.day, seed, Pool(network.day)
        self.threads = min(SOLVER.most_threads, cores or usable_cores())
        self._tick, self._cells, self._round = tick, free_cells(self.day), 0
        self._is_small = self._cells <= SOLVER.exact_cells
        # On such a day a relaxation takes much of the run. So there is one, and a search goes on beside it.
        self._has_one_guide = (
            self.day.labour.is_rostered and self.day.labour.is_limited and not self._is_small
        )
        self._guiding: list[Future[None]] = []
        self._guides: dict[Objective, Guide] = {}
        self._bounds: dict[object, Future[None]] = {}
        # By what is minimised and what is capped.
        self._seconds_per_work: dict[object, float] = defaultdict(float)
        self._work_given = Counter[object]()
        self._staffing_work = 0  # done on objectives after delay
        pinned, labour = self.day.min_units, self.day.labour
        fewest = labour.book(labour.least)
        if labour.is_rostered and not covers(labour, self.day.workers(pinned), fewest):
            fewest = cheapest_booking(network, pinned, Deadline.after(0)) or fewest  # the pins were checked
        self._ample = ample_booking(self.day, fewest)
        self.pool.offer(pinned, prompt_flow(network, pinned), self._origin(), fewest)
        self.pool.prove(
            COST, labour.cost_of(labour.least if labour.is_rostered else people_needed(self.day, pinned))
        )
        self.pool.prove(DELAYED, float(certain_shortfall(self.day)))
        if self.day.reference is not None:
            nearest = np.clip(self.day.reference, self.day.min_units, self.day.max_units)
            self.pool.prove(DEPARTURE, count_departure(self.day, nearest))

    @cached_property
    def program(self) -> Program:
        return Program(self._as_given)

    @cached_property
    def _relaxations(self) -> Relaxations:
        return Relaxations(self.program, self.pool, self._ample)

    def linear_seconds(self, *objectives: Objective) -> float:
        """A rough forecast of the time of one relaxation that measures these objectives."""
        size = self.program.size / SOLVER.reference_columns
        seconds = float(SOLVER.reference_seconds * size**SOLVER.growth_power)
        if self.day.labour.is_rostered:
            seconds *= SOLVER.slower_with_people
        return seconds * SOLVER.slower_with_changes if CHANGES in objectives else seconds

    @property
    def has_searched(self) -> bool:
        """Whether there was time for about as much work as a first round."""
        return self._staffing_work >= 0.9 * SOLVER.first_work * self._cells

    def find_first_plans(self, deadline: Deadline) -> None:
        """Valid plans that need no solver: staff for all that waits, and staff in full."""
        self._cut_overs = choose_cut_overs(self.network, deadline)
        limits = limits_with(self.day, self._cut_overs)
        flow = prompt_flow(self.network, limits)
        busy = self.network.by_area @ flow.processed / self.day.items_per_unit_period[:, np.newaxis]
        room = Room(self.day, make_cover(self.day.labour, self.pool.skill_sets), self._ample)
        needed = started_early(self.day, whole_units(self.day, busy), limits)
        self._first_guide = replace(Guide.from_flow(flow), start=(needed, self._ample))
        if self.day.reference is not None and (planned := self.day.labour.planned) is not None:
            # A re-plan sets out from the plan and the breaks that people already have.
            there, kept = (
                self.day.labour.least,
                np.clip(self.day.reference, self.day.min_units, self.day.max_units),
            )
            self._first_guide = replace(
                self._first_guide, start=(kept, self.day.labour.book(there, Booking(there, planned)))
            )
        for wanted in [needed] if self._has_one_guide else [busy, limits]:
            units = whole_units(self.day, wanted.astype(float), room)
            self.pool.offer(units, prompt_flow(self.network, units), self._origin(), self._ample)

    def start_from(
        self, plans: Iterable[tuple[Ints, Flow | None, Booking | None]], follow: bool = False
    ) -> None:
        """Take up the valid ones whatever the time, each with its flow if that is known.

        To `follow` is to be guided by that flow, if there was no time for a relaxation.
        """

        def take(units: Ints, known: Flow | None, booking: Booking | None, origin: Origin) -> None:
            labour = self.day.labour
            is_sound = (
                booking
                and is_valid(self.day, units, booking)
                and covers(labour, self.day.workers(units), booking)
            )
            if labour.is_rostered and not is_sound:
                booking = cheapest_booking(self.network, units, Deadline.after(SOLVER.rebooking_seconds))
            flow = known or prompt_flow(self.network, units)
            if not known and flow.delayed > ROUNDING_ITEMS:
                flow = least_delay(self.program, units, Deadline()) or flow
            self._relaxations.offer_carrying(units, flow, origin, booking)

        threads.start(warm_up)  # on first use, compile while the linear programs run
        distinct = {}
        for units, known, booking in plans:
            if follow and known:
                self._guides.setdefault(COST, Guide.from_flow(known))
            if is_valid(self.day, units):
                distinct[units.tobytes()] = units, known, booking
        self._run([partial(take, *plan, self._origin()) for plan in distinct.values()], Deadline())

    def relax(self, objectives: Sequence[Objective], deadline: Deadline, proving: bool) -> None:
        """Bound and guide each objective that leads an order. Bounds go on in the background."""
        relaxations = self._relaxations
        held = relaxations.conditions(COST, {})
        self._run([partial(relaxations.bound_by_areas, (COST, CHANGES), held)], deadline)
        if self._has_one_guide:
            relaxations.bound_by_only_guide()
            return
        # In a re-plan the guide also keeps near the earlier plan, so it is needed regardless.
        wanted = [
            o for o in objectives if self.day.reference is not None or not self._is_over(o, {}, deadline)
        ]
        seconds = sum(map(self.linear_seconds, wanted)) / self.threads
        # A lack of people holds the delay above its bound, so relaxed plans are no guide.
        is_short = self.day.labour.is_limited and self.pool.delay_gap > 1 and not self._is_small
        for objective in wanted if proving else ():
            needs_its_own = objective in self._guides or is_short or not relaxations.guide_bounds(objective)
            times = SOLVER.time_for_changes_bound if objective is CHANGES else SOLVER.time_for_workers_bound
            if needs_its_own and deadline.remaining > times * seconds:
                self._start_bound(objective, held, deadline, deadline.share(1 / len(objectives) ** 2))
        if deadline.remaining > SOLVER.time_for_guide * seconds and not is_short:
            # The programs stop at `until`. Only compiling takes longer, and the search needs it anyway.
            until, unguided = deadline.share(SOLVER.guide_share), [o for o in wanted if o not in self._guides]
            self._run([partial(self._guide, o, held, self._origin(), until) for o in unguided], deadline)

    def minimise(self, objective: Objective, caps: Caps, deadline: Deadline, proving: bool = True) -> None:
        """Improve the best plan within `caps` until it is proven or the time is up."""
        if self._has_one_guide and not self._guiding:
            self._guiding = [threads.start(partial(self._find_only_guide, deadline))]
        if self._is_over(objective, caps, deadline):
            return
        if objective is DELAYED:
            self._minimise_delay(deadline)
            return
        seconds = SOLVER.time_for_capped_bound * self.linear_seconds(objective, *caps) / self.threads
        if proving and caps and not self._has_one_guide and deadline.remaining > seconds:
            self._start_bound(objective, self._relaxations.conditions(objective, caps), deadline, None)
        self._await_bounds_if_small(deadline)
        is_booking = objective is COST and self.day.labour.is_rostered
        if is_booking:
            self._rebook(self.pool.best([COST], caps), caps, deadline)
        kind = CheaperPeople if is_booking else _SEARCHES[objective]
        if self._guiding and not self._guiding[0].done():
            self._rounds_until_guided(
                kind(self.pool, caps, replace(self._first_guide, start=None), self.seed), deadline
            )
        self._rounds(kind(self.pool, caps, self._nearest_guide(objective, caps), self.seed), deadline)

    def flow_of(self, candidate: Candidate) -> Flow:
        """The certificate for a candidate's delay."""
        if candidate.rule is None:
            return candidate.guide
        return Walk(self.network, Setting.of(self.network), candidate.rule, candidate.units).flow

    def _minimise_delay(self, deadline: Deadline) -> None:
        """Linear programs find the best flow for given cut-overs; walks move those, and the staff."""
        pool, is_limited = self.pool, self.day.labour.is_limited
        if self._has_one_guide:
            first = self._first_guide
            self._rounds_until_guided(LessDelay(pool, first, self.seed, first.start), deadline)
            if self._is_over(DELAYED, {}, deadline):
                return
        # The one relaxation may have shown that no further bound is to be had.
        has_no_bound = self._has_one_guide and not (
            self._guides and self._guides[DELAYED].delay_hoped(pool.bound(DELAYED)) > pool.bound(DELAYED)
        )
        if (self.day.tethers or is_limited) and not has_no_bound:
            self._start_bound(DELAYED, {}, deadline, None if is_limited else deadline)
        tried, stalls, search, overstaffed = [self._cut_overs], 0, None, None
        if DELAYED not in self._guides and not self._has_one_guide:
            self._run([partial(self._guide_with, DELAYED, {}, tried, self._origin(), deadline)], deadline)
        relaxed = self._guides.get(DELAYED) if is_limited else None
        if relaxed and relaxed.has_people_to_spare:
            self._guides |= dict.fromkeys((COST, CHANGES) if relaxed.is_near_the_limit else (COST,), relaxed)
            overstaffed = relaxed.start if self.day.labour.planned is None else self._first_guide.start
        while stalls < SOLVER.most_stalls * (2 if is_limited or self._is_small else 1):
            self._await_bounds_if_small(deadline)
            if self._is_over(DELAYED, {}, deadline):
                return
            before = pool.least_delayed
            if search is None or not is_limited:
                guide = relaxed or Guide.from_flow(pool.best([DELAYED]).guide)
                search = LessDelay(pool, guide, self.seed, overstaffed)
            self._rounds(search, deadline, SOLVER.delay_rounds)
            best = pool.best([DELAYED])
            cut_overs = cut_overs_of(self.day, best.units)
            if best.rule and cut_overs not in tried and not is_limited:
                tried.append(cut_overs)
                task = partial(self._relaxations.guide, DELAYED, {}, cut_overs, self._origin(), deadline)
                self._run([task], deadline)
            stalls = stalls + 1 if pool.least_delayed > before - SOLVER.gain_items else 0

    def _find_only_guide(self, stage: Deadline) -> None:
        """It may outlast the stage that began it."""
        deadline = Deadline(stop=stage.stop, pointless=lambda: self.pool.is_closed)
        if found := self._relaxations.only_guide(self._cut_overs, deadline):
            self._guides = dict.fromkeys((DELAYED, COST, CHANGES), found)
            self._relaxations.bound_by_only_guide()

    def _rounds_until_guided(self, search: Search, deadline: Deadline) -> None:
        (guiding,) = self._guiding
        until = replace(
            deadline,
            pointless=lambda: guiding.done() or self._is_over(search.objective, search.caps, deadline),
        )
        self._rounds(search, until, thread_count=max(1, self.threads - 1))
        self._work_given.clear()
        self._seconds_per_work.clear()

    def _guide(self, objective: Objective, held: Caps, origin: Origin, deadline: Deadline) -> None:
        """With cut-overs that suit the objective, or else those known to allow the least delay."""
        known = cut_overs_of(self.day, self.pool.best([DELAYED]).units)
        prices = self._relaxations.cuts(held[DELAYED]).tether_changes if objective is CHANGES else ()
        suited = choose_cut_overs(self.network, deadline.share(SOLVER.cut_over_share), known, prices)
        self._guide_with(objective, held, [suited, known] if suited != known else [known], origin, deadline)

    def _guide_with(
        self, objective: Objective, held: Caps, choices: list[list[int]], origin: Origin, deadline: Deadline
    ) -> None:
        for cut_overs in choices:
            if guide := self._relaxations.guide(objective, held, cut_overs, origin, deadline):
                self._guides[objective] = guide
                return

    def _nearest_guide(self, objective: Objective, caps: Caps) -> Guide:
        """By whether a stage's plans are more like those with the fewest workers or the fewest changes."""
        start, nearest = self.pool.best([objective], caps), objective
        if caps:
            excess = {o: (start.figures[o] + 1) / (self.pool.least(o) + 1) for o in (COST, CHANGES)}
            nearest = CHANGES if CHANGES in self._guides and excess[CHANGES] < excess[COST] else COST
        latest = next(reversed(self._guides.values()), None)
        return self._guides.get(nearest) or latest or Guide.from_flow(start.guide)

    def _start_bound(
        self, objective: Objective, held: Caps, deadline: Deadline, branching: Deadline | None
    ) -> None:
        """Beside the search, whose course does not depend on it."""
        key = objective, tuple(held.items())
        if key not in self._bounds:
            branches = None if self._is_small or objective is COST else branching
            self._bounds[key] = threads.start(
                partial(self._relaxations.bound, objective, held, deadline, branches)
            )

    def _rebook(self, plan: Candidate, caps: Caps, deadline: Deadline) -> None:
        """The cheapest people for a plan, which a walk that was after something else has not looked for."""
        if plan.booking and (self.day.labour.most > self.day.labour.least).any():
            until = deadline.share(SOLVER.rebooking_share)
            until = replace(until, at=min(until.at, now() + SOLVER.rebooking_seconds))
            booking = cheapest_booking(self.network, plan.units, until, plan.booking, caps.get(WORKERS))
            self.pool.offer(plan.units, plan.guide, self._origin(), booking, plan.delayed, plan.rule)

    def _await_bounds_if_small(self, deadline: Deadline) -> None:
        if self._is_small:
            threads.finish(self._bounds.values(), deadline, self._tick)

    def _rounds(
        self, search: Search, deadline: Deadline, most: float = np.inf, thread_count: int = 0
    ) -> None:
        objective, caps, rounds = search.objective, search.caps, 0
        stage = objective, tuple(caps)
        while rounds < most and not self._is_over(objective, caps, deadline):
            given = self._work_given[stage]
            work = max(
                SOLVER.first_work * self._cells, min(given, max(SOLVER.usual_work * self._cells, given // 4))
            )
            is_last = deadline.remaining < SOLVER.last_round_stretch * work * self._seconds_per_work[stage]
            began, number, rounds = now(), self._origin().round, rounds + 1
            origins = [Origin(number, thread) for thread in range(thread_count or self.threads)]
            self._run(search.round(origins, Budget(None if is_last else work, deadline)), deadline)
            if not is_last:
                self._seconds_per_work[stage] = (now() - began) / work
            self._work_given[stage] += work
            tries, rounds_since = divmod(rounds, SOLVER.rounds_per_branching)
            if self._is_small and not rounds_since and not self._is_over(objective, caps, deadline):
                nodes = min(SOLVER.first_nodes * SOLVER.nodes_growth ** (tries - 1), 10**9)
                until = deadline.share(SOLVER.branching_share)
                self._run(
                    [partial(self._relaxations.branch, objective, caps, nodes, self._origin(), until)], until
                )
            if objective is CHANGES and COST not in caps and rounds.bit_count() == 1:  # ever less often
                self._rebook(self.pool.best([CHANGES, COST], caps), caps, deadline)
            self.pool.prune()
        self._staffing_work += 0 if objective is DELAYED else sum(search.work_done)

    def _is_over(self, objective: Objective, caps: Caps, deadline: Deadline) -> bool:
        return deadline.passed or self.pool.is_proven(objective, caps)

    def _run(self, tasks: Sequence[Callable[[], object]], deadline: Deadline) -> None:
        threads.finish([threads.start(task) for task in tasks], deadline, self._tick)
        for task in (*self._bounds.values(), *self._guiding):
            if task.done():
                task.result()  # so that a fault there is not lost

    def _origin(self) -> Origin:
        self._round += 1
        return Origin(self._round)
