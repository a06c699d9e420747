"""The Forecast: one delivery a row, or times or streams across the columns."""

import datetime as dt
from bisect import bisect_left
from collections import defaultdict
from functools import cached_property
from itertools import accumulate

from ...domain.centre import Centre, Delivery
from ...domain.routes import dead_ends, entry_points, onward_from, route_graph, steps_of, usable_steps
from ..cells import Cell, shown
from ..schema import ARRIVED, FORECAST, STREAMS, Across
from ..table import Column, Reader, Table
from ..values.dates import Dates
from ..values.fault import Fault
from ..values.names import Names
from .across import read_tops
from .delivery_times import DeliveryTimes
from .known import Known
from .mixed_sets import check_for_second_table, warn_of_repeats, warn_of_sets
from .pivot import unfold_pivot
from .working_day import Found, WorkingDay, with_blank_dates_filled, with_working_dates

_NOTHING = {"-", "–", "—"}  # how accounting formats show zero
_ROUNDING = 1.0  # items


class Routes:
    """Where each stream may be delivered. `trusted` is false if Mappings has unread rows."""

    def __init__(self, centre: Centre, trusted: bool = True) -> None:
        self._centre, self._trusted = centre, trusted
        self._places = {(m.stream, m.source) for m in usable_steps(centre)}

    @cached_property
    def entries(self) -> dict[str, list[str]]:
        return entry_points(self._centre)

    def area(self, table: Table, row: int, stream: str, known: Known) -> str:
        """The row's Work area, or its stream's only entry point."""
        area = table.optional(row, "Work area", known.area) or ""
        is_blank = table.cell(row, "Work area") is None
        if not self._trusted or not stream or (stream, area) in self._places or not (area or is_blank):
            return area
        entries = self.entries.get(stream, [])
        choices = " or ".join(f'"{entry}"' for entry in entries[:6])
        if ends := self._dead_ends_after(stream, area):
            message = f'"{stream}" arrives at "{area}", and the rows for All take it from there to a dead end'
            remedy = "Add a Mappings row for it from there, or deliver it elsewhere."
            table.refuse(row, "Work area", f'{message} at "{ends[0]}".', remedy, "dead end")
        elif not entries:
            remedy = "Add its route to the Mappings sheet."
            table.refuse(row, "Stream", f'"{stream}" has no route.', remedy, "no route")
        elif area:
            message = f'"{stream}" arrives at "{area}", which is not on its route.'
            remedy = f"Deliver it to {choices}, or add a Mappings row from this area."
            table.refuse(row, "Work area", message, remedy, "off route")
        elif len(entries) > 1:
            message = f'Work area is blank, and "{stream}" has more than one entry point.'
            table.refuse(row, "Work area", message, f"Say which: {choices}.", "entry")
        else:
            message = f'With no Work area, "{stream}" arrives at its only entry point, {choices}.'
            table.assume([], message, "entry")
            return entries[0]
        return area

    def _dead_ends_after(self, stream: str, area: str) -> list[str]:
        graph = route_graph(steps_of(self._centre.mappings, stream))
        return sorted(set().union(*dead_ends(graph)) & onward_from(graph, [area]) - {area})


def read_forecast(
    table: Table, centre: Centre, known: Known, dates: Dates, routes: Routes
) -> tuple[Delivery, ...]:
    day = WorkingDay.of(centre.shifts)
    unfold_pivot(table, known)
    tops = read_tops(table, Names([s.name for s in centre.streams], STREAMS.name), dates, day)
    volume = table.numbers(*table.volume_columns, holding=FORECAST.quantities["Volume"])
    drop_bare_total(table, volume)
    times, stamps = DeliveryTimes(table, dates, day), dict[int, dt.date]()
    found: Found = []
    for row in table.rows:
        if _is_passed_over(table, row, known):
            continue
        stream = table.required(row, "Stream", known.stream, "") if "Stream" in table.columns else ""
        area = routes.area(table, row, stream, known) if stream else ""
        date = table.optional(row, "Date", dates)
        for column, top in tops.items():
            if not _has_volume(table, row, column):
                continue
            if top.stream:
                stream, area = top.stream, routes.area(table, row, top.stream, known)
            time = times.time(row) if top.time is None else top.time
            if stamp := times.calendar_date(row):
                stamps[row] = stamp
            place: Column = column if table.layout.across else "Volume"
            items = table.required(row, place, volume, 0.0)
            on = top.date or date or (stamp and day.containing(stamp, time))
            found.append((row, Delivery(stream, area, time, items, on)))
    if stamps and "Date" not in table.columns:
        table.assume([], "Each Time has a date, and the night goes with the day on which its shift began.")
    if table.schema.across is not Across.TIMES:
        found = with_working_dates(table, found, stamps, day)
    found = with_blank_dates_filled(table, found)
    check_totals(table, volume)
    check_for_second_table(table, found)
    warn_of_sets(table, found)
    warn_of_repeats(table, found)
    return tuple(delivery for _, delivery in found)


