"""The walks of a round: where each sets out, how boldly, and what the pool gets from it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Ints
from ..domain.labour import Booking
from ..domain.plan import COST, DELAYED, Objective, delay_slack
from ..domain.terms import DistanceTerm
from ..model.flow import Flow
from ..model.network import Network
from .pool import Candidate, Origin, Pool
from .relaxations import Relaxed
from .replays import best_replay
from .search.cooling import Effort, Reading, cool
from .search.levelling import Levelling
from .search.queue_rules import queue_rules
from .search.walk import Aim, Found, SearchSpace, Walk
from .settings import STEERING

Watcher = Callable[[Aim, Origin, list[Reading]], None]  # it is told of each walk as that ends


class Start(NamedTuple):
    """A staffing to set out from. It may delay mail, and the booking need not cover it."""

    units: Ints
    booking: Booking | None = None
    flow: Flow | None = None


class Walks:
    """`everyone` is the most people that a walk may book. `relaxed` fills as relaxations are solved."""

    def __init__(
        self,
        network: Network,
        pool: Pool,
        relaxed: dict[Objective, Relaxed],
        everyone: Ints,
        seed: int,
        watcher: Watcher | None,
    ) -> None:
        self._network, self._pool, self._relaxed = network, pool, relaxed
        self._seed, self._watcher, self._space = seed, watcher, SearchSpace.of(network)
        self._everyone = everyone
        self.fresh_starts: dict[Objective, Start] = {}
        self.work_done: list[int] = []

    def of_a_round(self, aim: Aim, origins: list[Origin], swaps: int) -> list[Callable[[Effort], None]]:
        """One for each thread. They differ in boldness, and change places after each of some `swaps`.

        All is settled before any of them starts, so that runs repeat.
        """
        pool, objective, walks = self._pool, aim.objective, list[Callable[[Effort], None]]()
        best, start = pool.best([objective, *pool.terms], aim.caps), self.fresh_starts.get(objective)
        if objective is not DELAYED:  # whose start serves for every round
            self.fresh_starts.pop(objective, None)
        held, may_spend = pool.held(objective, aim.caps), pool.has_delay_to_spend
        for thread, origin in enumerate(origins):
            boldness = self._boldness(aim, is_second=(thread + swaps) % 2 == 1)
            # A cautious walk leaves the delay where it is, and gains even where a bold one cannot land.
            is_held = pool.day.labour.is_limited and boldness == STEERING.caution
            trades_delay = objective is DELAYED or (may_spend and not is_held)
            its_aim = aim._replace(caps=held, trades_delay=trades_delay, boldness=boldness)
            walks.append(partial(self._walk, its_aim, best, None if thread else start, origin))
        return walks

    def flow_of(self, candidate: Candidate) -> Flow:
        """The certificate for a candidate's delay."""
        if candidate.rule is None:
            return candidate.flow
        return Walk(self._network, self._space, candidate.rule, candidate.units).flow

    def _boldness(self, aim: Aim, is_second: bool) -> float:
        """A bold walk strays far beyond the people, and gains most. Under a tight cap it never gets back."""
        pool = self._pool
        if aim.caps:
            room = min(most / max(1, pool.least(objective)) - 1 for objective, most in aim.caps.items())
            return min(1, max(STEERING.caution, room / STEERING.ample_room) * (2 if is_second else 1))
        if aim.objective is DELAYED or not pool.day.labour.is_limited:
            return 1
        if pool.has_delay_to_spend:
            return STEERING.caution if is_second else 1
        if not pool.is_proven(DELAYED):  # the people are all needed, just to delay no more
            return STEERING.caution * (2 if is_second else 1)
        return STEERING.caution if is_second and isinstance(pool.terms[aim.objective], DistanceTerm) else 1

    def _walk(self, aim: Aim, best: Candidate, start: Start | None, origin: Origin, effort: Effort) -> None:
        """From the `start`, or else from the `best` plan, which is the one to beat."""
        pool, relaxed, flow, rule = self._pool, self._relaxed.get(aim.objective), best.flow, best.rule
        order = relaxed.flow if relaxed and pool.day.labour.is_limited else start and start.flow
        if aim.objective is DELAYED and order:
            # The freest rule starves later shifts, and the strictest cannot adapt.
            flow, (_, rule, _) = order, queue_rules(order)
        elif start and start.flow:  # a lean staffing is on time only in its own order
            rule = best_replay(start.flow, start.units).rule
        rule = rule or best_replay(flow, best.units, aim.caps.get(DELAYED, 0)).rule
        seed = int(np.random.SeedSequence([self._seed % 2**63, *origin]).generate_state(1)[0])
        walk = Walk(self._network, self._space, rule, best.units, seed)
        if not aim.trades_delay and aim.caps[DELAYED] > 2 * delay_slack(0):
            walk.queues.areas["unavoidable"] = walk.queues.areas["late"]
            # Unless that is proven the least, the walk would hire people who are not there to cut it.
            walk.weights.credit = pool.is_proven(DELAYED)
        walk.aim_at(aim, best.figures)
        walk.go_to(start.units if start else best.units, (start and start.booking) or best.booking)
        mix = relaxed.people if relaxed and aim.objective is COST and aim.caps.keys() == {DELAYED} else None
        # With large crews and many skills the relaxation's fractions mislead, so only one walk trusts them.
        is_trusted = mix is not None and origin.thread == 0
        levelling = Levelling(walk, aim, np.maximum(self._everyone, best.booking.people), mix, is_trusted)

        def offer(found: Found) -> bool:
            return pool.offer(found.units, found.booking, flow, origin, found.delayed, found.rule)

        readings = cool(walk, aim, levelling, effort, offer)
        self.work_done.append(int(walk.tally.work))
        if self._watcher:
            self._watcher(aim, origin, readings)
