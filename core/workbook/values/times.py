"""Clock times: 6:00, 0600, 6.30, 2:30 PM, 24:00, and fractions of a day."""

import datetime as dt
import math
import re
from collections.abc import Iterable

from ...domain.clock import MINUTES_A_DAY, clock_text
from ..cells import Cell, shown
from .fault import Fault
from .numbers import tidy

_CLOCK = re.compile(
    r"(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ t])?"
    r"(\d\d?)(?: ?[:.h] ?(\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?|(\d\d))? ?(?:([ap])\.? ?m?\.?|h|hrs?|hours|uhr)?",
    re.ASCII,
)
_BARE = re.compile(r"\d{1,12}([.,]\d+)?", re.ASCII)
_WORDS = {"noon": 720, "midday": 720, "midnight": 0}
_FIRST_SERIAL = 20_000  # a larger number is a date with a time
_NOT_A_TIME = "is not a time", "Type it like 06:30."


class Times:
    """Reads a sheet's times, as minutes after midnight.

    A bare number can be a fraction of a day (0.25), hours (6 or 6.5), hours and minutes (6.30)
    or military time (630). The sheet's other numbers settle which.
    """

    def __init__(self, cells: Iterable[Cell]) -> None:
        self.assumed: dict[str, str] = {}
        cells = list(dict.fromkeys(cells))
        numbers = [number for cell in cells if (number := _bare_number(cell)) is not None]
        hours = [n for n in numbers if 1 < n <= 24 and _is_short(n)]
        parts = {round(n % 1 * 100) for n in hours}
        self._fractions = any(n < 2 and not _is_short(n) for n in numbers)
        self._military = any(100 <= n <= 2400 for n in numbers)
        self._hours = any(n >= 2 for n in hours) or (bool(hours) and not self._fractions)
        self._decimal = any(part >= 60 for part in parts) or any(
            2 < n < 24 and not _is_short(n) for n in numbers
        )
        self._dotted = bool(parts & (set(range(1, 60)) - {17, 25, 33, 50})) or any(
            isinstance(cell, str) and re.fullmatch(r"(0\d[.,]\d\d|\d\d?[.,]\d0)", tidy(cell))
            for cell in cells
        )

    def __call__(self, cell: Cell) -> int:
        if isinstance(cell, dt.datetime | dt.time):
            return _minutes(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
        if isinstance(cell, dt.timedelta) and dt.timedelta(0) <= cell < dt.timedelta(days=2):
            return _minutes(cell.total_seconds())
        if (number := _bare_number(cell)) is not None:
            minutes, reading = self._from_number(number)
            self.assumed.setdefault(
                reading, f"Times are read as {reading}: {shown(cell)} is {clock_text(minutes)}."
            )
            return minutes
        if isinstance(cell, str):
            return _from_text(tidy(cell).casefold())
        raise Fault(*_NOT_A_TIME)

    def _from_number(self, number: float) -> tuple[int, str]:
        whole = number.is_integer()
        if whole and (number >= 100 or self._military):
            return _checked(*divmod(int(number), 100)), "hours and minutes run together"
        is_fraction = number < 2 and not (self._hours and (_is_short(number) or self._decimal))
        if is_fraction and self._dotted and not self._fractions and not whole and number % 1 < 0.6:
            raise Fault("could be a fraction of a day, or hours and minutes", _NOT_A_TIME[1])
        if is_fraction or number > _FIRST_SERIAL:
            return round(number % 1 * MINUTES_A_DAY) % MINUTES_A_DAY, "fractions of a day"
        if whole:
            return _checked(int(number), 0), "hours"
        if number > 24:
            raise Fault(*_NOT_A_TIME)
        if self._decimal == self._dotted:
            raise Fault("could be decimal hours, or hours and minutes", _NOT_A_TIME[1])
        if self._decimal:
            return round(number * 60) % MINUTES_A_DAY, "decimal hours"
        return _checked(*divmod(round(number * 100), 100)), "hours and minutes"


def looks_like_time(cell: Cell) -> bool:
    if _bare_number(cell) is not None:
        return True
    try:
        Times([])(cell)
    except Fault:
        return False
    return True


def _bare_number(cell: Cell) -> float | None:
    if isinstance(cell, str):
        text = tidy(cell)
        is_clock = re.fullmatch(r"\d{4}|0\d[.,]\d\d", text)
        return float(text.replace(",", ".")) if _BARE.fullmatch(text) and not is_clock else None
    if isinstance(cell, int | float) and not isinstance(cell, bool) and 0 <= cell < 1e12:
        return float(cell)
    return None


def _is_short(number: float) -> bool:
    return abs(number - round(number, 2)) < 1e-9


def _from_text(text: str) -> int:
    if text in _WORDS:
        return _WORDS[text]
    match = _CLOCK.fullmatch(text.replace(",", "."))
    if not match:
        raise Fault(*_NOT_A_TIME)
    hours, minutes, seconds = int(match[1]), int(match[2] or match[4] or 0), float(match[3] or 0)
    if match[5]:
        if hours > 12 and match[5] == "a" or hours > 23:
            raise Fault(*_NOT_A_TIME)
        hours = hours % 12 + (12 if match[5] == "p" else 0)
    return _checked(hours, minutes, seconds)


def _checked(hours: int, minutes: int, seconds: float = 0) -> int:
    total = hours * 3600 + minutes * 60 + seconds
    if minutes >= 60 or seconds >= 60 or total > 86_400:
        raise Fault(*_NOT_A_TIME)
    return _minutes(total)


def _minutes(seconds: float) -> int:
    """A part of a minute counts as the next minute, unless it is a spreadsheet's rounding."""
    return math.ceil((seconds - 0.5) / 60) % MINUTES_A_DAY
