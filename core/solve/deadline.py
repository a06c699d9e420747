"""When work has to end: at a time, or when the user says so."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace


@dataclass(frozen=True, slots=True)
class Deadline:
    at: float = math.inf  # on the monotonic clock
    stop: threading.Event = field(default_factory=threading.Event)
    pointless: Callable[[], bool] = lambda: False  # true once the work is no longer needed

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(time.monotonic() + seconds)

    @property
    def remaining(self) -> float:
        return 0.0 if self.stop.is_set() or self.pointless() else max(0.0, self.at - time.monotonic())

    @property
    def passed(self) -> bool:
        return self.remaining <= 0

    def share(self, fraction: float) -> "Deadline":
        """The end of the first part of the time that remains."""
        return replace(self, at=time.monotonic() + fraction * self.remaining)

    def sooner(self, seconds: float) -> "Deadline":
        return replace(self, at=self.at - seconds)
