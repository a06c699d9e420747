"""One walk of simulated annealing: the Python handle on the compiled search."""

from collections.abc import Callable, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ...domain.arrays import Flags, Floats, Ints
from ...domain.cover import Cover, make_cover
from ...domain.labour import Booking
from ...domain.plan import COST, DELAYED, RISK, Caps, Objective
from ...domain.terms import MailTerm, figures_of, terms_of
from ...model.flow import ROUNDING_ITEMS, Flow
from ...model.network import Network
from ..first_plans import with_those_needed
from . import state
from .anneal import anneal
from .state import INDEX, Limits, QueueRule

_MOST_GIVEN_UP = 30  # times the tolerance on design days
_FAR_AHEAD = 1.008  # more than one person in a centre of usual size
_TIE_BREAK = 1e-3  # all the other terms together count for less than this much of the objective


class Aim(NamedTuple):
    """What a walk minimises, and within which caps. The cap on delay is among them."""

    objective: Objective
    caps: Caps
    trades_delay: bool = False  # mail may be late at one area to save some at another, or to save people
    boldness: float = 1  # up to 1. A walk with less has less heat and leeway.
    at_their_least: frozenset[Objective] = frozenset()  # caps that follow the least found, as that falls
    risk_caps: Caps = MappingProxyType({})  # which are not among the `caps`
    least_delayed: float = 0  # as far as is proven

    @property
    def all_caps(self) -> Caps:
        return {**self.caps, **self.risk_caps}

    @property
    def is_for_least_cost(self) -> bool:
        """With no cap but on delay, and any on risk."""
        return self.objective is COST and self.caps.keys() <= {DELAYED}

    @property
    def is_protected(self) -> bool:
        return self.objective is RISK or RISK in self.risk_caps


class Found(NamedTuple):
    """A plan that a walk has been at. Replaying it under the `rule` shows its delay."""

    units: Ints
    booking: Booking
    delayed: float
    rule: QueueRule


class SearchSpace(NamedTuple):
    """What every walk on one day shares."""

    cover: Cover
    limits: Limits

    @classmethod
    def of(cls, network: Network) -> "SearchSpace":
        cover = make_cover(network.day.labour)
        return cls(cover, state.make_limits(network, cover))


