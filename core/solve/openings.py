"""Plans that need no search: the first ones, those of earlier runs, and those with a flat margin."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from ..domain.arrays import Ints
from ..domain.cover import covers, make_cover
from ..domain.labour import Booking
from ..domain.plan import CHANGES, COST, DELAYED, Caps, Objective, delay_slack
from ..domain.staffing import breaks_tether, is_valid
from ..domain.terms import DistanceTerm, PeopleTerm
from ..evaluate.booking import cheapest_booking
from ..model.cutovers import choose_cut_overs, cut_overs_of, limits_with
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.reach import certain_shortfall
from ..model.simulation import carried_flow, prompt_flow
from ..system.deadline import Deadline
from .first_plans import Start, cut_to_fit, first_cut_overs, for_all_that_waits, with_room_for
from .lean import People, lean_plans, with_what_is_due
from .outsets import Outsets
from .pool import Origin
from .replays import best_replay
from .search.walk import Aim
from .settings import TIMING
from .warm_up import warm_up
from .workbench import Workbench


class Openings:
    """Each goes to the pool, or is left for a walk to set out from."""

    def __init__(self, bench: Workbench, outsets: Outsets) -> None:
        self._bench, self._outsets, self._pool = bench, outsets, bench.pool
        self._network, self._day, self._everyone = bench.network, bench.day, bench.everyone
        self._people = People(make_cover(bench.day.labour), bench.fewest, bench.everyone)
        self._measured: set[bytes] = set()
        self._lean: set[bytes] = set()  # staffings that need no thinning out

    def find_first_plans(self, deadline: Deadline) -> None:
        """Staff only the pins; for all mail that waits; in full; and for the workload at an even pace."""
        day, labour, network = self._day, self._day.labour, self._network
        limits = self._bench.first_limits = limits_with(day, first_cut_overs(network, deadline))
        needed = for_all_that_waits(network, limits)
        self._pool.offer(
            day.min_units, self._bench.fewest, prompt_flow(network, day.min_units), self._bench.origin()
        )
        for wanted in (needed, limits):
            units = cut_to_fit(day, wanted, self._everyone)
            self._pool.offer(units, self._everyone, prompt_flow(network, units), self._bench.origin())
        self._offer_lean(prompt_flow(network, limits), limits)
        self._pool.prove(DELAYED, float(certain_shortfall(day)))
        is_far_behind = self._pool.least_delayed > TIMING.far_behind * day.total_items
        if labour.is_limited and is_far_behind:  # taking workers away does better than mending such a plan
            self._outsets.starts[DELAYED] = Start(needed, flow=prompt_flow(network, limits))
        for objective, term in self._pool.terms.items():
            if isinstance(term, PeopleTerm):
                self._pool.prove(objective, term.value(labour.least))
            elif isinstance(term, DistanceTerm) and term.reference is not None:
                nearest = np.clip(term.reference, day.min_units, day.max_units)
                self._pool.prove(objective, term.value(nearest))
                planned = None if labour.planned is None else Booking(labour.least, labour.planned)
                for first in (DELAYED, COST) if labour.is_limited else (COST,):
                    self.set_out_from(first, Start(nearest, planned or labour.book(labour.least)))

    def thin_out(self) -> None:
        """Less delay is searched for with everyone who can be booked. Keep only those whom it needs."""
        best = self._pool.best([COST])
        if best.units.tobytes() not in self._lean and not self._pool.is_proven(COST):
            flow = self._bench.flow_of(best)
            if not self._offer_lean(flow, limits_with(self._day, cut_overs_of(self._day, best.units))):
                self._offer_lean(flow, best.units)
            self._lean.add(best.units.tobytes())

    def _offer_lean(self, earliest: Flow, limits: Ints) -> bool:
        """Says whether one delays no more than `earliest`."""
        for units, flow in lean_plans(earliest, limits, self._people):
            self._pool.offer(units, self._everyone, flow, self._bench.origin())
            self._lean.add(units.tobytes())
        return flow.delayed <= earliest.delayed + ROUNDING_ITEMS

    def load_the_search(self, deadline: Deadline) -> None:
        """On first use it is compiled. Any other thread that ran Python meanwhile would slow that."""
        self._bench.run([warm_up], deadline)
        if not (deadline.passed or self._pool.is_proven(DELAYED)):  # holding some mail back may be enough
            best = self._pool.best([DELAYED])
            self._bench.relaxations.offer_carrying(best.units, best.booking, best.flow, self._bench.origin())

    def take_up(self, plans: Iterable[Start]) -> None:
        """Put those that keep today's rules in the pool, whatever the time. They may be for other mail."""

        def take(plan: Start, origin: Origin) -> None:
            day, (units, booking, flow) = self._day, plan
            flow = flow and carried_flow(flow, day.capacity(units))
            if flow and min(flow.delayed, best_replay(flow, units).delayed) > self._pool.most_delayed:
                return
            if not (
                booking and is_valid(day, units, booking) and covers(day.labour, day.workers(units), booking)
            ):
                booking = cheapest_booking(self._network, units, Deadline.after(1))
            if booking:
                prompt = prompt_flow(self._network, units)
                self._bench.relaxations.offer_carrying(units, booking, flow or prompt, origin)
                if not flow and prompt.delayed > ROUNDING_ITEMS:
                    self._bench.relaxations.offer_with_best_flow(units, booking, origin, Deadline())

        distinct = {plan.units.tobytes(): plan for plan in plans if is_valid(self._day, plan.units)}
        self._bench.run([partial(take, plan, self._bench.origin()) for plan in distinct.values()], Deadline())
        self._bench.taken_up += {
            c.units.tobytes(): c for c in self._pool.eligible() if c.units.tobytes() in distinct
        }.values()

    def has_taken_up(self, units: Ints) -> bool:
        return any(np.array_equal(units, plan.units) for plan in self._bench.taken_up)

    def set_out_from(self, objective: Objective, plan: Start) -> None:
        """Have the next walk on an objective begin from a plan that may be for another day."""
        if start := self._fitted(plan):
            self._outsets.starts[objective] = start

    def protect_from(self, plan: Start) -> None:
        """Have protected walks on cost begin from a plan that is about as safe as is wanted."""
        self._outsets.protected_start = self._fitted(plan)

    def _fitted(self, plan: Start) -> Start | None:
        """To today's limits, mail and people. None if it breaks a tether."""
        day, labour = self._day, self._day.labour
        units = np.clip(plan.units, day.min_units, day.max_units)
        if order := plan.flow and plan.flow.scaled_to(self._network):
            units = with_room_for(order, units)  # a walk takes units away far faster than it mends delay
        if any(breaks_tether(units[first], units[then]) for first, then in day.tethers):
            return None
        booking = plan.booking and labour.book(
            np.clip(plan.booking.people, labour.least, self._everyone.people), plan.booking
        )
        return Start(units, booking, order)

    def measure_the_best(self, caps: Caps) -> None:
        """Find the risk of the leanest and the steadiest plans so far. `caps` are on risk.

        The fullest is measured too, but only if no plan with a margin reaches the level.
        """
        pool, protecting = self._pool, self._bench.protecting
        assert protecting
        least = pool.best([DELAYED])
        plans = [least, pool.best([COST, *pool.terms]), pool.best([CHANGES, COST]), *self._bench.taken_up]
        plans = [plan for plan in plans if not plan.is_measured]
        if self._bench.falls_short():
            units = cut_to_fit(self._day, protecting.full_staffing, self._everyone)
            plans.insert(0, replace(least, units=units, booking=self._everyone))
        new = {plan.units.tobytes(): plan for plan in plans if plan.units.tobytes() not in self._measured}
        self._measured.update(new)
        tasks = [
            partial(
                self._measure, Start(p.units, p.booking, self._bench.flow_of(p)), caps, self._bench.origin()
            )
            for p in new.values()
        ]
        self._bench.run(tasks, Deadline())

    def find_plans_with_a_margin(self, caps: Caps, deadline: Deadline) -> None:
        """Lean plans for ever heavier days, until one reaches the level. The first is always made."""
        protecting = self._bench.protecting
        assert protecting
        limits = np.minimum(protecting.full_staffing, protecting.limits(caps))
        for heavy in protecting.heavier_days():
            earliest = prompt_flow(heavy, limits)
            *_, (units, _) = lean_plans(earliest, limits, self._people)
            units, flow = with_what_is_due(self._network, units, limits, self._people)
            self._measure(Start(units, self._everyone, flow), caps, self._bench.origin())
            if deadline.passed or not self._bench.falls_short():
                return

    def _measure(self, plan: Start, caps: Caps, origin: Origin) -> bool:
        """Unless it delays so much on the forecast that no approach could choose it."""
        protecting, (units, booking, flow) = self._bench.protecting, plan
        assert protecting and booking and flow
        units = np.minimum(units, protecting.limits(caps))
        walk = best_replay(flow, units)
        if walk.delayed > self._pool.most_delayed:
            return False
        protecting.learn_from(flow, units)
        odds = protecting.odds_of(flow, units)[:2]
        return self._pool.offer(units, booking, flow, origin, walk.delayed, walk.rule, odds)

    def suit_few_changes(self, aim: Aim) -> None:
        """Start in full, with the cut-overs that suit the areas alone. A walk seldom moves one far."""
        bench, pool, day = self._bench, self._pool, self._day
        if day.labour.is_limited and pool.least_delayed > delay_slack(0):
            return
        known = cut_overs_of(day, pool.best([DELAYED]).units)
        prices = bench.relaxations.cuts(pool.most_delayed).tether_changes
        network = bench.protecting.heavy_day if bench.protecting and aim.is_protected else self._network
        cut_overs = choose_cut_overs(network, bench.end.share(0.1), known, prices)
        self._outsets.starts[CHANGES] = Start(limits_with(day, cut_overs))
