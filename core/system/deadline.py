"""When work has to end: at a time, or when the user says so."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from .clocks import AwakeClock, keep_doing

MOST_TIMES_THE_LIMIT = 5  # for which a run in the dashboard goes on, while its plans are drafts
_read_clock: Callable[[], float] = time.monotonic


def now() -> float:
    """Seconds on the clock of deadlines. Time every piece of planning by this."""
    return _read_clock()


def skip_suspensions() -> None:
    """For the rest of this process, `now` stands still while the computer sleeps."""
    global _read_clock
    clock = AwakeClock()
    keep_doing(clock.now)
    _read_clock = clock.now


@dataclass(frozen=True, slots=True)
class Deadline:
    at: float = math.inf  # on the clock of `now`
    stop: threading.Event = field(default_factory=threading.Event)
    pointless: Callable[[], bool] = lambda: False  # true once the work is no longer needed

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(now() + seconds)

    @property
    def remaining(self) -> float:
        return 0.0 if self.stop.is_set() or self.pointless() else max(0.0, self.at - now())

    @property
    def passed(self) -> bool:
        return self.remaining <= 0

    def share(self, fraction: float) -> "Deadline":
        """The end of the first part of the time that remains."""
        return replace(self, at=now() + fraction * self.remaining)

    def sooner(self, seconds: float) -> "Deadline":
        return replace(self, at=self.at - seconds)
