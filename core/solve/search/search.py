"""What every search shares: it hands out a round of walks, one for each lane."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain

import numpy as np

from ...domain.arrays import Floats
from ...domain.plan import Objective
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


class Search(ABC):
    """Improves the pool's best plan on one objective, within caps on the others."""

    objective: Objective

    def __init__(self, pool: Pool, caps: Caps, guide: Flow, need: Floats, seed: int) -> None:
        """`guide` sets the queue rule, and `need` is a first idea of each shift's workers."""
        self.pool, self.caps, self.guide, self.seed = pool, caps, guide, seed
        self.day = guide.network.day
        self.headcounts = Headcounts(self.day, need)
        self.floor = make_floor(guide.network)
        self.work_done: list[int] = []  # by each walk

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
        for rule, source in rules:
            walk, guide = Walk(network, self.floor, rule, start.units, seed), source
            if walk.tally.delayed <= most_delayed:
                break
        late = walk.queues.late
        late[:, UNAVOIDABLE] = late[:, NOW] if most_delayed > 1.5 else 0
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
            walk.staffing.target[shift.counted] = workers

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
        climb(walk, style, budget, partial(self._offer, walk, guide, turn))
        self.work_done.append(int(walk.tally.work))
