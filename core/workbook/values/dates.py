"""Dates in the usual spellings. The order of day, month and year is settled from the whole file."""

import contextlib
import datetime as dt
import re
from collections.abc import Iterable

from dateutil import parser
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from ..cells import Cell, shown
from ..findings import Findings
from .calendar_words import MONTHS, in_english, split_weekday
from .fault import Fault
from .numbers import tidy
from .stamps import FIRST_YEAR, SERIAL, split_stamp, stamp_text

_TIME = r"(?:[ t].*\d:\d\d.*)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})([-/. ]?) ?(\d\d?)\2 ?(\d\d?){_TIME}", re.ASCII)
_YEAR_LAST = re.compile(rf"(?:[a-z]+[.,]? )?(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d{{4}}|\d\d){_TIME}", re.ASCII)
_YEAR_EITHER_END = re.compile(r"(\d\d)[-/.](\d\d)[-/.](\d\d)", re.ASCII)
_YEARS = range(FIRST_YEAR, 2200)
_NOT_A_DATE = "is not a date", "Type it like 2026-06-29."
# Where nothing else tells which end of 26-06-29 is the year: how far from today a forecast may be.
_LIKELY_AHEAD, _LIKELY_BACK = dt.timedelta(days=366), dt.timedelta(days=5 * 366)
_LONGEST = 60  # characters


class Dates:
    """`doubts` has, for each kind of guess that was made, a sentence about the first."""

    def __init__(self, cells: Iterable[Cell], from_1904: bool = False, today: dt.date | None = None) -> None:
        self.doubts: dict[str, str] = {}
        self._epoch = (MAC_EPOCH if from_1904 else WINDOWS_EPOCH).date()
        self._today = today or dt.date.today()
        self._read: dict[Cell, dt.date] = {}
        texts = {_date_text(cell)[0] for cell in set(cells) if isinstance(cell, str)}
        self._year_first = self._has_year_first([t for t in texts if _YEAR_EITHER_END.fullmatch(t)])
        matches = [_YEAR_LAST.fullmatch(text) for text in texts]
        self._day_first = any(12 < int(m[1]) <= 31 and int(m[2]) <= 12 for m in matches if m)
        self._month_first = any(12 < int(m[2]) <= 31 and int(m[1]) <= 12 for m in matches if m)

    def __call__(self, cell: Cell) -> dt.date:
        if cell not in self._read:
            try:
                date = self._parse(cell)
            except Fault:
                raise
            except (ValueError, ArithmeticError):
                raise Fault(*_NOT_A_DATE) from None
            if date.year not in _YEARS:
                raise Fault(*_NOT_A_DATE)
            self._read[cell] = date
        return self._read[cell]

    def readable(self, cells: Iterable[Cell]) -> set[dt.date]:
        """The dates of those cells that have one."""
        dates = set()
        for cell in cells:
            with contextlib.suppress(Fault):
                dates.add(self(cell))
        return dates

    def warn_of_doubts(self, findings: Findings, place: str) -> None:
        for doubt in self.doubts.values():
            findings.warnings.add(place, [], doubt, "If that is wrong, type dates like 2026-06-29.")

    def _parse(self, cell: Cell) -> dt.date:
        if isinstance(cell, dt.date):
            return dt.date(cell.year, cell.month, cell.day)
        text, weekday = _date_text(cell)
        if SERIAL.fullmatch(text):
            return self._epoch + dt.timedelta(days=int(text[:5]))
        if (match := _YEAR_FIRST.fullmatch(text)) and (match[2] or len(text) == 8):
            date = dt.date(int(match[1]), int(match[3]), int(match[4]))
        elif match := _YEAR_LAST.fullmatch(text):
            date = self._from_three_numbers(shown(cell), match, weekday)
        else:
            date = _with_month_name(text)
        if weekday not in (None, date.weekday()):
            self.doubts.setdefault("weekday", f'"{shown(cell)}" is read as {_spelt(date)}, a {date:%A}.')
        return date

    def _from_three_numbers(self, typed: str, match: re.Match[str], weekday: int | None) -> dt.date:
        other = _year_first(match[0])
        date = other if other and self._year_first else self._day_and_month(typed, match, weekday)
        if other and other != _day_first(match[0]):
            # With slashes or points the year is nearly always last. With hyphens both orders are in use.
            is_near = abs(other - self._today) <= _LIKELY_BACK
            if self._year_first or ("-" in match[0] and is_near):
                guess = f"the day or the year could be first. It is read as {_spelt(date)}."
                self.doubts.setdefault("year", f'"{typed}" is ambiguous: {guess}')
        return date

    def _day_and_month(self, typed: str, match: re.Match[str], weekday: int | None) -> dt.date:
        first, second, year = map(int, match.groups())
        year += 2000 if year < 100 else 0
        either_way = first != second and max(first, second) <= 12
        if either_way and self._day_first and self._month_first:
            raise Fault("could have the day or the month first, and the file has both", _NOT_A_DATE[1])
        if second > 12 or (either_way and self._month_first):
            return dt.date(year, first, second)
        date = dt.date(year, second, first)
        if either_way and not self._day_first:
            if date.weekday() != weekday and dt.date(year, first, second).weekday() == weekday:
                date = dt.date(year, first, second)
            guess = f"the day or the month could be first. It is read as {_spelt(date)}."
            self.doubts.setdefault("month", f'"{typed}" is ambiguous: {guess}')
        return date

    def _has_year_first(self, texts: list[str]) -> bool:
        """Of dates like 26-06-29: the order that keeps them close together, or else close to today."""
        year_first = [date for text in texts if (date := _year_first(text))]
        day_first = [date for text in texts if (date := _day_first(text))]
        if not texts or len(year_first) < len(texts) or len(day_first) < len(texts):
            return False
        spans = [max(dates) - min(dates) for dates in (year_first, day_first)]
        if min(spans) < _LIKELY_AHEAD / 2 < max(spans):
            return spans[0] < spans[1]
        return self._are_likely(year_first) and not self._are_likely(day_first)

    def _are_likely(self, dates: list[dt.date]) -> bool:
        return all(self._today - _LIKELY_BACK <= date <= self._today + _LIKELY_AHEAD for date in dates)


def _date_text(cell: Cell) -> tuple[str, int | None]:
    """A date as typed, less any time, and apart from its weekday."""
    parts = split_stamp(stamp_text(cell))
    return split_weekday(parts[0] if parts else in_english(tidy(shown(cell))))


def _year_first(text: str) -> dt.date | None:
    if match := _YEAR_EITHER_END.fullmatch(text):
        with contextlib.suppress(ValueError):
            return dt.date(2000 + int(match[1]), int(match[2]), int(match[3]))
    return None


def _day_first(text: str) -> dt.date | None:
    return _year_first(f"{text[6:]}-{text[3:5]}-{text[:2]}")


def _with_month_name(text: str) -> dt.date:
    if not re.search("|".join(MONTHS), text) or len(text) > _LONGEST:
        raise Fault(*_NOT_A_DATE)
    text = re.sub(r"(?<=\d)er\b|\.(?= |[a-z])|(?<=[a-z])\.", " ", text)
    # Two defaults show up any part that the text leaves out.
    defaults = dt.datetime(2000, 1, 1), dt.datetime(2004, 3, 3)
    one, other = (parser.parse(text, default=d, dayfirst=True, ignoretz=True).date() for d in defaults)
    if one != other:
        raise Fault("is not a whole date", _NOT_A_DATE[1])
    return one


def _spelt(date: dt.date) -> str:
    return f"{date.day} {date:%B %Y}"
