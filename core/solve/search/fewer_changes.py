"""The search for the fewest changes."""

from collections.abc import Sequence
from functools import partial

from ...domain.arrays import Floats
from ...domain.staffing import shift_peaks
from ...model.flow import Flow
from ..pool import Caps, Pool, Turn
from .climb import Budget
from .search import CHANGES, WORKERS, Search, Task
from .state import UNLIMITED
from .styles import SMOOTH, SMOOTH_BOLDLY, SMOOTH_SAFELY


class FewerChanges(Search):
    """Under a cap on workers, a bold walk strays over it and gains most if it gets back.

    That fails when the cap is very tight, so a safe walk runs beside it or in its place.
    """

    objective = CHANGES

    def __init__(self, pool: Pool, caps: Caps, guide: Flow, need: Floats, seed: int) -> None:
        super().__init__(pool, caps, guide, need, seed)
        self._bold_turns: set[Turn] = set()
        self._misses = self._rounds = 0  # rounds since a bold walk found the best plan; all rounds

    def round(self, turns: Sequence[Turn], budget: Budget) -> list[Task]:
        best, most_delayed = self.pool.best([CHANGES, WORKERS], self.caps), self.pool.most_delayed
        peaks, available = shift_peaks(self.day, best.units), self.floor.shifts[:, 2]
        if WORKERS not in self.caps and (peaks + self.day.crew.max() <= available).all():
            return [partial(self._climb, best, None, SMOOTH, budget, turn, most_delayed) for turn in turns]
        has_room = not self._rounds and best.figures[WORKERS] < self.caps.get(WORKERS, 0)
        self._misses = 0 if has_room or best.turn in self._bold_turns else self._misses + 1
        self._rounds += 1
        target = self.headcounts.share(int(self.caps.get(WORKERS, UNLIMITED)), peaks)
        others = [moved for _, _, moved in self.headcounts.transfers(target, 1 + sum(target) // 100)]
        tasks: list[Task] = []
        for turn in turns:
            # A lone lane goes safely first: on a rough plan a bold walk always gains a little, and so "wins".
            is_second = (turn[1] if len(turns) > 1 else self._rounds - 1) % 2 == 1
            is_bold = (self._misses < 6 or self._rounds % 3 == 0) if is_second else not self._misses
            if is_bold:
                self._bold_turns.add(turn)
            # While bold walks win there is room to spare, so one tries another split of the workers.
            aim = others[turn[0] % len(others)] if is_second and others and not self._misses else target
            style = SMOOTH_BOLDLY if is_bold else SMOOTH_SAFELY
            tasks.append(partial(self._climb, best, aim, style, budget, turn, most_delayed))
        return tasks
