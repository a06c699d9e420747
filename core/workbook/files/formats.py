"""What a stored number stands for, given the format that it is shown in."""

import datetime as dt
import re
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ..cells import LAST_SERIAL, Cell, Elapsed, InTimeFormat, Percentage

_LITERALS = re.compile(r'"[^"]*"|\\.')
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_LARGEST_TYPED_TIME = 9999
_EPOCHS_APART = (1462, 1463)  # midnight, copied from a workbook that counts from 1904
_is_date_or_time = lru_cache(maxsize=1000)(is_date_format)


class Style(NamedTuple):
    number_format: str = "General"
    struck: bool = False
    fill: Hashable = None


def formatted(number: float, number_format: str, from_1904: bool) -> Cell:
    if _is_date_or_time(number_format):
        return date_or_time(number, from_1904, bool(_ELAPSED.search(number_format)))
    if "%" in number_format and "%" in _LITERALS.sub("", number_format):
        return Percentage(number)
    if isinstance(number, int) and not number_format.strip("0") and len(number_format) > len(str(number)):
        return str(number).zfill(len(number_format))  # shown as 007 or 0630, and meant so
    return number


def date_or_time(days: float, from_1904: bool = False, elapsed: bool = False) -> Cell:
    """A cell in a date or time format. 1430 or 14.30 typed into one stays the number that was typed."""
    if not 0 <= days < LAST_SERIAL:
        return days
    if _is_typed_time(days):
        return Elapsed(days) if elapsed else InTimeFormat(days)
    if 1 <= days < 2:
        return dt.timedelta(days=days)
    return from_excel(days, MAC_EPOCH if from_1904 else WINDOWS_EPOCH)


def _is_typed_time(days: float) -> bool:
    if days == int(days):
        return 2 <= days <= _LARGEST_TYPED_TIME and days not in _EPOCHS_APART
    return 3 <= days < 25 or (2 < days < 3 and days == round(days, 2))
