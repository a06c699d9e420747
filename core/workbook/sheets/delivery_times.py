"""A Forecast row's time, which may carry a date, or have its minutes or its AM and PM in another column."""

import datetime as dt
import re

from ...domain.clock import MINUTES_A_DAY, clock_text
from ..cells import Cell, shown
from ..leftovers import unread_columns
from ..schema import heading_key
from ..table import Table
from ..values.dates import Dates
from ..values.fault import Fault
from ..values.numbers import number_in
from ..values.stamps import has_time_of_day, is_stamp
from ..values.times import HALF_A_DAY, Times, half_of_day
from .working_day import WorkingDay

_MINUTE = re.compile(r"(arrival|delivery|time)?(minutes?|mins?|mm)(ofhour)?")


class DeliveryTimes:
    def __init__(self, table: Table, dates: Dates, day: WorkingDay) -> None:
        self._table, self._dates, self._day = table, dates, day
        self._times = Times(table.cells("Time"), past_24=True, ranges=True)
        self._known: dict[tuple[type, Cell], int] = {}
        table.report_readings(self._times)
        if "Time" in table.columns:
            unread = unread_columns(table)
            self._find_minutes(unread)
            self._find_halves(unread)
            self._warn_if_only_dates()

    def time(self, row: int) -> int:
        table = self._table
        minutes = table.required(row, "Time", self._read, 0)
        if "Minute" in table.columns:
            minutes += table.optional(row, "Minute", _minute) or 0
        if "AM/PM" in table.columns:
            minutes = minutes % HALF_A_DAY + table.required(row, "AM/PM", _start_of_half, 0)
        if minutes > MINUTES_A_DAY and minutes - MINUTES_A_DAY >= self._day.start:
            message = f"This time is past the working day's end, and is read as {clock_text(minutes)} in it."
            table.warn([table.spot(row, "Time")], message, "Move it to the next day's forecast.", "next day")
        return minutes % MINUTES_A_DAY

    def calendar_date(self, row: int) -> dt.date | None:
        """The date in a Time that has one."""
        if not is_stamp(self._table.cell(row, "Time")):
            return None
        return self._table.optional(row, "Time", self._dates)

    def _read(self, cell: Cell) -> int:
        key = type(cell), cell
        if key not in self._known:
            is_split = "Minute" in self._table.columns or "AM/PM" in self._table.columns
            hour = _whole_hour(cell) if is_split else None
            self._known[key] = self._times.counted_on(cell) if hour is None else 60 * hour
        return self._known[key]

    def _all_times(self) -> list[int]:
        times = []
        for cell in set(self._table.cells("Time")):
            try:
                hour = _whole_hour(cell)
                times.append(self._times.counted_on(cell) if hour is None else 60 * hour)
            except Fault:
                continue  # it is reported when its row is read
        return times

    def _find_minutes(self, unread: dict[int, dict[int, Cell]]) -> None:
        """Beside whole hours. Beside 06:30, Minutes would be a length of time."""
        columns = [column for column in unread if _MINUTE.fullmatch(heading_key(self._table.heading(column)))]
        if len(columns) == 1 and all(time % 60 == 0 for time in self._all_times()):
            self._use("Minute", columns[0], "the minutes")

    def _find_halves(self, unread: dict[int, dict[int, Cell]]) -> None:
        """Beside times up to 12:59. Beside 14:30, AM and PM would be the names of shifts."""
        columns = [
            column
            for column, cells in unread.items()
            if 2 * sum(bool(half_of_day(cell)) for cell in cells.values()) > len(cells)
        ]
        if len(columns) == 1 and all(time < HALF_A_DAY + 60 for time in self._all_times()):
            self._use("AM/PM", columns[0], "AM or PM")

    def _use(self, name: str, column: int, what: str) -> None:
        self._table.columns[name] = column
        self._table.assume([(self._table.layout.row, column)], f"This column gives {what} of each Time.")

    def _warn_if_only_dates(self) -> None:
        cells = set(self._table.cells("Time")) - {None}
        if cells and all(is_stamp(cell) and not has_time_of_day(cell) for cell in cells):
            message = "Time has dates but no time of day, so all the mail arrives at midnight."
            spot = self._table.spot(self._table.layout.row, "Time")
            self._table.warn([spot], message, "Type times like 06:30.")


def _whole_hour(cell: Cell) -> int | None:
    number = number_in(cell)
    is_hour = number is not None and number in range(25) and len(shown(cell)) <= 2
    return int(number or 0) if is_hour else None


def _minute(cell: Cell) -> int:
    number = number_in(cell)
    if number is None or number not in range(60):
        raise Fault("is not a minute of the hour", "Type a whole number from 0 to 59.")
    return int(number)


def _start_of_half(cell: Cell) -> int:
    if not (half := half_of_day(cell)):
        raise Fault("is neither AM nor PM", "Type one of those.")
    return HALF_A_DAY if half == "pm" else 0
