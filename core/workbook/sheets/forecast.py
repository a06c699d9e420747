"""The Forecast: one delivery a row, or times across the columns."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ...domain.centre import Centre, Delivery
from ...domain.clock import clock_text, minutes_to_end, minutes_to_start
from .. import limits
from ..cells import shown
from ..table import Column, Table
from ..values.dates import Dates
from ..values.fault import Fault
from .known import Known
from .mappings import entry_points

_NOTHING = {"-", "–", "—"}  # how accounting formats show zero


class Routes:
    """Where each stream may be delivered. `trusted` is false if Mappings has unread rows."""

    def __init__(self, centre: Centre, trusted: bool = True) -> None:
        self._mappings, self._trusted = centre.mappings, trusted
        self._places = {(m.stream, m.source) for m in centre.mappings}

    @cached_property
    def entries(self) -> dict[str, list[str]]:
        return entry_points(self._mappings)

    def area(self, table: Table, row: int, stream: str, known: Known) -> str:
        """The row's Work area, or its stream's only entry point."""
        area = table.optional(row, "Work area", known.area) or ""
        is_blank = table.cell(row, "Work area") is None
        if not self._trusted or not stream or (stream, area) in self._places or not (area or is_blank):
            return area
        entries = self.entries.get(stream, [])
        choices = " or ".join(f'"{entry}"' for entry in entries[:6])
        if not entries:
            table.refuse(
                row, "Stream", f'"{stream}" has no route.', "Add its route to the Mappings sheet.", "no route"
            )
        elif area:
            remedy = f"Deliver it to {choices}, or add a Mappings row from this area."
            table.refuse(
                row,
                "Work area",
                f'"{stream}" arrives at "{area}", which is not on its route.',
                remedy,
                "off route",
            )
        elif len(entries) > 1:
            message = f'Work area is blank, and "{stream}" has more than one entry point.'
            table.refuse(row, "Work area", message, f"Say which: {choices}.", "entry")
        else:
            message = f'With no Work area, "{stream}" arrives at its only entry point, {choices}.'
            table.findings.assumptions.add(table.sheet.name, [], message, kind="entry")
            return entries[0]
        return area


def read_forecast(
    table: Table, centre: Centre, known: Known, dates: Dates, routes: Routes
) -> tuple[Delivery, ...]:
    across = table.time_headers()
    columns: list[Column] = [*across] if table.header.times else ["Volume"]
    volume, time = table.amounts(*columns, most=limits.MOST_ITEMS), table.times("Time")
    found: list[tuple[int, Delivery]] = []
    for row in _without_bare_total(table, columns):
        if all(table.cell(row, column) is None for column in (*columns, "Time")):
            message = "Rows with no time and no volume are passed over."
            table.findings.assumptions.add(table.sheet.name, [(row, None)], message)
            table.optional(row, "Stream", known.stream)
            continue
        stream = table.required(row, "Stream", known.stream, "")
        area, date = routes.area(table, row, stream, known), table.optional(row, "Date", dates)
        for column in columns:
            cell = table.cell(row, column)
            if shown(cell) in _NOTHING or (cell is None and column in across):
                continue
            if table.spot(row, column) in table.sheet.copies:
                message = "A volume is merged over several cells, so it is unclear how often it counts."
                table.refuse(row, column, message, "Unmerge the cells, and give each its own volume.")
            at = across[column] if isinstance(column, int) else table.required(row, "Time", time, 0)
            items = table.required(row, column, volume, 0.0)
            found.append(
                (row, Delivery(stream, area, at, items, date or _date_in_time(table, row, at, centre, dates)))
            )
    found = _with_dates(table, found)
    _warn_of_repeats(table, found)
    return tuple(delivery for _, delivery in found)


def _without_bare_total(table: Table, columns: list[Column]) -> Iterator[int]:
    """The rows, less a last one that has nothing but the sums of the volumes above it."""
    *above, last = table.rows or [0]
    yield from above
    if above and all(table.cell(last, column) is None for column in ("Stream", "Work area", "Time")):
        read = table.amounts(*columns, most=float("inf"))
        try:
            sums = [[read(table.cell(row, c) or 0) for row in table.rows] for c in columns]
        except Fault:
            sums = []
        if sums and all(abs(sum(column) - 2 * column[-1]) < 1 for column in sums):
            table.findings.assumptions.add(
                table.sheet.name, [(last, None)], "The last row is the total, and is left out."
            )
            return
    yield from table.rows[-1:]


def _date_in_time(table: Table, row: int, time: int, centre: Centre, dates: Dates) -> dt.date | None:
    """The working day of a Time that carries its own calendar date."""
    cell = table.cell(row, "Time")
    if "Date" in table.columns or not centre.shifts or len(shown(cell)) < 12 or isinstance(cell, dt.time):
        return None
    try:
        date = dates(cell)
    except Fault:
        return None
    start = centre.shifts[0].start
    in_hours = minutes_to_start(start, time) < minutes_to_end(start, centre.shifts[-1].end)
    message = (
        "Each Time has a date, and a delivery during the night goes with the day on which its shift began."
    )
    table.findings.assumptions.add(table.sheet.name, [], message)
    return date - dt.timedelta(days=time < start and in_hours)


def _with_dates(table: Table, found: list[tuple[int, Delivery]]) -> list[tuple[int, Delivery]]:
    """A blank Date can only mean the forecast's one date."""
    dates = {delivery.date for _, delivery in found if delivery.date}
    blank = [row for row, delivery in found if not delivery.date and table.cell(row, "Date") is None]
    if not dates or not blank:
        return found
    if len(dates) > 1:
        for row in blank:
            table.refuse(row, "Date", "Date is blank, and the forecast has several dates.", "Fill it in.")
        return found
    (date,) = dates
    spots = [table.spot(row, "Date") for row in blank]
    table.findings.assumptions.add(table.sheet.name, spots, f"A blank Date is taken as {date}.")
    return [(row, replace(delivery, date=date)) for row, delivery in found]


def _warn_of_repeats(table: Table, found: list[tuple[int, Delivery]]) -> None:
    counts = Counter(delivery for row, delivery in found if delivery.items and row not in table.spoilt)
    for row, d in found:
        if counts[d] > 1:
            message = (
                f'The delivery of {d.items:,.0f} "{d.stream}" at {clock_text(d.time)} is listed more than '
                "once, and each counts."
            )
            table.findings.warnings.add(
                table.sheet.name, [(row, None)], message, "Delete any that is a duplicate.", "repeat"
            )
