"""A table's rows, read column by column into checked values."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

from .cells import Cell, Percentage, Sheet, Unreadable, shown
from .findings import Findings, Spot
from .layout import Layout, is_usable
from .quantities import Kind, Quantity
from .values.durations import HOUR, MINUTE, Durations
from .values.fault import Doubt, Fault
from .values.money import Money
from .values.numbers import Counts
from .values.stamps import is_stamp
from .values.times import Times
from .values.words import NO_LIMIT, NOT_APPLICABLE, Words

T = TypeVar("T")
Reader = Callable[[Cell], T]
Column = str | int  # a heading, or the index of a column headed by a time

_A_WORD = re.compile(r"[^\W\d_]{3}")
_LARGEST_PERCENTAGE = 2  # above 200%, it is a count in a cell that has the wrong format


@dataclass(frozen=True)
class Doubting(Generic[T]):
    """A reader that can also say why a value that it has read may not be what was meant."""

    read: Reader[T]
    doubt: Callable[[Cell], Doubt | None]

    def __call__(self, cell: Cell) -> T:
        return self.read(cell)


@dataclass(eq=False)
class Table:
    """Rows with a cell that could not be read are listed in `spoilt`."""

    sheet: Sheet
    layout: Layout
    findings: Findings
    rows: list[int] = field(default_factory=list)
    spoilt: set[int] = field(default_factory=set)
    totals: dict[int, str] = field(default_factory=dict)  # rows that are left out, with their labels
    notes: dict[int, str] = field(default_factory=dict)
    repeated_headers: list[int] = field(default_factory=list)
    restated: dict[tuple[int, str], Cell] = field(default_factory=dict)  # labels that a pivot gives once
    _readers: list[Counts | Durations | Money | Times] = field(default_factory=list)
    _doubted: dict[tuple[Column, str], tuple[str, str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.schema, self.columns = self.layout.schema, self.layout.columns

    @property
    def is_forecast(self) -> bool:
        """Or is laid out like one."""
        return self.schema.holds_deliveries

    @property
    def used_columns(self) -> list[int]:
        return sorted({*self.columns.values(), *self.layout.across})

    @property
    def volume_columns(self) -> list[int]:
        return self.layout.across or ([self.columns["Volume"]] if "Volume" in self.columns else [])

    def heading(self, column: int) -> str:
        return shown(self.sheet.cell(self.layout.row, column))

    def cell(self, row: int, column: Column) -> Cell:
        if isinstance(column, int):
            return self.sheet.cell(row, column)
        if (row, column) in self.restated:
            cell = self.restated[row, column]
        else:
            cell = self.sheet.cell(row, self.columns[column]) if column in self.columns else None
        return None if column in self._blanks and cell in self._blanks[column] else cell

    @cached_property
    def _blanks(self) -> dict[str, Words]:
        """By column, the dashes and words that stand for a blank."""
        return {name: held.blanks for name, held in self.schema.quantities.items() if held.blanks}

    def as_typed(self, column: str) -> list[Cell]:
        """A column with its marks for a blank left in."""
        return list(self.cells(self.columns[column])) if column in self.columns else []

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
                value = read(cell)
            except Fault as fault:
                message = f"{what}{self._quoted(cell)} {fault.problem}."
                self.refuse(row, column, message, fault.remedy, f"{what} {fault.problem}")
                return None
            if isinstance(read, Doubting) and (doubt := read.doubt(cell)):
                first = f'{what} "{shown(cell)}" {doubt.reading}.', doubt.remedy
                self.warn([self.spot(row, column)], *self._doubted.setdefault((column, doubt.kind), first))
            return value
        return None

    def _quoted(self, cell: Cell) -> str:
        """Words about a person may say why they are away, so the cell is only cited."""
        is_private = self.schema.about_people and _A_WORD.search(shown(cell))
        return "" if is_private else f' "{shown(cell)[:200]}"'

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

    def drop_guess(self, column: str, fits: Callable[[Cell], bool]) -> None:
        """Give up a column that was matched only loosely, if its cells show that it is something else."""
        if column in self.layout.guessed and not all(c is None or fits(c) for c in self.cells(column)):
            del self.columns[column]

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

    def numbers(self, *columns: Column, holding: Quantity | None = None) -> Doubting[float]:
        """The reader of what the schema says that the first column holds. The others help to settle it."""
        held = holding or self.schema.quantities[str(columns[0])]
        reader = _reader_of(held, self.cells(*columns))
        self._readers.append(reader)

        def read(cell: Cell) -> float:
            try:
                return _within_limits(reader(cell), cell, held)
            except Fault as fault:
                raise Fault(fault.problem, held.remedy or fault.remedy) from None

        def doubt(cell: Cell) -> Doubt | None:
            if held.usual_most < held.most and reader(cell) > held.usual_most:
                reading = f"is read as it stands, although more than {held.usual_most:,.0f} is rare"
                return Doubt("large", reading, "Was that meant? If not, correct it.")
            return reader.doubt(cell)

        return Doubting(read, doubt)

    def counts(self, *columns: str) -> Reader[int]:
        """The same for columns of whole numbers."""
        number = self.numbers(*columns)
        return Doubting(lambda cell: round(number(cell)), number.doubt)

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
        read = Times((self.cell(self.layout.row, c) for c in self.layout.across), past_24=True, ranges=True)
        self.report_readings(read)
        times = {column: self.optional(self.layout.row, column, read) for column in self.layout.across}
        return {column: time for column, time in times.items() if time is not None}

    def report_readings(self, times: Times) -> None:
        """Have `note_assumptions` say how these times were read."""
        self._readers.append(times)

    def note_assumptions(self) -> None:
        for name in filter(self.columns.__contains__, sorted(self.layout.guessed)):
            message = f'The column "{self.heading(self.columns[name])}" is read as {name}.'
            self.assume([self.spot(self.layout.row, name)], message)
        self._note_marks_for_blanks()
        for reader in self._readers:
            for assumption in reader.assumed.values():
                self.assume([], assumption)
            for doubt in reader.doubts.values() if isinstance(reader, Times) else ():
                self.warn([], doubt, "If that is wrong, type the centre's own clock times, like 06:30.")

    def _note_marks_for_blanks(self) -> None:
        """A dash for no limit is asked about, because accounts use a dash for zero."""
        for name in filter(self._blanks.__contains__, self.columns):
            for row in self.rows:
                mark, spots = self.cell(row, self.columns[name]), [self.spot(row, name)]
                if self._blanks[name] is NO_LIMIT and mark in NOT_APPLICABLE:
                    self.warn(
                        spots, f'{name} "{shown(mark)}" is read as no limit.', "If it means none, type 0."
                    )
                elif mark in self._blanks[name]:
                    self.assume(spots, f'{name} "{shown(mark)}" is read as a blank.')


def open_table(sheet: Sheet, layout: Layout, findings: Findings) -> Table | None:
    """With every row under its headings. None, with the reasons reported, if it cannot be read."""
    rows = [row for row in sheet.rows if row > layout.row]
    return Table(sheet, layout, findings, rows) if is_usable(sheet, layout, findings) else None


def _reader_of(held: Quantity, cells: Iterable[Cell]) -> Counts | Durations | Money:
    if held.kind in (Kind.HOURS, Kind.MINUTES):
        return Durations(cells, HOUR if held.kind is Kind.HOURS else MINUTE, held.most, held.usual_most)
    return (
        Money(cells) if held.kind is Kind.MONEY else Counts(cells, held.usual_most, held.kind is Kind.COUNT)
    )


def _within_limits(value: float, cell: Cell, held: Quantity) -> float:
    if isinstance(cell, Percentage) and 0 < value <= _LARGEST_PERCENTAGE:
        raise Fault(f"is a percentage, {value:.0%}", "Type a plain number, in the format General.")
    if not held.least <= value <= held.most:
        problem = "is negative" if value < 0 else "is too small" if value < held.least else held.too_large
        raise Fault(problem, f"Type a number from {held.least:,.10g} to {held.most:,.0f}.")
    if held.kind is Kind.COUNT and abs(value - round(value)) > 1e-9:
        raise Fault("is not a whole number", "Round it.")
    return value
