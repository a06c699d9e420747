"""Every valid plan and every bound found so far. All approaches draw on the same pool."""

import logging
import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Flags, Ints
from ..domain.cover import covers, make_cover
from ..domain.day import Day
from ..domain.labour import Booking
from ..domain.plan import (
    CHANGES,
    COST,
    DELAYED,
    EARLY,
    MEAN_DELAY,
    RISK,
    Caps,
    Objective,
    delay_slack,
    is_refuted,
)
from ..domain.staffing import is_valid
from ..domain.terms import MailTerm, figures_of, terms_of
from ..model.flow import ROUNDING_ITEMS, Flow
from .first_plans import without_the_spare
from .search.state import QueueRule

_CLAIM_ROUNDING_ITEMS = 0.05
NOT_MEASURED = 101.0, 1e15  # as a plan's risk and mean delay: worse than any that has been


class Origin(NamedTuple):
    """Where a plan was found. It breaks ties the same way however threads interleave."""

    round: int
    thread: int = 0


@dataclass(frozen=True, eq=False)
class Candidate:
    """`delayed` is the search's claim. Its certificate is a replay under `rule`, or else `flow` itself."""

    units: Ints = field(repr=False)
    booking: Booking = field(repr=False)
    figures: dict[Objective, float]
    origin: Origin
    flow: Flow = field(repr=False)
    rule: QueueRule | None = field(default=None, repr=False)

    @property
    def delayed(self) -> float:
        return self.figures[DELAYED]

    @property
    def is_measured(self) -> bool:
        return self.figures[RISK] < NOT_MEASURED[0]

    def within(self, caps: Caps) -> bool:
        return all(self.figures[objective] <= most for objective, most in caps.items())


