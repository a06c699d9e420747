"""Dates in the usual spellings. The order of day and month is settled from the whole file."""

import datetime as dt
import re
from collections.abc import Iterable

from dateutil import parser
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from ..cells import Cell
from .fault import Fault
from .numbers import tidy

_TIME = r"(?:[ T].*\d:\d\d.*)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})([-/. ]?)(\d\d?)\2(\d\d?){_TIME}", re.ASCII)
_YEAR_LAST = re.compile(rf"(?:[A-Za-z]+,? )?(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d{{4}}|\d\d){_TIME}", re.ASCII)
_SERIAL = re.compile(r"\d{5}([.,]\d+)?", re.ASCII)
_YEARS = range(1990, 2200)
_NOT_A_DATE = "is not a date", "Type it like 2026-06-29."


class Dates:
    def __init__(self, cells: Iterable[Cell], from_1904: bool = False) -> None:
        self.guessed = ""
        self._epoch = (MAC_EPOCH if from_1904 else WINDOWS_EPOCH).date()
        self._read: dict[Cell, dt.date] = {}
        matches = [_YEAR_LAST.fullmatch(tidy(cell)) for cell in set(cells) if isinstance(cell, str)]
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

    def _parse(self, cell: Cell) -> dt.date:
        if isinstance(cell, dt.date):
            return dt.date(cell.year, cell.month, cell.day)
        text = tidy(cell) if isinstance(cell, str) else str(cell).removesuffix(".0")
        if _SERIAL.fullmatch(text):
            return self._epoch + dt.timedelta(days=int(text[:5]))
        if (match := _YEAR_FIRST.fullmatch(text)) and (match[2] or len(text) == 8):
            return dt.date(int(match[1]), int(match[3]), int(match[4]))
        if match := _YEAR_LAST.fullmatch(text):
            return self._day_and_month(text, int(match[1]), int(match[2]), int(match[3]))
        if not isinstance(cell, str) or not re.search("[A-Za-z]{3}", text) or len(text) > 60:
            raise Fault(*_NOT_A_DATE)
        # With a month's name. Two defaults show up any part that the text leaves out.
        defaults = dt.datetime(2000, 1, 1), dt.datetime(2004, 3, 3)
        one, other = (parser.parse(text, default=d, dayfirst=True, ignoretz=True).date() for d in defaults)
        if one != other:
            raise Fault("is not a whole date", _NOT_A_DATE[1])
        return one

    def _day_and_month(self, text: str, first: int, second: int, year: int) -> dt.date:
        year += 2000 if year < 100 else 0
        either_way = first != second and max(first, second) <= 12
        if either_way and self._day_first and self._month_first:
            raise Fault("could have the day or the month first, and the file has both", _NOT_A_DATE[1])
        if second > 12 or (either_way and self._month_first):
            return dt.date(year, first, second)
        date = dt.date(year, second, first)
        if either_way and not self._day_first and not self.guessed:
            self.guessed = (
                f'"{text}" is ambiguous: the day or the month could be first. '
                f"It is read as {date.day} {date:%B %Y}."
            )
        return date
