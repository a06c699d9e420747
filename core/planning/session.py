"""Run the solver against the clock, and turn what it has found into scored plans."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.plan import Approach, Objective, Plan, Stage, Status, checked_bound
from ..evaluate.mail import describe_mail, flow_from
from ..evaluate.score import MailBounds, best_flow, estimate, make_plan
from ..model.flow import Flow
from ..solve import threads
from ..solve.deadline import Deadline, now
from ..solve.flows import uncompleted_bound
from ..solve.pool import Candidate, Caps
from ..solve.program import Program
from ..solve.solver import Solver
from .control import Control, Progress

DELAYED = Objective.DELAYED
_AIMS = {
    DELAYED: "least delay",
    Objective.WORKERS: "fewest workers",
    Objective.CHANGES: "fewest changes",
    Objective.DEPARTURE: "least departure from the earlier plan",
}
_REPORT_SECONDS = 0.5
NOT_SEARCHED = (
    "The search had no time, so this is only a first guess: it keeps the rules, but may need "
    "far more workers and changes than it must. Plan again with a longer time limit."
)


@dataclass(frozen=True)
class Wish:
    """A plan to deliver: the best in this order of objectives, within these caps."""

    approach: Approach
    order: tuple[Objective, ...]
    caps: Caps = field(default_factory=dict)
    details: dict[str, Any] = field(default_factory=dict)


class Session:
    def __init__(self, day: Day, control: Control, given: dict[Approach, Ints]) -> None:
        self.control, self.given = control, given
        self.solver = Solver(day, control.seed, control.cores, self._report)
        self.pool, self.solver.proving = self.solver.pool, control.proving
        self._is_reporting = not control.starts  # never a plan worse than those it carries on from
        self.wishes: Callable[[], Sequence[Wish]] = tuple
        self._activity, self._reported = "", 0.0
        self._given_plans: list[Future[Plan]] = []
        self._estimates = {a: estimate(self.solver.network, units, a) for a, units in given.items()}
        self._least_uncompleted: Future[float] | None = None
        self._until, self._most_for_scoring = math.inf, 0.4 * control.deadline.remaining
        self._flows: dict[Candidate, Flow] = {}

    @property
    def deadline(self) -> Deadline:
        """The end of the search, which leaves time to score its plans."""
        solver, chosen = self.solver, {self._choose(wish) for wish in self.wishes()}
        doubts = max((sum(self._mail_bounds.leaves_doubt(solver.flow_of(c))) for c in chosen), default=0)
        if self.pool.most_delayed > self.pool.bound(DELAYED) + 1:
            doubts = 2  # the search will use the slack on delay, even if the plans so far do not
        seconds = 0.6 * doubts * math.ceil(len(self.wishes()) / solver.lanes) + 0.02 * len(self.wishes())
        end = self.control.deadline.sooner(min(0.3 + seconds * solver.linear_seconds, self._most_for_scoring))
        return replace(end, at=min(end.at, self._until))

    def begin(self) -> None:
        """Get first plans, then the least delay. Given plans are scored alongside."""
        solver, deadline = self.solver, self.control.deadline
        if self.wishes():
            self._announce("Making a first plan")
            solver.find_first_plans(deadline.share(0.15))
            self._announce("Building the model")
        program = solver.program if self.wishes() else None
        self._given_plans = [
            threads.start(partial(self._score_given, approach, program)) for approach in self.given
        ]
        if self.wishes():
            solver.start_from(
                (plan.table, flow_from(solver.network, plan.mail) if plan.mail else None)
                for plan in self.control.starts
                if plan.approach not in (Approach.UKMC, Approach.OWN)
            )
            self._is_reporting = True
            is_pressed = solver.relaxations.staff_is_limited or solver.day.reference is not None
            self.work_on(DELAYED, {}, 0.7 if is_pressed else 0.45)
            if self._mail_bounds.leaves_doubt(solver.flow_of(self.pool.best([DELAYED])))[1]:
                self._least_uncompleted = threads.start(partial(uncompleted_bound, solver.program, deadline))

    def prepare(self, objectives: Sequence[Objective]) -> None:
        self._announce("Working out what is possible")
        self.solver.prepare(objectives, self.deadline)

    @contextmanager
    def within(self, share: float) -> Iterator[None]:
        """Keep what is done inside to a share of the time that remains."""
        outer, self._until = self._until, self.deadline.share(share).at
        yield
        self._until = outer

    def work_on(self, objective: Objective, caps: Caps, share: float, enough: float = -1) -> None:
        """Give a stage a share of the time that remains, or until its figure is low `enough`."""
        held = "".join(f", with at most {most:,.0f} {capped}" for capped, most in caps.items())
        self._announce(f"Finding the {_AIMS[objective]}{held}")

        def is_enough() -> bool:
            return enough >= 0 and self.pool.best([objective]).figures[objective] <= enough

        self.solver.minimise(objective, caps, replace(self.deadline.share(share), pointless=is_enough))

    def finish(self) -> tuple[Plan, ...]:
        self.pool.close()
        self._announce("Scoring the plans")
        # Exact scoring can lower a plan's delay, and with it the limit on the others.
        while unscored := {self._choose(wish) for wish in self.wishes()}.difference(self._flows):
            scoring = {c: threads.start(partial(self._score, c)) for c in unscored}
            for candidate, future in scoring.items():
                self._flows[self.pool.correct(candidate, future.result())] = future.result()
        chosen = [(wish, self._flows[self._choose(wish)]) for wish in self.wishes()]
        plans = [
            replace(self._plan(wish, flow), mail=describe_mail(flow), estimated=False)
            for wish, flow in chosen
        ]
        return (*plans, *(future.result() for future in self._given_plans))

    def stages_of(self, wish: Wish) -> list[tuple[Objective, Caps]]:
        """Each stage holds the best value that the one before it found."""
        stages: list[tuple[Objective, Caps]] = []
        best = self._choose(wish)
        caps = {o: max(most, best.figures[o]) for o, most in wish.caps.items()}  # eased if out of reach
        for objective in wish.order:
            stages.append((objective, {o: most for o, most in caps.items() if o is not objective}))
            caps[objective] = best.figures[objective]
        return stages

    def is_proven(self, wish: Wish) -> bool:
        return all(self.pool.is_proven(*stage) for stage in ((DELAYED, {}), *self.stages_of(wish)))

    def _choose(self, wish: Wish) -> Candidate:
        return self.pool.best(wish.order, wish.caps)

    @property
    def _mail_bounds(self) -> MailBounds:
        known = self._least_uncompleted
        return MailBounds(self.pool.bound(DELAYED), known.result() if known and known.done() else 0.0)

    def _score(self, candidate: Candidate) -> Flow:
        solver = self.solver
        return best_flow(
            solver.network, candidate.units, solver.flow_of(candidate), self._mail_bounds, solver.program
        )

    def _score_given(self, approach: Approach, program: Program | None) -> Plan:
        flow = best_flow(self.solver.network, self.given[approach], program=program)
        return make_plan(approach, Status.GIVEN, self.given[approach], flow, mail=describe_mail(flow))

    def _plan(self, wish: Wish, flow: Flow | None = None) -> Plan:
        """With no `flow`, a plan in progress."""
        best, stages = self._choose(wish), []
        for objective, caps in ((DELAYED, {}), *self.stages_of(wish)):
            value = round(best.figures[objective], 2)
            bound = checked_bound(objective, round(self.pool.bound(objective, caps), 2), value)
            stages.append(
                Stage(objective, value, bound, round(self.solver.seconds[objective, tuple(caps)], 2))
            )
        status = Status.STOPPED if self.control.deadline.stop.is_set() or flow is None else Status.TIME_LIMIT
        if all(stage.proven for stage in stages) and (
            best.within(wish.caps) or self.pool.is_proven(wish.order[0], wish.caps)
        ):
            status = Status.OPTIMAL
        plan = make_plan(wish.approach, status, best.units, flow or self.solver.flow_of(best), stages)
        plan = replace(plan, delayed=stages[0].value, details=wish.details)
        if status is Status.TIME_LIMIT and not (
            self.solver.has_searched or self.control.starts or stages[1].proven
        ):
            return replace(plan, notes=(NOT_SEARCHED,), details={**wish.details, "searched": False})
        return plan

    def _announce(self, activity: str) -> None:
        self._activity, self._reported = activity, 0.0
        self._report()

    def _report(self) -> None:
        if self.control.report and self._is_reporting and now() > self._reported + _REPORT_SECONDS:
            plans = [self._plan(wish) for wish in self.wishes()]
            scored = {f.result().approach: f.result() for f in self._given_plans if f.done()}
            plans += (self._estimates | scored).values()
            self.control.report(Progress(self._activity, self.control.deadline.remaining, tuple(plans)))
            self._reported = now()
