"""The one loop that runs a schedule against the clock."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.labour import Booking
from ..domain.plan import CHANGES, COST, DELAYED, DEPARTURE, WORKERS, Caps, Objective, Plan
from ..domain.staffing import shown_as
from ..evaluate.booking import booking_of
from ..evaluate.score import estimate
from ..model.flow import Flow
from ..model.situation import Situation
from ..solve.pool import Pool
from ..solve.solver import Solver
from ..system.deadline import Deadline, now
from .control import Control, Progress
from .delivery import Deliverer
from .given import GivenPlans
from .steps import FirstPlans, Goals, Group, Minimise, Recall, Relax, Schedule, Score, Step, TakeUp

_AIMS = {
    DELAYED: "least delay",
    WORKERS: "fewest workers",
    COST: "least cost",
    CHANGES: "fewest changes",
    DEPARTURE: "least departure from the earlier plan",
}
_REPORT_SECONDS = 0.5
_WORTH_STARTING_SECONDS = 0.3


class Session:
    """It tells the solver what to do next, and leaves what comes of it to the `Deliverer`."""

    def __init__(
        self,
        situation: Situation,
        control: Control,
        goals: Goals,
        given: GivenPlans,
        time_to_leave: Callable[[Pool], float] = lambda _: 0,
    ) -> None:
        """`time_to_leave` is the seconds to keep back for a further plan, such as the calmer one."""
        self._situation, self._control, self._given = situation, control, given
        self._solver = Solver(situation.network, control.seed, control.cores, self._report, control.deadline)
        self.pool = self._solver.pool
        given.share(self._solver.program, self._solver.background, control.deadline)
        self._delivery = Deliverer(situation, self._solver, goals, control)
        self._time_to_leave = time_to_leave
        self._is_reporting = not control.starts  # never a plan worse than those it carries on from
        self._activity, self._reported = "", 0.0

    def run(self, schedule: Schedule) -> None:
        self._run(Group(schedule), math.inf)
        self.pool.close()

    def plans(self) -> tuple[Plan, ...]:
        self._announce("Scoring the plans")
        return (*self._delivery.final_plans(), *self._given.scored())

    def checked_delay(self) -> float:
        """The least delay found, as far as the evaluator bears it out."""
        best = self.pool.best([DELAYED])
        return estimate(self._situation, best.units, self._solver.flow_of(best), best.booking).flow.delayed

    def _run(self, step: Step, until: float) -> None:
        solver, pool = self._solver, self.pool
        match step:
            case Group(steps, share) if callable(steps):
                until = self._deadline(until).share(share).at
                for inner in steps(pool):
                    if self._deadline(until).remaining < _WORTH_STARTING_SECONDS:
                        break
                    self._run(inner, until)
            case Group(steps, share) if not callable(steps):
                until = self._deadline(until).share(share).at if share < 1 else until
                for inner in steps:
                    self._run(inner, until)
            case FirstPlans(share):
                with self._stage("Making a first plan", [DELAYED], {}):
                    solver.find_first_plans(self._control.deadline.share(share))
                    self._announce("Starting the search")
                    solver.load_the_search(self._control.deadline)
            case Score(approaches):
                self._given.start(approaches)
            case TakeUp(None):
                solver.start_from(map(self._as_start, self._control.starts))
                self._is_reporting = True
            case TakeUp(given) if given:
                units, flow, booking = self._as_start(self._given.plan(given))
                solver.start_from(
                    [(np.clip(units, solver.day.min_units, solver.day.max_units), flow, booking)], follow=True
                )
            case Recall(share) if similar := self._control.similar:
                with self._stage("Starting from a similar day", [COST], {}):
                    solver.recall(self._both_ends(similar), self._deadline(until).share(share))
            case Relax(objectives, proving):
                with self._stage("Working out what is possible", objectives, {}):
                    solver.relax(objectives, self._deadline(until), proving and self._control.proving)
            case Minimise():
                self._minimise(step, self._deadline(until).share(step.share))

    def _minimise(self, step: Minimise, deadline: Deadline) -> None:
        objective, day = step.objective, self._situation.day
        caps = {step.holding: self.pool.least(step.holding)} if step.holding else step.caps
        if step.enough >= 0:
            deadline = replace(deadline, pointless=lambda: self.pool.least(objective) <= step.enough)
        held = "".join(f", with at most {most:,.0f} {shown_as(day, capped)}" for capped, most in caps.items())
        if not self.pool.is_proven(objective, caps):
            with self._stage(f"Finding the {_AIMS[shown_as(day, objective)]}{held}", [objective], caps):
                self._solver.minimise(objective, caps, deadline, self._control.proving)
        if objective is DELAYED:
            self._delivery.bound_uncompleted()

    def _both_ends(self, plans: Sequence[Plan]) -> list[tuple[Ints, Booking | None]]:
        cheapest = min(plans, key=lambda plan: (plan.cost or plan.workers, plan.changes))
        steadiest = min(plans, key=lambda plan: (plan.changes, plan.cost or plan.workers))
        labour = self._situation.day.labour
        return [(plan.table, booking_of(labour, plan)) for plan in dict.fromkeys((cheapest, steadiest))]

    def _as_start(self, plan: Plan) -> tuple[Ints, Flow | None, Booking | None]:
        situation = self._situation
        flow = situation.flow_from(plan.mail) if plan.mail else None
        return situation.in_the_rest(plan.table), flow, booking_of(situation.rest.labour, plan)

    def _deadline(self, until: float) -> Deadline:
        """The end of the search, which leaves time to score its plans."""
        end = self._control.deadline.sooner(self._delivery.seconds_needed() + self._time_to_leave(self.pool))
        return replace(end, at=min(end.at, until))

    @contextmanager
    def _stage(self, activity: str, objectives: Sequence[Objective], caps: Caps) -> Iterator[None]:
        self._announce(activity)
        began = now()
        yield
        for objective in objectives:
            self._delivery.seconds[objective, tuple(caps)] += (now() - began) / len(objectives)

    def _announce(self, activity: str) -> None:
        self._activity, self._reported = activity, 0.0
        self._report()

    def _report(self) -> None:
        control = self._control
        if control.report and self._is_reporting and now() > self._reported + _REPORT_SECONDS:
            plans = (*self._delivery.plans_so_far(), *self._given.so_far())
            control.report(Progress(self._activity, control.deadline.remaining, plans))
            self._reported = now()
