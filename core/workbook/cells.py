"""A sheet as plain values, whatever kind of file it came from."""

import datetime as dt
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from . import limits


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell that shows an error, or a formula with no saved result (`code` is empty)."""

    code: str = ""


class Percentage(float):
    """A number that the sheet shows as a percentage."""


class InTimeFormat(float):
    """A number in a time format that may be so many days, or else was typed as 1430 or 14.30."""


class Elapsed(InTimeFormat):
    """One in a format such as [h]:mm, which shows 2.0 as 48:00."""


Cell = None | str | int | float | dt.date | dt.time | dt.timedelta | Unreadable
Merge = tuple[int, int, int, int]  # first row, first column, last row, last column


@dataclass(eq=False)
class Sheet:
    """Rows count from 1 and columns from 0. Blank rows are absent."""

    name: str
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    copies: set[tuple[int, int]] = field(default_factory=set)  # filled in from a merged cell
    dates_from_1904: bool = False
    separator: str = ""  # of a text file
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)  # by hand, or by a filter
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)  # with a line through the text
    fills: dict[tuple[int, int | None], Hashable] = field(
        default_factory=dict
    )  # colours, known only in .xlsx
    _cells: int = 0

    @property
    def width(self) -> int:
        return max(map(len, self.rows.values()), default=0)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else None

    def filled_below(self, top: int, column: int) -> list[Cell]:
        return [cell for row in self.rows if row > top and (cell := self.cell(row, column)) is not None]

    def is_copied_from_left(self, row: int, column: int) -> bool:
        is_copy = column > 0 and (row, column) in self.copies
        return is_copy and self.cell(row, column - 1) == self.cell(row, column)

    def add_row(self, number: int, cells: Sequence[Cell]) -> None:
        row = [None if isinstance(cell, str) and not cell.strip(BLANKS) else cell for cell in cells]
        if row.count(None) == len(row):
            return
        self.rows[number] = row
        self._count(len(row))
        limits.refuse_too_many_rows(self.name, len(self.rows))

    def fill_merged(self, merges: Iterable[Merge]) -> None:
        """A merged range keeps its value in the first cell only; give it to the others."""
        last_row, widest = max(self.rows, default=0), self.width
        for top, left, bottom, right in merges:
            first = self.rows.get(top, [])
            if left >= len(first) or first[left] is None:
                continue
            columns = range(left, min(right + 1, widest))
            self._count((min(bottom, last_row) - top) * len(columns))
            for number in filter(self.rows.__contains__, range(top, min(bottom, last_row) + 1)):
                row = self.rows[number]
                row += [None] * (columns.stop - len(row))
                row[left : columns.stop] = [first[left]] * len(columns)
                self.copies.update((number, c) for c in columns if (number, c) != (top, left))

    def _count(self, cells: int) -> None:
        self._cells += cells
        limits.refuse_too_many_cells(self.name, self._cells)


Wanted = Callable[[list[Sheet]], list[Sheet]]  # chooses the sheets whose cells are to be read
INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff\u00ad"
BLANKS = " \t\r\n\u00a0\u2007\u2009\u202f\u3000" + INVISIBLE
FIRST_SERIAL, LAST_SERIAL = 32_873, 109_575  # Excel's numbers for the days round the years 1990 to 2199


def shown(cell: Cell) -> str:
    """A cell as a message quotes it."""
    if isinstance(cell, Unreadable):
        return cell.code
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, dt.datetime) and cell.time() == dt.time():
        return str(cell.date())
    return "" if cell is None else str(cell).strip(BLANKS)
