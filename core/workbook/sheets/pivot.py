"""A Forecast from a pivot table, which gives each stream or date only once for a group of rows."""

from itertools import pairwise

from ..cells import Cell, shown
from ..leftovers import unread_columns
from ..schema import ROW_LABELS, heading_key
from ..table import Table
from ..values.fault import Fault
from ..values.stamps import has_date, has_time_of_day
from ..values.times import looks_like_time
from .known import Known

_LABELS = ("Date", "Stream", "Work area", "Time")
_DAYS = {f"{day:02}" for day in range(1, 32)}


def unfold_pivot(table: Table, known: Known) -> None:
    """Give every row all its labels, and move the rows that head a group among the totals."""
    _join_date_parts(table)
    column = next((c for c in table.columns.values() if ROW_LABELS.fits_loosely(table.heading(c))), None)
    if column is not None:
        _unfold_one_column(table, column, known)
    else:
        _fill_down(table)
    table.rows = [row for row in table.rows if row not in table.totals]


def _join_date_parts(table: Table) -> None:
    """Power BI's date hierarchy has a Year and a Month beside each Day."""
    unread = {heading_key(table.heading(column)): column for column in unread_columns(table)}
    rows = [row for row in table.rows if shown(table.cell(row, "Date")).zfill(2) in _DAYS]
    if rows and "year" in unread and "month" in unread:
        table.columns |= {"Year": unread["year"], "Month": unread["month"]}
        for row in rows:
            year, month, day = (shown(table.cell(row, part)) for part in ("Year", "Month", "Date"))
            table.restated[row, "Date"] = (
                f"{year}-{month}-{day}" if month.isdigit() else f"{day} {month} {year}"
            )


def _unfold_one_column(table: Table, column: int, known: Known) -> None:
    """The compact form, in which dates, streams and times stand one under another."""
    cells = {row: table.cell(row, column) for row in table.rows}
    kinds = {row: _kind_of(cell, known) for row, cell in cells.items()}
    levels = list(dict.fromkeys(kind for kind in kinds.values() if kind))
    if len(levels) < 2:
        if table.columns.get("Stream") == table.columns.get("Time"):
            message = "The pivot table needs both the streams and the times."
            table.refuse_rows([table.layout.row], message, "Add the one that is missing to its rows.")
            table.rows = []
        return
    table.columns |= dict.fromkeys(levels, column)
    labels: dict[str, Cell] = dict.fromkeys(levels)
    for row, kind in kinds.items():
        level = kind or ("Stream" if "Stream" in levels else levels[-1])  # where it will be refused
        labels[level] = cells[row]
        if kind and kind != levels[-1]:
            table.totals[row] = str(cells[row])
        else:
            table.restated |= {(row, name): cell for name, cell in labels.items()}


def _kind_of(cell: Cell, known: Known) -> str:
    for kind, read in (("Stream", known.stream), ("Work area", known.area)):
        try:
            read(cell)
        except Fault:
            continue
        return kind
    if has_date(cell) and not has_time_of_day(cell):
        return "Date"
    return "Time" if looks_like_time(cell) else ""


def _fill_down(table: Table) -> None:
    """The tabular and outline forms, in which a blank on the left means the same as above."""
    labels = sorted((name for name in _LABELS if name in table.columns), key=table.columns.__getitem__)
    own = {row: [table.cell(row, name) for name in labels] for row in table.rows}
    # Each row's first label. Those to the left of it are inherited.
    depth = {row: next((i for i, c in enumerate(cells) if c is not None), 0) for row, cells in own.items()}
    inherited = labels[: max(depth.values(), default=0)]
    if not _needs_filling(table, inherited) or _repeats_a_label(own, depth, len(inherited)):
        return
    above: list[Cell] = [None] * len(labels)
    spots = []
    for row, below in zip(table.rows, [*table.rows[1:], None], strict=True):
        if all(cell is None for cell in own[row]):
            continue
        above[depth[row] :] = own[row][depth[row] :]
        for name, cell in zip(labels[: depth[row]], above, strict=False):
            table.restated[row, name] = cell
            spots.append(table.spot(row, name))
        if below and depth[below] > depth[row] and all(cell is None for cell in own[row][depth[below] :]):
            table.totals[row] = str(own[row][depth[row]])
    message = "A blank is read as the same as the cell above it, as in a pivot table."
    if table.totals:
        table.assume(spots, message)
    else:
        table.warn(spots, message, "Fill in any for which that is wrong.")


def _needs_filling(table: Table, inherited: list[str]) -> bool:
    """A blank Work area has a meaning of its own, and so has a blank Date if there is only one."""
    several_dates = len(set(table.cells("Date")) - {None}) > 1
    is_plainly_a_pivot = "Work area" in inherited and len(table.totals) > 1
    return is_plainly_a_pivot or any(
        name in ("Stream", "Time") or (name == "Date" and several_dates) for name in inherited
    )


def _repeats_a_label(own: dict[int, list[Cell]], depth: dict[int, int], levels: int) -> bool:
    """In a list that repeats its labels, a blank is a slip and not a ditto."""
    last = levels - 1
    return any(
        own[row][last] is not None and own[row][:levels] == own[below][:levels] and depth[below] <= last
        for row, below in pairwise(own)
    )
