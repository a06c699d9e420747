"""A search for each objective. Each hands out a round of walks, one for each lane."""

import json
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from ...domain.arrays import Floats, Ints
from ...domain.plan import Objective
from ...domain.staffing import shift_peaks
from ...model.flow import Flow
from ..pool import ROUNDING_ITEMS, Candidate, Caps, Pool, Turn
from .climb import Budget, Style, climb
from .guide import queue_rules
from .headcounts import Headcount, Headcounts
from .replay import NOW, UNAVOIDABLE
from .state import UNLIMITED, make_floor
from .walk import Walk

WORKERS, CHANGES, DELAYED = Objective.WORKERS, Objective.CHANGES, Objective.DELAYED
Task = Callable[[], None]

# Tuned with benchmarks/, on the sample centres and on generated ones.
SQUEEZE = Style(
    hot=0.35, cold=0.08, stepwise=0.3, late=50, change=0.04, worker_period=0.1, late_rise=0.1, over_rise=0.015
)
TRIM = Style(
    hot=1.5,
    cold=0.1,
    stepwise=0.95,
    late=200,
    over=0.5,
    change=10,
    worker_period=0.05,
    change_rise=0.1,
    late_rise=0.1,
)
SMOOTH = Style(hot=0.8, cold=0.2, stepwise=1.0, late=0.3, change=1, over=0.3, remainder=1, late_rise=0.15)
SMOOTH_BOLDLY = Style(
    hot=0.27,
    cold=0.05,
    stepwise=0.7,
    late=80,
    change=0.15,
    worker_period=0.1,
    late_rise=0.1,
    change_rise=0.015,
    leeway=0.25,
)
SMOOTH_SAFELY = Style(
    hot=1.2,
    cold=0.25,
    stepwise=0.85,
    late=1000,
    over=12,
    change=1,
    worker_period=0.25,
    remainder=0.5,
    late_rise=0.1,
    over_rise=0.05,
)
RESCUE = Style(
    hot=0.3,
    cold=0.003,
    stepwise=0.2,
    late=1,
    over=30,
    worker_period=0.001,
    remainder=0,
    late_rise=0,
    patience=1e9,
)
for _k, _v in json.loads(os.environ.get("TUNE", "{}")).items():
    globals()[_k] = replace(globals()[_k], **_v)
LOG = print if os.environ.get("LOG") else lambda *a: None


class Search(ABC):
    """Improves the pool's best plan on one objective, within caps on the others."""

    objective: Objective

    def __init__(self, pool: Pool, caps: Caps, guide: Flow, need: Floats, seed: int) -> None:
        """`guide` sets the queue rule, and `need` is a first idea of each shift's workers."""
        self.pool, self.caps, self.guide, self.seed = pool, caps, guide, seed
        self.day = guide.network.day
        self.headcounts = Headcounts(self.day, need)
        self.floor = make_floor(guide.network)

    @abstractmethod
    def round(self, turns: Sequence[Turn], budget: Budget) -> list[Task]:
        """Everything that depends on other lanes is decided here, before any of them runs."""

    def _walk(self, start: Candidate, turn: Turn, most_delayed: float) -> tuple[Walk, Flow]:
        """A walk from a plan, under the freest rule that proves the plan."""
        seed = int(np.random.SeedSequence([self.seed % 2**63, *turn]).generate_state(1)[0])
        network, most_delayed = self.guide.network, most_delayed + ROUNDING_ITEMS / 20
        rules = chain(
            ((rule, self.guide) for rule in queue_rules(self.guide)),
            [(start.rule, start.guide)]
            if start.rule
            else ((rule, start.guide) for rule in queue_rules(start.guide)),
        )
        for rule, guide in rules:
            walk = Walk(network, self.floor, rule, start.units, seed)
            if walk.tally.delayed <= most_delayed:
                break
        late = walk.queues.late
        late[:, UNAVOIDABLE] = late[:, NOW] if self.pool.least_delayed > 1 else 0
        weights = walk.weights
        weights.most_delayed = most_delayed
        weights.most_workers = self.caps.get(WORKERS, UNLIMITED)
        weights.most_changes = self.caps.get(CHANGES, UNLIMITED)
        weights.rank_workers = weights.rank_changes = 1e-5
        weights[f"rank_{self.objective}"] = 1
        self._aim(walk, tuple(self.floor.shifts[:, 2]))
        walk.go_to(start.units)
        return walk, guide

    def _aim(self, walk: Walk, headcount: Headcount) -> None:
        for shift, workers in zip(self.day.shifts, headcount, strict=True):
            walk.staffing.target[shift.periods] = workers

    def _offer(self, walk: Walk, guide: Flow, turn: Turn) -> None:
        self.pool.offer(walk.staffing.best_units, guide, turn, float(walk.tally.best_delayed), walk.mail)

    def _climb(
        self,
        start: Candidate,
        target: Headcount | None,
        style: Style,
        budget: Budget,
        turn: Turn,
        most_delayed: float,
    ) -> None:
        walk, guide = self._walk(start, turn, most_delayed)
        if target:
            self._aim(walk, target)
        missed = climb(walk, style, budget, partial(self._offer, walk, guide, turn))
        LOG(
            turn,
            self.objective,
            target,
            missed,
            round(walk.tally.best_rank, 5),
            "now",
            walk.tally.changes,
            round(walk.tally.delayed),
            walk.tally.work // 10**6,
            guide is self.guide,
        )


