"""Run a walk from its outset, and give the pool what it finds."""

from collections.abc import Callable

import numpy as np

from ..domain.plan import CHANGES, COST, DELAYED, RISK, Objective, delay_slack
from ..evaluate.booking import cheapest_booking
from ..system.deadline import Deadline
from .first_plans import Start
from .outsets import Outset, Outsets
from .pool import NOT_MEASURED, Origin
from .search.cooling import Effort, Reading, cool
from .search.levelling import Levelling
from .search.walk import Aim, Found, Walk
from .settings import STEERING, TIMING
from .workbench import Workbench

Watcher = Callable[[Aim, Origin, list[Reading]], None]  # it is told of each walk as that ends


class Walks:
    def __init__(self, bench: Workbench, outsets: Outsets, seed: int, watcher: Watcher | None) -> None:
        self._bench, self._pool, self._outsets = bench, bench.pool, outsets
        self._seed, self._watcher = seed, watcher
        self._under_way: dict[Origin, tuple[Aim, Walk]] = {}
        self._ended: list[tuple[Aim, int]] = []  # with the work of each

    @property
    def have_begun(self) -> bool:
        return bool(self._under_way or self._ended)

    def work_on(self, objective: Objective, is_protected: bool) -> int:
        """Of the walks that have ended and, once the run is over, of any that has overrun it."""
        overrun = list(self._under_way.values()) if self._pool.is_closed else []
        walks = [*self._ended, *((aim, int(walk.tally.work)) for aim, walk in overrun)]
        return sum(n for aim, n in walks if aim.objective is objective and aim.is_protected == is_protected)

    def run(self, outset: Outset, origin: Origin, effort: Effort) -> None:
        aim, best, walk = outset.aim, outset.best, self._at(outset, origin)
        protecting = self._bench.protecting if aim.is_protected else None
        caution = protecting.steering(walk, aim, best) if protecting else None
        everyone = np.maximum(self._bench.everyone.people, best.booking.people)
        levelling = Levelling(walk, aim, everyone, outset.mix, outset.is_mix_trusted)

        def offer(found: Found) -> bool:
            odds = caution.measure(found) if caution else NOT_MEASURED
            units, booking, delayed, rule = found
            is_taken = self._pool.offer(units, booking, best.flow, origin, delayed, rule, odds)
            return is_taken and odds[0] <= aim.risk_caps.get(RISK, odds[0])

        self._under_way[origin] = aim, walk
        readings = cool(walk, aim, outset.preset, levelling, effort, offer, caution)
        if aim.objective is COST and not effort.deadline.stop.is_set():
            self._book_afresh_if_far_better(walk, offer)
            if aim.is_for_least_cost and not (origin.thread or protecting):
                self._carry_on_if_far_better(walk)
        self._ended.append((aim, int(walk.tally.work)))
        del self._under_way[origin]
        if self._watcher:
            self._watcher(aim, origin, readings)

    def _at(self, outset: Outset, origin: Origin) -> Walk:
        bench, aim, best = self._bench, outset.aim, outset.best
        space = bench.protecting.space_for(aim) if bench.protecting and aim.is_protected else bench.space
        seed = int(np.random.SeedSequence([self._seed % 2**63, *origin]).generate_state(1)[0])
        walk = Walk(bench.network, space, outset.rule, best.units, seed)
        if not aim.trades_delay and aim.caps[DELAYED] > 2 * delay_slack(0):
            walk.queues.areas["unavoidable"] = walk.queues.areas["late"]
            # Unless that is proven the least, the walk would hire people who are not there to cut it.
            walk.queues.areas["credit"] = self._pool.is_proven(DELAYED)
        walk.aim_at(aim, best.figures, is_valid=best.within(aim.risk_caps))
        walk.go_to(outset.start.units, outset.start.booking or best.booking)
        return walk

    def _book_afresh_if_far_better(self, walk: Walk, offer: Callable[[Found], bool]) -> None:
        """A short walk may end with a few workers over. An integer program can find people for them."""
        is_far_better = walk.figure(COST) * STEERING.far_better < walk.best(COST)
        if is_far_better and walk.is_on_time and walk.is_within(CHANGES):
            found, until = walk.as_it_stands, Deadline.after(TIMING.booking_seconds)
            if booking := cheapest_booking(self._bench.network, found.units, until):
                offer(found._replace(booking=booking))

    def _carry_on_if_far_better(self, walk: Walk) -> None:
        """If a skill is short there are no people to find, so the next round mends it from here."""
        if walk.is_on_time and walk.figure(COST) * STEERING.far_better < self._pool.least(COST):
            found = walk.as_it_stands
            self._outsets.starts[COST] = Start(found.units, found.booking, walk.flow)
