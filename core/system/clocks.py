"""The clock on the wall, and one that stands still while the computer sleeps."""

import datetime as dt
import threading
import time
from collections.abc import Callable

LONGEST_STEP_SECONDS = 1.0
"""A longer gap between two readings is taken for a suspension, and counts as only this much."""
READING_SECONDS = 0.1
"""How often to read the clock, so that no time awake is taken for a suspension."""


def wall_clock() -> dt.datetime:
    """The date and the time, to the minute, by which a day under way is judged."""
    return dt.datetime.now().replace(second=0, microsecond=0)


class AwakeClock:
    """Seconds during which this process was able to run. It starts level with `time.monotonic`.

    No clock of the system's will do: `time.monotonic` counts sleep on Windows, and counts a
    suspended process's time everywhere.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._last_reading = self._seconds = time.monotonic()

    def now(self) -> float:
        with self._lock:
            reading = time.monotonic()
            self._seconds += min(reading - self._last_reading, LONGEST_STEP_SECONDS)
            self._last_reading = reading
            return self._seconds


def keep_doing(task: Callable[[], object]) -> None:
    """In the background and for good, as often as a clock must be read."""

    def again_and_again() -> None:
        while True:
            task()
            time.sleep(READING_SECONDS)

    threading.Thread(target=again_and_again, daemon=True).start()
