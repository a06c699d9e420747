"""One run of the solver against the clock, from its first plans to those that it delivers."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import takewhile

import numpy as np

from ...domain.plan import COST, DELAYED, RISK, Caps, Objective, Plan, apart_from_risk
from ...domain.terms import shown_as
from ...evaluate.booking import booking_of
from ...evaluate.score import estimate
from ...model.situation import Situation
from ...solve.first_plans import Start
from ...solve.outline_bound import least_cost_in_outline
from ...solve.protecting import Level
from ...solve.solver import Solver
from ...solve.workbench import Workbench
from ...system import threads
from ...system.deadline import Deadline, now
from .budget import SHARES, WORTH_STARTING_SECONDS, Budget
from .control import Control, Progress
from .delivery import Deliverer
from .given import GivenPlans
from .goals import Goals
from .schedules import Turn, once_each

_REPORT_SECONDS = 0.5
_TO_THE_LEVEL = 30  # times a stage's work. Beyond the time limit, a level is then taken to be out of reach.


class Session:
    """It tells the solver what to do next, and leaves what comes of it to the `Deliverer`."""

    def __init__(
        self,
        situation: Situation,
        control: Control,
        goals: Goals,
        given: GivenPlans,
        budget: Budget | None = None,
        level: Level | None = None,
    ) -> None:
        """Give it a `budget` if some of the time is to be kept back."""
        self._situation, self._control, self._given = situation, control, given
        bench = self._bench = Workbench(
            situation.network, control.cores, self._report, control.deadline, level
        )
        self._solver = Solver(bench, control.seed, control.watcher)
        self.pool, self._openings = bench.pool, self._solver.openings
        given.share(bench.program, bench.background, control.deadline)
        self._delivery = Deliverer(situation, self._solver, goals, control)
        self._goals, self._budget = goals, budget or Budget(control.deadline, control.latest)
        self._budget.keep_back(lambda _: self._delivery.seconds_needed(), SHARES.most_for_scoring)
        self._is_reporting, self._reporter = False, threading.current_thread()
        self._activity, self._reported = "", 0.0

    def begin(self) -> None:
        """Make the first plans, take up those of an earlier run, and start to score the given staffings."""
        openings, control = self._openings, self._control
        with self._stage("Making a first plan", DELAYED, {}):
            openings.find_first_plans(control.deadline.share(SHARES.first_plans))
            self._is_reporting = not control.starts  # never a plan worse than those it carries on from
            self._announce("Starting the search")
            openings.load_the_search(control.deadline)
            self._solver.strategy.open_the_search()
        self._given.start()
        self._carry_on_from(control.starts)
        self._is_reporting = True

    def take_up(self, plans: Iterable[Plan]) -> None:
        self._openings.take_up(map(self._as_start, plans))

    def _carry_on_from(self, starts: Sequence[Plan]) -> None:
        """Each goes to the pool if it still works. Either way, walks on cost set out from the cheapest."""
        self.take_up(starts)
        self._delivery.searched_before = {
            (plan.approach, bool(plan.protection)): plan.share_searched
            for plan in starts
            if plan.stages and self._openings.has_taken_up(plan.table)
        }
        cheapest_first = sorted(starts, key=lambda plan: (plan.cost or plan.workers, plan.changes))
        for plan in cheapest_first[:1]:
            self._openings.set_out_from(COST, self._as_start(plan))
        for plan in [plan for plan in cheapest_first if plan.protection][:1]:
            self._openings.protect_from(self._as_start(plan))

    def search(self, take_the_turns: Callable[[], None]) -> None:
        """Once. If that leaves drafts and the run may go on, again for the stages that need more work."""
        is_hurried = self._control.is_hurried
        first_extension = SHARES.hurried_extension if is_hurried else 1
        take_the_turns()
        while self._delivery.has_drafts and self._budget.extend(first_extension):
            if is_hurried:
                self.run([Turn(DELAYED, {}, SHARES.delay_beside_caps)])
                self.run(once_each(self._goals(self.pool), self.pool))
            else:
                take_the_turns()

    def begin_protecting(self, caps: Caps) -> None:
        """So that a protected plan has a margin, however short the time."""
        self._announce("Making a first plan with a margin")
        until = self._budget.for_the_search(self.pool).share(SHARES.first_margins)
        self._openings.find_plans_with_a_margin(caps, until)

    def bound_cost_in_outline(self) -> None:
        """For a run that has no time for the relaxations, so that its plans can still be judged."""
        until = self._budget.for_the_search(self.pool).share(SHARES.outline_bound)
        is_wanted = not (self._control.proving or self._budget.is_extended)
        if is_wanted and until.remaining > self._bench.relaxations.seconds_each / 2:
            most = self.pool.most_delayed
            self.pool.prove(COST, least_cost_in_outline(self.pool.day, most, until), {DELAYED: most})

    def run(self, turns: Iterable[Turn], is_beside: bool = False) -> None:
        for turn in turns:
            if (deadline := self._budget.for_the_search(self.pool)).remaining < WORTH_STARTING_SECONDS:
                return
            if self._budget.is_extended and not self._delivery.has_drafts:
                return
            if deadline.remaining >= turn.needs * self._budget.seconds:
                self._take(turn, deadline.share(turn.share), is_beside)

    @property
    def has_a_plan_to_mend(self) -> bool:
        return bool(self._solver.outsets.protected_start) and self._solver.strategy.is_timed

    @property
    def can_run_two(self) -> bool:
        return self._bench.threads > 1 and self._solver.strategy.is_timed

    def run_two(self, first: Iterable[Turn], second: Iterable[Turn]) -> None:
        """Each has a core, until the `second` runs out. That is cut short when the `first` does."""
        has_ended = threading.Event()
        until_then = takewhile(lambda _: not has_ended.is_set(), second)
        beside = self._bench.beside = threads.start(lambda: self.run(until_then, is_beside=True))
        try:
            self.run(first)
        finally:
            has_ended.set()
            threads.finish([beside], self._budget.end, self._report)

    def plans(self) -> tuple[Plan, ...]:
        if self._solver.share_searched(COST, {}) < 1 and self._delivery.has_drafts:
            self._openings.thin_out()
        self.pool.close()
        self._announce("Scoring the plans")
        plans = (*self._delivery.final_plans(), *self._given.scored())
        return tuple(replace(plan, forced=self._delivery.forced) for plan in plans)

    def checked_delay(self) -> float:
        """The least delay found, as far as the evaluator bears it out."""
        self.pool.close()
        best = self.pool.best([DELAYED])
        return estimate(self._situation, best.units, self._bench.flow_of(best), best.booking).flow.delayed

    def _take(self, turn: Turn, deadline: Deadline, is_beside: bool) -> None:
        objective, caps, pool = turn.objective, turn.caps, self.pool

        def has_had_enough() -> bool:
            needed = _TO_THE_LEVEL if objective is RISK and turn.enough >= 0 else 1
            if self._budget.is_extended and self._solver.share_searched(objective, caps) >= needed:
                return True
            if turn.enough < 0:
                return False
            best = pool.best([objective], caps)
            return best.within(caps) and best.figures[objective] <= turn.enough

        if self._budget.is_extended or turn.enough >= 0:
            deadline = replace(deadline, pointless=has_had_enough)
        held = "".join(
            f", with at most {most:,.0f} {shown_as(pool.day, o)}" for o, most in apart_from_risk(caps).items()
        )
        if objective is RISK or RISK in caps:
            self._openings.measure_the_best(caps)
        aim = pool.terms[objective].aim + (" at the service level" if RISK in caps else "")
        if not (pool.is_done(objective, caps) or deadline.passed):
            with self._stage(f"Finding the {aim}{held}", objective, caps):
                self._solver.minimise(objective, caps, deadline, self._control.proving, is_beside)
        if objective is DELAYED:
            self._delivery.bound_uncompleted()

    def _as_start(self, plan: Plan) -> Start:
        situation, rest = self._situation, self._situation.rest
        units = np.clip(situation.in_the_rest(plan.table), rest.min_units, rest.max_units)
        booking = booking_of(rest.labour, plan) or rest.labour.plain_booking(rest.crew @ units)
        return Start(units, booking, situation.flow_from(plan.mail) if plan.mail else None)

    @contextmanager
    def _stage(self, activity: str, objective: Objective, caps: Caps) -> Iterator[None]:
        self._announce(activity)
        began = now()
        yield
        self._delivery.seconds[objective, tuple(caps)] += now() - began

    def _announce(self, activity: str) -> None:
        if threading.current_thread() is self._reporter:
            self._activity, self._reported = activity, 0.0
            self._report()

    def _report(self) -> None:
        control, may_report = (
            self._control,
            self._is_reporting and threading.current_thread() is self._reporter,
        )
        if control.report and may_report and now() > self._reported + _REPORT_SECONDS:
            plans = (*self._delivery.plans_so_far(), *self._given.so_far())
            control.report(Progress(self._activity, self._budget.end.remaining, plans))
            self._reported = now()
