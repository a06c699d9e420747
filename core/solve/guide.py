"""A relaxed plan, which tells the search in what order to serve mail and how many people to hope for."""

from dataclasses import dataclass

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.labour import Booking
from ..domain.plan import delay_slack
from ..model.flow import Flow
from .settings import SOLVER

Start = tuple[Ints, Booking | None]


@dataclass(frozen=True, eq=False)
class Guide:
    flow: Flow
    need: Floats  # people in each team
    start: Start | None = None  # rounded so as to keep up with the mail, if with too many workers
    is_relaxed: bool = True  # or else `need` is only a guess

    @classmethod
    def from_flow(cls, flow: Flow) -> "Guide":
        """Where there was no time for a relaxation: the flow's work, spread over each team's duty."""
        day = flow.network.day
        busy = (day.crew / day.items_per_unit_period) @ (flow.network.by_area @ flow.processed)
        labour = day.labour
        shared = labour.on_duty @ (busy / np.maximum(1, labour.on_duty.sum(axis=0)))
        need = np.maximum(labour.least, shared / np.maximum(1, labour.on_duty.sum(axis=1)))
        return cls(flow, need, is_relaxed=False)

    def delay_hoped(self, bound: float) -> float:
        """Its own, or the bound if it is rough and comes near that."""
        is_rough, delayed = self.flow.network.day.labour.is_rostered, self.flow.delayed
        return (
            bound
            if is_rough and delayed <= bound * (1 + 10 * SOLVER.only_guide_gap) + delay_slack(0)
            else delayed
        )

    @property
    def has_people_to_spare(self) -> bool:
        """People are limited, but that is not what holds this plan back."""
        labour = self.flow.network.day.labour
        if labour.is_rostered:  # with whole crews and breaks, the relaxation cannot tell
            return True
        is_limited = labour.is_limited
        return is_limited and (self.flow.delayed < delay_slack(0) or self._spare.min() > SOLVER.none_spare)

    @property
    def is_near_the_limit(self) -> bool:
        return bool(self._spare.max() < SOLVER.few_spare)

    @property
    def _spare(self) -> Floats:
        """As a share of each team."""
        return 1 - self.need / np.maximum(1, self.flow.network.day.labour.most)
