"""The search for the fewest changes."""

from collections.abc import Sequence
from dataclasses import replace

from ...domain.plan import CHANGES, COST, Caps
from ...domain.staffing import spare_people
from ..guide import Guide
from ..pool import Origin, Pool
from ..rounding import ample_booking
from .cooling import Budget
from .presets import SMOOTH, SMOOTH_BOLDLY, SMOOTH_SAFELY
from .search import Search, Task
from .settings import TARGETS


class FewerChanges(Search):
    """Under a cap on workers, a bold walk strays over it and gains most if it gets back.

    That fails when the cap is very tight, so a safe walk runs beside it or in its place.
    """

    objective = CHANGES

    def __init__(self, pool: Pool, caps: Caps, guide: Guide, seed: int) -> None:
        super().__init__(pool, caps, guide, seed)
        self.bold_origins: set[Origin] = set()
        self._misses = self._rounds = 0  # rounds since a bold walk found the best plan; all rounds

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best = self.pool.best([CHANGES, COST], self.caps)
        labour = self.day.labour
        is_pressed = labour.is_limited if labour.is_rostered else spare_people(self.day, best.units)
        if not (is_pressed or self.caps):
            if best.booking:
                best = replace(best, booking=ample_booking(self.day, best.booking))
            return [self._task(best, None, SMOOTH, budget, origin) for origin in origins]
        has_room = not self._rounds and best.figures[COST] < self.caps.get(COST, 0)
        self._misses = 0 if has_room or best.origin in self.bold_origins else self._misses + 1
        self._rounds += 1
        target, others = self._target(best), []
        if target:
            moved = 1 + int(sum(target) * TARGETS.transfer_share)
            others = [other for _, _, other in self.headcounts.transfers(target, moved)]
        gets_another_try = self._misses < TARGETS.most_bold_misses or self._rounds % TARGETS.bold_every == 0
        tasks = []
        for origin in origins:
            # A lone thread goes safely first: on a rough plan a bold walk always gains a little, and "wins".
            is_second = (origin.thread if len(origins) > 1 else self._rounds - 1) % 2 == 1
            is_bold = not self._misses or (is_second and gets_another_try)
            if is_bold:
                self.bold_origins.add(origin)
            # While bold walks win there is room to spare, so one tries another split of the workers.
            aim = others[origin.round % len(others)] if is_second and others and not self._misses else target
            tasks.append(self._task(best, aim, SMOOTH_BOLDLY if is_bold else SMOOTH_SAFELY, budget, origin))
        return tasks
