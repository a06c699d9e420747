"""The two ways to spend a stage's time: for a small day, which can be proven, and for a large one."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..domain.plan import CHANGES, COST, DELAYED, RISK, delay_slack
from ..model.cutovers import cut_overs_of, limits_with
from ..system.deadline import Deadline, now
from .exact_risk import MOST_COLUMNS, exact_plans
from .first_plans import cut_to_fit
from .outsets import Outsets
from .search.cooling import Effort
from .search.walk import Aim
from .settings import TIMING
from .workbench import Workbench


class Round(NamedTuple):
    """One round of a stage, which has until the `deadline` in all."""

    aim: Aim
    deadline: Deadline
    number: int  # of the stage's earlier rounds, in this turn and in others
    idle: int  # how many of the latest gained nothing
    is_proving: bool  # false to spend no time on bounds


class Strategy(ABC):
    """What comes before, between and after a stage's walks, and how long those are."""

    is_timed: bool  # or else work is counted, so that runs repeat

    def __init__(self, bench: Workbench, outsets: Outsets) -> None:
        self._bench, self._pool, self._outsets = bench, bench.pool, outsets
        self._flows_solved: set[tuple[int, ...]] = set()  # by their cut-overs

    @abstractmethod
    def start_to_bound(self, first: Round) -> None: ...

    @abstractmethod
    def goes_on(self, this: Round) -> bool:
        """Whether an unproven stage is worth this round."""

    @abstractmethod
    def effort(self, this: Round) -> Effort: ...

    @abstractmethod
    def follow_the_walks(self, this: Round) -> None: ...

    @abstractmethod
    def open_the_search(self) -> None:
        """Once the first plans are made, and before anything else has the spare core."""

    def prepare(self, first: Round) -> None:
        aim, bench = first.aim, self._bench
        if aim.objective is RISK:
            return
        if aim.objective is not DELAYED:
            held = {DELAYED: self._pool.held(aim.objective, aim.caps)[DELAYED]}
            bench.run([partial(bench.relaxations.bound_by_areas, held)], first.deadline)
        elif task := self._flow_to_solve(bench.end):
            bench.background.start("first flow", task)
        self.start_to_bound(
            first._replace(is_proving=first.is_proving and not (aim.is_protected and aim.caps))
        )

    def is_over(self, this: Round) -> bool:
        return this.deadline.passed or self._pool.is_proven(this.aim.objective, this.aim.all_caps)

    def solve_for_the_flow(self, this: Round) -> None:
        is_wanted = this.aim.objective is DELAYED and not self.is_over(this)
        if is_wanted and (task := self._flow_to_solve(this.deadline)):
            self._bench.run([task], this.deadline)

    def _flow_to_solve(self, deadline: Deadline) -> Callable[[], None] | None:
        """With people enough, only the cut-overs matter. A linear program finds their best flow."""
        bench, day = self._bench, self._bench.day
        cut_overs = tuple(cut_overs_of(day, self._pool.best([DELAYED]).units))
        if day.labour.is_limited or cut_overs in self._flows_solved:
            return None
        self._flows_solved.add(cut_overs)
        units = cut_to_fit(day, limits_with(day, cut_overs), bench.everyone)
        until = bench.until_proven(DELAYED, {}, deadline)
        return partial(bench.relaxations.offer_with_best_flow, units, bench.everyone, bench.origin(), until)

    def _bound(self, aim: Aim, branching: Deadline, is_known: Callable[[], bool] = lambda: False) -> None:
        """In the background. A bound under caps is weak, and slow, so it needs far more time in hand."""
        bench, held = self._bench, self._pool.held(aim.objective, aim.caps)
        until = bench.until_proven(aim.objective, aim.caps, bench.end)
        needed = bench.relaxations.seconds_each * (TIMING.in_hand_under_caps if aim.caps else 1)

        def bound() -> None:
            if until.remaining > needed and not is_known():
                bench.relaxations.bound(aim.objective, held, until, branching)

        bench.background.start((aim.objective, tuple(held.items())), bound)

    def _walks_grow(self, aim: Aim) -> bool:
        """With people enough, a longer walk does no better on delay."""
        return aim.objective is not DELAYED or self._bench.day.labour.is_limited


