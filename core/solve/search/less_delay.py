"""The search for the least delay."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...domain.arrays import Floats, Ints
from ...model.flow import Flow
from ..pool import ROUNDING_ITEMS, Candidate, Caps, Pool, Turn
from .climb import Budget, Style, climb
from .search import DELAYED, Search, Task
from .styles import RESCUE, SQUEEZE


class LessDelay(Search):
    """For days on which Staff available or the tethers keep the delay above its bound.

    One kind of walk keeps within the staff and trades late mail. Where the relaxation has
    staff to spare, another starts at its delay with too many workers, and squeezes them out.
    """

    objective = DELAYED

    def __init__(self, pool: Pool, caps: Caps, guide: Flow, need: Floats, seed: int) -> None:
        super().__init__(pool, caps, guide, need, seed)
        self._late_prices: dict[Turn, float] = {}
        self.overstaffed: dict[int, Ints] = {}  # where each lane's squeezing has got to

    def round(self, turns: Sequence[Turn], budget: Budget) -> list[Task]:
        best = self.pool.best([DELAYED])
        return [
            partial(self._squeeze, budget, turn)
            if self.overstaffed and sum(turn) % 3
            else partial(self._climb, best, None, self._style(best, turn), budget, turn, best.delayed)
            for turn in turns
        ]

    def _style(self, best: Candidate, turn: Turn) -> Style:
        """What a late item is worth in workers is not known, so prices near the last winner's are tried."""
        price = self._late_prices.get(best.turn, RESCUE.late) * 2.5 ** (sum(turn) % 3 - 1)
        self._late_prices[turn] = price
        return replace(RESCUE, late=price, over=max(RESCUE.over, price / 2))

    def _squeeze(self, budget: Budget, turn: Turn) -> None:
        start = Candidate(self.overstaffed[turn[1]], {}, turn, self.guide)
        walk, guide = self._walk(start, turn, self.guide.delayed + ROUNDING_ITEMS)
        on_time = walk.staffing.units.copy()
        climb(walk, SQUEEZE, budget, partial(self._offer, walk, guide, turn))
        is_on_time = walk.tally.delayed <= walk.weights.most_delayed
        self.overstaffed[turn[1]] = walk.staffing.units if is_on_time else on_time
