"""What every search shares: it hands out a round of walks, one for each thread."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain, repeat

import numpy as np

from ...domain.labour import UNLIMITED
from ...domain.plan import CHANGES, COST, DELAYED, WORKERS, Caps, Objective
from ...domain.staffing import people_needed
from ...model.flow import ROUNDING_ITEMS, Flow
from ..guide import Guide
from ..pool import Candidate, Origin, Pool
from .cooling import Budget, cool
from .headcounts import Headcount, Headcounts
from .levelling import Leveller
from .presets import SQUEEZE, SQUEEZE_NEARBY, SQUEEZE_STEADILY, TRIM, TRIM_BOLDLY, Preset
from .queue_rules import queue_rules
from .settings import TARGETS
from .walk import Setting, Walk

Task = Callable[[], None]
_TIE_BREAK = 1e-5  # the weight of workers and changes when they are not the objective
_NO_DELAY_ITEMS = 1.5  # a limit under this is only the slack


class Search(ABC):
    """Improves the pool's best plan on one objective, within caps on the others."""

    objective: Objective
    saves_staff = True  # it looks for fewer workers or changes
    cools_slowly = False  # one long cooling does better than several short ones

    def __init__(self, pool: Pool, caps: Caps, guide: Guide, seed: int) -> None:
        self.pool, self.caps, self.guide, self.seed = pool, caps, guide.flow, seed
        self.day = pool.day
        self.headcounts = Headcounts(self.day, guide.need)
        self._settings = cache(lambda skill_sets: Setting.of(guide.flow.network, skill_sets))
        least, cap = pool.least(CHANGES), caps.get(CHANGES, np.inf)
        self._is_tight, self._is_least = cap <= TARGETS.tight_cap * least, cap <= TARGETS.least_cap * least
        self._sources: dict[Origin, Flow] = {}  # of each walk's rule
        self.work_done: list[int] = []  # by each walk

    @abstractmethod
    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        """Everything that depends on other threads is decided here, before any of them runs."""

    def _walk(self, start: Candidate, origin: Origin, most_delayed: float) -> tuple[Walk, Task]:
        """A walk from a plan, under the freest rule that proves the plan; and what offers its best."""
        seed = int(np.random.SeedSequence([self.seed % 2**63, *origin]).generate_state(1)[0])
        most_delayed += ROUNDING_ITEMS / 20
        own_rules = [start.rule] if start.rule else queue_rules(start.guide)
        choices = chain(zip(queue_rules(self.guide), repeat(self.guide)), zip(own_rules, repeat(start.guide)))
        setting = self._settings(self.pool.skill_sets)
        tried = []
        for rule, source in choices:
            tried.append((Walk(self.guide.network, setting, rule, start.units, seed), source))
            if tried[-1][0].tally.delayed <= most_delayed:
                break
        walk, guide = min(tried, key=lambda pair: pair[0].tally.delayed)
        if most_delayed > _NO_DELAY_ITEMS:
            is_on_time = walk.tally.delayed <= most_delayed
            walk.queues.areas["unavoidable"] = (
                walk.queues.areas["late"] if is_on_time else guide.delayed_by_area
            )
        walk.spends_delay = self.objective is not DELAYED and self.pool.has_delay_to_spend
        self._sources[origin], weights = guide, walk.weights
        weights.most_delayed = most_delayed
        weights.most_people = self.caps.get(WORKERS, UNLIMITED)
        weights.most_cost = weights.budget = self.caps.get(COST, UNLIMITED) + self.day.labour.cost_step / 100
        weights.most_changes = self.caps.get(CHANGES, UNLIMITED)
        weights.rank_cost = weights.rank_changes = _TIE_BREAK
        weights.rank_cost /= max(1, self.day.labour.costs.mean())
        weights[f"rank_{self.objective}"] = 1
        walk.go_to(start.units, start.booking)

        def offer() -> None:
            units, delayed = walk.staffing.best_units, float(walk.tally.best_delayed)
            self.pool.offer(units, guide, origin, walk.best_booking, delayed, walk.best_mail)

        return walk, offer

    def _where_it_is(self, walk: Walk, origin: Origin) -> Candidate:
        """For a later walk to carry on from. It need not be a valid plan."""
        return Candidate(
            walk.staffing.units.copy(), {}, origin, self._sources[origin], walk.booking, walk.mail
        )

    def _target(self, best: Candidate) -> Headcount | None:
        """The cap on workers, shared among the teams. On a rostered day the walk does that itself."""
        if self.day.labour.is_rostered:
            return None
        return self.headcounts.share(int(self.caps.get(COST, UNLIMITED)), people_needed(self.day, best.units))

    def _cost_preset(self, origin: Origin) -> Preset:
        if CHANGES not in self.caps:
            if self.day.reference is not None:
                return SQUEEZE_NEARBY
            return (
                SQUEEZE_STEADILY if self.day.labour.is_rostered or self.day.start_up_loss.any() else SQUEEZE
            )
        return TRIM if self._is_least or (self._is_tight and origin.rotation(2)) else TRIM_BOLDLY

    def _task(
        self, start: Candidate, target: Headcount | None, preset: Preset, budget: Budget, origin: Origin,
        levels: bool = False,
    ) -> Task:  # fmt: skip
        """One cooling from a plan. Its limit on delay is fixed now, so that runs repeat.

        If it `levels`, workers move from team to team of the `target` as it goes.
        """
        most_delayed = start.delayed if self.objective is DELAYED else self.pool.most_delayed

        def run() -> None:
            walk, offer = self._walk(start, origin, most_delayed)
            if target:
                walk.aim_at(target)
            if target and levels:
                cool(walk, preset, budget, offer, Leveller(walk, self.headcounts, np.array(target)).level)
            else:
                cool(walk, preset, budget, offer)
            self.work_done.append(int(walk.tally.work))

        return run
