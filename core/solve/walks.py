"""The walks of a round: where each sets out, how boldly, and what the pool gets from it."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..domain.plan import CHANGES, COST, DELAYED, RISK, Objective, delay_slack
from ..domain.terms import DistanceTerm
from ..evaluate.booking import cheapest_booking
from ..model.flow import Flow
from ..system.deadline import Deadline
from .first_plans import Start
from .pool import NOT_MEASURED, Candidate, Origin
from .replays import best_replay
from .search.cooling import Effort, Reading, cool
from .search.levelling import Levelling
from .search.queue_rules import leaving_the_same_mail, queue_rules
from .search.state import QueueRule
from .search.walk import Aim, Found, SearchSpace, Walk
from .settings import FORCED_DELAY, GUIDED, STEERING
from .workbench import Workbench

_SPARE_PEOPLE = 1.04  # the last people cost more than the first, and a walk sheds them faster than it adds
_A_FEW_MORE = 1.01
_WELL_BEHIND = 1.01  # times the relaxation's delay
_FAR_BETTER, _BOOKING_SECONDS = 1.12, 0.4
Watcher = Callable[[Aim, Origin, list[Reading]], None]  # it is told of each walk as that ends


class Walks:
    def __init__(self, bench: Workbench, seed: int, watcher: Watcher | None) -> None:
        self._network, self._pool, self._protecting = bench.network, bench.pool, bench.protecting
        self._relaxations, self._relaxed = bench.relaxations, bench.relaxations.solved
        self._seed, self._watcher, self._space = seed, watcher, SearchSpace.of(bench.network)
        self._everyone = bench.everyone.people  # the most that a walk may book
        self._guided: set[Origin] = set()  # the walks that come from the relaxation's guide
        self.taken_up: list[Candidate] = []  # the plans of earlier runs
        self.fresh_starts: dict[Objective, Start] = {}
        self.nearly: Start | None = None  # for nearly this day, and about as safe as is wanted
        self._work: dict[Origin, tuple[Objective, bool, Walk | int]] = {}  # the walk, until it has ended

    @property
    def has_an_untried_guide(self) -> bool:
        return bool(self._relaxations.guide) and not self._guided

    @property
    def has_a_good_plan(self) -> bool:
        """For nearly this day, which the people can still work."""
        return bool(self.nearly and self.taken_up) and not self._protecting

    @property
    def have_begun(self) -> bool:
        return bool(self._work)

    def work_on(self, objective: Objective, is_protected: bool) -> int:
        """Of the walks that have ended and, once the run is over, of any that has overrun it."""
        works = [work for *stage, work in list(self._work.values()) if stage == [objective, is_protected]]
        return sum(w if isinstance(w, int) else int(w.tally.work) * self._pool.is_closed for w in works)

    def of_a_round(self, aim: Aim, origins: list[Origin], swaps: int) -> list[Callable[[Effort], None]]:
        """One for each thread. They differ in boldness, and change places after each of some `swaps`.

        All is settled before any of them starts, so that runs repeat.
        """
        pool, objective, walks = self._pool, aim.objective, list[Callable[[Effort], None]]()
        best, start = pool.best([objective, *pool.terms], aim.all_caps), self.fresh_starts.get(objective)
        if aim.is_protected and objective is not CHANGES:
            start = None  # it is for the forecast, whose own walk may be about to take it
        elif objective is not DELAYED:  # whose start serves for every round
            self.fresh_starts.pop(objective, None)
        held, may_spend = pool.held(objective, aim.caps), pool.has_delay_to_spend
        if objective is DELAYED and self._guides(best, origins):
            start = self._relaxations.guide
        for thread, origin in enumerate(origins):
            boldness = self._boldness(aim, is_second=(thread + swaps) % 2 == 1)
            # A cautious walk leaves the delay where it is, and gains even where a bold one cannot land.
            is_held = pool.day.labour.is_limited and boldness == STEERING.caution
            trades_delay = objective is DELAYED or (may_spend and not is_held)
            its_aim = aim._replace(caps=held, trades_delay=trades_delay, boldness=boldness)
            walks.append(partial(self._walk, its_aim, best, None if thread else start, origin))
        return walks

    def _guides(self, best: Candidate, origins: list[Origin]) -> bool:
        """The guide has one try, on the first thread. If that gives the best plan, all walks go its way."""
        is_winning = best.origin in self._guided
        is_guided = is_winning or self.has_an_untried_guide
        if is_guided:
            self._guided.update(origins if is_winning else origins[:1])
        return is_guided

    def flow_of(self, candidate: Candidate) -> Flow:
        """The certificate for a candidate's delay."""
        if candidate.rule is None:
            return candidate.flow
        return Walk(self._network, self._space, candidate.rule, candidate.units).flow

    def _boldness(self, aim: Aim, is_second: bool) -> float:
        """A bold walk strays far beyond the people, and gains most. Under a tight cap it never gets back."""
        pool = self._pool
        if aim.caps:
            room = min(most / max(1, pool.least(o, aim.risk_caps)) - 1 for o, most in aim.caps.items())
            return min(1, max(STEERING.caution, room / STEERING.ample_room) * (2 if is_second else 1))
        if aim.objective in (DELAYED, RISK) or not pool.day.labour.is_limited:
            return 1
        if pool.has_delay_to_spend:
            return STEERING.caution if is_second else 1
        if pool.least_delayed > _WELL_BEHIND * pool.bound(DELAYED) + delay_slack(0):  # everyone is needed
            return STEERING.caution * (2 if is_second else 1)
        return STEERING.caution if is_second and isinstance(pool.terms[aim.objective], DistanceTerm) else 1

    def _walk(self, aim: Aim, best: Candidate, start: Start | None, origin: Origin, effort: Effort) -> None:
        """From the `start`, or else from the `best` plan, which is the one to beat."""
        pool, protecting = self._pool, self._protecting if aim.is_protected else None
        lean = protecting.leanest_if_far_cheaper(aim, best) if protecting else None
        if (
            protecting and lean and not pool.day.labour.is_limited
        ):  # or else it would undo how crews are packed
            start = Start(protecting.with_room(lean, self.flow_of(lean), aim))
        nearly = self._nearly_if_far_cheaper(aim, best) if protecting else None
        if nearly:  # it has little to gain, and a bold walk may not get back in time
            start, aim = nearly, aim._replace(boldness=STEERING.caution)
        start = start or Start(best.units)
        flow, rule = self._order_of_mail(aim, best, start)
        preset, guide = None, self._relaxations.guide
        if guide and guide.flow and origin in self._guided:
            own = best.rule if origin.thread else None
            rule, preset = own or leaving_the_same_mail(guide.flow), GUIDED
        elif aim.objective is DELAYED and guide and guide.flow and self._is_behind(guide.flow):
            preset = FORCED_DELAY
        space, units = self._space, start.units
        if protecting:
            space = protecting.space_for(aim)
            units = np.minimum(protecting.with_sound_cut_overs(units, aim, best), space.limits.high)
        seed = int(np.random.SeedSequence([self._seed % 2**63, *origin]).generate_state(1)[0])
        walk = Walk(self._network, space, rule, best.units, seed)
        if not aim.trades_delay and aim.caps[DELAYED] > 2 * delay_slack(0):
            walk.queues.areas["unavoidable"] = walk.queues.areas["late"]
            # Unless that is proven the least, the walk would hire people who are not there to cut it.
            walk.queues.areas["credit"] = pool.is_proven(DELAYED)
        walk.aim_at(aim, best.figures, is_valid=best.within(aim.risk_caps))
        walk.go_to(units, start.booking or best.booking)
        caution = protecting.steering(walk, aim, best) if protecting else None

        relaxed = self._relaxed.get(COST) if aim.objective is COST and aim.caps.keys() == {DELAYED} else None
        mix = relaxed.people if relaxed else lean.booking.people.astype(float) if lean else None
        if protecting and mix is not None:
            mix = mix * protecting.more_work(aim, best) * _SPARE_PEOPLE
        if nearly and nearly.booking:
            mix = nearly.booking.people * _A_FEW_MORE
        # With large crews and many skills the relaxation's fractions mislead, so only one walk trusts them.
        is_trusted = relaxed is not None and origin.thread == 0 and not protecting
        levelling = Levelling(walk, aim, np.maximum(self._everyone, best.booking.people), mix, is_trusted)

        def offer(found: Found) -> bool:
            odds = caution.measure(found) if caution else NOT_MEASURED
            is_taken = pool.offer(found.units, found.booking, flow, origin, found.delayed, found.rule, odds)
            return is_taken and odds[0] <= aim.risk_caps.get(RISK, odds[0])

        self._work[origin] = aim.objective, aim.is_protected, walk
        readings = cool(walk, aim, levelling, effort, offer, caution, preset)
        if aim.objective is COST and not effort.deadline.stop.is_set():
            self._book_afresh_if_far_better(walk, offer)
            if not (origin.thread or protecting) and aim.caps.keys() == {DELAYED}:
                self._carry_on_if_far_better(walk)
        self._work[origin] = aim.objective, aim.is_protected, int(walk.tally.work)
        if self._watcher:
            self._watcher(aim, origin, readings)

    def _is_behind(self, relaxed: Flow) -> bool:
        """Whether delay is forced, and whole crews may yet have to move. The last few items need no heat."""
        return delay_slack(0) < relaxed.delayed < self._pool.least_delayed / _WELL_BEHIND

    def _nearly_if_far_cheaper(self, aim: Aim, best: Candidate) -> Start | None:
        """Mending a plan that just misses the service level is far quicker than paring down a full one."""
        booking = self.nearly.booking if self.nearly else None
        if (
            not booking
            or aim.objective is not COST
            or aim.caps.keys() - {DELAYED}
            or (self._protecting and self._protecting.level.is_eased(aim.risk_caps))
        ):
            return None
        cost = self._pool.day.labour.cost_of(booking.people)
        is_as_good = best.within(aim.risk_caps) and best.figures[COST] <= _SPARE_PEOPLE * cost
        return None if is_as_good else self.nearly

    def _order_of_mail(self, aim: Aim, best: Candidate, start: Start) -> tuple[Flow, QueueRule]:
        """The rule by which a walk first serves its queues, and the flow that it comes from."""
        relaxed = self._relaxed.get(DELAYED) if self._pool.day.labour.is_limited else None
        if aim.objective is DELAYED and (order := relaxed.flow if relaxed else start.flow):
            _, rule, _ = queue_rules(order)  # the freest starves later shifts, and the strictest cannot adapt
            return order, rule
        if start.flow:  # a lean staffing is on time only in its own order
            return best.flow, best_replay(start.flow, start.units).rule
        return best.flow, best.rule or best_replay(best.flow, best.units, aim.caps.get(DELAYED, 0)).rule

    def _book_afresh_if_far_better(self, walk: Walk, offer: Callable[[Found], bool]) -> None:
        """A short walk may end with a few workers over. An integer program can find people for them."""
        is_far_better = walk.figure(COST) * _FAR_BETTER < walk.best(COST)
        if is_far_better and walk.is_on_time and walk.is_within(CHANGES):
            found = walk.as_it_stands
            if booking := cheapest_booking(self._network, found.units, Deadline.after(_BOOKING_SECONDS)):
                offer(found._replace(booking=booking))

    def _carry_on_if_far_better(self, walk: Walk) -> None:
        """If a skill is short there are no people to find, so the next round mends it from here."""
        if walk.is_on_time and walk.figure(COST) * _FAR_BETTER < self._pool.least(COST):
            found = walk.as_it_stands
            self.fresh_starts[COST] = Start(found.units, found.booking, walk.flow)
