"""Turn what the solver has found into plans. Every one goes through the evaluator."""

import math
from collections import defaultdict
from concurrent.futures import Future
from dataclasses import replace
from functools import lru_cache, partial

from ...domain.plan import (
    DELAYED,
    RISK,
    WORKERS,
    Approach,
    Objective,
    Plan,
    Stage,
    Status,
    Verdict,
    checked_bound,
)
from ...domain.terms import shown_as
from ...evaluate.best_flow import MailBounds, uncompleted_bound
from ...evaluate.booking import cheapest_booking
from ...evaluate.score import Evaluation, Shortcuts, estimate, evaluate
from ...model.situation import Situation
from ...solve.pool import Candidate
from ...solve.solver import Solver
from ...system import threads
from ...system.deadline import Deadline
from .control import Control
from .goals import Goal, Goals

# The time kept for scoring: a little in any case, and a share of a relaxation's for each plan, and for
# each figure in doubt.
_LEAST_SECONDS, _PER_PLAN, _PER_FIGURE = 0.3, 0.02, 0.25
_BOOKING_SECONDS = 1.5


class Deliverer:
    def __init__(self, now: Situation, solver: Solver, goals: Goals, control: Control) -> None:
        self._now, self._solver, self._pool, self._control = now, solver, solver.pool, control
        self._goals = partial(goals, solver.pool)
        self.seconds: dict[tuple[Objective, tuple[Objective, ...]], float] = defaultdict(float)  # by stage
        self.searched_before: dict[tuple[Approach, bool], float] = {}  # by approach, and whether protected
        self._least_uncompleted: Future[float] | None = None
        self._estimate = lru_cache(maxsize=32)(
            lambda c: estimate(now, c.units, solver.bench.flow_of(c), c.booking)
        )

    def bound_uncompleted(self) -> None:
        """In the background, if that may save a linear program for each plan."""
        is_wanted = self._goals() and not (self._least_uncompleted or self._control.is_rough)
        if is_wanted and self._in_doubt(self._pool.best([DELAYED]))[1]:
            task = partial(uncompleted_bound, self._solver.bench.program, self._control.deadline)
            self._least_uncompleted = self._solver.bench.background.start("uncompleted", task)

    def seconds_needed(self) -> float:
        goals, pool = self._goals(), self._pool
        if self._control.is_rough:
            return _LEAST_SECONDS
        figures = max((sum(self._in_doubt(goal.incumbent(pool))) for goal in goals), default=0)
        if pool.most_delayed > pool.bound(DELAYED) + 1:
            figures = 2  # the search will use the slack on delay, even if the plans so far do not
        batches = math.ceil(len(goals) / self._solver.bench.threads)
        programs = _PER_FIGURE * figures * batches + _PER_PLAN * len(goals)
        is_plain = self._now.rest.labour.plain_booking(pool.day.crew @ pool.day.min_units)
        least = _LEAST_SECONDS + (0 if is_plain else _BOOKING_SECONDS)
        return least + programs * self._solver.bench.relaxations.seconds_each

    @property
    def has_drafts(self) -> bool:
        return any(self._share_searched(goal) < 1 for goal in self._goals())

    @property
    def forced(self) -> float:
        """With the past. Until delay has been searched for enough, only what is proven counts."""
        pool = self._pool
        is_known = pool.has_delay_to_spend or self._solver.share_searched(DELAYED, {}) + self._before >= 1
        return round(self._now.delayed_already + (pool.forced if is_known else pool.bound(DELAYED)), 2)

    @property
    def _before(self) -> float:
        return max(self.searched_before.values(), default=0)

    def plans_so_far(self) -> list[Plan]:
        goals = self._goals()
        best = self._pool.best_of_each([(goal.order, goal.caps) for goal in goals])
        return [self._plan(goal, self._estimate(one)) for goal, one in zip(goals, best, strict=True)]

    def final_plans(self) -> list[Plan]:
        """Exact scoring can change a plan's delay, and with it which plans are the best."""
        if self._control.is_rough:
            for goal in self._goals() if self._control.is_hurried else ():  # a short walk books too many
                best, until = goal.incumbent(self._pool), Deadline.after(_BOOKING_SECONDS / 2)
                booking = cheapest_booking(self._now.network, best.units, until, best.booking)
                self._pool.correct(best, self._solver.bench.flow_of(best), booking)
            return self.plans_so_far()
        pool, scored = self._pool, dict[Candidate, Evaluation]()
        while unscored := {goal.incumbent(pool) for goal in self._goals()}.difference(scored):
            for candidate, future in [(c, threads.start(partial(self._evaluate, c))) for c in unscored]:
                scored[pool.correct(candidate, future.result().flow, future.result().booking)] = (
                    future.result()
                )
        return [self._plan(goal, scored[goal.incumbent(pool)]) for goal in self._goals()]

    def _share_searched(self, goal: Goal) -> float:
        """That of the stage which has had least. Risk is such a stage only if the level was not reached."""
        pool = self._pool
        stages = [s for s in goal.stages(pool) if s[0] is not RISK or self._solver.bench.is_eased(goal.caps)]
        if not pool.has_delay_to_spend:
            stages.append((DELAYED, {}))
        before = self.searched_before.get((goal.approach, RISK in goal.caps), 0)
        return before + min(self._solver.share_searched(*stage) for stage in stages)

    @property
    def _mail_bounds(self) -> MailBounds:
        known = self._least_uncompleted
        return MailBounds(self._pool.bound(DELAYED), known.result() if known and known.done() else 0.0)

    def _in_doubt(self, candidate: Candidate) -> tuple[bool, bool]:
        return self._mail_bounds.could_be_lower(self._estimate(candidate).flow)

    def _evaluate(self, candidate: Candidate) -> Evaluation:
        solver, caps = self._solver, [goal.caps[WORKERS] for goal in self._goals() if WORKERS in goal.caps]
        shortcuts = Shortcuts(
            self._mail_bounds, solver.bench.program, self._control.deadline, min(caps, default=None)
        )
        return evaluate(
            self._now, candidate.units, solver.bench.flow_of(candidate), candidate.booking, shortcuts
        )

    def _plan(self, goal: Goal, evaluation: Evaluation) -> Plan:
        pool, stages = self._pool, []
        for objective, caps in ((DELAYED, {}), *goal.stages(pool)):
            if objective is RISK:
                continue
            already = self._now.delayed_already if objective is DELAYED else 0
            value = round(evaluation.figures[objective] + already, 2)
            bound = checked_bound(objective, round(pool.bound(objective, caps) + already, 2), value)
            bound = 0 if pool.day.labour.is_rationed else bound
            stages.append(
                Stage(
                    shown_as(self._now.day, objective),
                    value,
                    bound,
                    round(self.seconds[objective, tuple(caps)], 2),
                )
            )
        meets_caps = goal.incumbent(pool).within(goal.caps) or pool.is_proven(goal.order[0], goal.caps)
        status = (
            Status.STOPPED
            if self._control.deadline.stop.is_set() or not (evaluation.is_exact or self._pool.is_closed)
            else Status.TIME_LIMIT
        )
        if meets_caps and all(stage.proven for stage in stages):
            status = Status.OPTIMAL
        plan = evaluation.plan(goal.approach, with_mail=evaluation.is_exact or self._control.is_rough)
        share = self._share_searched(goal)
        return replace(
            plan,
            status=status,
            stages=tuple(stages),
            knee=goal.knee,
            protection=Verdict(goal.percent) if goal.percent else None,
            is_the_level=goal.is_the_level,
            searched=bool(share) or self._solver.walks.have_begun,
            share_searched=share,
        )
