"""The headings of a Forecast that has times or streams across the top, and any dates above them."""

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass, replace

from ..cells import Cell, shown
from ..layout import stream_in_heading
from ..schema import Across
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
    row, across = table.layout.row, table.layout.across
    if not across:
        return {table.columns["Volume"]: Top()}
    if table.schema.across is Across.STREAMS:
        tops = {column: Top(stream=stream_in_heading(table.cell(row, column), streams)) for column in across}
    else:
        tops = _read_times(table, dates, day)
    tops = _with_dates_above(table, tops, dates, day)
    _check_repeats(table, tops)
    return tops


def _read_times(table: Table, dates: Dates, day: WorkingDay) -> dict[int, Top]:
    row = table.layout.row
    headings = {column: table.cell(row, column) for column in table.layout.across}
    if mistaken := _dates_and_years(headings):
        message = "These headings could be dates, weeks or years, and not times."
        remedy = "Head each column with a time of day, like 06:30, and put the dates in a Date column."
        table.findings.errors.add(table.sheet.name, [(row, column) for column in mistaken], message, remedy)
        return {}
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
    numbers = [number_in(cell) or 0 for cell in headings.values()]
    are_years = {n in _YEARS for n in numbers if n >= 100} == {True}  # beside 1430, 2030 is a time too
    are_counted = 1 < len(numbers) < 24 and numbers == list(range(1, len(numbers) + 1))
    pairs = [_DAY_AND_MONTH.fullmatch(shown(cell)) for cell in headings.values()]
    parts = [{int(pair[part]) for pair in pairs if pair} for part in (1, 2)]  # such as 01.07 and 02.07
    are_days = pairs[1:] and all(pairs) and all(p <= set(range(1, 32)) for p in parts)
    has_one_month = any(len(part) == 1 and min(part) <= 12 for part in parts)
    return list(headings) if are_years or are_counted or (are_days and has_one_month) else []


def _labels_above(table: Table) -> list[dict[int, Cell]]:
    """The rows over the header that group its columns. A label reaches to the next one on its right."""
    found = []
    for row in range(table.layout.row - 1, table.layout.row - 1 - _ROWS_ABOVE, -1):
        labels: dict[int, Cell] = {}
        label: Cell = None
        for column in range(table.layout.across[-1] + 1):
            label = table.sheet.cell(row, column) or label
            if column in table.layout.across:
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
        table.warn([(table.layout.row, None)], message, remedy)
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
        date = table.value(labels[column], table.layout.row, column, dates)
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
    if spots := [(table.layout.row, column) for column, top in tops.items() if counts[top] > 1]:
        what = "time" if table.schema.across is Across.TIMES else "stream"
        message = f"The same {what} heads more than one column, so dates or sets would be added together."
        remedy = f"Keep one column for each {what}, and put the dates in a Date column."
        table.findings.errors.add(table.sheet.name, spots, message, remedy)
