"""What the readers of grids and of lists share: a person's row, and a file's dates."""

import datetime as dt
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from ...domain.people import Person
from ..cells import Cell, Sheet, shown
from ..findings import Findings, Spot
from ..sheets.person_names import full_name, staff_number
from ..sheets.teams import give_up_unless_yes_or_no
from ..table import Table
from ..values.dates import Dates
from ..values.fault import Fault
from ..values.stamps import has_date, names_a_day
from ..values.words import yes_or_no
from .meanings import Meanings

_MONTH_FIRST = "12/31/2000"  # beside other dates, it settles that the month comes first
_NOBODY = re.compile(
    r"(vacan(t|cy)|unfilled|unassigned|unallocated|open( shift)?|tb[acd])( ?\d+)?", re.IGNORECASE
)


class Entry(NamedTuple):
    """One person on one date. A list may give `hours`, beside its `cell` or in place of it."""

    person: Person
    date: dt.date
    cell: Cell
    role: str
    sheet: str
    spot: Spot
    hours: tuple[int, int] | None = None


class Absence(NamedTuple):
    """From one midnight to another, it is for whole dates."""

    person: Person
    start: dt.datetime
    end: dt.datetime
    sheet: str
    spot: Spot


@dataclass
class Found:
    """What a sheet has. A status that needs an answer means None."""

    dates: set[dt.date] = field(default_factory=set)
    entries: list[Entry] = field(default_factory=list)
    absences: list[Absence] = field(default_factory=list)
    statuses: dict[str, str | None] = field(default_factory=dict)


class FileDates:
    """Day or month first, for the whole file: whichever fits the forecast, or else keeps them together."""

    def __init__(self, sheets: Collection[Sheet], expected: Collection[dt.date]) -> None:
        self._expected, self._near = expected, min(expected, default=dt.date.today())
        typed = {
            cell for sheet in sheets for row in sheet.rows.values() for cell in row if isinstance(cell, str)
        }
        texts = [self._whole(cell) for cell in typed if has_date(cell) or (names_a_day(cell) and "/" in cell)]
        is_from_1904 = any(sheet.dates_from_1904 for sheet in sheets)

        def misfit(reading: Dates) -> tuple[int, int, int]:
            found = reading.readable(texts)
            return (
                -len(found),
                -len(found.intersection(expected)),
                (max(found) - min(found)).days if found else 0,
            )

        self._dates = min(
            (Dates([*texts, *more], is_from_1904) for more in ((), (_MONTH_FIRST,))), key=misfit
        )

    def __call__(self, cell: Cell) -> dt.date:
        return self._dates(self._whole(cell))

    def readable(self, cells: Iterable[Cell]) -> set[dt.date]:
        return self._dates.readable(map(self._whole, cells))

    def warn_of_doubts(self, findings: Findings, place: str, found: Iterable[dt.date]) -> None:
        if set(found).isdisjoint(self._expected):
            self._dates.warn_of_doubts(findings, place)

    def _whole(self, cell: Cell) -> Cell:
        """29 Jun, 29/06 or 29.06., in the year that puts it nearest."""
        if cell is None or has_date(cell):
            return cell
        text, found = shown(cell), []
        before_the_year = "/" if "/" in text else "" if re.search(r"\d\.$", text) else " "
        for year in range(self._near.year - 1, self._near.year + 2):
            whole = f"{text}{before_the_year}{year}"
            with suppress(Fault):
                found.append((abs(Dates([whole])(whole) - self._near), whole))
        return min(found)[1] if found else cell


class SheetReader:
    def __init__(self, table: Table, dates: FileDates, meanings: Meanings) -> None:
        self.table, self.sheet, self.dates, self.meanings = table, table.sheet, dates, meanings
        self.found = Found()
        give_up_unless_yes_or_no(table, "Overtime")
        self._hours = table.numbers("Max weekly hours") if "Max weekly hours" in table.columns else None

    def person_in(self, row: int) -> Person | None:
        """Of a row that has duties, or could have."""
        table, name = self.table, full_name(self.table, row)
        if not name:
            table.refuse_rows([row], "There are duties with no Name.", "Fill it in, or delete the row.")
        elif re.search(r"[\t;]", shown(table.cell(row, "Name"))):
            table.refuse_rows(
                [row], "The row has another separator than its headings.", "Use one throughout."
            )
        elif _NOBODY.fullmatch(name):
            message = f'"{name}" is nobody, so those duties are not counted.'
            table.warn([(row, None)], message, "Type a name once it has one.")
        else:
            return Person(
                name,
                "",
                number=staff_number(table.cell(row, "Staff number")),
                max_weekly_hours=table.optional(row, "Max weekly hours", self._hours)
                if self._hours
                else None,
                takes_overtime=table.optional(row, "Overtime", yes_or_no),
            )
        return None