class Exact(Strategy):
    """Short walks give a plan, and branch and bound improves it and proves it."""

    is_timed = False

    def __init__(self, bench: Workbench, outsets: Outsets) -> None:
        super().__init__(bench, outsets)
        self._solved_at_the_level: set[object] = set()  # stages

    def open_the_search(self) -> None:
        """It needs no guide."""

    def start_to_bound(self, first: Round) -> None:
        """Its relaxations take a blink. Waiting for them makes a run that ends by proof repeat."""
        if first.is_proving or first.aim.objective is DELAYED:
            self._bound(first.aim, branching=first.deadline.share(0))
        self._bench.background.finish(first.deadline, self._bench.tick)

    def goes_on(self, this: Round) -> bool:
        has_settled = this.aim.is_protected and this.idle >= TIMING.idle_rounds
        if has_settled:
            self._pool.settle(this.aim.objective, this.aim.all_caps)
        return not has_settled

    def effort(self, this: Round) -> Effort:
        times = self._times_the_first(this) if self._walks_grow(this.aim) else 1
        return Effort(this.deadline, TIMING.work_per_cell * self._bench.cells * times)

    def follow_the_walks(self, this: Round) -> None:
        aim = this.aim
        if not (aim.is_protected or self.is_over(this)):
            self._branch(this)
        elif RISK in aim.risk_caps and not (this.idle or self._bench.is_eased(aim.risk_caps)):
            self._branch_at_the_level(aim, this.deadline.share(0.5))

    def _branch(self, this: Round) -> None:
        aim, bench = this.aim, self._bench
        start, held = (
            self._pool.best([aim.objective], aim.all_caps),
            self._pool.held(aim.objective, aim.all_caps),
        )
        nodes = min(TIMING.most_nodes, TIMING.first_nodes * self._times_the_first(this))
        until = this.deadline.share(TIMING.branching_share)
        branch = partial(bench.relaxations.branch, aim.objective, held, start, nodes, bench.origin(), until)
        bench.run([branch], until)

    def _branch_at_the_level(self, aim: Aim, until: Deadline) -> None:
        """Once for each stage, since it does not depend on the plans that are known."""
        bench, pool, stage = self._bench, self._pool, (aim.objective, *aim.all_caps.items())
        if not bench.protecting or bench.program.size > MOST_COLUMNS or stage in self._solved_at_the_level:
            return
        self._solved_at_the_level.add(stage)
        lean, origin, days = pool.best([COST]), bench.origin(), bench.protecting.days
        held, limits = pool.held(aim.objective, aim.all_caps), bench.protecting.limits(aim.risk_caps)
        start = lean.units, bench.flow_of(lean)

        def branch() -> None:
            for units, booking, flow, odds in exact_plans(
                bench.program, days, aim.objective, held, limits, start, until
            ):
                pool.offer(units, booking, flow, origin, odds=odds[:2])

        bench.run([branch], until)

    def _times_the_first(self, this: Round) -> int:
        return _grown(
            this.aim, min(this.number, TIMING.protected_growths) if this.aim.is_protected else this.number
        )


