"""Clock times: 6:00, 0600, 6.30, 2:30 PM, 24:00, fractions of a day, and times that follow a date."""

import datetime as dt
import math
import re
from collections.abc import Iterable
from functools import lru_cache

from ...domain.clock import MINUTES_A_DAY, clock_text
from ..cells import LAST_SERIAL, Cell, shown
from .fault import Fault
from .numbers import tidy
from .stamps import split_stamp, split_zone, stamp_text, starts_with_a_day

_CLOCK = re.compile(
    r"(\d\d?)(?: ?[:.h] ?(\d\d)(?:[:.](\d\d(?:[.:]\d+)?))?|(\d\d))? ?(?:([ap])\.? ?m?\.?|h|hrs?|hours|uhr)?",
    re.ASCII,
)
_BARE = re.compile(r"\d{1,11}([.,]\d+)?", re.ASCII)
RANGE = re.compile(
    r"(?:from )?(\d.*?) ?(?:[-‐‑–—~]|\bto\b|\buntil\b|\btill?\b|\bbis\b|à) ?(\d.*|noon|midnight)"
)
_INTERVAL = re.compile(r"[\[(]?(\d\d?:\d\d[\d:]*) ?[/,] ?(\d\d?:\d\d[\d:]*)[\])]?")  # ISO 8601, or pandas
_NEXT_DAY = re.compile(r" ?\(?(\+ ?1( ?d| day)?|next day)\)?$")
_WORDS = {"noon": 720, "midday": 720, "midnight": 0}
_UNIVERSAL = re.compile(r"z|utc|(utc|gmt)? ?[+-]0+:?0*")
HALF_A_DAY = MINUTES_A_DAY // 2
_FIRST_DATED = 20_000  # a larger number is a date with a time
_ROUND_MINUTES = 5  # the times that people give are multiples of this
_LAST_HOUR_WITH_COLON, _LAST_HOUR_WITHOUT = 47, 27  # of a night that is counted on from 24:00
_NOT_A_TIME = "is not a time", "Type it like 06:30."


