"""Lengths of time: 7.5, 7,5, 7:30, 7h 30m, 450 min, 7½, and cells in a time format however long."""

import datetime as dt
import re
from collections.abc import Iterable

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel

from ...domain.clock import MINUTES_A_DAY
from ..cells import Cell, Elapsed, InTimeFormat, shown
from .fault import Doubt, Fault
from .numbers import Counts, decimal, tidy
from .times import looks_like_time

HOUR, MINUTE = 60, 1
_NUMBER = r"\d{1,7}(?:[.,]\d+)?|[.,]\d+"
_HOURS, _MINUTES = (
    r"h|hrs?|hours?|std|stunden?|heures?|horas?|u|uur",
    r"m|mn|mins?|minute[sn]?|minutos?|['′’]",
)
_IN_UNITS = re.compile(
    rf"p?(?:(?P<days>\d{{1,4}}) ?(?:d|days?)[, ]*)?t?"
    rf"(?:(?P<hours>{_NUMBER}) ?(?:{_HOURS})\.?[,: ]*(?:and |& )?)?"
    rf"(?:(?P<minutes>{_NUMBER}) ?(?:(?:{_MINUTES})\.?|(?(hours)$|(?!)))[,: ]*)?"
    r"(?:(?P<seconds>\d\d?) ?(?:s|secs?|seconds?))?"
)
_WITH_COLON = re.compile(
    rf"(?:(\d{{1,4}})(?: days?,? |d |\.))?(\d{{1,7}}) ?: ?([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?"
    rf" ?(?:{_HOURS}|(mins?))?\.?"
)
_FRACTION = re.compile(r"(?<![\d.,/])(?:(\d{1,7}) +)?([123])[/⁄]([234])(?![\d/])")
_IN_WORDS = {"half an hour": "30m", "half hour": "30m", "an hour": "1h", "one hour": "1h"}
_QUARTERS, _QUARTERS_AS_MINUTES = {25, 50, 75}, {15, 30, 45}  # as hundredths
_ENOUGH_TO_TELL = 8  # different decimals with none from .60 up, which chance gives once in sixty times
_LONGEST_IN_MINUTES = 4 * HOUR  # in a column of minutes, 30:00 is not thirty hours
_LAST_YEAR_OF_A_LENGTH = 1950  # Excel shows 111:15 as a date in January 1900


