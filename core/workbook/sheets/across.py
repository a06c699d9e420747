"""The headings of a Forecast that has times or streams across the top, and any dates above them."""

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from ..cells import Cell, shown
from ..header import stream_in_heading
from ..table import Table
from ..values.calendar_words import in_english, split_weekday
from ..values.dates import Dates
from ..values.names import Names
from ..values.numbers import number_in
from ..values.stamps import has_date, has_time_of_day, is_stamp
from ..values.times import half_of_day
from .working_day import WorkingDay

_YEARS = range(1990, 2100)
_DAY_AND_MONTH = re.compile(r"(\d\d?)[-.](\d\d?)")
_ROWS_ABOVE = 3


@dataclass(frozen=True)
class Top:
    """What a column's heading says of each delivery in it."""

    stream: str | None = None
    time: int | None = None
    date: dt.date | None = None


def read_tops(table: Table, streams: Names, dates: Dates, day: WorkingDay) -> dict[int, Top]:
    """By column. A plain list has one, its Volume, which says nothing."""
    header = table.header
    if not header.across:
        return {table.columns["Volume"]: Top()}
    if header.streams:
        tops = {c: Top(stream=stream_in_heading(table.cell(header.row, c), streams)) for c in header.streams}
    else:
        tops = _read_times(table, dates, day)
    tops = _with_dates_above(table, tops, dates, day)
    _check_repeats(table, tops)
    return tops


def _read_times(table: Table, dates: Dates, day: WorkingDay) -> dict[int, Top]:
    row = table.header.row
    headings = {column: table.cell(row, column) for column in table.header.times}
    if mistaken := _dates_and_years(headings):
        for column in mistaken:
            message = f'The heading "{table.heading(column)}" looks like a date or a year, not a time.'
            remedy = "Head each column with a time of day, like 06:30, and put the dates in a Date column."
            table.refuse(row, column, message, remedy, "date for time")
        return {}
    numbers = [number_in(cell) for cell in headings.values()]
    are_counted = numbers[1:] and numbers == list(range(1, len(numbers) + 1)) and len(numbers) < 24
    could_be_years = any(n in _YEARS for n in numbers) and not _has_military(numbers)
    if are_counted or could_be_years or _month_in_common(headings):
        message = "These headings are read as times of day, though they could be days, weeks or years."
        table.warn([(row, column) for column in headings], message, "Type times like 06:30.")
    tops = {}
    for column, time in table.time_headers().items():
        date = table.optional(row, column, dates) if is_stamp(headings[column]) else None
        tops[column] = Top(time=time, date=date and day.containing(date, time))
    return tops


def _dates_and_years(headings: dict[int, Cell]) -> list[int]:
    """The headings that would pass for times, but are not."""
    dated = [column for column, cell in headings.items() if has_date(cell)]
    if dated and not any(has_time_of_day(headings[column]) for column in dated):
        return dated
    numbers = {column: number_in(cell) for column, cell in headings.items()}
    years = {column: number for column, number in numbers.items() if number in _YEARS}
    if any(year and year % 10 for year in years.values()) and not _has_military(list(numbers.values())):
        return list(years)
    # 01.05 and 01.10 are likely enough as times, and have a warning instead.
    return list(headings) if _month_in_common(headings) % 5 else []


def _month_in_common(headings: dict[int, Cell]) -> int:
    """The month, if headings like 01.07 and 02.07 could be days of one. Otherwise 0."""
    pairs = [_DAY_AND_MONTH.fullmatch(shown(cell)) for cell in headings.values()]
    if len(pairs) < 2 or not all(pairs):
        return 0
    firsts, seconds = ({int(pair[part]) for pair in pairs if pair} for part in (1, 2))
    for months, days in ((firsts, seconds), (seconds, firsts)):
        if len(months) == 1 and 1 <= min(months) <= 12 and min(days) >= 1 and max(days) <= 31:
            return min(months)
    return 0


def _has_military(numbers: list[float | None]) -> bool:
    """Whether there is a time like 1430, beside which 2030 is one too."""
    return any(number and number >= 100 and number not in _YEARS for number in numbers)


def _labels_above(table: Table) -> list[dict[int, Cell]]:
    """The rows over the header that group its columns. A label reaches to the next one on its right."""
    found = []
    for row in range(table.header.row - 1, table.header.row - 1 - _ROWS_ABOVE, -1):
        labels: dict[int, Cell] = {}
        label: Cell = None
        for column in range(table.header.across[-1] + 1):
            label = table.sheet.cell(row, column) or label
            if column in table.header.across:
                labels[column] = label
        if len(set(labels.values()) - {None}) > 1:
            found.append(labels)
    return found


def _with_dates_above(table: Table, tops: dict[int, Top], dates: Dates, day: WorkingDay) -> dict[int, Top]:
    for labels in _labels_above(table):
        if all(has_date(label) and number_in(label) is None for label in labels.values()):
            if "Date" not in table.columns and not any(top.date for top in tops.values()):
                return _dated(table, tops, labels, dates, day)
        elif not any(map(_is_about_when, labels.values())):
            continue
        quoted = ", ".join(f'"{shown(label)}"' for label in list(dict.fromkeys(labels.values()))[:4] if label)
        message = (
            f"The labels above the headings ({quoted}) are not read, so all the columns count as one day."
        )
        remedy = "Type whole times like 14:30, and put the dates in a Date column."
        table.warn([(table.header.row, None)], message, remedy)
    return tops


def _is_about_when(label: Cell) -> bool:
    is_weekday = split_weekday(in_english(shown(label)))[1] is not None
    return is_weekday or bool(half_of_day(label) or re.search(r"\d[-/.]\d|^\d{5}$", shown(label)))


def _dated(
    table: Table, tops: dict[int, Top], labels: dict[int, Cell], dates: Dates, day: WorkingDay
) -> dict[int, Top]:
    """00:20 is the night after its date if it follows that date's daytime, and else the night before."""
    dated, daytime_seen = {}, set()
    for column, top in tops.items():
        date = table.value(labels[column], table.header.row, column, dates)
        if date and top.time is not None:
            if not day.is_after_midnight(top.time):
                daytime_seen.add(date)
            elif date not in daytime_seen:
                date = day.containing(date, top.time)
        dated[column] = replace(top, date=date)
    table.assume([], "Each column has the date that stands above its heading.")
    return dated


def _check_repeats(table: Table, tops: dict[int, Top]) -> None:
    counts = Counter(tops.values())
    repeated = [column for column, top in tops.items() if counts[top] > 1]
    if not repeated:
        return
    what = "time" if table.header.times else "stream"
    message = f"The same {what} heads more than one column"
    spots = [(table.header.row, column) for column in repeated]
    are_neighbours = all(tops[left] == tops[right] for left, right in pairwise(repeated))
    is_one_repeat = len(tops) - len(counts) == 1
    if (are_neighbours or is_one_repeat) and not _labels_above(table):
        table.warn(spots, f"{message}, and each counts.", "Delete any that is another date or a duplicate.")
    else:
        remedy = f"Keep one column for each {what}, and put the dates in a Date column."
        message += ", so several dates or sets would be added together."
        table.findings.errors.add(table.sheet.name, spots, message, remedy)