class Annealing(Strategy):
    """Ever longer walks, with relaxations beside them on the last core."""

    is_timed = True
    _guiding: Future[None] | None = None

    def open_the_search(self) -> None:
        if DELAYED in self._outsets.starts:  # the first plans are far behind, so nothing is more urgent
            self._start_on_a_guide()

    def start_to_bound(self, first: Round) -> None:
        if first.is_proving:
            self._bound_with_branches(first)

    def goes_on(self, this: Round) -> bool:
        """Short walks seldom land within the level, or match a guide, so their failure proves nothing."""
        aim, pool = this.aim, self._pool
        if aim.objective is DELAYED:
            in_doubt = pool.least_delayed - pool.bound(DELAYED)
            if in_doubt <= delay_slack(pool.bound(DELAYED)):  # too little to matter to any later stage
                return not this.idle
            is_far_behind = in_doubt > TIMING.far_behind * self._bench.day.total_items
            return this.idle < TIMING.idle_rounds or is_far_behind or self._awaits_a_guide
        if this.idle < TIMING.idle_rounds or aim.caps:
            return this.idle < TIMING.idle_rounds
        if aim.objective is RISK:
            return self._bench.falls_short()
        return aim.objective is COST and (aim.is_protected or self._may_cost_far_too_much(this))

    def effort(self, this: Round) -> Effort:
        """Early rounds give a plan soon. The last takes all the time left, since slow cooling does best."""
        aim, deadline, solved = this.aim, this.deadline, self._bench.relaxations.solved
        seconds = TIMING.seconds_per_cell * self._bench.cells * self._times_the_first(this)
        has_a_good_plan = bool(self._bench.taken_up) and not self._bench.protecting
        is_one_go = has_a_good_plan and aim.objective is not DELAYED
        is_last = is_one_go or deadline.remaining < TIMING.last_round_within * seconds
        awaited = {aim.objective} & {COST, DELAYED} if not aim.all_caps else set()
        awaited = (awaited | {DELAYED} if self._awaits_a_guide else awaited) - solved.keys()
        half_way = deadline.share(0.5)

        def is_pointless() -> bool:
            """A relaxation's mix of teams, or its guide, is worth starting again for if there is time."""
            return (any(one in solved for one in awaited) and not half_way.passed) or self.is_over(this)

        return Effort(
            replace(deadline, at=deadline.at if is_last else now() + seconds, pointless=is_pointless)
        )

    def follow_the_walks(self, this: Round) -> None:
        """Delay that the walks cannot remove is bounded even in a hurry, because that also guides them."""
        is_open = this.aim.objective is DELAYED and not (this.is_proving or self._pool.is_proven(DELAYED))
        if is_open and this.deadline.remaining > 2 * self._bench.relaxations.seconds_each:
            self._bound_with_branches(this)

    @property
    def _awaits_a_guide(self) -> bool:
        return bool(self._guiding and not self._guiding.done())

    def _may_cost_far_too_much(self, this: Round) -> bool:
        """Only the relaxation's bound is tight enough to tell, so a run that is to have one waits for it."""
        if COST not in self._bench.relaxations.solved:
            return this.is_proving
        return self._pool.least(COST) > TIMING.far_dearer * self._pool.bound(COST)

    def _start_on_a_guide(self) -> bool:
        """Where the people may be too few, and there is time. Says whether it has been started."""
        bench = self._bench
        until = bench.until_proven(DELAYED, {}, bench.end)
        if not bench.day.labour.is_limited or until.remaining < 2 * bench.relaxations.seconds_each:
            return False
        find = partial(
            bench.relaxations.find_a_guide, bench.first_limits, bench.everyone, bench.origin(), until
        )
        self._guiding = bench.background.start("guide", find)
        return True

    def _bound_with_branches(self, this: Round) -> None:
        """Without tethers, the guide's relaxation is the bound on delay."""
        aim, bench = this.aim, self._bench
        has_branches = aim.objective is CHANGES or (
            aim.objective is DELAYED and not bench.day.labour.is_limited
        )
        branching = this.deadline.share(0.5 if has_branches and not aim.caps else 0)
        is_guided = aim.objective is DELAYED and self._start_on_a_guide() and not bench.day.tethers
        self._bound(aim, branching, is_known=lambda: is_guided and bool(bench.relaxations.guide))

    def _times_the_first(self, this: Round) -> int:
        aim = this.aim
        if not self._walks_grow(aim):
            return 1
        if aim.objective is DELAYED:  # a second short try often finds the last few items
            return _grown(aim, 1 if self._outsets.has_an_untried_guide else max(0, this.number - 1))
        if aim.is_protected:  # a short walk seldom lands
            return _grown(aim, 1 + this.number * (1 if aim.objective is RISK else 2))
        return _grown(aim, this.number)


def _grown(aim: Aim, times: int) -> int:
    """A stage on risk often has all that it needs soon, so it grows more slowly."""
    growth = TIMING.growth // 2 if aim.objective is RISK else TIMING.growth
    return int(growth ** min(times, TIMING.most_growths))
