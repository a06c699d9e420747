"""Every valid plan and every bound found so far. All approaches draw on the same pool."""

import logging
import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..domain.arrays import Ints
from ..domain.cover import likely_skill_sets, shortages
from ..domain.day import Day
from ..domain.labour import Booking
from ..domain.plan import CHANGES, COST, DELAYED, DEPARTURE, WORKERS, Caps, Objective, delay_slack, is_refuted
from ..domain.staffing import figures_of, is_valid
from ..model.flow import ROUNDING_ITEMS, Flow
from .search.state import Mail

_CLAIM_ROUNDING_ITEMS = 0.05


class Origin(NamedTuple):
    """Where a plan was found. It breaks ties the same way however threads interleave."""

    round: int
    thread: int = 0

    def rotation(self, choices: int) -> int:
        """One of so many choices, which differs from thread to thread and from round to round."""
        return (self.round + self.thread) % choices


@dataclass(frozen=True, eq=False)
class Candidate:
    """`delayed` is the search's claim. Its certificate is a replay under `rule`, or else `guide` itself."""

    units: Ints = field(repr=False)
    figures: dict[Objective, float]
    origin: Origin
    guide: Flow = field(repr=False)
    booking: Booking | None = field(default=None, repr=False)
    rule: Mail | None = field(default=None, repr=False)

    @property
    def delayed(self) -> float:
        return self.figures[DELAYED]

    def within(self, caps: Caps) -> bool:
        return all(self.figures[objective] <= most for objective, most in caps.items())


class Pool:
    def __init__(self, day: Day) -> None:
        self.day = day
        self.allowed_delay: Callable[[float], float] = lambda least: least  # a cap may allow more
        self._lock = threading.Lock()
        self._candidates: list[Candidate] = []
        self._bounds: list[tuple[Objective, float, Caps]] = []
        self.is_closed = False
        self.skill_sets = tuple(likely_skill_sets(day.labour))  # with any more that are found to bind

    def offer(
        self, units: Ints, guide: Flow, origin: Origin, booking: Booking | None = None,
        delayed: float | None = None, rule: Mail | None = None,
    ) -> None:  # fmt: skip
        """Take a staffing if it keeps every rule. On a rostered day it needs a `booking` that covers it."""
        booking = booking if self.day.labour.is_rostered else None
        if not is_valid(self.day, units, booking) or (
            self.day.labour.is_rostered and not self._covers(units, booking)
        ):
            return
        figures = figures_of(self.day, units, guide.delayed if delayed is None else delayed, booking)
        with self._lock:
            if not self.is_closed:
                offered = Candidate(units.copy(), figures, origin, guide, booking, rule)
                self._candidates = sorted([*self._candidates, offered], key=lambda c: c.origin)
                self._drop_refuted_bounds([offered])

    def _covers(self, units: Ints, booking: Booking | None) -> bool:
        if not booking:
            return False
        short = shortages(self.day.labour, self.day.workers(units), booking)
        with self._lock:
            self.skill_sets += tuple(skills for skills in short if skills and skills not in self.skill_sets)
        return not short

    def correct(self, candidate: Candidate, flow: Flow, booking: Booking | None) -> Candidate:
        """Take the evaluator's flow and people. If the flow delays more than was claimed, that is a fault."""
        delayed = min(candidate.delayed, flow.delayed)
        if flow.delayed > candidate.delayed + _CLAIM_ROUNDING_ITEMS + 1e-6 * delayed:
            message = "The search claimed a delay of %s for a plan that delays %s. Please report this fault."
            logging.getLogger("sortplan").error(message, candidate.delayed, flow.delayed)
            delayed = flow.delayed
        figures = figures_of(self.day, candidate.units, delayed, booking or candidate.booking)
        better = replace(
            candidate, figures=figures, guide=flow, booking=booking or candidate.booking, rule=None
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
    def delay_gap(self) -> float:
        return self.least_delayed - self.bound(DELAYED)

    @property
    def most_delayed(self) -> float:
        return self._most_delayed(self.least_delayed)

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
            return excess + [candidate.figures[o] for o in order]

        return min(self.eligible(), key=rank)

    def least(self, objective: Objective) -> float:
        return self.best([objective]).figures[objective]

    def frontier(self) -> list[Candidate]:
        """Plans that none beats on both workers and changes, from the fewest workers up."""
        kept: list[Candidate] = []
        for c in sorted(self.eligible(), key=lambda c: (c.figures[COST], c.figures[CHANGES])):
            if not kept or c.figures[CHANGES] < kept[-1].figures[CHANGES]:
                kept.append(c)
        return kept

    def prune(self) -> None:
        """Forget what no approach can choose."""
        with self._lock:
            useful = [*self.frontier(), *(self.best([objective]) for objective in Objective)]
            useful += [
                self.best([COST, DEPARTURE]),
                self.best([WORKERS, COST]),
                self.best([WORKERS, CHANGES]),
            ]
            # One that rests on no replay stays, in case the evaluator refutes those that do.
            useful += sorted((c for c in self._candidates if c.rule is None), key=lambda c: c.delayed)[:1]
            self._candidates = [c for c in self._candidates if c in useful]

    def prove(self, objective: Objective, bound: float, caps: Caps | None = None) -> None:
        """No plan within `caps` has less than `bound`."""
        if not math.isfinite(bound):
            return  # a plan is always known, so "there is none" could only be numerical trouble
        if objective is not DELAYED:
            step = self.day.labour.cost_step if objective is COST else 1
            bound = round(step * math.ceil((bound - 1e-6 * abs(bound)) / step - 1e-3), 6)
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

    def bound(self, objective: Objective, caps: Caps | None = None) -> float:
        """The best bound for plans within `caps` and, unless it is on delay, at the least delay."""
        asked = dict(caps or {})
        if objective is not DELAYED:
            asked[DELAYED] = self.most_delayed
        holding = (
            bound
            for bounded, bound, proven_for in self._bounds
            if bounded is objective and all(asked.get(o, math.inf) <= most for o, most in proven_for.items())
        )
        return max([0, *holding])

    def is_proven(self, objective: Objective, caps: Caps | None = None) -> bool:
        """Whether the best plan has reached its bound, or no plan can meet the caps."""
        best, bound = self.best([objective], caps), self.bound(objective, caps)
        if not best.within(caps or {}):
            return any(self.bound(o) > most for o, most in (caps or {}).items())
        rounding = 10 * ROUNDING_ITEMS + 1e-7 * bound if objective is DELAYED else 0
        return best.figures[objective] <= bound + rounding
