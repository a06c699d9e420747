"""The search for the least delay."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...domain.plan import DELAYED
from ...model.flow import ROUNDING_ITEMS
from ..guide import Guide, Start
from ..pool import Candidate, Origin, Pool
from ..rounding import Room, whole_units
from .cooling import Budget, cool, is_small
from .presets import FIT_IN, FIT_IN_NEARBY, RATION, RESCUE, SQUEEZE, Preset
from .queue_rules import queue_rules
from .search import Search, Task
from .settings import TARGETS
from .walk import Walk


class LessDelay(Search):
    """For days on which a lack of people, or the tethers, keep the delay above its bound.

    One kind of walk keeps within the people and trades late mail. Where the relaxation has
    people to spare, another starts at its delay with too many workers, and squeezes them out.
    """

    objective = DELAYED

    def __init__(self, pool: Pool, guide: Guide, seed: int, overstaffed: Start | None = None) -> None:
        super().__init__(pool, {}, guide, seed)
        self._late_prices: dict[Origin, float] = {}
        self._overstaffed, self._hoped = overstaffed, guide.delay_hoped(pool.bound(DELAYED))
        labour, self._rounds = self.day.labour, 0
        self._may_be_short = labour.is_limited and not labour.is_rostered and not is_small(self.day)
        self._relaxed_start, self.saves_staff = guide.start, self._may_be_short
        is_capped = pool.allowed_delay(0) > 0  # then the first plan within the cap is enough
        self.cools_slowly = self._may_be_short and not overstaffed and not is_capped
        self._squeezed: dict[int, Start] = {}  # where each thread's squeezing has got to

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best = self.pool.best([DELAYED])
        self._rounds += 1
        if self._may_be_short and not (self._overstaffed and self._rounds % 2):
            return [
                partial(self._ration, self._on_time_start(origin) or best, budget, origin)
                for origin in origins
            ]
        return [
            partial(self._squeeze, self._squeezed.get(origin.thread, self._overstaffed), budget, origin)
            if self._overstaffed is not None and origin.rotation(3)
            else self._task(best, None, self._preset(best, origin), budget, origin)
            for origin in origins
        ]

    @property
    def _squeezing(self) -> Preset:
        if not self.day.labour.is_rostered:
            return SQUEEZE
        return FIT_IN if self.day.reference is None else FIT_IN_NEARBY

    def _preset(self, best: Candidate, origin: Origin) -> Preset:
        """What a late item is worth in workers is not known, so prices near the last winner's are tried."""
        factor = TARGETS.late_price_step ** (origin.rotation(3) - 1)
        self._late_prices[origin] = price = self._late_prices.get(best.origin, RESCUE.late) * factor
        return replace(RESCUE, late=price, over=max(RESCUE.over, price / 2))

    def _on_time_start(self, origin: Origin) -> Candidate | None:
        """Taking workers away does better than mending a plan that is far behind."""
        start = self._squeezed.get(origin.thread, self._relaxed_start if self._rounds <= 2 else None)
        return Candidate(start[0], {}, origin, self.guide) if start else None

    def _ration(self, start: Candidate, budget: Budget, origin: Origin) -> None:
        """Every worker is needed, so the walk strays over their number and lands on it."""
        walk, offer = self._walk(start, origin, 0.0)
        if start.guide is self.guide:  # the freest rule starves later shifts, and the strictest cannot adapt
            _, walk.mail, _ = queue_rules(self.guide)
            walk.go_to(start.units)
        walk.spends_delay, walk.weights.most_delayed = True, np.inf
        cool(walk, RATION, budget, offer)
        self.work_done.append(int(walk.tally.work))
        self._cut_to_its_people(walk, offer)

    def _squeeze(self, overstaffed: Start, budget: Budget, origin: Origin) -> None:
        units, booking = overstaffed
        start = Candidate(units, {}, origin, self.guide, booking)
        walk, offer = self._walk(start, origin, self._hoped + ROUNDING_ITEMS)
        was_on_time = walk.is_on_time
        cool(walk, self._squeezing, budget, offer)
        if walk.is_on_time or not was_on_time:
            self._squeezed[origin.thread] = walk.staffing.units.copy(), walk.booking
        if walk.booking:  # it may be the best that the other kind can start from
            self._cut_to_its_people(walk, offer)

    def _cut_to_its_people(self, walk: Walk, offer: Task) -> None:
        booking = walk.booking or self.day.labour.book(self.day.labour.most)
        walk.weights.most_delayed = np.inf
        room = Room(self.day, walk.cover, booking)
        walk.go_to(whole_units(self.day, walk.staffing.units.astype(float), room))
        offer()
