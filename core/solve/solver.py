"""Minimise one objective within caps: walks in rounds that grow longer, with relaxations beside them."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from ..domain.arrays import Ints
from ..domain.cover import covers, make_cover, staffable_units
from ..domain.labour import Booking
from ..domain.plan import (
    CHANGES,
    COST,
    DELAYED,
    EARLY,
    RISK,
    Caps,
    Objective,
    apart_from_risk,
    delay_slack,
    on_risk,
)
from ..domain.staffing import breaks_tether, is_valid
from ..domain.terms import DistanceTerm, PeopleTerm
from ..evaluate.booking import cheapest_booking
from ..model.cutovers import choose_cut_overs, cut_overs_of, limits_with
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.network import Network
from ..model.program import Program
from ..model.reach import certain_shortfall, is_too_early
from ..model.simulation import prompt_flow
from ..system import threads
from ..system.deadline import Deadline, now
from ..system.machine import usable_cores
from .background import Background
from .exact_risk import MOST_COLUMNS, exact_plans
from .first_plans import (
    Start,
    ample_booking,
    cut_to_fit,
    fewest_people,
    first_cut_overs,
    for_all_that_waits,
    with_room_for,
)
from .lean import People, lean_plans, with_what_is_due
from .pool import Candidate, Origin, Pool
from .protecting import Level, Protecting
from .relaxations import Relaxations
from .replays import best_replay
from .search.cooling import Effort, free_cells
from .search.walk import Aim
from .settings import TIMING
from .walks import Walks, Watcher
from .warm_up import warm_up

_PLENTY = 100.0  # times the work that a sound plan needs
_FAR_BEHIND = 0.05  # of the day's mail


class Solver:
    """Every result goes to the `pool`. `tick` is called a few times a second, and the run stops at `end`."""

    def __init__(
        self,
        network: Network,
        seed: int = 0,
        cores: int | None = None,
        tick: Callable[[], None] = lambda: None,
        end: Deadline | None = None,
        watcher: Watcher | None = None,
        level: Level | None = None,
    ) -> None:
        """With a service `level`, it can minimise or cap the risk of not holding."""
        self.program = Program(network)  # of the day as given, which the evaluator shares
        self.network = network.on(replace(network.day, max_units=staffable_units(network.day)))
        self.day, self._tick = self.network.day, tick
        self.pool = Pool(self.day, is_too_early(self.network) if level else None)
        self._end = replace(end or Deadline(), pointless=lambda: self.pool.is_closed)
        self._cores = cores or usable_cores()
        self.threads = min(TIMING.most_threads, self._cores)
        self.background = Background(min(TIMING.most_threads, max(1, self._cores - 1)))
        self.relaxations = Relaxations(self.program, self.pool)
        self._cells = free_cells(self.day)
        self.is_small = self._cells <= TIMING.small_cells
        self._fewest = fewest_people(self.network)
        self._ample = ample_booking(self.day, self._fewest)
        self._people = People(make_cover(self.day.labour), self._fewest, self._ample)
        self.walks = Walks(self.network, self.pool, self.relaxations, self._ample.people, seed, watcher)
        self._protecting = self.walks.protecting = (
            Protecting(level, self.network, self.pool) if level else None
        )
        self._rounds = Counter[object]()  # by stage: what is minimised, and what is capped
        self._flows_solved: set[tuple[int, ...]] = set()  # by their cut-overs
        self._solved_exactly: set[object] = set()  # stages at a service level
        self._origins, self._first_limits = count(1), self.day.max_units
        self._taken_up: list[Candidate] = []  # whose risk is to be measured
        self._measured: set[bytes] = set()
        self._lean: set[bytes] = set()  # staffings that need no thinning out

    # Before the search.

    def find_first_plans(self, deadline: Deadline) -> None:
        """Staff only the pins; for all mail that waits; in full; and for the workload at an even pace."""
        day, labour, network = self.day, self.day.labour, self.network
        limits = self._first_limits = limits_with(day, first_cut_overs(network, deadline))
        needed = for_all_that_waits(network, limits)
        self.pool.offer(day.min_units, self._fewest, prompt_flow(network, day.min_units), self._origin())
        for wanted in (needed, limits):
            units = cut_to_fit(day, wanted, self._ample)
            self.pool.offer(units, self._ample, prompt_flow(network, units), self._origin())
        self._offer_lean(prompt_flow(network, limits), limits)
        self.pool.prove(DELAYED, float(certain_shortfall(day)))
        is_far_behind = self.pool.least_delayed > _FAR_BEHIND * day.total_items
        if labour.is_limited and is_far_behind:  # taking workers away does better than mending such a plan
            self.walks.fresh_starts[DELAYED] = Start(needed, flow=prompt_flow(network, limits))
        for objective, term in self.pool.terms.items():
            if isinstance(term, PeopleTerm):
                self.pool.prove(objective, term.value(labour.least))
            elif isinstance(term, DistanceTerm) and term.reference is not None:
                nearest = np.clip(term.reference, day.min_units, day.max_units)
                self.pool.prove(objective, term.value(nearest))
                planned = None if labour.planned is None else Booking(labour.least, labour.planned)
                for first in (DELAYED, COST) if labour.is_limited else (COST,):
                    self.set_out_from(first, Start(nearest, planned or labour.book(labour.least)))

    def thin_out(self) -> None:
        """Less delay is searched for with everyone who can be booked. Keep only those whom it needs."""
        best = self.pool.best([COST])
        if best.units.tobytes() not in self._lean and not self.pool.is_proven(COST):
            flow = self.walks.flow_of(best)
            if not self._offer_lean(flow, limits_with(self.day, cut_overs_of(self.day, best.units))):
                self._offer_lean(flow, best.units)
            self._lean.add(best.units.tobytes())

    def _offer_lean(self, earliest: Flow, limits: Ints) -> bool:
        """Says whether one delays no more than `earliest`."""
        for units, flow in lean_plans(earliest, limits, self._people):
            self.pool.offer(units, self._ample, flow, self._origin())
            self._lean.add(units.tobytes())
        return flow.delayed <= earliest.delayed + ROUNDING_ITEMS

    def load_the_search(self, deadline: Deadline) -> None:
        """On first use it is compiled. Any other thread that ran Python meanwhile would slow that."""
        self._run([warm_up], deadline)
        if not (deadline.passed or self.pool.is_proven(DELAYED)):  # holding some mail back may be enough
            best = self.pool.best([DELAYED])
            self.relaxations.offer_carrying(best.units, best.booking, best.flow, self._origin())
        if DELAYED in self.walks.fresh_starts:  # the first plans are far behind, so nothing is more urgent
            self._start_on_a_guide()

    def take_up(self, plans: Iterable[Start]) -> None:
        """Put the valid ones in the pool, whatever the time."""

        def take(plan: Start, origin: Origin) -> None:
            day, (units, booking, flow) = self.day, plan
            if not (
                booking and is_valid(day, units, booking) and covers(day.labour, day.workers(units), booking)
            ):
                booking = cheapest_booking(self.network, units, Deadline.after(1))
            if booking:
                prompt = prompt_flow(self.network, units)
                self.relaxations.offer_carrying(units, booking, flow or prompt, origin)
                if not flow and prompt.delayed > ROUNDING_ITEMS:
                    self.relaxations.offer_with_best_flow(units, booking, origin, Deadline())

        distinct = {plan.units.tobytes(): plan for plan in plans if is_valid(self.day, plan.units)}
        self._run([partial(take, plan, self._origin()) for plan in distinct.values()], Deadline())
        self._taken_up += {
            c.units.tobytes(): c for c in self.pool.eligible() if c.units.tobytes() in distinct
        }.values()

    def has_taken_up(self, units: Ints) -> bool:
        return any(np.array_equal(units, plan.units) for plan in self._taken_up)

    def set_out_from(self, objective: Objective, start: Start) -> None:
        """Have a walk on an objective begin from a plan for another day, unless that breaks a tether."""
        day, labour = self.day, self.day.labour
        units = np.clip(start.units, day.min_units, day.max_units)
        if order := start.flow and start.flow.scaled_to(self.network):
            units = with_room_for(order, units)  # a walk takes units away far faster than it mends delay
        booking = start.booking and labour.book(
            np.clip(start.booking.people, labour.least, self._ample.people), start.booking
        )
        if not any(breaks_tether(units[first], units[then]) for first, then in day.tethers):
            self.walks.fresh_starts[objective] = Start(units, booking, order)

    def carry_on_from(self, start: Start) -> None:
        """From a plan for nearly this day. If the people can still work it, a stage is one slow cooling."""
        self.set_out_from(COST, start)
        self.walks.nearly = self.walks.fresh_starts.get(COST)

    # The search.

    def minimise(self, objective: Objective, caps: Caps, deadline: Deadline, proving: bool = True) -> None:
        """Improve the best plan within `caps`, until it is proven, time is up, or two rounds gain nothing."""
        pool, idle_rounds = self.pool, 0
        aim = Aim(objective, apart_from_risk(caps), risk_caps=on_risk(caps))
        following = frozenset(o for o, most in aim.caps.items() if most == pool.least(o, aim.risk_caps))
        aim = aim._replace(at_their_least=frozenset() if objective is RISK else following)
        can_branch = self.is_small and not aim.is_protected
        is_first_aim = (objective is COST and aim.is_protected) or (objective is RISK and self._falls_short())
        must_go_on = is_first_aim and not (self.is_small or aim.caps)
        self._prepare_for(aim, deadline, proving)
        while not self._is_over(objective, caps, deadline) and (idle_rounds < 2 or can_branch or must_go_on):
            before = pool.best([objective], caps)
            self._walk_a_round(aim, deadline, idle_rounds)
            if objective is DELAYED:
                self._solve_for_the_flow(deadline)
            if can_branch and not self._is_over(objective, caps, deadline):
                self._branch(objective, caps, deadline)
            if self.is_small and RISK in caps and not self.is_eased(caps) and not idle_rounds:
                self._branch_at_the_level(objective, caps, deadline)
            self._rounds[objective, tuple(caps)] += 2 if RISK in caps and not self.is_small else 1
            if objective is RISK and self._protecting:
                self._protecting.rounds_on_risk += 1
            has_time = deadline.remaining > 2 * self.relaxations.seconds_each
            if objective is DELAYED and has_time and not (proving or pool.is_proven(DELAYED)):
                self._start_to_bound(objective, aim.caps, deadline)  # which also guides the walks
            pool.prune()
            gain = before.figures[objective] - pool.least(objective, caps)
            is_gaining = gain > ROUNDING_ITEMS * 100 or not (before.within(caps) or aim.is_protected)
            idle_rounds = (
                0
                if is_gaining or (objective is DELAYED and self.walks.has_an_untried_guide)
                else idle_rounds + 1
            )
            aim = aim._replace(
                caps={**aim.caps, **{o: pool.least(o, aim.risk_caps) for o in aim.at_their_least}}
            )
            caps = aim.all_caps
        if aim.is_protected and self.is_small and idle_rounds >= 2:
            pool.settle(objective, caps)

    def is_eased(self, caps: Caps) -> bool:
        return bool(self._protecting and self._protecting.level.is_eased(caps))

    def _falls_short(self) -> bool:
        """Of the service level, with every plan so far."""
        return bool(self._protecting and not self._protecting.reaches_the_level(self.pool.least(RISK)))

    def measure_the_best(self, caps: Caps) -> None:
        """Find the risk of the leanest and the steadiest plans so far. `caps` are on risk.

        The fullest is measured too, but only if no plan with a margin reaches the level.
        """
        pool, protecting = self.pool, self._protecting
        assert protecting
        least = pool.best([DELAYED])
        plans = [least, pool.best([COST, *pool.terms]), pool.best([CHANGES, COST]), *self._taken_up]
        plans = [plan for plan in plans if not plan.is_measured]
        if self._falls_short():
            units = cut_to_fit(self.day, protecting.full_staffing, self._ample)
            plans.insert(0, replace(least, units=units, booking=self._ample))
        new = {plan.units.tobytes(): plan for plan in plans if plan.units.tobytes() not in self._measured}
        self._measured.update(new)
        tasks = [
            partial(self._measure, Start(p.units, p.booking, self.walks.flow_of(p)), caps, self._origin())
            for p in new.values()
        ]
        self._run(tasks, Deadline())

    def find_plans_with_a_margin(self, caps: Caps, deadline: Deadline) -> None:
        """Lean plans for ever heavier days, until one reaches the level. The first is always made."""
        protecting = self._protecting
        assert protecting
        limits = np.minimum(protecting.full_staffing, protecting.limits(EARLY in caps))
        for heavy in protecting.heavier_days():
            earliest = prompt_flow(heavy, limits)
            *_, (units, _) = lean_plans(earliest, limits, self._people)
            units, flow = with_what_is_due(self.network, units, limits, self._people)
            self._measure(Start(units, self._ample, flow), caps, self._origin())
            if deadline.passed or not self._falls_short():
                return

    def _measure(self, plan: Start, caps: Caps, origin: Origin) -> bool:
        """Unless it delays so much on the forecast that no approach could choose it."""
        protecting, (units, booking, flow) = self._protecting, plan
        assert protecting and booking and flow
        units = np.minimum(units, protecting.limits(EARLY in caps))
        walk = best_replay(flow, units)
        if walk.delayed > self.pool.most_delayed:
            return False
        protecting.learn_from(flow, units)
        odds = protecting.odds_of(flow, units)[:2]
        return self.pool.offer(units, booking, flow, origin, walk.delayed, walk.rule, odds)

    def _prepare_for(self, aim: Aim, deadline: Deadline, proving: bool) -> None:
        """Start a stage's relaxations, and give its first walk a start of its own if one is known."""
        pool, objective = self.pool, aim.objective
        if objective is RISK:
            return
        self._start_relaxations(
            objective, aim.caps, deadline, proving and not (aim.is_protected and aim.caps)
        )
        if aim.caps or self._rounds[objective, tuple(aim.all_caps)]:
            return
        if objective is CHANGES and not (self.day.labour.is_limited and pool.least_delayed > delay_slack(0)):
            self.walks.fresh_starts[objective] = self._suited_to_few_changes(aim)

    def share_searched(self, objective: Objective, caps: Caps) -> float:
        """The work that a stage has had, against what a sound plan needs. Once it is done, it needs none."""
        stage = objective, objective is RISK or RISK in caps
        work = sum(work for *aim, work in self.walks.work_done if tuple(aim) == stage)
        is_done = self.pool.is_done(objective, caps)
        return _PLENTY if is_done else work / (TIMING.sound_work_per_cell * self._cells)

    def _walk_a_round(self, aim: Aim, deadline: Deadline, idle_rounds: int) -> None:
        effort, origin = self._effort(aim.objective, aim.all_caps, deadline), self._origin()
        origins = [origin._replace(thread=thread) for thread in range(self.threads)]

        def once_it_has_a_core(thread: int, walk: Callable[[Effort], None]) -> None:
            if thread and thread + 1 >= self._cores:
                self.background.finish(effort.deadline)  # which has the last core until then
            if not effort.deadline.passed:
                walk(effort)

        is_safe_first = self.pool.has_delay_to_spend and not self._rounds[aim.objective, tuple(aim.all_caps)]
        walks = self.walks.of_a_round(aim, origins, swaps=idle_rounds + is_safe_first)
        self._run([partial(once_it_has_a_core, *one) for one in enumerate(walks)], effort.deadline)

    def _effort(self, objective: Objective, caps: Caps, deadline: Deadline) -> Effort:
        """Early rounds give a plan soon. The last takes all the time left, since slow cooling does best."""
        is_slow = objective is not DELAYED or self.day.labour.is_limited
        times = self._growth(objective, caps) if is_slow else 1
        if self.is_small:
            return Effort(deadline, TIMING.work_per_cell * self._cells * times)
        seconds, solved = TIMING.seconds_per_cell * self._cells * times, self.relaxations.solved
        has_a_good_plan = bool(self.walks.nearly and self._taken_up) and not self._protecting
        is_one_go = has_a_good_plan and objective is not DELAYED
        is_last = is_one_go or deadline.remaining < 3 * seconds
        end = deadline.at if is_last else now() + seconds
        awaits_the_mix, half_way = (
            objective in (COST, DELAYED) and not caps and objective not in solved,
            deadline.share(0.5),
        )

        def is_pointless() -> bool:
            """The relaxation's mix of teams is worth starting again for, if there is time."""
            has_come = awaits_the_mix and objective in solved and not half_way.passed
            return has_come or self._is_over(objective, caps, deadline)

        return Effort(replace(deadline, at=end, pointless=is_pointless))

    def _growth(self, objective: Objective, caps: Caps) -> int:
        """How many times as long as its first a stage's next round is."""
        growth = (
            TIMING.growth // 2 if objective is RISK else TIMING.growth
        )  # it often has all that it needs soon
        rounds = self._rounds[objective, tuple(caps)]
        if objective is DELAYED and self.walks.has_an_untried_guide:
            return growth
        if objective is DELAYED and not self.is_small:  # a second short try often finds the last few items
            rounds = max(0, rounds - 1)
        never_proven = self.is_small and (objective is RISK or RISK in caps)
        return int(growth ** min(rounds, 2 if never_proven else 10))

    def _suited_to_few_changes(self, aim: Aim) -> Start:
        """Full staffing, with the cut-overs that suit the areas alone. A walk seldom moves one far."""
        known = cut_overs_of(self.day, self.pool.best([DELAYED]).units)
        prices = self.relaxations.cuts(self.pool.most_delayed).tether_changes
        network = self._protecting.heavy_day if self._protecting and aim.is_protected else self.network
        cut_overs = choose_cut_overs(network, self._end.share(0.1), known, prices)
        return Start(limits_with(self.day, cut_overs))

    # Linear and integer programs.

    def _start_relaxations(self, objective: Objective, caps: Caps, deadline: Deadline, proving: bool) -> None:
        if objective is not DELAYED:
            most_delayed = self.pool.held(objective, caps)[DELAYED]
            self._run([partial(self.relaxations.bound_by_areas, {DELAYED: most_delayed})], deadline)
        elif task := self._flow_to_solve(self._end):
            self.background.start("first flow", task)
        if proving or (objective is DELAYED and self.is_small):
            self._start_to_bound(objective, caps, deadline)
        if self.is_small:  # they take a blink, and so a run that ends by proof goes the same way each time
            self.background.finish(deadline, self._tick)

    def _start_to_bound(self, objective: Objective, caps: Caps, deadline: Deadline) -> None:
        relaxations, pool, held = self.relaxations, self.pool, self.pool.held(objective, caps)
        until = replace(self._end, pointless=lambda: pool.is_closed or pool.is_proven(objective, caps))
        has_branches = objective is CHANGES or (objective is DELAYED and not self.day.labour.is_limited)
        branching = deadline.share(0.5 if has_branches and not (caps or self.is_small) else 0)

        is_guided = objective is DELAYED and self._start_on_a_guide()

        def bound() -> None:
            """One under caps is weak, and slow, so it needs far more time in hand."""
            is_known = is_guided and relaxations.guide and not self.day.tethers
            if not is_known and until.remaining > relaxations.seconds_each * (10 if caps else 1):
                relaxations.bound(objective, held, until, branching)

        self.background.start((objective, tuple(held.items())), bound)

    def _start_on_a_guide(self) -> bool:
        """Where the people may be too few, and there is time. Says whether it has been started."""
        until = replace(self._end, pointless=lambda: self.pool.is_closed or self.pool.is_proven(DELAYED))
        if (
            self.is_small
            or not self.day.labour.is_limited
            or until.remaining < 2 * self.relaxations.seconds_each
        ):
            return False
        task = partial(self.relaxations.find_a_guide, self._first_limits, self._ample, self._origin(), until)
        self.background.start("guide", task)
        return True

    def _flow_to_solve(self, deadline: Deadline) -> Callable[[], None] | None:
        """With people enough, only the cut-overs matter. A linear program finds their best flow."""
        cut_overs = tuple(cut_overs_of(self.day, self.pool.best([DELAYED]).units))
        if self.day.labour.is_limited or cut_overs in self._flows_solved:
            return None
        self._flows_solved.add(cut_overs)
        units = cut_to_fit(self.day, limits_with(self.day, cut_overs), self._ample)
        until = replace(deadline, pointless=lambda: self.pool.is_closed or self.pool.is_proven(DELAYED))
        return partial(self.relaxations.offer_with_best_flow, units, self._ample, self._origin(), until)

    def _solve_for_the_flow(self, deadline: Deadline) -> None:
        if not self._is_over(DELAYED, {}, deadline) and (task := self._flow_to_solve(deadline)):
            self._run([task], deadline)

    def _branch(self, objective: Objective, caps: Caps, deadline: Deadline) -> None:
        nodes = min(10**9, TIMING.first_nodes * self._growth(objective, caps))
        start, held = self.pool.best([objective], caps), self.pool.held(objective, caps)
        until, origin = deadline.share(0.7), self._origin()
        self._run([partial(self.relaxations.branch, objective, held, start, nodes, origin, until)], until)

    def _branch_at_the_level(self, objective: Objective, caps: Caps, deadline: Deadline) -> None:
        """Once for each stage, since it does not depend on the plans that are known."""
        pool, protecting, stage = self.pool, self._protecting, (objective, *caps.items())
        if not protecting or self.program.size > MOST_COLUMNS or stage in self._solved_exactly:
            return
        self._solved_exactly.add(stage)
        lean, until, origin = pool.best([COST]), deadline.share(0.5), self._origin()
        start, limits = (lean.units, self.walks.flow_of(lean)), protecting.limits(EARLY in caps)

        def branch() -> None:
            held = pool.held(objective, caps)
            for units, booking, flow, odds in exact_plans(
                self.program, protecting.days, objective, held, limits, start, until
            ):
                pool.offer(units, booking, flow, origin, odds=odds[:2])

        self._run([branch], until)

    def _is_over(self, objective: Objective, caps: Caps, deadline: Deadline) -> bool:
        return deadline.passed or self.pool.is_proven(objective, caps)

    def _origin(self) -> Origin:
        return Origin(next(self._origins))

    def _run(self, tasks: Sequence[Callable[[], object]], deadline: Deadline) -> None:
        threads.finish([threads.start(task) for task in tasks], deadline, self._tick)
        self.background.raise_faults()
