"""The whole algorithm: minimise one objective within caps, in rounds of walks that grow longer."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from ..domain.plan import CHANGES, DELAYED, RISK, Caps, Objective, apart_from_risk, on_risk
from ..system.deadline import Deadline
from .openings import Openings
from .outsets import Outset, Outsets
from .pool import Candidate, Origin
from .search.cooling import Effort
from .search.walk import Aim
from .settings import TIMING
from .strategies import Annealing, Exact, Round
from .walks import Walks, Watcher
from .workbench import Workbench

_PLENTY = 100.0  # times the work that a sound plan needs


class Solver:
    """Every result goes to the pool."""

    def __init__(self, bench: Workbench, seed: int = 0, watcher: Watcher | None = None) -> None:
        self.bench, self.pool = bench, bench.pool
        self.outsets = Outsets(bench)
        self.openings, self.walks = Openings(bench, self.outsets), Walks(bench, self.outsets, seed, watcher)
        self.strategy = (Exact if bench.cells <= TIMING.small_cells else Annealing)(bench, self.outsets)
        self._rounds = Counter[object]()  # by stage: what is minimised, and what is capped

    def minimise(
        self,
        objective: Objective,
        caps: Caps,
        deadline: Deadline,
        proving: bool = True,
        is_beside: bool = False,
    ) -> None:
        """Improve the best plan within `caps`, until it is proven, time is up, or the strategy gives up.

        A stage that `is_beside` another has only one core.
        """
        strategy, stage = self.strategy, (objective, frozenset(caps))
        this = Round(self._aim(objective, caps), deadline, self._rounds[stage], idle=0, is_proving=proving)
        strategy.prepare(this)
        if objective is CHANGES and not (this.aim.caps or this.number):
            self.openings.suit_few_changes(this.aim)

        while strategy.goes_on(this) and not strategy.is_over(this):
            before = self.pool.best([objective], this.aim.all_caps)
            self._walk(this, strategy.effort(this), 1 if is_beside else self.bench.threads)
            strategy.solve_for_the_flow(this)
            strategy.follow_the_walks(this)
            self.pool.prune()
            self._rounds[stage] += 1
            idle = 0 if self._is_gaining(this.aim, before) else this.idle + 1
            this = this._replace(aim=self._tightened(this.aim), number=self._rounds[stage], idle=idle)

    def share_searched(self, objective: Objective, caps: Caps) -> float:
        """The work that a stage has had, against what a sound plan needs. Once it is done, it needs none."""
        if self.pool.is_done(objective, caps):
            return _PLENTY
        work = self.walks.work_on(objective, is_protected=objective is RISK or RISK in caps)
        return work / (TIMING.sound_work_per_cell * self.bench.cells)

    def _aim(self, objective: Objective, caps: Caps) -> Aim:
        aim = Aim(objective, apart_from_risk(caps), risk_caps=on_risk(caps))
        aim = aim._replace(least_delayed=self.pool.bound(DELAYED))
        least = (o for o, most in aim.caps.items() if most == self.pool.least(o, aim.risk_caps))
        return aim if objective is RISK else aim._replace(at_their_least=frozenset(least))

    def _tightened(self, aim: Aim) -> Aim:
        least = {objective: self.pool.least(objective, aim.risk_caps) for objective in aim.at_their_least}
        return aim._replace(caps={**aim.caps, **least}, least_delayed=self.pool.bound(DELAYED))

    def _is_gaining(self, aim: Aim, before: Candidate) -> bool:
        """Or it may yet: it is still working its way within the caps, or has a new start to try."""
        gain = before.figures[aim.objective] - self.pool.least(aim.objective, aim.all_caps)
        was_outside = not (before.within(aim.all_caps) or aim.is_protected)
        has_a_new_start = aim.objective is DELAYED and self.outsets.has_an_untried_guide
        return gain > TIMING.least_gain or was_outside or has_a_new_start

    def _walk(self, this: Round, effort: Effort, threads: int) -> None:
        """One walk on each thread. The last waits until its core is free, as from the relaxations."""
        bench, first = self.bench, self.bench.origin()

        def walk(origin: Origin, outset: Callable[[], Outset]) -> None:
            if origin.thread and origin.thread + 1 >= bench.cores:
                bench.wait_for_the_last_core(effort.deadline)
            if not effort.deadline.passed:
                self.walks.run(outset(), origin, effort)

        origins = [first._replace(thread=thread) for thread in range(threads)]
        is_safe_first = self.pool.has_delay_to_spend and not this.number
        outsets = self.outsets.of_a_round(this.aim, origins, swaps=this.idle + is_safe_first)
        bench.run([partial(walk, *one) for one in zip(origins, outsets, strict=True)], effort.deadline)
        if this.aim.objective is RISK and bench.protecting:
            bench.protecting.rounds_on_risk += 1
