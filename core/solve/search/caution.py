"""Steer a walk's design days, so that its plans hold as often as they are asked to."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ...domain.arrays import Ints
from ...domain.plan import RISK
from ...model.network import Network
from ..settings import PROTECTING
from .walk import Aim, Found, Walk

Measure = Callable[[Found], tuple[float, float, int]]  # a plan's risk and mean delay, and the days replayed

_LOWEST, _HIGHEST = -4.0, 4.0
_MOST_RISE, _MOST_FALL = 0.5, 0.3  # in one step


class Design(NamedTuple):
    """A walk's design days."""

    day: Callable[[float], Network]  # at a level of caution
    further: Sequence[float]  # each day's, beyond the walk's own. A second day speaks for the mean delay.
    forgiven: Ints  # a staffing: what it delays on them does not count
    allowed_items: float  # that a day may delay, and still hold
    is_smooth: bool  # the sampled days are many, so the risk moves in small steps


class Caution:
    """With a cap on risk, it follows the measured risk of the walk's plans, to just within the cap.

    To minimise risk, it makes the design day harder each time that the walk has found a plan for it.
    """

    def __init__(self, walk: Walk, aim: Aim, design: Design, level: float, measure: Measure) -> None:
        self._walk, self._aim, self._design, self._measure = walk, aim, design, measure
        self._latest: tuple[float, float] | None = None
        self._due = 0
        self.level = level
        self._set_design_days()

    @property
    def is_due(self) -> bool:
        """Measuring takes many replays, so the walk must have done some work since the last time."""
        return bool(self._walk.tally.work >= self._due)

    @property
    def has_news(self) -> bool:
        return self._latest is not None

    @property
    def is_late(self) -> bool:
        """Whether the design day delays more than a day that holds."""
        return self._walk.late_on_design_day > self._design.allowed_items

    def measure(self, found: Found) -> tuple[float, float]:
        risk, mean_delay, days = self._measure(found)
        self._due = (
            self._walk.tally.work + PROTECTING.work_per_replay * days * self._walk.network.arrivals.size
        )
        self._latest = risk, mean_delay
        return self._latest

    def adjust(self, progress: float) -> None:
        walk = self._walk
        if self._aim.objective is RISK:
            step = -PROTECTING.probing if self.is_late else 2 * PROTECTING.probing if self.has_news else 0
        elif self._latest or walk.is_on_time:
            step = self._lacking((self._latest or self.measure(walk.as_it_stands))[0])
            if step < 0:  # a hot walk has spare units all over, so it holds more often than it will
                step *= progress / 2
        else:
            return
        self.level = float(np.clip(self.level + np.clip(step, -_MOST_FALL, _MOST_RISE), _LOWEST, _HIGHEST))
        self._latest = None
        self._set_design_days()

    def _lacking(self, risk: float) -> float:
        """About how many more standard deviations of margin the plan needs. Below 0 if it has too many."""
        caps = self._aim.risk_caps
        lacking = _deviations(caps[RISK]) - _deviations(risk)
        if self._design.is_smooth:
            return lacking + PROTECTING.within
        return lacking + (PROTECTING.probing if risk > caps[RISK] else -PROTECTING.probing / 2)

    def _set_design_days(self) -> None:
        design = self._design
        days = [design.day(self.level + more) for more in design.further]
        tolerance = None if self._aim.objective is RISK else design.allowed_items / 10
        self._walk.set_design_days(days, design.forgiven, tolerance)


def _deviations(risk: float) -> float:
    return float(ndtri(np.clip(1 - risk / 100, 0.0005, 0.999)))
