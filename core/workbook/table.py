"""A table's rows, read column by column into checked values."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from .cells import Cell, Percentage, Sheet, Unreadable, shown
from .findings import Findings, Spot
from .header import Header
from .values.fault import Fault
from .values.numbers import Counts
from .values.stamps import is_stamp
from .values.times import Times, duration_in_hours

T = TypeVar("T")
Reader = Callable[[Cell], T]
Column = str | int  # a heading, or the index of a column headed by a time

_LARGEST_PERCENTAGE = 2  # above 200%, it is a count in a cell that has the wrong format


@dataclass(eq=False)
class Table:
    """Rows with a cell that could not be read are listed in `spoilt`."""

    sheet: Sheet
    header: Header
    columns: dict[str, int]
    findings: Findings
    rows: list[int] = field(default_factory=list)
    spoilt: set[int] = field(default_factory=set)
    totals: dict[int, str] = field(default_factory=dict)  # rows that are left out, with their labels
    notes: dict[int, str] = field(default_factory=dict)
    repeated_headers: list[int] = field(default_factory=list)
    restated: dict[tuple[int, str], Cell] = field(default_factory=dict)  # labels that a pivot gives once
    _readers: list[Counts | Times] = field(default_factory=list)

    @property
    def is_forecast(self) -> bool:
        """Or is laid out like one."""
        return self.header.layout.holds_deliveries

    @property
    def used_columns(self) -> list[int]:
        return sorted({*self.columns.values(), *self.header.across})

    @property
    def volume_columns(self) -> list[int]:
        return self.header.across or ([self.columns["Volume"]] if "Volume" in self.columns else [])

    def heading(self, column: int) -> str:
        return shown(self.sheet.cell(self.header.row, column))

    def cell(self, row: int, column: Column) -> Cell:
        if isinstance(column, int):
            return self.sheet.cell(row, column)
        if (row, column) in self.restated:
            return self.restated[row, column]
        return self.sheet.cell(row, self.columns[column]) if column in self.columns else None

    def cells(self, *columns: Column) -> Iterator[Cell]:
        return (self.cell(row, column) for column in columns for row in self.rows)

    def spot(self, row: int, column: Column) -> Spot:
        return row, self.columns.get(column) if isinstance(column, str) else column

    def optional(self, row: int, column: Column, read: Reader[T]) -> T | None:
        """A cell's value. None if it is blank, or if it is faulty, which is reported."""
        return self.value(self.cell(row, column), row, column, read)

    def value(self, cell: Cell, row: int, column: Column, read: Reader[T]) -> T | None:
        """The same for any cell, whose faults are reported at this row and column."""
        if cell is None:
            return None
        what = column if isinstance(column, str) else "The value"
        if isinstance(cell, Unreadable) and cell.code:
            remedy = "Mend the formula, or type the value."
            self.refuse(row, column, f"{what} shows the error {cell.code}.", remedy)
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

    def assume(self, spots: Iterable[Spot], message: str, kind: str = "") -> None:
        self.findings.assumptions.add(self.sheet.name, spots, message, kind=kind)

    def warn(self, spots: Iterable[Spot], message: str, remedy: str, kind: str = "") -> None:
        self.findings.warnings.add(self.sheet.name, spots, message, remedy, kind)

    def ignore_column(self, column: str, reason: str, remedy: str) -> None:
        """Warn that a column is not read, if anything is in it."""
        if spots := [self.spot(row, column) for row in self.rows if self.cell(row, column) is not None]:
            self.warn(spots, f"{column} is ignored, because {reason}.", remedy)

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
            if isinstance(cell, Percentage) and 0 < value <= _LARGEST_PERCENTAGE:
                raise Fault(f"is a percentage, {value:.0%}", "Type a plain number, in the format General.")
            if not least <= value <= most:
                problem = "is negative" if value < 0 else "is too small" if value < least else "is too large"
                raise Fault(problem, f"Type a number from {least:,.10g} to {most:,.0f}.")
            return value

        return read

    def hours(self, column: str, most: float) -> Reader[float]:
        """As 7.5 or 7:30."""
        amount = self.amounts(column, most=most)

        def read(cell: Cell) -> float:
            hours = duration_in_hours(cell)
            return amount(cell if hours is None else hours)

        return read

    def whole_numbers(self, *columns: Column, least: int = 0, most: int) -> Reader[int]:
        amount = self.amounts(*columns, least=least, most=most)

        def read(cell: Cell) -> int:
            value = amount(cell)
            if abs(value - round(value)) > 1e-9:
                raise Fault("is not a whole number", "Round it.")
            return round(value)

        return read

    def times(self, *columns: str) -> Reader[int]:
        """For a sheet of the centre, whose times hold on every day unless the row has a Date."""
        times = Times(self.cells(*columns), past_24=True)
        self.report_readings(times)
        for row in self.rows:
            dated = [self.spot(row, column) for column in columns if is_stamp(self.cell(row, column))]
            if dated and self.cell(row, "Date") is None:
                message = "The date beside this time is ignored, so the row holds every day."
                self.warn(dated, message, "Type the time alone. A row for one day needs a Date.")
        return times

    def time_headers(self) -> dict[int, int]:
        """The clock time of each column that is headed by one."""
        read = Times((self.cell(self.header.row, c) for c in self.header.times), past_24=True, ranges=True)
        self.report_readings(read)
        times = {column: self.optional(self.header.row, column, read) for column in self.header.times}
        return {column: time for column, time in times.items() if time is not None}

    def report_readings(self, times: Times) -> None:
        """Have `note_assumptions` say how these times were read."""
        self._readers.append(times)

    def note_assumptions(self) -> None:
        for reader in self._readers:
            for assumption in reader.assumed.values():
                self.assume([], assumption)
            for doubt in reader.doubts.values() if isinstance(reader, Times) else ():
                self.warn([], doubt, "If that is wrong, type the centre's own clock times, like 06:30.")