class Times:
    """Reads a sheet's times, as minutes after midnight.

    A bare number can be a fraction of a day (0.25), hours (6 or 6.5), hours and minutes (6.30)
    or military time (630). The sheet's other numbers settle which. `assumed` and `doubts` have
    a sentence for each kind of reading that was chosen, or guessed.
    """

    def __init__(self, cells: Iterable[Cell], past_24: bool = False, ranges: bool = False) -> None:
        """`past_24` lets 24:20 be 00:20, and `ranges` lets 06:00-08:30 stand for its start."""
        self.assumed: dict[str, str] = {}
        self.doubts: dict[str, str] = {}
        self._past_24, self._ranges, self._zones = past_24, ranges, set[str]()
        cells = list(dict.fromkeys(cells))
        numbers = [number for cell in cells if (number := bare_number(cell)) is not None]
        hours = [n for n in numbers if 1 < n < 25 and _is_short(n)]
        parts = {round(n % 1 * 100) for n in hours}
        self._fractions = any(n < 2 and not _is_short(n) for n in numbers)
        self._military = any(100 <= n < 100 * (_LAST_HOUR_WITHOUT + 1) for n in numbers)
        self._hours = any(n >= 2 for n in hours) or (bool(hours) and not self._fractions)
        has_long_decimals = any(2 < n < 24 and not _is_short(n) for n in numbers)
        self._decimal = has_long_decimals or any(part >= 60 for part in parts)
        self._dotted = bool(parts & (set(range(1, 60)) - {17, 25, 33, 50})) or any(
            isinstance(cell, str) and re.fullmatch(r"(0\d[.,]\d\d|\d\d?[.,]\d0)", tidy(cell))
            for cell in cells
        )

    def __call__(self, cell: Cell) -> int:
        return self.counted_on(cell) % MINUTES_A_DAY

    def counted_on(self, cell: Cell) -> int:
        """The same, except that 24:20 is 1,460."""
        if isinstance(cell, dt.datetime):
            return _minutes(_seconds(cell.time()))
        if isinstance(cell, dt.time):
            return self._from_time_cell(_seconds(cell))
        if isinstance(cell, dt.timedelta) and dt.timedelta(0) <= cell < dt.timedelta(days=2):
            return self._from_time_cell(cell.total_seconds())
        if (number := bare_number(cell)) is not None:
            minutes, reading = self._from_number(number)
            example = f"{shown(cell)} is {clock_text(minutes)}"
            self.assumed.setdefault(reading, f"Times are read as {reading}: {example}.")
            return minutes
        return self._from_text(stamp_text(cell))

    def _from_time_cell(self, seconds: float) -> int:
        """0.20 typed into a cell in a time format is kept as 04:48, and 1.30 as 31:12."""
        minutes, days = _minutes(seconds), seconds / (60 * MINUTES_A_DAY)
        could_be_typed = minutes % _ROUND_MINUTES and _is_short(days) and days % 1 < 0.6
        if not could_be_typed or not (self._dotted or days > 1):
            return minutes
        typed = self._checked(*divmod(round(days * 100), 100))
        reading = f"is what typing {days:.2f} gives, and is read as {clock_text(typed)}"
        self.doubts.setdefault("typed", f"The time shown as {clock_text(minutes)} {reading}.")
        return typed

    def _from_number(self, number: float) -> tuple[int, str]:
        whole = number.is_integer()
        if _FIRST_DATED < number < LAST_SERIAL:
            return round(number % 1 * MINUTES_A_DAY), "fractions of a day"
        if whole and (number >= 100 or self._military):
            if number < 24 and number % _ROUND_MINUTES:
                doubt = f"The time {number:.0f} is read as 00:{number:02.0f}, not as {number:02.0f}:00."
                self.doubts.setdefault("hours", doubt)
            return self._checked(*divmod(int(number), 100)), "hours and minutes run together"
        is_fraction = number < 2 and not (self._hours and (_is_short(number) or self._decimal))
        if is_fraction and self._dotted and not self._fractions and not whole and number % 1 < 0.6:
            raise Fault("could be a fraction of a day, or hours and minutes", _NOT_A_TIME[1])
        if is_fraction:
            return round(number * MINUTES_A_DAY), "fractions of a day"
        if number >= 25:
            raise Fault(*_NOT_A_TIME)
        if whole:
            return self._checked(int(number), 0), "hours"
        if self._decimal == self._dotted:
            raise Fault("could be decimal hours, or hours and minutes", _NOT_A_TIME[1])
        if self._decimal:
            return round(number * 60), "decimal hours"
        return self._checked(*divmod(round(number * 100), 100)), "hours and minutes"

    def _from_text(self, typed: str) -> int:
        stamp = split_stamp(typed)
        if starts_with_a_day(typed):
            remedy = "Type whole dates, like 2026-06-29 06:30, or the time alone."
            raise Fault("has only part of a date", remedy)
        after_date = stamp[1] if stamp else ""
        text, zone = split_zone(after_date or tidy(typed).casefold(), follows_date=bool(after_date))
        if self._past_24 and not stamp and (marked := _NEXT_DAY.search(text)):
            return self._from_clock(text[: marked.start()]) % MINUTES_A_DAY + MINUTES_A_DAY
        if self._ranges and (ends := RANGE.fullmatch(text) or _INTERVAL.fullmatch(text)):
            minutes = self._start_of_range(ends[1], ends[2])
            reading = f'A range of times is read as its start: "{shown(typed)}" is {clock_text(minutes)}.'
            self.assumed.setdefault("range", reading)
        else:
            minutes = self._from_clock(text)
        if zone:
            self._zones.add(zone)
            reading = f'Times are not converted between zones: "{shown(typed)}" is {clock_text(minutes)}.'
            is_local = len(self._zones) == 1 and not _UNIVERSAL.fullmatch(zone)
            (self.assumed if is_local else self.doubts).setdefault("zone", reading)
        return minutes

    def _start_of_range(self, first: str, last: str) -> int:
        start, end = self._from_clock(first), self._from_clock(last)
        if re.search("[ap]", last) and not re.search("[ap]", first) and 60 <= start < HALF_A_DAY + 60:
            # In 2:30-3:30 PM the PM is for both, and in 11-1 PM it is not.
            morning = start % HALF_A_DAY
            start = min(morning, morning + HALF_A_DAY, key=lambda time: (end - time) % MINUTES_A_DAY)
        is_year_and_month = first.isdigit() and last.isdigit() and abs(len(first) - len(last)) > 1
        if is_year_and_month or 0 < end - start < _ROUND_MINUTES:
            raise Fault(*_NOT_A_TIME)
        return start

    def _from_clock(self, text: str) -> int:
        if text in _WORDS:
            return _WORDS[text]
        match = _CLOCK.fullmatch(text.replace(",", "."))
        if not match:
            raise Fault(*_NOT_A_TIME)
        hours, minutes = int(match[1]), int(match[2] or match[4] or 0)
        if match[5]:
            if hours > 12 and match[5] == "a" or hours > 23:
                raise Fault(*_NOT_A_TIME)
            hours = hours % 12 + (12 if match[5] == "p" else 0)
        seconds = float((match[3] or "0").replace(":", "."))
        last_hour = _LAST_HOUR_WITH_COLON if ":" in text else _LAST_HOUR_WITHOUT if match[4] else 24
        return self._checked(hours, minutes, seconds, last_hour)

    def _checked(
        self, hours: int, minutes: int, seconds: float = 0, last_hour: int = _LAST_HOUR_WITHOUT
    ) -> int:
        total = hours * 3600 + minutes * 60 + seconds
        is_too_late = hours > last_hour if self._past_24 else total > 60 * MINUTES_A_DAY
        if minutes >= 60 or seconds >= 60 or is_too_late:
            raise Fault(*_NOT_A_TIME)
        return _minutes(total)


@lru_cache(maxsize=10_000, typed=True)
def looks_like_time(cell: Cell) -> bool:
    if bare_number(cell) is not None:
        return True
    try:
        Times([], past_24=True, ranges=True)(cell)
    except Fault:
        return False
    return True


def bare_number(cell: Cell) -> float | None:
    if isinstance(cell, str):
        text = tidy(cell)
        is_clock = re.fullmatch(r"\d{4}|0\d[.,]\d\d", text)
        return float(text.replace(",", ".")) if _BARE.fullmatch(text) and not is_clock else None
    if isinstance(cell, int | float) and not isinstance(cell, bool) and 0 <= cell < 1e11:
        return float(cell)
    return None


def half_of_day(cell: Cell) -> str:
    """Gives "am" or "pm" if that is all that the cell says."""
    text = re.sub(r"[. ]", "", shown(cell)).casefold()
    return text if text in ("am", "pm") else ""


def _is_short(number: float) -> bool:
    return abs(number - round(number, 2)) < 1e-9


def _seconds(time: dt.time) -> float:
    return time.hour * 3600 + time.minute * 60 + time.second + time.microsecond / 1e6


def _minutes(seconds: float) -> int:
    """A part of a minute counts as the next minute, unless it is a spreadsheet's rounding."""
    return math.ceil((seconds - 0.5) / 60)
