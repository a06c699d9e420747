"""Plans, and how they were reached."""

import datetime as dt
import logging
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np

from .arrays import Floats, Ints
from .day import Day
from .problems import Problem
from .roster import Booked, Past


class Objective(StrEnum):
    DELAYED = "delayed"
    WORKERS = "workers"
    COST = "cost"  # of the people booked. With no Teams it is their number, and is shown as workers.
    CHANGES = "changes"
    DEPARTURE = "departure"  # worker-periods that differ from the plan that people already have
    RISK = "risk"  # the percentage of sampled days on which the plan does not hold
    MEAN_DELAY = "mean_delay"  # on those same days, held or not. It only breaks ties.
    EARLY = "early"  # worker-periods at areas that no mail can have reached yet


DELAYED, WORKERS, COST, CHANGES, DEPARTURE, RISK, MEAN_DELAY, EARLY = Objective
OF_PROTECTION = (RISK, MEAN_DELAY, EARLY)  # these guide the search, and are not among a plan's stages
Caps = Mapping[Objective, float]  # the most that a plan may have of each


class Approach(StrEnum):
    MMWT = "mmwt"
    MC = "mc"
    LEX1 = "lex1"
    LEX2 = "lex2"
    UKMC = "ukmc"
    OWN = "own"
    BALANCED = "balanced"
    TRADEOFF = "tradeoff"
    REPLAN = "replan"
    EDITED = "edited"
    EARLIER = "earlier"
    MOVING, STAYING, CALLING = "moving", "staying", "calling"  # re-plans that add nobody, overtime, or anyone
    CALMER = "calmer"
    PROTECTED = "protected"  # Balanced at a service level, beside plans for the forecast


ALWAYS_SCORED = (Approach.UKMC, Approach.OWN)  # beside the plans that were asked for
REPLANS = (Approach.REPLAN, Approach.MOVING, Approach.STAYING, Approach.CALLING)

# What each approach minimises once delay is least.
OBJECTIVE_ORDER = {
    Approach.MMWT: (COST,),
    Approach.MC: (CHANGES,),
    Approach.LEX1: (COST, CHANGES),
    Approach.LEX2: (CHANGES, COST),
}


class Status(StrEnum):
    OPTIMAL = "optimal"
    TIME_LIMIT = "time_limit"
    STOPPED = "stopped"
    GIVEN = "given"


def on_risk(caps: Caps) -> Caps:
    """Those that come from a service level."""
    return {objective: most for objective, most in caps.items() if objective in OF_PROTECTION}


def apart_from_risk(caps: Caps) -> Caps:
    return {objective: most for objective, most in caps.items() if objective not in OF_PROTECTION}


def delay_slack(least_delayed: float) -> float:
    """How far later stages may let delayed mail rise above its least."""
    return max(0.5, 1e-4 * least_delayed)


def whole_items(count: float) -> int:
    """Half an item, which is the slack on delay, counts as none."""
    return math.ceil(count - 0.51)


def is_refuted(objective: Objective, bound: float, value: float) -> bool:
    """Whether a valid plan's value is under a bound by more than rounding. That is a fault, and is logged."""
    if bound <= value + 0.02 + 1e-6 * abs(bound):
        return False
    message = "A bound of %s on %s is above a valid plan's %s, and is dropped. Please report this fault."
    logging.getLogger("sortplan").error(message, bound, objective, value)
    return True


def checked_bound(objective: Objective, bound: float, value: float) -> float:
    """The bound to show beside a valid plan's value: none if the plan refutes it."""
    return 0 if is_refuted(objective, bound, value) else min(bound, value)


@dataclass(frozen=True, slots=True)
class Stage:
    """One objective's value in a plan, and a proven lower bound on it."""

    objective: Objective
    value: float
    bound: float
    seconds: float

    @property
    def proven(self) -> bool:
        slack = delay_slack(self.bound) + 0.02 if self.objective is Objective.DELAYED else 0
        return self.value <= self.bound + slack

    @property
    def gap(self) -> float:
        """The share of the value that might yet be saved."""
        return 0.0 if self.proven else (self.value - self.bound) / self.value


class Miss(StrEnum):
    """The ways in which mail counts as delayed, and the one in which it is merely left."""

    NOT_CLEARED = "not_cleared"
    SHORT_OF_TARGET = "short_of_target"
    OVERDUE = "overdue"
    UNCOMPLETED = "uncompleted"


