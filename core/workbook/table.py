"""A table's rows, read column by column into checked values."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from .cells import Cell, Sheet, Unreadable, shown
from .findings import Findings, Spot
from .header import Header
from .values.fault import Fault
from .values.names import Names
from .values.numbers import Counts
from .values.times import Times

T = TypeVar("T")
Reader = Callable[[Cell], T]
Column = str | int  # a heading, or the index of a column headed by a time

_TOTAL = re.compile(r"^((grand|sub|daily|day)[ -]?)?(totals?|sum)\b|\b(sub)?totals?:?$", re.IGNORECASE)
_NOTE = re.compile(r"[#*]|(notes?|source|prepared|generated|exported|printed|end of)\b", re.IGNORECASE)


@dataclass(eq=False)
class Table:
    """Rows with a cell that could not be read are listed in `spoilt`."""

    sheet: Sheet
    header: Header
    columns: dict[str, int]
    findings: Findings
    rows: list[int] = field(default_factory=list)
    spoilt: set[int] = field(default_factory=set)
    _readers: list[Counts | Times] = field(default_factory=list)

    def select_rows(self, is_name: Names) -> None:
        """Keep the rows that hold data: not totals, notes or a repeated header."""
        used, heading = [*self.columns.values(), *self.header.times], self.sheet.rows[self.header.row]
        required = [self.columns[c.name] for c in self.header.layout.columns if c.required]
        previous = self.header.row
        for row, cells in self.sheet.rows.items():
            if row <= self.header.row or all(self.cell(row, c) == heading[c] for c in used):
                continue
            own = [self.cell(row, c) for c in used if (row, c) not in self.sheet.copies]
            filled: list[Cell] = [cell for cell in own if cell is not None]
            if not filled:
                continue
            lacking = any(self.cell(row, c) is None or (row, c) in self.sheet.copies for c in required)
            if label := _label(
                cells, filled, lacking or bool(self.header.times), row > previous + 1, is_name
            ):
                message = f'The row "{label}" is taken for a total or a note, and left out.'
                self.findings.assumptions.add(self.sheet.name, [(row, None)], message, kind="left out")
                continue
            self.rows.append(row)
            previous = row
        if self.sheet.separator:
            self._refuse_split_cells(len(heading))

    def cell(self, row: int, column: Column) -> Cell:
        index = self.columns.get(column) if isinstance(column, str) else column
        cells = self.sheet.rows[row]
        return cells[index] if index is not None and index < len(cells) else None

    def cells(self, *columns: Column) -> Iterator[Cell]:
        return (self.cell(row, column) for column in columns for row in self.rows)

    def spot(self, row: int, column: Column) -> Spot:
        return row, self.columns.get(column) if isinstance(column, str) else column

    def optional(self, row: int, column: Column, read: Reader[T]) -> T | None:
        """A cell's value. None if it is blank, or if it is faulty, which is reported."""
        cell = self.cell(row, column)
        if cell is None:
            return None
        what = column if isinstance(column, str) else "The value"
        if isinstance(cell, Unreadable) and cell.code:
            self.refuse(
                row, column, f"{what} shows the error {cell.code}.", "Mend the formula, or type the value."
            )
        elif isinstance(cell, Unreadable):
            remedy = "Open the file in Excel and save it, or type the value."
            self.refuse(row, column, f"{what} is a formula that was never calculated.", remedy)
        else:
            try:
                return read(cell)
            except Fault as fault:
                message = f'{what} "{shown(cell)[:200]}" {fault.problem}.'
                self.refuse(row, column, message, fault.remedy, f"{what} {fault.problem}")
        return None

    def required(self, row: int, column: Column, read: Reader[T], stand_in: T) -> T:
        """The same for a cell that must be filled. A spoilt one gives `stand_in`."""
        if self.cell(row, column) is None:
            self.refuse(row, column, f"{column} is blank.", "Fill it in, or delete the row.")
        value = self.optional(row, column, read)
        return stand_in if value is None else value

    def refuse(self, row: int, column: Column, message: str, remedy: str, kind: str = "") -> None:
        self.spoilt.add(row)
        self.findings.errors.add(self.sheet.name, [self.spot(row, column)], message, remedy, kind)

    def refuse_rows(self, rows: Iterable[int], message: str, remedy: str, kind: str = "") -> None:
        self.findings.errors.add(self.sheet.name, [(row, None) for row in rows], message, remedy, kind)

    def refuse_repeats(self, keys: dict[int, T], describe: Callable[[T], str]) -> None:
        """Report rows that have the same key, and spoil all but the first."""
        rows_of: dict[T, list[int]] = {}
        for row, key in keys.items():
            rows_of.setdefault(key, []).append(row)
        for key, rows in rows_of.items():
            if len(rows) > 1:
                self.spoilt.update(rows[1:])
                message = f"{describe(key)} is listed more than once."
                self.refuse_rows(rows, message, "Delete or change the duplicate.", "duplicate")

    def amounts(self, *columns: Column, least: float = 0, most: float) -> Reader[float]:
        counts = Counts(self.cells(*columns))
        self._readers.append(counts)

        def read(cell: Cell) -> float:
            value = counts(cell)
            if not least <= value <= most:
                problem = "is negative" if value < 0 else "is too small" if value < least else "is too large"
                raise Fault(problem, f"Type a number from {least:,.10g} to {most:,.0f}.")
            return value

        return read

    def whole_numbers(self, *columns: Column, least: int = 0, most: int) -> Reader[int]:
        amount = self.amounts(*columns, least=least, most=most)

        def read(cell: Cell) -> int:
            value = amount(cell)
            if abs(value - round(value)) > 1e-9:
                raise Fault("is not a whole number", "Round it.")
            return round(value)

        return read

    def times(self, *columns: Column) -> Reader[int]:
        """For the named columns, or else for the headers that are times."""
        headers = (self.cell(self.header.row, column) for column in self.header.times)
        times = Times(self.cells(*columns) if columns else headers)
        self._readers.append(times)
        return times

    def time_headers(self) -> dict[int, int]:
        """The clock time of each column that is headed by one."""
        read = self.times()
        times = {column: self.optional(self.header.row, column, read) for column in self.header.times}
        return {column: time for column, time in times.items() if time is not None}

    def note_assumptions(self) -> None:
        for reader in self._readers:
            for assumption in reader.assumed.values():
                self.findings.assumptions.add(self.sheet.name, [], assumption)

    def _refuse_split_cells(self, width: int) -> None:
        """An unquoted 30,250 in a comma-separated file would otherwise read as 30."""
        usual = min((len(self.sheet.rows[row]) for row in self.rows), default=width)
        headed = max(i for i, cell in enumerate(self.sheet.rows[self.header.row]) if cell is not None) + 1
        last_read = max([*self.columns.values(), *self.header.times])
        for row in self.rows:
            cells = self.sheet.rows[row]
            is_wider = len(cells) > max(width, usual) or any(shown(cell).isdigit() for cell in cells[headed:])
            if is_wider and any(shown(cell).isdigit() for cell in cells[last_read + 1 :]):
                self.spoilt.add(row)
                remedy = f'Put quotation marks round any value that has a "{self.sheet.separator}" in it.'
                self.refuse_rows([row], "The row has more cells than the header.", remedy)


def _label(cells: list[Cell], filled: list[Cell], lacking: bool, after_gap: bool, is_name: Names) -> str:
    """What marks a row as a total or a note, if anything does."""
    for cell in cells:
        if isinstance(cell, str) and cell not in is_name:
            text = shown(cell)
            if (lacking and _TOTAL.search(text)) or (cell in filled and _TOTAL.fullmatch(text)):
                return text
    sole = filled[0] if len(filled) == 1 else None
    if isinstance(sole, str) and sole not in is_name and re.search(r"[^\W\d]", sole):
        return shown(sole) if after_gap or _NOTE.match(shown(sole)) else ""
    return ""
