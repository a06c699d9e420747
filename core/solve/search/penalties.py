"""Penalties that steer themselves.

A walk may delay mail, and may put more workers on the floor than there are people, at a penalty.
Each penalty rises while its rule is broken and falls while it is kept, so none has to suit a centre.
"""

import math

import numpy as np

from ...domain.arrays import Flags, Floats
from ...domain.plan import CHANGES, DELAYED, RISK
from ...domain.terms import DistanceTerm, PeopleTerm
from ..settings import PROTECTING, STEERING, Preset
from .replay import TRACE_ITEMS
from .walk import Aim, Walk

_WIDEST = 1e4  # no penalty strays further than this factor from where it began
_DEAREST_DESIGN = 40  # lateness on a design day that outlasts this factor is not worth mending
_TYPICAL_OVER = 1.5  # the median period's factor is held to this, so that only the level moves them all
_LEVEL_RANGE = 1000  # from the scarcest that people can be to the most plentiful
_LEAST_LEVEL_OF_DELAY = 0.5  # under a cap on changes, which cheap delay would let a walk seem to meet
_WARM_FROM = 2.6  # the level above which a walk needs more heat


class Penalties:
    """One `level` says how scarce people are. Each period's rows, and each area, have a factor on top.

    Where changes or departure count, each costs 1, and all else is charged in proportion to the level.
    With people enough the level sinks, and the walk all but ignores them.
    """

    def __init__(self, walk: Walk, aim: Aim, preset: Preset) -> None:
        self._walk, self._aim, self._preset, day = walk, aim, preset, walk.network.day
        self._term = walk.terms[aim.objective]
        self._counts_distance = isinstance(self._term, DistanceTerm) or CHANGES in aim.caps
        self._items = float(np.median(day.items_per_unit_period / day.crew))  # in a worker-period
        self.level = self._usual_level = STEERING.scarcest ** (1 - aim.boldness)
        self._spends_changes = isinstance(self._term, PeopleTerm) and CHANGES in aim.caps
        if self._spends_changes:
            self.level = 1 / STEERING.scarcest
        # With too few people, a worker over saves so much delay that the level alone never removes one.
        self._is_short, self._insistence = self._counts_distance and day.labour.is_limited, 1.0
        self._over_factors = np.ones(walk.staffing.spare.shape)
        self._late_factors = np.ones((len(walk.queues.areas) // len(day.areas), len(day.areas)))  # by day
        walk.weights.remainder_items = preset.remainder * self._items
        for objective, term in walk.terms.items():
            if isinstance(term, DistanceTerm):
                walk.set_price(objective, 1 if objective in (aim.objective, *aim.caps) else preset.distance)
        self._charge()

    @property
    def warmth(self) -> float:
        """Where people are scarce, it takes this many times the heat to move them."""
        return max(1, self.level / _WARM_FROM) if self._counts_distance else 1

    def adjust(self, advance: float, leeway: float) -> None:
        """`advance` is the share of the cooling that has passed since the last time."""
        walk, step = self._walk, math.exp(STEERING.speed * advance)
        if self._spends_changes:
            self.level *= (
                step if walk.is_within(CHANGES) else 1 / step
            )  # the budget keeps it within its leeway
        elif not isinstance(self._term, PeopleTerm):
            haste = max(1, 2 * math.log((1 + walk.over) / (1 + leeway)))  # the further beyond, the faster
            self.level *= step**haste if walk.over > leeway else 1 / step
        else:
            is_urgent = not leeway and walk.has_much_to_lose(self._aim.objective)
            self.level = (
                min(STEERING.scarcest, self.level * step**2)
                if is_urgent
                else max(self._usual_level, self.level / step**2)
            )
        if self._counts_distance:
            self.level = min(STEERING.scarcest, max(self.level, STEERING.scarcest / _LEVEL_RANGE))
        else:
            self.level = min(_WIDEST, max(self.level, walk.weights.temperature / 2))
        self._over_factors /= max(1, np.median(self._over_factors[:, 0]) / _TYPICAL_OVER)
        # A walk would rather stay over than be late on a design day, so the penalty must catch up in time.
        rise = max(STEERING.over_rise, PROTECTING.over_speed * advance if self._aim.is_protected else 0)
        _nudge(self._over_factors, walk.staffing.spare < 0, rise, STEERING.dearest_over)
        is_stuck = self.level == STEERING.scarcest and walk.over > leeway and self._is_short
        is_stuck = is_stuck and walk.is_on_time  # or else it would trade the last workers over for any delay
        self._insistence = min(_WIDEST, max(1, self._insistence * step ** (2 if is_stuck else -1)))
        self._adjust_for_delay(step)
        self._charge()
        self._focus()

    def _adjust_for_delay(self, step: float) -> None:
        walk, on_design_days, factors = self._walk, self._late_factors[:-1], self._late_factors[-1]
        areas, is_late = walk.queues.areas.reshape(self._late_factors.shape), not walk.is_within(DELAYED)
        to_blame = areas["late"] > areas["unavoidable"] + 10 * TRACE_ITEMS
        if self._aim.objective is not RISK:
            _nudge(
                on_design_days,
                to_blame[:-1] & (not walk.is_within(RISK)),
                STEERING.late_rise,
                _DEAREST_DESIGN,
            )
            if (on_design_days >= _DEAREST_DESIGN).any():
                walk.forgive((on_design_days >= _DEAREST_DESIGN).ravel())
        elif CHANGES in self._aim.caps:  # safety is worth as much as keeps the changes within their cap
            np.clip(
                on_design_days * step ** (1 if walk.is_within(CHANGES) else -2),
                1 / _WIDEST,
                1,
                out=on_design_days,
            )
        if not self._aim.trades_delay:
            _nudge(factors, to_blame[-1] & is_late, STEERING.late_rise, _WIDEST)
        elif self._aim.objective is not DELAYED:  # an item costs the same wherever it is late
            np.clip(factors * (step if is_late else 1 / step), 1 / _WIDEST, _WIDEST, out=factors)

    def _charge(self) -> None:
        walk, preset = self._walk, self._preset
        scale = self.level if self._counts_distance else 1
        level = max(self.level, _LEAST_LEVEL_OF_DELAY) if self._spends_changes else self.level
        late = preset.late * (level if preset.late_follows_level else 1)
        factors = self._late_factors.copy()
        if self._aim.objective is not RISK:  # the forecast comes first
            factors[-1] = factors.max(axis=0) if not self._aim.trades_delay else factors[-1]
        factors[1:-1] *= PROTECTING.heavier_share
        walk.staffing.over_price[:] = self.level * self._insistence * self._over_factors
        walk.queues.areas["late_price"] = late / self._items * factors.ravel()
        walk.weights.per_worker_period = scale * preset.working
        # The more that steps cost against workers, the less use are moves that make new ones.
        walk.weights.stepwise = 1 - (1 - preset.stepwise) * min(1, scale)

    def _focus(self) -> None:
        """Draw moves more often from the periods that have too many workers."""
        staffing = self._walk.staffing
        total = np.cumsum(self._over_factors.max(axis=1) * (1 + (staffing.spare < 0).any(axis=1)))
        slots = len(staffing.focus)
        staffing.focus[:] = np.searchsorted(total, (np.arange(slots) + 0.5) * total[-1] / slots)


def _nudge(factors: Floats, is_broken: Flags, rise: float, highest: float) -> None:
    np.clip(factors * np.where(is_broken, 1 + rise, 1 - rise * STEERING.easing), 1, highest, out=factors)