class Pool:
    def __init__(self, day: Day, is_early: Flags | None = None) -> None:
        """`is_early` is true by [area, period] until mail can have reached the area."""
        self.is_early = np.zeros(day.max_units.shape, dtype=bool) if is_early is None else is_early
        self._settled: list[tuple[Objective, Caps]] = []
        self.day, self.terms, self._cover = day, terms_of(day), make_cover(day.labour)
        self.allowed_delay: Callable[[float], float] = lambda least: least  # a cap may allow more
        self._lock = threading.Lock()
        self._candidates: list[Candidate] = []
        self._bounds: list[tuple[Objective, float, Caps]] = []
        self.is_closed = False

    def offer(
        self, units: Ints, booking: Booking, flow: Flow, origin: Origin,
        delayed: float | None = None, rule: QueueRule | None = None, odds: tuple[float, float] = NOT_MEASURED,
    ) -> bool:  # fmt: skip
        """Take a staffing if it keeps every rule and the booking covers it. Whoever is spare is let go."""
        day, workers = self.day, self.day.workers(units)
        bookings = without_the_spare(self._cover, workers, booking), booking
        people = next((one for one in bookings if covers(day.labour, workers, one)), None)
        if not (people and is_valid(day, units, people)):
            return False
        figures = figures_of(day, units, flow.delayed if delayed is None else delayed, people)
        early = int(day.workers(units - day.min_units)[self.is_early].sum())
        figures |= {RISK: odds[0], MEAN_DELAY: odds[1], EARLY: early}
        with self._lock:
            if not self.is_closed:
                offered = Candidate(units.copy(), people, figures, origin, flow, rule)
                self._candidates = sorted([*self._candidates, offered], key=lambda c: c.origin)
                self._drop_refuted_bounds([offered])
        return True

    def correct(self, candidate: Candidate, flow: Flow, booking: Booking | None) -> Candidate:
        """Take the evaluator's flow and people. If the flow delays more than was claimed, that is a fault."""
        delayed = min(candidate.delayed, flow.delayed)
        if flow.delayed > candidate.delayed + _CLAIM_ROUNDING_ITEMS + 1e-6 * delayed:
            message = "The search claimed a delay of %s for a plan that delays %s. Please report this fault."
            logging.getLogger("sortplan").error(message, candidate.delayed, flow.delayed)
            delayed = flow.delayed
        figures = candidate.figures | figures_of(
            self.day, candidate.units, delayed, booking or candidate.booking
        )
        better = replace(
            candidate, figures=figures, flow=flow, booking=booking or candidate.booking, rule=None
        )
        with self._lock:
            self._candidates = [better if c is candidate else c for c in self._candidates]
            self._drop_refuted_bounds([better])
        return better

    def close(self) -> None:
        """Ignore what threads that have overrun may still offer."""
        self.is_closed = True

    @property
    def least_delayed(self) -> float:
        return min(c.delayed for c in self._candidates)

    @property
    def most_delayed(self) -> float:
        return self._most_delayed(self.least_delayed)

    @property
    def forced(self) -> float:
        """The delay that no plan found could save, or that a cap allows."""
        least = self.least_delayed
        return max(least, self.allowed_delay(least))

    @property
    def has_delay_to_spend(self) -> bool:
        least = self.least_delayed
        return self.allowed_delay(least) > least + delay_slack(least)

    def _most_delayed(self, least: float) -> float:
        return max(least + delay_slack(least), self.allowed_delay(least))

    def eligible(self) -> list[Candidate]:
        """Those at the least delay, within its slack or the cap on it, in the order found."""
        candidates = self._candidates
        most = self._most_delayed(min(c.delayed for c in candidates))
        return [c for c in candidates if c.delayed <= most + ROUNDING_ITEMS / 10]

    def best(self, order: Sequence[Objective], caps: Caps | None = None) -> Candidate:
        """The first found of the best. If none is within the caps, the nearest to them."""

        def rank(candidate: Candidate) -> list[float]:
            excess = [max(0, candidate.figures[o] - most) for o, most in (caps or {}).items()]
            return excess + [candidate.figures[o] for o in (*order, RISK, MEAN_DELAY)]

        return min(self.eligible(), key=rank)

    def best_of_each(self, aims: Sequence[tuple[Sequence[Objective], Caps]]) -> list[Candidate]:
        """At one moment, so that plans which are shown together agree while other threads offer more."""
        with self._lock:
            return [self.best(order, caps) for order, caps in aims]

    def least(self, objective: Objective, caps: Caps | None = None) -> float:
        return self.best([objective], caps).figures[objective]

    def frontier(self, caps: Caps | None = None) -> list[Candidate]:
        """The plans within any `caps` that none beats on both cost and changes, the cheapest first."""
        kept: list[Candidate] = []
        for c in sorted(self.eligible(), key=lambda c: (c.figures[COST], c.figures[CHANGES])):
            if c.within(caps or {}) and (not kept or c.figures[CHANGES] < kept[-1].figures[CHANGES]):
                kept.append(c)
        return kept

    def prune(self) -> None:
        """Forget what no approach can choose."""
        with self._lock:
            useful = [*self.frontier(), *map(self.best, product(self.terms, repeat=2))]
            # One that rests on no replay stays, in case the evaluator refutes those that do.
            useful += sorted((c for c in self._candidates if c.rule is None), key=lambda c: c.delayed)[:1]
            measured = [c for c in self.eligible() if c.is_measured]
            table = np.array([[c.figures[o] for o in c.figures if o is not DELAYED] for c in measured])
            for i, candidate in enumerate(measured):
                as_good = (table <= table[i]).all(axis=1)
                if not (as_good[:i].any() or (as_good & (table < table[i]).any(axis=1)).any()):
                    useful.append(candidate)
            self._candidates = [c for c in self._candidates if c in useful]

    def prove(self, objective: Objective, bound: float, caps: Caps | None = None) -> None:
        """No plan within `caps` has less than `bound`."""
        if not math.isfinite(bound):
            return  # a plan is always known, so "there is none" could only be numerical trouble
        if not isinstance(term := self.terms[objective], MailTerm):
            bound = round(term.step * math.ceil((bound - 1e-6 * abs(bound)) / term.step - 1e-3), 6)
        with self._lock:
            self._bounds = [*self._bounds, (objective, bound, dict(caps or {}))]
            self._drop_refuted_bounds(self._candidates)

    def _drop_refuted_bounds(self, candidates: Sequence[Candidate]) -> None:
        """Or a wrong bound would end the search, and pass a plan off as optimal."""
        self._bounds = [
            (objective, bound, caps)
            for objective, bound, caps in self._bounds
            if not any(
                c.within(caps) and is_refuted(objective, bound, c.figures[objective]) for c in candidates
            )
        ]

    def held(self, objective: Objective, caps: Caps) -> Caps:
        """All that a stage holds: its caps and, after the first stage, the delay."""
        return caps if objective is DELAYED else {**caps, DELAYED: self.most_delayed}

    def bound(self, objective: Objective, caps: Caps | None = None) -> float:
        """The best bound for plans within `caps` and, unless it is on delay, at the least delay."""
        asked = self.held(objective, caps or {})
        holding = (
            bound
            for bounded, bound, proven_for in self._bounds
            if bounded is objective and all(asked.get(o, math.inf) <= most for o, most in proven_for.items())
        )
        return max([0, *holding])

    def settle(self, objective: Objective, caps: Caps) -> None:
        """A stage that cannot be proven has stopped gaining, and needs no more time."""
        self._settled.append((objective, dict(caps)))

    def is_done(self, objective: Objective, caps: Caps) -> bool:
        return (objective, caps) in self._settled or self.is_proven(objective, caps)

    def is_proven(self, objective: Objective, caps: Caps | None = None) -> bool:
        """Whether the best plan has reached its bound, or no plan can meet the caps."""
        best, bound = self.best([objective], caps), self.bound(objective, caps)
        if not best.within(caps or {}):
            return any(self.bound(o) > most for o, most in (caps or {}).items())
        rounding = 10 * ROUNDING_ITEMS + 1e-7 * bound if objective is DELAYED else 0
        return best.figures[objective] <= bound + rounding
