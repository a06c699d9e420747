"""The search for the fewest changes."""

from collections.abc import Sequence
from dataclasses import replace

from ...domain.plan import CHANGES, COST, Caps
from ...domain.staffing import spare_people
from ..guide import Guide
from ..pool import Candidate, Origin, Pool
from ..rounding import ample_booking
from .cooling import Budget
from .presets import SMOOTH, SMOOTH_BOLDLY, SMOOTH_GENTLY, SMOOTH_SAFELY, Preset
from .search import Search, Task
from .settings import TARGETS


class FewerChanges(Search):
    """Under a cap on workers, a bold walk strays over it and gains most if it gets back.

    That can fail when the cap is very tight, so a safe walk comes first, and after any such failure.
    """

    objective = CHANGES

    def __init__(self, pool: Pool, caps: Caps, guide: Guide, seed: int) -> None:
        super().__init__(pool, caps, guide, seed)
        self.bold_origins: set[Origin] = set()
        self._fresh_start, self._is_guided = guide.start, guide.is_relaxed
        self._rounds = self._walks = 0

    def round(self, origins: Sequence[Origin], budget: Budget) -> list[Task]:
        best = self.pool.best([CHANGES, COST], self.caps)
        labour = self.day.labour
        is_pressed = labour.is_limited if labour.is_rostered else spare_people(self.day, best.units)
        if best.booking and not self.caps:  # or a short walk would be held to the people of a cheap plan
            best = replace(best, booking=ample_booking(self.day, best.booking))
        if not (is_pressed or self.caps):
            return [self._unpressed(best, budget, origin) for origin in origins]
        self._rounds, self.cools_slowly = self._rounds + 1, True
        needs_a_safe_one = self._rounds == 1 or (self._rounds > 2 and best.origin not in self.bold_origins)
        room = self.caps.get(COST, best.figures[COST]) / max(1e-9, self.pool.bound(COST))
        has_ample_room, tasks = room > TARGETS.ample_room and not labour.is_rostered, []
        for origin in origins:
            is_second = (origin.thread if len(origins) > 1 else self._rounds - 1) % 2 == 1
            start, preset = best, SMOOTH_BOLDLY
            if needs_a_safe_one and not is_second:
                preset = SMOOTH_SAFELY
            elif has_ample_room or (is_second and room > TARGETS.some_room):
                start, preset = self._gently(best, origin, afresh=is_second)
            if preset is not SMOOTH_SAFELY:
                self.bold_origins.add(origin)
            levels = is_second and COST in self.caps
            tasks.append(self._task(start, self._target(best), preset, budget, origin, levels))
        return tasks

    def _gently(self, best: Candidate, origin: Origin, afresh: bool) -> tuple[Candidate, Preset]:
        """`afresh` is from a relaxation's plan and order of mail, if it was made for this very stage."""
        if afresh and self._is_guided and self._fresh_start and not (self.caps or best.booking):
            return Candidate(self._fresh_start[0], {}, origin, self.guide), SMOOTH_GENTLY
        return best, replace(SMOOTH_GENTLY, reorders=True)

    def _unpressed(self, best: Candidate, budget: Budget, origin: Origin) -> Task:
        """A walk seldom moves a cut-over far, so some set out afresh from the guide's plan."""
        self._walks += 1
        if self._fresh_start and self._walks % TARGETS.fresh_start_every == 1:
            best = Candidate(self._fresh_start[0], {}, origin, self.guide, best.booking)
        return self._task(best, None, SMOOTH, budget, origin)
