"""When to act: a time and a share of extra mail that mark most of the days on which a plan will not hold."""

from dataclasses import dataclass

import numpy as np

from ..domain.arrays import Flags, Floats
from ..domain.clock import clock_text
from ..domain.plan import Sign
from ..model.sampled_days import SampledDays, holds

_EXCESSES = np.array([0, 2, 4, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50])  # in percent
_LATEST = 0.7  # of the day's mail. Once more has come, it is too late to act.
_NEARLY_THE_BEST = 0.9  # an earlier time is taken if it does this well
_FEWEST_FAILURES = 5  # in each half of the days
_LEAST_CAUGHT, _LEAST_RIGHT = 0.5, 1 / 3


@dataclass(frozen=True, slots=True)
class Trigger:
    """It is chosen on one half of the days. The two shares are from the other half."""

    time: int  # on the clock
    percent: int  # more than forecast
    forecast_items: float  # by that time
    caught: float  # of the days that fail, those on which it goes off
    right: float  # of the days on which it goes off, those that fail

    @property
    def sign(self) -> Sign:
        items = round(self.forecast_items * (1 + self.percent / 100))
        return Sign(clock_text(self.time), self.percent, items, round(self.caught, 2), round(self.right, 2))


def trigger_for(days: SampledDays, delayed: Floats) -> Trigger | None:
    """None if too few days fail to tell, or if the mail so far does not show which will."""
    now, grid, fails = days.now, days.now.day.grid, ~holds(delayed, days.mail)
    choosing, checking = slice(0, None, 2), slice(1, None, 2)
    if min(fails[choosing].sum(), fails[checking].sum()) < _FEWEST_FAILURES or fails.mean() > 0.9:
        return None
    forecast = sum(now.day.arrivals.values(), np.zeros(grid.periods + 1)).cumsum()
    options = []
    for t in range(now.now + 1, grid.periods):
        is_on_the_hour = grid.time(t) % 60 < grid.period_minutes
        if is_on_the_hour and forecast[t] > 0 and forecast[t - 1] <= _LATEST * forecast[-1]:
            come = (forecast[now.now - 1] if now.now else 0) + (days.items * (days.period <= t)).sum(axis=1)
            goes_off = come > forecast[t] * (1 + _EXCESSES[:, np.newaxis] / 100)
            caught, right = _shares(goes_off[:, choosing], fails[choosing])
            scores = (
                5 * caught * right / np.maximum(1e-9, 4 * right + caught)
            )  # a miss is worse than a false alarm
            options.append((scores.max(), t, int(_EXCESSES[scores.argmax()]), goes_off[scores.argmax()]))
    best = max((score for score, *_ in options), default=0)
    for score, t, percent, alarms in options:
        if score >= _NEARLY_THE_BEST * best:
            caught, right = _shares(alarms[checking], fails[checking])
            is_useful = caught >= _LEAST_CAUGHT and right >= _LEAST_RIGHT
            return (
                Trigger(grid.time(t), percent, float(forecast[t]), float(caught), float(right))
                if is_useful
                else None
            )
    return None


def _shares(goes_off: Flags, fails: Flags) -> tuple[Floats, Floats]:
    both = (goes_off & fails).sum(axis=-1)
    return both / fails.sum(), both / np.maximum(1, goes_off.sum(axis=-1))
