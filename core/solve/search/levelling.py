"""Share the workers among the teams as a walk goes, by where one more would do most good."""

import numpy as np

from ...domain.arrays import Floats
from .headcounts import Headcounts
from .settings import LEVELLING
from .walk import Walk


class Leveller:
    """The prices on workers over target show the pressure on each team. The best split makes it level."""

    def __init__(self, walk: Walk, headcounts: Headcounts, need: Floats) -> None:
        self._walk, self._headcounts, self._calls = walk, headcounts, 0
        self._on_duty = walk.network.day.labour.on_duty
        self.need = need.astype(float)
        self.total = float(need.sum())

    def level(self, progress: float, settled: float = LEVELLING.settled) -> None:
        """Move workers between teams, by less as the walk cools. The total stays."""
        self._calls += 1
        if self._calls % LEVELLING.every:
            return
        spare, price = self._walk.staffing.spare[0], self._walk.staffing.over_price[0]
        pressure = self._on_duty @ (price * ((spare < 0) + LEVELLING.full_period * (spare == 0)))
        pull = (pressure - pressure.mean()) / (pressure.mean() + LEVELLING.little_pressure)
        self.need += LEVELLING.step * self.total * max(0, 1 - progress / settled) * pull
        self.need = np.clip(self.need, self._headcounts.least, self._headcounts.most)
        self.need *= self.total / max(1e-9, self.need.sum())
        self._walk.aim_at(self._headcounts.share(round(self.total), need=self.need))

    def squeeze(self, progress: float, fewest: float) -> None:
        """Level, and keep the total just out of reach: well so at first, and barely by the end."""
        if (self._calls + 1) % LEVELLING.every == 0:
            periods = np.maximum(1, self._on_duty.sum(axis=1))
            over = float((self._on_duty @ np.maximum(0, -self._walk.staffing.spare[0]) / periods).sum())
            most = LEVELLING.leeway * self.total
            allowed = most * max(0, 1 - progress / LEVELLING.landing)
            gap = np.clip(over - allowed, -most, most) if over else -max(1, allowed)
            self.total = max(0, min(self.total + LEVELLING.total_step * gap, fewest - 1))
        self.level(progress, settled=1)
