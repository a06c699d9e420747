"""What the walks of one run share, when they work to a service level."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Ints
from ..domain.plan import CHANGES, COST, DELAYED, EARLY, RISK, Caps
from ..model.cutovers import choose_cut_overs, cut_overs_of, limits_with
from ..model.flow import Flow
from ..model.network import Network
from ..model.sampled_days import LATE_ITEMS, SampledDays
from ..model.simulation import prompt_flow
from ..system.deadline import Deadline
from .design_days import DesignDays
from .first_plans import with_room_for
from .odds import Odds, quick_odds, rules_that_help
from .pool import Candidate, Pool
from .search.caution import Caution, Design
from .search.state import QueueRule
from .search.walk import Aim, Found, SearchSpace, Walk
from .settings import PROTECTING

_STANDARD_ERRORS = 1.1  # the search aims this far above the level, so that fresh days seldom fall below it
_AIMING_HIGHER = 0.3  # of the days that fail: what a walk on risk tries to win
_TO_BE_SURE = 0.4  # the caution of a day that is a little harder than the level needs
_TRIES_TO_REACH = 2  # rounds that go straight for the level, before any aim for less
_MARGINS = (0.0, _TO_BE_SURE, 1.0, 2.0, 4.0)  # the cautions of first plans
_MOST_RULES = 6
_FAR_DEARER = 1.15
_CUT_OVER_SECONDS = 1.0


class Level(NamedTuple):
    """The service levels of a run, and the days that the search may see."""

    percents: list[float]
    days: SampledDays

    def most_risk(self, percent: float) -> float:
        """On the search's days, in percent."""
        if past := self.days.uncertainty.past:
            return max(0, 100 - percent / past.most_promised) + 1e-4
        return max(0, 100 - percent - _STANDARD_ERRORS * self.days.standard_error(percent))

    def is_eased(self, caps: Caps) -> bool:
        """Whether their cap on risk stands in for a level that is out of reach."""
        return RISK in caps and caps[RISK] not in map(self.most_risk, self.percents)