@dataclass(frozen=True, slots=True)
class LateMail:
    """`period` is the deadline that was missed. A shortfall has no stream."""

    miss: Miss
    area: str
    stream: str | None
    period: int
    items: float


@dataclass(frozen=True, slots=True, eq=False)
class MailFlows:
    """Items by [area, period] in one flow that reaches a plan's figures."""

    arriving: Floats
    processed: Floats
    waiting: Floats
    by_stream: dict[tuple[str, str], Floats]  # processed in each period, by stream and area
    late: tuple[LateMail, ...]


@dataclass(frozen=True, slots=True)
class BadDay:
    """The middle one of the worst days in so many, and the `share` of its delay that is at its worst area."""

    one_in: int
    items: int
    area: str
    share: float


@dataclass(frozen=True, slots=True)
class Odds:
    held: float
    against: str  # in words
    bad_day: BadDay | None


@dataclass(frozen=True, slots=True)
class Verdict:
    """On a plan that was to hold on a `percent` of days. The rest is filled in once it has been checked."""

    percent: float
    error_percent: float | None = None
    late_minutes: float | None = None
    held: float | None = None
    met: bool | None = None
    ceiling: float | None = None
    days: int | None = None
    past_days: int | None = None
    unprotected_workers: int | None = None
    extra_workers: int | None = None
    extra_cost: float | None = None
    in_the_way: str | None = None


@dataclass(frozen=True, eq=False)
class Plan:
    """A staffing and its figures. `units` maps each area to a whole number for each period."""

    approach: Approach
    status: Status
    delayed: float
    uncompleted: float
    workers: int
    changes: int
    workers_by_shift: Mapping[str, int]
    units: Mapping[str, tuple[int, ...]] = field(repr=False)
    stages: tuple[Stage, ...] = ()
    broken_rules: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    caps: Mapping[str, float] | None = None  # by the name of the figure
    caps_met: bool | None = None
    knee: bool | None = None  # in a trade-off
    protection: Verdict | None = None
    is_the_level: bool | None = None  # among plans at several service levels, the one that was asked for
    is_the_choice: bool | None = None  # among a re-plan's choices, the one that is recommended
    odds: Odds | None = None
    forced: float = 0.0  # the delay that no plan could save. Its odds count only what is beyond that.
    edits: tuple[tuple[str, int, int, int], ...] = ()  # area, from, to, units
    searched: bool = True  # false if its search never began
    # Internal. While a run is under way the mail figures are estimates, and `mail` may be None.
    estimated: bool = False
    mail: MailFlows | None = field(default=None, repr=False)
    past: Past | None = field(default=None, repr=False)  # of a re-plan, and of what follows from one
    booked: Booked | None = field(default=None, repr=False)
    made_for: str | None = None  # the fingerprint of its day, where that may not be the run's
    share_searched: float = 1.0  # the work that its search did, against what a sound plan needs

    @property
    def draft(self) -> bool:
        """Whether it keeps the rules, but may be far from a good plan."""
        return self.share_searched < 1

    @property
    def people_by_team(self) -> Mapping[str, int] | None:
        return self.booked.people_by_team if self.booked else None

    @property
    def headcount(self) -> int:
        """Each person once. `workers` counts duties."""
        return self.workers - (self.booked.second_duties if self.booked else 0)

    @property
    def cost(self) -> float | None:
        return self.booked.cost if self.booked else None

    @property
    def seconds(self) -> float:
        return sum(stage.seconds for stage in self.stages)

    @cached_property
    def table(self) -> Ints:
        """Internal. Units as [area, period]."""
        return np.array(list(self.units.values()), dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Result:
    """The plans for one day. `day` is internal."""

    day: Day = field(repr=False)
    plans: tuple[Plan, ...]
    warnings: tuple[Problem, ...] = ()
    time_limit: float = 0.0
    seed: int = 0

    @property
    def date(self) -> dt.date | None:
        return self.day.date

    @property
    def period_minutes(self) -> int:
        return self.day.grid.period_minutes

    def plan(self, approach: Approach | str) -> Plan:
        """The plan of one approach. Raises KeyError if it was not planned."""
        for plan in self.plans:
            if plan.approach == approach:
                return plan
        raise KeyError(approach)