class Walk:
    """A new one has replayed the mail. It knows its other figures only after `go_to`."""

    def __init__(
        self, network: Network, space: SearchSpace, rule: QueueRule, units: Ints, seed: int = 0
    ) -> None:
        self.network, self.rule, self.terms = network, rule, terms_of(network.day)
        self.best_rule = rule  # under which its best plan was found
        self.cover, self.limits = space
        self.staffing = state.make_staffing(self.limits, self.cover, units)
        self.weights, self.tally = state.record(state.WEIGHTS), state.record(state.TALLY)
        self.weights.most = -1
        self.tally.random = np.random.default_rng(seed).integers(1, 2**63)
        self._handed_over = np.inf, self.tally.best.copy()  # the rank and figures of a plan known to be valid
        self._given_up: Floats | float = 0.0  # items, at each area of the design days
        self._most_given_up = 0.0
        self._days, self._rule_for_all = [network], rule  # any design days, and then the forecast
        self.queues = state.make_queues(self._days)
        self.run(0)

    def aim_at(self, aim: Aim, to_beat: dict[Objective, float], is_valid: bool = True) -> None:
        """From now on it keeps its best plan within the caps, if that is better than the one `to_beat`."""
        self.weights.most = np.inf
        for objective, term in self.terms.items():
            i, figure = INDEX[objective], to_beat[objective]
            self.weights.most[i] = aim.caps.get(objective, np.inf) + ROUNDING_ITEMS / 20
            tie_break = 0 if isinstance(term, MailTerm) else _TIE_BREAK / max(1, figure)
            self.weights.rank[i], self.tally.best[i] = 1 if objective is aim.objective else tie_break, figure
        is_within = is_valid and (self.tally.best <= self.weights.most).all()
        self.tally.best_rank = self.weights.rank @ self.tally.best if is_within else np.inf
        if not is_within or aim.objective is RISK:  # its own figure for that is not the pool's
            self.tally.best, self.tally.best_rank = np.inf, np.inf
        self._handed_over = float(self.tally.best_rank), self.tally.best.copy()

    def go_to(self, units: Ints, booking: Booking) -> None:
        self.staffing.taking[:] = booking.breaks
        self.staffing.people[:] = self.staffing.wanted[:] = booking.people
        self.set_units(units)

    def set_rule(self, rule: QueueRule) -> None:
        """Design days serve their mail in the same order as the forecast."""
        self.rule = rule
        on_design_days = (state.for_another_day(day, rule) for day in self._days[:-1])
        self._rule_for_all = state.side_by_side([*on_design_days, rule])
        self.queues.milestone_hint[:] = 1
        self.set_units(self.staffing.units)

    def set_design_days(self, days: Sequence[Network], safest: Ints, tolerance: float | None) -> None:
        """It is on time if it delays no more on them than the `safest` staffing, within a `tolerance`."""
        count, before = len(self.limits.crew), self.queues.areas
        if len(days) + 1 != len(self._days):
            self.queues = state.make_queues([*days, self.network])
            self.queues.areas[-count:], self.queues.areas["credit"][:-count] = before[-count:], 0
        self._days, space = [*days, self.network], SearchSpace(self.cover, self.limits)
        replays = (Walk(day, space, state.for_another_day(day, self.rule), safest) for day in days)
        on_the_forecast = self.queues.areas["unavoidable"][-count:]
        forgiven = np.concatenate([np.maximum(one.queues.areas["late"], on_the_forecast) for one in replays])
        forgiven += self._given_up
        self.queues.areas["unavoidable"][:-count] = forgiven
        self._most_given_up = _MOST_GIVEN_UP * (tolerance or 0)
        if tolerance is None:  # what was best on other design days says nothing of these
            self.tally.best_rank = np.inf
            self._handed_over = np.inf, self.tally.best.copy()
        else:
            self.weights.most[INDEX[RISK]] = forgiven.sum() + tolerance
        self.set_rule(self.rule)

    def forgive(self, is_stuck: Flags) -> None:
        """Let a little lateness stand at some areas of the design days. Other margins can make up for it."""
        areas = self.queues.areas[: len(is_stuck)]
        more = np.maximum(0, areas["late"] - areas["unavoidable"]) * is_stuck
        if 0 < more.sum() <= self._most_given_up - np.sum(self._given_up):
            self._given_up = self._given_up + more
            areas["unavoidable"] += more
            self.weights.most[INDEX[RISK]] += more.sum()
            self.set_units(self.staffing.units)

    def set_units(self, units: Ints) -> None:
        """Take up a staffing and replay it from scratch, which also clears rounding drift."""
        self.staffing.units[:] = units
        self._count_the_room()
        for objective, figure in figures_of(self.network.day, units, 0.0, self.booking).items():
            self.tally.figures[INDEX[objective]] = figure
        self.tally.late_areas, areas = 0, self.queues.areas
        areas["late"] = areas["late_before"] = 0
        self.queues = state.make_queues(self._days)._replace(areas=areas)
        self.run(0)

    def run(self, work: int) -> None:
        best = self.tally.best_rank
        anneal(self.limits, self._rule_for_all, self.staffing, self.queues, self.weights, self.tally, work)
        if self.tally.best_rank < best:
            self.best_rule = self.rule

    def keep_to_its_best(self, objective: Objective) -> None:
        """Lower a cap to the figure of the walk's best plan."""
        i = INDEX[objective]
        self.weights.most[i] = min(self.weights.most[i], self.tally.best[i])

    def hand_over_best(self, offer: Callable[[Found], bool]) -> None:
        """If it is new. With many skills it may be short of a set that the cover has yet to learn."""
        rank, figures = self._handed_over
        if self.tally.best_rank < rank:
            if offer(Found(self.staffing.best_units, self.best_booking, self.best(DELAYED), self.best_rule)):
                self._handed_over = float(self.tally.best_rank), self.tally.best.copy()
            else:
                self.tally.best_rank, self.tally.best = rank, figures
                self._learn_from(self.staffing.best_units, self.best_booking)

    def learn_the_skills_that_are_short(self) -> bool:
        """Says whether any was new."""
        before = self.cover
        self._learn_from(self.staffing.units, self.booking)
        return self.cover is not before

    def hand_over_topped_up(self, found: Found, offer: Callable[[Found], bool]) -> None:
        """With any more people that it takes, so that a walk which is never repaired gives a plan."""
        if booking := with_those_needed(self.cover, self.network.day.workers(found.units), found.booking):
            offer(found._replace(booking=booking))

    def _learn_from(self, units: Ints, booking: Booking) -> None:
        before, self.cover = self.cover, self.cover.learning_from(self.network.day.workers(units), booking)
        if self.cover is not before:
            self._count_the_room()

    def _count_the_room(self) -> None:
        staffing = self.staffing
        staffing.rows[:] = self.cover.rows
        staffing.spare[:] = self.cover.spare(self.network.day.workers(staffing.units), self.booking)
        self.tally.over = np.maximum(0, -staffing.spare).sum()

    def set_price(self, objective: Objective, price: float) -> None:
        self.weights.price[INDEX[objective]] = price

    def figure(self, objective: Objective) -> float:
        return float(self.tally.figures[INDEX[objective]])

    def best(self, objective: Objective) -> float:
        return float(self.tally.best[INDEX[objective]])

    def is_within(self, objective: Objective) -> bool:
        return bool(self.figure(objective) <= self.weights.most[INDEX[objective]])

    def has_much_to_lose(self, objective: Objective) -> bool:
        """Whether it is so far ahead of its best plan that it must be repaired, whatever that costs."""
        return self.best(objective) > _FAR_AHEAD * self.figure(objective)

    @property
    def is_on_time(self) -> bool:
        return self.is_within(DELAYED) and self.is_within(RISK)

    @property
    def late_on_design_day(self) -> float:
        """On the first of them, beyond what is forgiven."""
        areas = self.queues.areas[: len(self.limits.crew)]
        return float(np.maximum(0, areas["late"] - areas["unavoidable"]).sum())

    @property
    def hardest_day(self) -> Network:
        """The first design day, or else the forecast."""
        return self._days[0]

    @property
    def delayed(self) -> float:
        return self.figure(DELAYED)

    @property
    def over(self) -> int:
        """The worker-periods that have nobody to work them."""
        return int(np.maximum(0, -self.staffing.spare.min(axis=1)).sum())

    @property
    def worker_periods(self) -> int:
        return int((self.limits.crew @ self.staffing.units)[self.network.day.labour.now :].sum())

    @property
    def as_it_stands(self) -> Found:
        """Its people may be too few."""
        return Found(self.staffing.units.copy(), self.booking, self.delayed, self.rule)

    @property
    def booking(self) -> Booking:
        return Booking(self.staffing.people.copy(), self.staffing.taking.copy())

    @property
    def best_booking(self) -> Booking:
        return Booking(self.staffing.best_people.copy(), self.staffing.best_taking.copy())

    @property
    def flow(self) -> Flow:
        return Flow(self.network, self.queues.done[len(self.queues.done) - self.network.queues :].copy())
