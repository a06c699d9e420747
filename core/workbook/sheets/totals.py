"""A Forecast's total rows are left out only as far as they are totals. Any other number there may be mail."""

from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate

from ..cells import Cell
from ..table import Reader, Table
from ..values.fault import Fault

_ROUNDING = 1.0  # items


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
