"""The stages of work on one day: first plans, then rounds of search, with guides and bounds beside them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from ..domain.arrays import Ints
from ..domain.cover import covers, staffable_units
from ..domain.labour import Booking
from ..domain.plan import CHANGES, COST, DELAYED, DEPARTURE, WORKERS, Caps, Objective
from ..domain.staffing import breaks_tether, count_departure, is_valid, people_needed
from ..evaluate.best_flow import least_delay
from ..evaluate.booking import cheapest_booking
from ..model.cutovers import choose_cut_overs, cut_overs_of, limits_with
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.network import Network
from ..model.program import Program
from ..model.reach import certain_shortfall
from ..model.simulation import prompt_flow
from ..system.deadline import Deadline, now
from ..system.machine import usable_cores
from .background import Background
from .first_plans import offer_first_plans
from .guide import Guide, Start
from .guides import Guides
from .pool import Candidate, Origin, Pool
from .relaxations import Relaxations
from .rounding import ample_booking
from .rounds import Rounds
from .search.cheaper_people import CheaperPeople
from .search.cooling import Budget, free_cells, is_small
from .search.fewer_changes import FewerChanges
from .search.fewer_workers import FewerWorkers
from .search.less_delay import LessDelay
from .search.less_departure import LessDeparture
from .search.mending import Mending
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
    """Every result goes to the `pool`. `tick` is called a few times a second, and the run stops at `end`."""

    def __init__(
        self,
        network: Network,
        seed: int = 0,
        cores: int | None = None,
        tick: Callable[[], None] = lambda: None,
        end: Deadline | None = None,
    ) -> None:
        self.program = Program(network)  # of the day as given, which the evaluator shares
        network = network.on(replace(network.day, max_units=staffable_units(network.day)))
        self.network, self.day, self.seed, self.pool = network, network.day, seed, Pool(network.day)
        cores = cores or usable_cores()
        self.threads = min(SOLVER.most_threads, cores)
        self._is_small = is_small(self.day)
        self.background = Background(min(SOLVER.most_threads, max(1, cores - 1)))
        self.rounds = Rounds(self.pool, self.background, self.threads, tick)
        pinned, labour = self.day.min_units, self.day.labour
        fewest = labour.book(labour.least)
        if labour.is_rostered and not covers(labour, self.day.workers(pinned), fewest):
            fewest = cheapest_booking(network, pinned, Deadline.after(0)) or fewest  # the pins were checked
        self._ample = ample_booking(self.day, fewest)
        self._relaxations = Relaxations(self.program, self.pool, self._ample)
        self.guides = Guides(self._relaxations, self.background, end or Deadline(), self.rounds.origin)
        self.pool.offer(pinned, prompt_flow(network, pinned), self.rounds.origin(), fewest)
        self.pool.prove(
            COST, labour.cost_of(labour.least if labour.is_rostered else people_needed(self.day, pinned))
        )
        self.pool.prove(DELAYED, float(certain_shortfall(self.day)))
        if self.day.reference is not None:
            nearest = np.clip(self.day.reference, self.day.min_units, self.day.max_units)
            self.pool.prove(DEPARTURE, count_departure(self.day, nearest))

    def find_first_plans(self, deadline: Deadline) -> None:
        self._cut_overs = choose_cut_overs(self.network, deadline)
        origins = self.rounds.origin(), self.rounds.origin()
        self._first_guide = offer_first_plans(self.network, self.pool, self._cut_overs, self._ample, origins)

    def load_the_search(self, deadline: Deadline) -> None:
        """On first use it is compiled. Any other thread that ran Python meanwhile would slow that."""
        self.rounds.run([warm_up], deadline)
        if not self._is_over(DELAYED, {}, deadline):  # holding some mail back may be all that it takes
            best = self.pool.best([DELAYED])
            self._relaxations.offer_carrying(best.units, best.guide, self.rounds.origin(), best.booking)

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

        distinct = {}
        for units, known, booking in plans:
            if follow and known:
                self.guides.found.setdefault(COST, Guide.from_flow(known))
            if is_valid(self.day, units):
                distinct[units.tobytes()] = units, known, booking
        self.rounds.run(
            [partial(take, *plan, self.rounds.origin()) for plan in distinct.values()], Deadline()
        )

    def recall(self, plans: Iterable[Start], deadline: Deadline) -> None:
        """Set out from plans for a similar day: one with few workers, and one with few changes."""
        day, labour, starts = self.day, self.day.labour, list[Start]()
        for units, booking in plans:
            units = np.clip(units, day.min_units, day.max_units)
            if booking:
                booking = labour.book(np.clip(booking.people, labour.least, labour.most), booking)
            is_untethered = any(breaks_tether(units[first], units[then]) for first, then in day.tethers)
            if not is_untethered and bool(booking) == labour.is_rostered:
                starts.append((units, booking))
        if not starts:
            return
        first, people = self._first_guide, people_needed(day, *starts[0])
        if not labour.is_rostered and people.any():  # the split between the teams carries over, too
            self._first_guide = replace(first, need=people * first.need.sum() / people.sum())
        origins = [self.rounds.origin() for _ in starts]
        budget = Budget(SOLVER.mending_work * free_cells(day), deadline)
        self.rounds.run(Mending(self.pool, first, self.seed, starts).round(origins, budget), deadline)

    def relax(self, objectives: Sequence[Objective], deadline: Deadline, proving: bool) -> None:
        """Begin a guide and a bound for each objective that leads an order."""
        self.rounds.run([partial(self.guides.start_for, objectives, proving)], deadline)

    def minimise(self, objective: Objective, caps: Caps, deadline: Deadline, proving: bool = True) -> None:
        """Improve the best plan within `caps` until it is proven or the time is up."""
        if self.guides.has_only_one:
            self.guides.start_the_only_one(self._cut_overs)
        if self._is_over(objective, caps, deadline):
            return
        if objective is DELAYED:
            self._minimise_delay(deadline)
            return
        if proving and caps and not self.guides.has_only_one:
            self.guides.start_bound(objective, caps)
        self._await_relaxations_if_small(deadline)
        is_booking = objective is COST and self.day.labour.is_rostered
        if is_booking:
            self._rebook(self.pool.best([COST], caps), caps, deadline)
        kind = CheaperPeople if is_booking else _SEARCHES[objective]
        if self.guides.is_coming(objective) and (not caps or self.guides.has_only_one):
            self._search_until_guided(
                kind(self.pool, caps, self._guide(objective, caps), self.seed), deadline
            )
        self._search(kind(self.pool, caps, self._guide(objective, caps), self.seed), deadline)

    def flow_of(self, candidate: Candidate) -> Flow:
        """The certificate for a candidate's delay."""
        if candidate.rule is None:
            return candidate.guide
        return Walk(self.network, Setting.of(self.network), candidate.rule, candidate.units).flow

    def _guide(self, objective: Objective, caps: Caps) -> Guide:
        if found := self.guides.nearest(objective, caps):
            return found
        if objective is not CHANGES or caps or self.day.labour.is_limited:
            return replace(self._first_guide, start=None)
        cut_overs, *_ = self.guides.suited_cut_overs(CHANGES)
        limits = limits_with(self.day, cut_overs)
        return replace(Guide.from_flow(prompt_flow(self.network, limits)), start=(limits, self._ample))

    def _minimise_delay(self, deadline: Deadline) -> None:
        """Linear programs find the best flow for given cut-overs; walks move those, and the staff."""
        pool, guides, first = self.pool, self.guides, self._first_guide
        is_limited = self.day.labour.is_limited
        if not guides.has_only_one:
            guides.start_for_delay(self._cut_overs)
            if self.day.tethers or is_limited:
                guides.start_bound(
                    DELAYED, {}, branching_share=0 if is_limited else SOLVER.delay_branching_share
                )
        self._await_relaxations_if_small(deadline)
        self._search_until_guided(
            LessDelay(pool, first, self.seed, first.start if is_limited else None), deadline
        )
        relaxed = guides.found.get(DELAYED) if is_limited else None
        if guides.has_only_one and relaxed and relaxed.delay_hoped(pool.bound(DELAYED)) > pool.bound(DELAYED):
            guides.start_bound(DELAYED, {})
        tried, stalls, search = [self._cut_overs], 0, None
        overstaffed = first.start if is_limited and not relaxed else None
        if relaxed and relaxed.has_people_to_spare:
            guides.found |= dict.fromkeys((COST, CHANGES) if relaxed.is_near_the_limit else (COST,), relaxed)
            overstaffed = relaxed.start if self.day.labour.planned is None else first.start
        while stalls < SOLVER.most_stalls * (2 if is_limited or self._is_small else 1):
            if self._is_over(DELAYED, {}, deadline):
                return
            before = pool.least_delayed
            if search is None or not is_limited:
                guide = (relaxed or first) if is_limited else Guide.from_flow(pool.best([DELAYED]).guide)
                search = LessDelay(pool, guide, self.seed, overstaffed)
            self._search(search, deadline, SOLVER.delay_rounds)
            best = pool.best([DELAYED])
            cut_overs = cut_overs_of(self.day, best.units)
            if best.rule and cut_overs not in tried and not is_limited and not pool.is_proven(DELAYED):
                tried.append(cut_overs)
                task = partial(
                    self._relaxations.guide, DELAYED, {}, cut_overs, self.rounds.origin(), deadline
                )
                self.rounds.run([task], deadline)
            stalls = stalls + 1 if pool.least_delayed > before - SOLVER.gain_items else 0

    def _search_until_guided(self, search: Search, deadline: Deadline) -> None:
        objective, caps = search.objective, search.caps
        if not self.guides.is_coming(objective):
            return
        before = self.guides.found.get(objective)

        def is_done() -> bool:
            has_come = self.guides.found.get(objective) is not before
            return has_come or self._is_over(objective, caps, deadline)

        self._search(search, replace(deadline, pointless=is_done))
        self.rounds.start_short_again()

    def _search(self, search: Search, deadline: Deadline, most_rounds: int | None = None) -> None:
        objective, caps = search.objective, search.caps
        for count in islice(self.rounds.of(search, deadline), most_rounds):
            tries, rounds_since = divmod(count, SOLVER.rounds_per_branching)
            if self._is_small and not rounds_since and not self._is_over(objective, caps, deadline):
                nodes = min(SOLVER.first_nodes * SOLVER.nodes_growth ** (tries - 1), 10**9)
                until = deadline.share(SOLVER.branching_share)
                branch = partial(
                    self._relaxations.branch, objective, caps, nodes, self.rounds.origin(), until
                )
                self.rounds.run([branch], until)
            if objective is CHANGES and COST not in caps and count.bit_count() == 1:  # ever less often
                self._rebook(self.pool.best([CHANGES, COST], caps), caps, deadline)

    def _rebook(self, plan: Candidate, caps: Caps, deadline: Deadline) -> None:
        """The cheapest people for a plan, which a walk that was after something else has not looked for."""
        has_a_choice = plan.booking and (self.day.labour.most > self.day.labour.least).any()
        if has_a_choice and self.program.is_compiled:  # or else it would wait for Pyomo
            until = deadline.share(SOLVER.rebooking_share)
            until = replace(until, at=min(until.at, now() + SOLVER.rebooking_seconds))
            booking = cheapest_booking(self.network, plan.units, until, plan.booking, caps.get(WORKERS))
            self.pool.offer(plan.units, plan.guide, self.rounds.origin(), booking, plan.delayed, plan.rule)

    def _await_relaxations_if_small(self, deadline: Deadline) -> None:
        """They take a blink, and so a run that ends by proof goes the same way each time."""
        if self._is_small:
            self.background.finish(deadline, self.rounds.tick)

    def _is_over(self, objective: Objective, caps: Caps, deadline: Deadline) -> bool:
        return deadline.passed or self.pool.is_proven(objective, caps)
