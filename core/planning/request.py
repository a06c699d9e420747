"""What is asked for: the date, the approaches, the period and the time."""

import datetime as dt
import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..domain.plan import OBJECTIVE_ORDER, Approach
from ..domain.problems import refusal
from ..domain.timetable import DEFAULT_PERIOD_MINUTES

ALL = tuple(OBJECTIVE_ORDER)
_CHOICES = (*ALL, Approach.UKMC, Approach.OWN)


@dataclass(frozen=True)
class Request:
    approaches: tuple[Approach, ...] = ALL
    date: dt.date | None = None
    period_minutes: int = DEFAULT_PERIOD_MINUTES
    time_limit: float | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise refusal(
                "Time limit", f"{self.time_limit:g} seconds is not a usable limit.", "Give a number above 0."
            )

    @property
    def seconds(self) -> float:
        return self.time_limit or default_seconds(len(self.approaches))


def default_seconds(approaches: int) -> float:
    return 120.0 if approaches > 1 else 60.0


def parse_approaches(keys: str | Iterable[str]) -> tuple[Approach, ...]:
    """The approaches to optimise. The baseline and Own plan need no asking for."""
    chosen: list[Approach] = []
    for text in keys.split(",") if isinstance(keys, str) else keys:
        key = text.strip().lower()
        if key != "all" and key not in _CHOICES:
            raise refusal(
                "Approach", f'"{text}" is not an approach.', f"Choose from {', '.join(_CHOICES)} or all."
            )
        chosen += ALL if key == "all" else [Approach(key)]
    return tuple(a for a in dict.fromkeys(chosen) if a not in (Approach.UKMC, Approach.OWN))
