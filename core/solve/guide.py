"""A relaxed plan, which tells the search in what order to serve mail and how many people to hope for."""

from dataclasses import dataclass

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.plan import delay_slack
from ..model.flow import Flow
from .settings import SOLVER


@dataclass(frozen=True, eq=False)
class Guide:
    flow: Flow
    need: Floats  # people in each team
    limits: Ints | None = None  # that its cut-overs set

    @classmethod
    def from_flow(cls, flow: Flow) -> "Guide":
        """Where there was no time for a relaxation: the flow's work, spread over each team's duty."""
        day = flow.network.day
        busy = (day.crew / day.items_per_unit_period) @ (flow.network.by_area @ flow.processed)
        return cls(flow, np.array([max(t.least, busy[t.start : t.end].mean()) for t in day.labour.teams]))

    @property
    def has_people_to_spare(self) -> bool:
        """People are limited, but that is not what holds this plan back."""
        is_limited = self.flow.network.day.labour.is_limited
        return is_limited and (self.flow.delayed < delay_slack(0) or self._spare.min() > SOLVER.none_spare)

    @property
    def is_near_the_limit(self) -> bool:
        return bool(self._spare.max() < SOLVER.few_spare)

    @property
    def _spare(self) -> Floats:
        """As a share of each team."""
        return 1 - self.need / np.maximum(1, self.flow.network.day.labour.most)
