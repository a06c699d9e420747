"""Tell the date from the time in a cell that has both, such as "29-Jun-2026 06:30"."""

import datetime as dt
import re
from functools import lru_cache

from ..cells import FIRST_SERIAL, LAST_SERIAL, Cell, shown
from .calendar_words import MONTHS, in_english
from .numbers import tidy

FIRST_YEAR = 1990  # an earlier date beside a time only stands for "no date"
_MONTH = rf"(?:{'|'.join(MONTHS)})\.?"
_DAY, _YEAR, _GAP = r"\d\d?(?:st|nd|rd|th|er)?", r"'?(?:\d{4}|\d\d)", r"[-/., ]{0,3}"
_WEEKDAY = r"\(?(?:mon|tue|wed|thu|fri|sat|sun)\)?"
_DATE = (
    rf"(?:{_WEEKDAY}{_GAP})?"
    rf"(?:\d{{1,4}}(?P<mark>[-/.]) ?\d\d?(?P=mark) ?\d{{1,4}}|(?:19|20|21)\d\d[01]\d[0-3]\d"
    rf"|{_DAY}{_GAP}{_MONTH}{_GAP}{_YEAR}"
    rf"|{_MONTH}{_GAP}{_DAY}[-/., ]{{1,3}}{_YEAR}|\d{{4}}{_GAP}{_MONTH}{_GAP}{_DAY})"
    rf"(?:,? {_WEEKDAY})?"
)
_PART_OF_DATE = re.compile(
    rf"{_WEEKDAY}|(?:{_WEEKDAY}{_GAP})?(?:{_DAY}{_GAP}{_MONTH}|{_MONTH}{_GAP}{_DAY}|\d\d?/\d\d?|\d\d?\.\d\d?\.)",
    re.ASCII,
)
_COLON_TIME = r"\d\d?:\d\d[\d:.]*(?: ?[ap]m)?"
_SPELLINGS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"(?P<date>{_DATE})\.?",
        rf"(?P<date>{_DATE})(?:[t_:]|[.,]? +(?:at |um |à |- |@ )?)(?P<time>\d.*|noon|midday|midnight)",
        r"(?P<date>(?:19|20|21)\d{6})(?P<time>\d{4}|\d{6})",
        rf"(?P<time>{_COLON_TIME}),? (?:on )?(?P<date>{_DATE})",
    )
]
_YEAR_AFTER_TIME = re.compile(rf"(.*{_MONTH} +\d\d?) ({_COLON_TIME}(?: [a-z]+)?) (\d{{4}})", re.ASCII)
SERIAL = re.compile(r"\d{5}([.,]\d+)?", re.ASCII)
_ZONE = re.compile(
    r"(?<=[\dm]) ?\(?(z|(?:utc|gmt)(?: ?[+-]\d\d?(?::?\d\d)?)?|bst|[cew]es?t|mes?z|[ecmp][sd]t"
    r"|\+\d\d(?::?\d\d)?)\)?(?: ?[(\[][a-z/_ ]+[)\]])?$",
    re.ASCII,
)
_WESTERN_OFFSET = re.compile(r"(?<=[\dm]) ?(-[01]\d(?::?[03]0)?)$", re.ASCII)
_LONGEST = 80  # characters


@lru_cache(maxsize=10_000)
def split_stamp(text: str) -> tuple[str, str] | None:
    """The date and the time, which may be empty, in lower case. None if the text has no whole date."""
    if len(text) > _LONGEST or starts_with_a_day(text):  # the 14 of 29 Jun 14:10 is no year
        return None
    text = in_english(tidy(text))
    if re.fullmatch(r"\d\d?\.\d\d\.00", text):
        return None  # hours, minutes and seconds
    if match := _YEAR_AFTER_TIME.fullmatch(text):
        text = f"{match[1]} {match[3]} {match[2]}"
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            time = match.groupdict().get("time", "")
            return match["date"], re.sub(r"^(\d\d)(\d\d)(\d\d)(?!\d)", r"\1:\2:\3", time)
    return None


def split_zone(time: str, follows_date: bool) -> tuple[str, str]:
    """A time and its zone or offset. With no date before it, 06:30-07:00 is a range."""
    match = _ZONE.search(time)
    if not match and (follows_date or time.count(":") == 3):
        match = _WESTERN_OFFSET.search(time)
    return (time[: match.start()], match[1]) if match else (time, "")


def has_date(cell: Cell) -> bool:
    """Whether a cell is a date, with or without a time. A number counts if it could be Excel's serial."""
    if isinstance(cell, dt.date):
        return cell.year >= FIRST_YEAR
    if isinstance(cell, int | float) and cell < LAST_SERIAL:
        return cell > FIRST_SERIAL
    if isinstance(cell, str) and SERIAL.fullmatch(text := tidy(cell)):
        return int(text[:5]) > FIRST_SERIAL
    parts = split_stamp(stamp_text(cell))
    return parts is not None and not re.search(r"\b(0001|1899|190[04]|1970)\b", parts[0])


def names_a_day(cell: Cell) -> bool:
    """Whether a cell is a date, or part of one: 29-Jun, 29/06 or Monday."""
    return has_date(cell) or bool(_PART_OF_DATE.fullmatch(in_english(shown(cell))))


def starts_with_a_day(cell: Cell) -> bool:
    """Whether text is a time with part of a date before it, like 29/06 14:30."""
    day, _, time = in_english(shown(cell)).rpartition(" ")
    return ":" in time and bool(_PART_OF_DATE.fullmatch(day))


def is_stamp(cell: Cell) -> bool:
    """Whether a cell has both a date and a time. Only text can show that it has no time."""
    if not has_date(cell):
        return False
    parts = split_stamp(stamp_text(cell))
    return parts is None or bool(parts[1])


def has_time_of_day(cell: Cell) -> bool:
    """Whether a date has a time other than midnight, which is all that a plain date can show."""
    if isinstance(cell, dt.datetime):
        return cell.time() != dt.time()
    if parts := split_stamp(stamp_text(cell)):
        return not re.fullmatch(r"[0:.]*|12:00(:00)? ?am", split_zone(parts[1], follows_date=True)[0])
    return bool(re.search(r"[.,]\d*[1-9]", str(cell)))


def stamp_text(cell: Cell) -> str:
    """Text, or the digits of a whole number such as 202606290630."""
    if isinstance(cell, int | float) and 1e7 < cell < 1e14 and cell == int(cell):
        return str(int(cell))
    return cell if isinstance(cell, str) else ""