class Durations:
    """Reads a column of lengths of time, in its own unit, which is also that of a bare number."""

    def __init__(self, column: Iterable[Cell], unit: int, most: float, usual_most: float) -> None:
        cells = list(column)
        self._unit, self._most = unit, most
        self._numbers = Counts(map(self._without_unit, cells), min(most, usual_most))
        self.assumed = self._numbers.assumed
        self._has_times = any(
            isinstance(cell, dt.time | dt.timedelta | dt.datetime)
            or (isinstance(cell, InTimeFormat) and _hundredths(cell) is None)
            for cell in cells
        )
        numbers = {number for cell in set(cells) if (number := self._bare(cell)) and number % 1}
        parts = {_hundredths(number) for number in numbers} if unit == HOUR else set()
        could_be_minutes = all(part is not None and part < 60 for part in parts) and not parts <= _QUARTERS
        self._are_dotted = could_be_minutes and len(numbers) >= _ENOUGH_TO_TELL
        self._may_be_dotted = could_be_minutes or parts <= _QUARTERS | _QUARTERS_AS_MINUTES

    def __call__(self, cell: Cell) -> float:
        if (number := self._bare(cell)) is not None:
            return int(number) + round(number % 1 * 100) / 60 if self._are_dotted else number
        if (minutes := self._minutes(cell)) is not None:
            return minutes / self._unit
        if isinstance(self._without_unit(cell), str) and re.fullmatch(r"[-+\d., ]+", shown(cell)):
            return self._numbers(cell)  # which says what is wrong with the number
        unit = "hours" if self._unit == HOUR else "minutes"
        problem = "looks like a time of day" if looks_like_time(cell) else f"is not a number of {unit}"
        raise Fault(problem, self._how)

    def doubt(self, cell: Cell) -> Doubt | None:
        """7.30 is more often meant as 7:30 than as 7:18."""
        number = self._bare(cell) or 0
        whole, part = int(number), _hundredths(number)
        if part and self._are_dotted:
            reading = f"is read as {whole} hours {part} minutes, as nothing in the column ends in .60 or more"
            return Doubt("dotted", reading, f"Type {whole}:{part:02} or {whole}h {part}m to leave no doubt.")
        if part in _QUARTERS_AS_MINUTES and self._unit == HOUR and self._may_be_dotted:
            reading = f"is read as {whole} hours {60 * (number % 1):.0f} minutes"
            return Doubt("decimal", reading, f"If you mean {part} minutes, type {whole}:{part}.")
        if thousands := self._numbers.doubt(self._without_unit(cell)):  # which the rate would show up
            self.assumed.setdefault(thousands.kind, f'"{shown(cell)}" {thousands.reading}.')
        return None

    @property
    def _how(self) -> str:
        return "Type it like 7.5, 7:30 or 7h 30m." if self._unit == HOUR else "Type it like 30, or 0:30."

    def _without_unit(self, cell: Cell) -> Cell:
        own_unit = _HOURS if self._unit == HOUR else _MINUTES
        return re.sub(rf"(?<=\d) ?({own_unit})\.?$", "", _text(cell)) if isinstance(cell, str) else cell

    def _bare(self, cell: Cell) -> float | None:
        """A number in the column's own unit. 30 typed into a cell in a time format is not 30 days."""
        if isinstance(cell, str) and _FRACTION.search(_spaced(cell)):
            return None
        if isinstance(cell, InTimeFormat):
            is_days = isinstance(cell, Elapsed) or self._has_times
            return None if is_days and cell * MINUTES_A_DAY / self._unit <= self._most else float(cell)
        try:
            return self._numbers(self._without_unit(cell))
        except Fault:
            return None

    def _minutes(self, cell: Cell) -> float | None:
        if isinstance(cell, str):
            text = _IN_WORDS.get(_text(cell), _text(cell))
            if match := _WITH_COLON.fullmatch(text):
                days, hours, minutes, seconds = (int(part or 0) for part in match.groups()[:4])
                total = days * MINUTES_A_DAY + hours * HOUR + minutes + seconds / 60
                return total / 60 if match[5] and hours else self._from_clock_face(total)
            return decimal(text) * self._unit if re.fullmatch(_NUMBER, text) else _in_units(text)
        if (in_days := _days(cell)) is None:
            return None
        is_typed_number = self._unit == HOUR and in_days >= 1 and in_days * 24 >= self._most
        return in_days * HOUR if is_typed_number else self._from_clock_face(round(in_days * 86_400) / 60)

    def _from_clock_face(self, minutes: float) -> float:
        if self._unit == HOUR:
            return round(minutes)
        if minutes > _LONGEST_IN_MINUTES:
            self.assumed.setdefault("seconds", "A length such as 30:00 is read as minutes and seconds.")
            return minutes / 60
        return minutes


def _spaced(text: str) -> str:
    """7½ as 7 1/2."""
    return text.replace("¼", " 1/4").replace("½", " 1/2").replace("¾", " 3/4")


def _text(cell: str) -> str:
    def as_decimal(match: re.Match[str]) -> str:
        return f"{int(match[1] or 0) + int(match[2]) / int(match[3]):.6f}"

    return _FRACTION.sub(as_decimal, " ".join(tidy(_spaced(cell)).casefold().split()))


def _in_units(text: str) -> float | None:
    match = _IN_UNITS.fullmatch(text)
    if not match or not any(match.groups()):
        return None
    days, hours, minutes, seconds = (decimal(part or "0") for part in match.groups())
    return days * MINUTES_A_DAY + hours * HOUR + minutes + seconds / 60


def _days(cell: Cell) -> float | None:
    """Of a cell in a time format, as Excel counts them."""
    if isinstance(cell, dt.datetime) and cell.year < _LAST_YEAR_OF_A_LENGTH:
        return float(to_excel(cell, MAC_EPOCH if cell >= MAC_EPOCH else WINDOWS_EPOCH))
    if isinstance(cell, dt.time | dt.timedelta):
        return float(to_excel(cell))
    return float(cell) if isinstance(cell, InTimeFormat) else None


def _hundredths(number: float) -> int | None:
    """What follows the point, if that has at most two digits."""
    part = number % 1 * 100
    return round(part) if abs(part - round(part)) < 1e-6 else None