class FewerWorkers(Search):
    """Sets each shift a target, and lowers the targets whenever a walk meets them."""

    objective = WORKERS

    def __init__(self, pool: Pool, caps: Caps, guide: Flow, need: Floats, seed: int) -> None:
        super().__init__(pool, caps, guide, need, seed)
        self._boldness = (
            0.25 if CHANGES in caps else 0.7
        )  # the share of the gap to the bound that a round tries to close
        self._before = np.inf
        self._floor_workers = pool.bound(WORKERS) if CHANGES in caps else need.sum()
        self._misses: dict[Turn, tuple[Headcount, Floats, Ints]] = {}

    def round(self, turns: Sequence[Turn], budget: Budget) -> list[Task]:
        best = self.pool.best([WORKERS, CHANGES], self.caps)
        workers = int(best.figures[WORKERS])
        if workers >= self._before:
            self._boldness /= 2
        self._before = workers
        left_off = {}
        for _, (headcount, missed, units) in sorted(self._misses.items()):
            self.headcounts.record(headcount, missed)
            left_off[headcount] = units
        self._misses = {}
        targets = self._targets(best.units)
        most_delayed = self.pool.most_delayed
        tasks: list[Task] = []
        for lane, turn in enumerate(turns):
            target = targets[lane % len(targets)]
            tasks.append(
                partial(self._squeeze, best, left_off.get(target), target, budget, turn, most_delayed)
            )
        return tasks

    def _step(self, peaks: Ints) -> int:
        return max(1, int((peaks.sum() - self._floor_workers) * self._boldness))

    def _targets(self, units: Ints) -> list[Headcount]:
        peaks = shift_peaks(self.day, units)
        if CHANGES in self.caps:  # far above the relaxation, the plan itself says more
            self.headcounts.need = 0.9 * peaks
        return self.headcounts.promising(int(peaks.sum()) - self._step(peaks), peaks)

    def _squeeze(
        self,
        start: Candidate,
        resume: Ints | None,
        target: Headcount,
        budget: Budget,
        turn: Turn,
        most_delayed: float,
    ) -> None:
        walk, guide = self._walk(start, turn, most_delayed)
        if resume is not None and CHANGES not in self.caps:
            walk.go_to(resume)
        self._aim(walk, target)

        def improved() -> None:
            nonlocal target
            self._offer(walk, guide, turn)
            peaks = shift_peaks(self.day, walk.staffing.best_units)
            if peaks.sum() <= sum(target):
                target = self.headcounts.share(int(peaks.sum()) - self._step(peaks), peaks)
                self._aim(walk, target)

        missed = climb(walk, TRIM if CHANGES in self.caps else SQUEEZE, budget, improved)
        LOG(
            turn,
            "workers",
            target,
            missed,
            round(walk.tally.best_rank, 5),
            "now",
            walk.tally.changes,
            round(walk.tally.delayed),
            walk.tally.work // 10**6,
            guide is self.guide,
        )
        self._misses[turn] = target, missed, walk.staffing.units


class FewerChanges(Search):
    """Under a cap on workers, a bold walk strays over it and gains most if it gets back.

    That fails when the cap is very tight, so a safe walk runs beside it or in its place.
    """

    objective = CHANGES

    def __init__(self, pool: Pool, caps: Caps, guide: Flow, need: Floats, seed: int) -> None:
        super().__init__(pool, caps, guide, need, seed)
        self._bold_turns: set[Turn] = set()
        self._misses = self._rounds = 0  # rounds since a bold walk found the best plan; all rounds

    def round(self, turns: Sequence[Turn], budget: Budget) -> list[Task]:
        best, most_delayed = self.pool.best([CHANGES, WORKERS], self.caps), self.pool.most_delayed
        if WORKERS not in self.caps:
            return [partial(self._climb, best, None, SMOOTH, budget, turn, most_delayed) for turn in turns]
        self._misses = 0 if best.turn in self._bold_turns else self._misses + 1
        self._rounds += 1
        target = self.headcounts.share(int(self.caps[WORKERS]), shift_peaks(self.day, best.units))
        others = [moved for _, _, moved in self.headcounts.transfers(target, 1 + sum(target) // 100)]
        tasks: list[Task] = []
        for turn in turns:
            is_second = (turn[1] if len(turns) > 1 else self._rounds) % 2 == 1
            is_bold = (self._misses < 6 or self._rounds % 3 == 0) if is_second else not self._misses
            if is_bold:
                self._bold_turns.add(turn)
            # While bold walks win there is room to spare, so one tries another split of the workers.
            aim = others[turn[0] % len(others)] if is_second and others and not self._misses else target
            style = SMOOTH_BOLDLY if is_bold else SMOOTH_SAFELY
            tasks.append(partial(self._climb, best, aim, style, budget, turn, most_delayed))
        return tasks


class LessDelay(Search):
    """For days on which Staff available or the tethers keep the delay above its bound."""

    objective = DELAYED

    def round(self, turns: Sequence[Turn], budget: Budget) -> list[Task]:
        best = self.pool.best([DELAYED])
        return [partial(self._climb, best, None, RESCUE, budget, turn, best.delayed) for turn in turns]