class Protecting:
    """It measures plans on the sampled days, and remembers the caution that each level has needed."""

    def __init__(self, level: Level, network: Network, pool: Pool) -> None:
        days, percent, self._lowest = level.days, max(level.percents), min(level.percents)
        self.level, self._percent, self._network, self._pool = level, round(percent), network, pool
        self._days_beyond = lru_cache(maxsize=2)(lambda forced: replace(days, forced=forced))
        self._design_days = lru_cache(maxsize=8)(lambda percent: DesignDays(days, network, percent))
        self._cautions: dict[tuple[bool, int], Caution] = {}
        self._learnt: list[QueueRule] = []
        self.rounds_on_risk = 0

    @property
    def days(self) -> SampledDays:
        """With the delay that is forced, as far as is known by now."""
        forced = self.level.days.now.delayed_already + self._pool.forced
        return self._days_beyond(round(forced, 2))

    def limits(self, caps: Caps) -> Ints:
        """On units. Under a cap on early work, there are none until mail can have come."""
        day = self._network.day
        return np.where(self._pool.is_early & (EARLY in caps), day.min_units, day.max_units)

    def space_for(self, aim: Aim) -> SearchSpace:
        limits = self.limits(aim.risk_caps)
        return SearchSpace.of(self._network.on(replace(self._network.day, max_units=limits)))

    def odds_of(self, flow: Flow, units: Ints, own: QueueRule | None = None) -> Odds:
        return quick_odds(self.days, flow, units, 100 - self._lowest, self._learnt, own)

    def learn_from(self, flow: Flow, units: Ints) -> None:
        """On some days mail must be held back in a way that the forecast's own flow does not show."""
        self._learnt = [*self._learnt, *rules_that_help(self.days, flow, units)][-_MOST_RULES:]

    @property
    def heavy_day(self) -> Network:
        return self._design_days(self._percent).at(_TO_BE_SURE)

    def heavier_days(self) -> Iterator[Network]:
        """From about what the level needs, to far more."""
        return map(self._design_days(self._percent).at, _MARGINS)

    @property
    def is_reached(self) -> bool:
        """By any plan so far."""
        return self._pool.least(RISK) < 100 - self._percent

    @cached_property
    def full_staffing(self) -> Ints:
        """Every unit, with the cut-overs that suit a heavy day, whether or not there are people for it."""
        day = self._network.day
        known = cut_overs_of(day, self._pool.best([DELAYED]).units)
        return limits_with(day, choose_cut_overs(self.heavy_day, Deadline.after(_CUT_OVER_SECONDS), known))

    def leanest_if_far_cheaper(self, aim: Aim, best: Candidate) -> Candidate | None:
        """The leanest plan for the forecast shows a walk on cost what people it will need."""
        if not aim.is_for_least_cost or self.level.is_eased(aim.risk_caps):
            return None
        lean = self._pool.best([COST])
        likely = lean.figures[COST] * self.more_work(aim, best)
        return lean if best.figures[COST] > _FAR_DEARER * likely else None

    def with_room(self, lean: Candidate, flow: Flow, aim: Aim) -> Ints:
        """With units for the design day's mail."""
        return with_room_for(Flow(self._design_days(_level(aim, lean)).at(0), flow.done), lean.units)

    def with_sound_cut_overs(self, units: Ints, aim: Aim, best: Candidate) -> Ints:
        """A walk seldom moves a cut-over far. So any that fail on the design day are moved first."""
        day, full = self._network.day, self.full_staffing
        if not day.tethers or self.level.is_eased(aim.risk_caps) or CHANGES in aim.caps:
            return units
        design_day = self.heavy_day if aim.objective is RISK else self._design_days(_level(aim, best)).at(0.1)
        own, sound = cut_overs_of(day, units), cut_overs_of(day, full)
        chosen, least = list(sound), prompt_flow(design_day, full).delayed + LATE_ITEMS
        for i in range(len(own)):
            for cut_over in range(own[i], sound[i], 1 if sound[i] > own[i] else -1):
                trial = [*chosen[:i], cut_over, *chosen[i + 1 :]]
                if prompt_flow(design_day, limits_with(day, trial)).delayed <= least:
                    chosen = trial
                    break
        limits, units = limits_with(day, chosen), units.copy()
        for areas, was, now in zip(day.tethers, own, chosen, strict=True):
            if was != now:
                units[list(areas)] = limits[list(areas)]
        return np.maximum(day.min_units, np.minimum(units, limits))

    def more_work(self, aim: Aim, best: Candidate) -> float:
        """The work on the design day, against the forecast's."""
        days = self._design_days(_level(aim, best)).at(0), self._network
        design, forecast = (one.through @ (one.day.crew / one.day.items_per_unit_period) for one in days)
        return float(design / forecast) if forecast else 1.0

    def steering(self, walk: Walk, aim: Aim, best: Candidate) -> Caution:
        """Give a walk its design days. If the level is out of reach, it need only match the `best`."""
        percent, is_out_of_reach = _level(aim, best), self.level.is_eased(aim.risk_caps)
        before = self._cautions.get((aim.objective is RISK, percent))
        level, further = before.level if before else 0, [0.0, PROTECTING.heavier]
        if aim.objective is RISK and self.rounds_on_risk < _TRIES_TO_REACH and CHANGES not in aim.caps:
            percent, level, further = max(percent, self._percent), _TO_BE_SURE, further[:1]
        elif aim.objective is not RISK:
            further = further[:1]
        forgiven = best.units if is_out_of_reach and aim.objective is not RISK else self.full_staffing
        allowed = max(0.0, float(self.days.allowed.mean()) - self._pool.least_delayed)
        design = Design(
            self._design_days(percent).at, further, forgiven, allowed, self.days.uncertainty.past is None
        )

        def measure(found: Found) -> Odds:
            space = SearchSpace(walk.cover, walk.limits)
            flow = Walk(self._network, space, found.rule, found.units).flow
            return self.odds_of(flow, found.units, found.rule)

        caution = self._cautions[aim.objective is RISK, percent] = Caution(walk, aim, design, level, measure)
        return caution


def _level(aim: Aim, best: Candidate) -> int:
    """The percentage of days that a walk's design days are shaped for."""
    if aim.objective is RISK:
        return round(100 - (1 - _AIMING_HIGHER) * best.figures[RISK])
    return round(100 - aim.risk_caps[RISK])