def _is_passed_over(table: Table, row: int, known: Known) -> bool:
    volumes = (table.cell(row, column) for column in table.volume_columns)
    if table.cell(row, "Time") is not None or any(cell is not None for cell in volumes):
        return False
    if table.cell(row, "Stream") is None and (date := table.cell(row, "Date")) is not None:
        table.notes[row] = shown(date)  # among the deliveries, it may be the title of another table
    table.assume([(row, None)], "Rows with no time and no volume are passed over.")
    table.optional(row, "Stream", known.stream)
    return True


def _has_volume(table: Table, row: int, column: int) -> bool:
    """A blank in a grid is no delivery. In a list it is a mistake, which reading it reports."""
    cell = table.cell(row, column)
    if shown(cell) in _NOTHING or (cell is None and table.layout.across):
        return False
    if cell is None and table.schema.sheet is ARRIVED.sheet:  # rows are often laid out ahead
        table.warn(
            [(row, column)], "Rows with no Volume are left out.", "Fill them in once the mail has come."
        )
        return False
    if (row, column) in table.sheet.copies:
        message = "A volume is merged over several cells, so it is unclear how often it counts."
        table.refuse(row, column, message, "Unmerge the cells, and give each its own volume.")
    return True


def drop_bare_total(table: Table, volume: Reader[float]) -> None:
    """Leave out a last row that has nothing but the sums of the volumes above it."""
    if len(table.rows) < 2 or any(table.cell(table.rows[-1], c) for c in ("Stream", "Work area", "Time")):
        return
    columns = [[_items(cell, volume) for cell in table.cells(column)] for column in table.volume_columns]
    if all(abs(sum(column) - 2 * column[-1]) < _ROUNDING for column in columns):
        table.assume([(table.rows.pop(), None)], "The last row is the total, and is left out.")


def check_totals(table: Table, volume: Reader[float]) -> None:
    """A total must be that of the rows just above or below it, of one stream, date or time, or of all."""
    for column in table.volume_columns if table.totals else ():
        items = [_items(cell, volume) for cell in table.cells(column)]
        running = [0.0, *accumulate(items)]
        groups = sorted([running[-1], *_group_sums(table, items)])
        for row, label in table.totals.items():
            stated, here = _items(table.cell(row, column), volume), running[bisect_left(table.rows, row)]
            sums_neighbours = _is_among(here - stated, running) or _is_among(here + stated, running)
            if not (sums_neighbours or _is_among(stated, groups)):
                message = (
                    f'The row "{label}" is left out as a total, '
                    f"but the rows do not add up to its {stated:,.0f}."
                )
                remedy = "Check that no row is missing. If this row is mail, give it a stream and a time."
                table.warn([(row, column)], message, remedy, "wrong total")


def _group_sums(table: Table, items: list[float]) -> list[float]:
    sums: dict[tuple[str, Cell], float] = defaultdict(float)
    for name in ("Date", "Stream", "Work area", "Time"):
        for label, count in zip(table.cells(name), items, strict=True):
            sums[name, label] += count
    return list(sums.values())


def _is_among(number: float, ordered: list[float]) -> bool:
    at = bisect_left(ordered, number - _ROUNDING)
    return at < len(ordered) and ordered[at] <= number + _ROUNDING


def _items(cell: Cell, volume: Reader[float]) -> float:
    try:
        return volume(cell)
    except Fault:
        return 0.0
