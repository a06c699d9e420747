"""How much harder than the forecast a protected plan's day should be.

One number, the *caution*, sets the margins. It is adjusted by how often the last plan held.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..domain import scenario
from ..domain.actuals import PastErrors
from ..domain.arrays import Floats
from ..domain.centre import Workbook
from ..domain.clock import MINUTES_A_DAY, minutes_to_start
from ..domain.day import Day
from .request import Protection

_BUILD_DAYS, _CHECK_DAYS = 250, 500
_MARGIN_PER_DEVIATION = 1.55  # several areas must all hold, so more than the quantile is needed
_TARGET_MARGIN = 1.75  # r targets rise by this many times the margin on mail
_LATE_MARGIN = 1.5
_BEYOND_THE_PAST = 0.5  # the further margin for each unit of caution over 1
_MOST_STEP_BACK = 0.1
_NORMAL = NormalDist()


class Margins(NamedTuple):
    volume: Mapping[str, float]  # a factor for each stream
    targets: float  # a factor. More mail alone is not enough, because r targets fail on light days.
    late_minutes: int = 0


@dataclass(frozen=True)
class BellCurve:
    """Against a stated error. The caution is in standard deviations."""

    wanted: Protection
    day: Day
    build_days = _BUILD_DAYS
    check_days = _CHECK_DAYS

    @property
    def needed(self) -> float:
        """The share of the days that it is built from on which a plan must hold."""
        return self.wanted.percent / 100

    @property
    def _aim(self) -> float:
        """A little above, for the luck of the sample."""
        return _NORMAL.inv_cdf(min(0.998, self.needed + 0.15 * (1 - self.needed)))

    def first(self) -> float:
        return max(0.3, _MARGIN_PER_DEVIATION * self._aim)

    def next(self, caution: float, held: float, must_hold: bool) -> float:
        reached = _NORMAL.inv_cdf(min(0.995, max(0.02, held)))
        return max(caution / 2, caution + 0.8 * (self._aim - reached))

    def margins(self, caution: float) -> Margins:
        margin = caution * self.wanted.against.error_percent / 100
        late = round(_LATE_MARGIN * caution * self.wanted.against.late_minutes)
        return Margins(dict.fromkeys(self.day.streams, 1 + margin), 1 + _TARGET_MARGIN * margin, late)

    def promised(self, held: float) -> float:
        return held

    def evidence(self, held: float) -> str:
        return f"It held on {100 * held:.3g}% of {_CHECK_DAYS} sampled days that it was not built from."


@dataclass(frozen=True)
class OwnPast:
    """Against the errors of past days. The caution is a quantile of each stream's errors.

    A plan that covers k of n days can be expected to cover k in n + 1 new ones.
    """

    wanted: Protection
    day: Day
    past: PastErrors

    @property
    def build_days(self) -> int:
        return self.past.days

    @property
    def check_days(self) -> int:
        """There are no others to check it on."""
        return self.past.days

    @property
    def needed(self) -> float:
        days = self.past.days
        return min(days, math.ceil((days + 1) * self.wanted.percent / 100 - 1e-9)) / days

    def first(self) -> float:
        """Streams share areas, so fewer margins are needed than if each had to hold alone."""
        return (self.needed + self._covering_every_stream()) / 2

    def next(self, caution: float, held: float, must_hold: bool) -> float:
        """`must_hold` if this is the last attempt, and no other has held."""
        half_a_day = 0.5 / self.past.days
        if held >= self.needed:
            return max(0, caution - min(_MOST_STEP_BACK, held - self.needed + half_a_day))
        higher = caution + self.needed - held + half_a_day
        return max(higher, self._covering_every_stream()) if must_hold else higher

    def margins(self, caution: float) -> Margins:
        ratios, quantile = np.array(self.past.ratios), min(1, caution)
        beyond = 1 + _BEYOND_THE_PAST * (caution - quantile)
        heavy = np.maximum(1, np.quantile(ratios, quantile, axis=0)) * beyond
        light = np.minimum(1, np.quantile(ratios, 1 - quantile, axis=0)) / beyond
        swing = float((heavy - light) @ self._shares) / 2
        return Margins(dict(zip(self.past.streams, heavy.tolist(), strict=True)), 1 + _TARGET_MARGIN * swing)

    def promised(self, held: float) -> float:
        return held * self.past.most_promised

    def evidence(self, held: float) -> str:
        days = self.past.days
        said = (
            f"It would have held on {round(held * days)} of those {days}, "
            f"which supports {math.floor(100 * self.promised(held) + 1e-9)}% on days like them."
        )
        return f"{said} {self.past.shortage_for(self.wanted.percent)}".strip()

    @property
    def _shares(self) -> Floats:
        """Each stream's part of the day's mail."""
        items = np.zeros(len(self.day.streams))
        for (stream, _), arriving in self.day.arrivals.items():
            items[stream] += arriving.sum()
        return items / max(1e-9, float(items.sum()))

    def _covering_every_stream(self) -> float:
        """The least quantile at which enough days are within the margins of all their streams."""
        ratios, days = np.array(self.past.ratios)[:, self._shares > 0], self.past.days
        lighter_days = (np.sort(ratios, axis=0) < ratios[:, None]).sum(axis=1)  # [day, stream]
        ranks = np.where(ratios > 1, lighter_days, 0).max(axis=1, initial=0)
        return float(np.sort(ranks)[round(self.needed * days) - 1] / max(1, days - 1))


Cautions = BellCurve | OwnPast


def cautions_for(wanted: Protection, day: Day) -> Cautions:
    return OwnPast(wanted, day, wanted.against.past) if wanted.against.past else BellCurve(wanted, day)


def harder(workbook: Workbook, day: Day, margins: Margins) -> Workbook:
    grid, last = day.grid, (day.periods - 1) * day.grid.period_minutes
    heavier = scenario.with_streams_scaled(workbook, margins.volume)
    heavier = scenario.with_targets_scaled(heavier, dict.fromkeys(day.areas, margins.targets))

    def later(time: int) -> int:
        minute = minutes_to_start(grid.start, time)
        return (time + max(0, min(margins.late_minutes, last - minute))) % MINUTES_A_DAY

    return replace(heavier, deliveries=tuple(replace(d, time=later(d.time)) for d in heavier.deliveries))
