"""What the readers of grids and of lists share: a person's row, a file's dates, and what is not read."""

import datetime as dt
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...domain.people import Person
from ..cells import Cell, Sheet, shown
from ..findings import Findings, Spot
from ..rows import TOTAL
from ..sheets.person_names import staff_number
from ..values.dates import Dates
from ..values.durations import HOUR, Durations
from ..values.fault import Fault
from ..values.stamps import has_date, names_a_day
from ..values.words import NOT_APPLICABLE, yes_or_no
from .layout import Role, SheetLayout, width_of
from .meanings import Meanings

_HOURS_A_WEEK = 168
_MONTH_FIRST = "12/31/2000"  # beside other dates, it settles that the month comes first
_NOBODY = re.compile(
    r"(vacan(t|cy)|unfilled|unassigned|unallocated|open( shift)?|tb[acd])( ?\d+)?", re.IGNORECASE
)
_SIGN_OFF = re.compile(
    r"(approved|signed|signature|prepared|printed|issued|checked|updated|generated|exported|version|page)\b",
    re.IGNORECASE,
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
    """What a sheet has, and which of its cells gave that. A status that needs an answer means None."""

    dates: set[dt.date] = field(default_factory=set)
    entries: list[Entry] = field(default_factory=list)
    absences: list[Absence] = field(default_factory=list)
    statuses: dict[str, str | None] = field(default_factory=dict)
    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)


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


class SheetReader(ABC):
    def __init__(
        self, sheet: Sheet, layout: SheetLayout, dates: FileDates, meanings: Meanings, findings: Findings
    ) -> None:
        self.sheet, self.layout, self.findings = sheet, layout, findings
        self.dates, self.meanings = dates, meanings
        self._columns = {role: c for role in Role if (c := layout.column(role)) is not None}
        used = {column for role, column in self._columns.items() if role is not Role.UNUSED}
        self.found = Found(rows={layout.header}, columns=used)

    @abstractmethod
    def read(self) -> Found: ...

    def spot(self, row: int, column: int | None) -> Spot:
        """Where a cell is in the file."""
        return row, column

    def cell(self, row: int, role: Role) -> Cell:
        return self.sheet.cell(row, self._columns[role]) if role in self._columns else None

    def refuse(self, row: int, column: int | None, message: str, remedy: str) -> None:
        self.findings.errors.add(self.sheet.name, [self.spot(row, column)], message, remedy)

    def warn(self, row: int, column: int | None, message: str, remedy: str = "") -> None:
        self.findings.warnings.add(self.sheet.name, [self.spot(row, column)], message, remedy)

    def date_in(self, row: int, column: int) -> dt.date | None:
        try:
            return self.dates(self.sheet.cell(row, column))
        except Fault as fault:
            self.refuse(row, column, f"The Date {fault.problem}.", fault.remedy)
            return None

    def name_in(self, row: int) -> str:
        given, whole, family = (
            shown(self.cell(row, role)) for role in (Role.FIRST_NAME, Role.NAME, Role.LAST_NAME)
        )
        parts = [given, family] if given and family else [given, whole, family if family not in whole else ""]
        return " ".join(" ".join(parts).split())

    def person_in(self, row: int) -> Person | None:
        """Of a row that has duties, or could have."""
        if not (name := self.name_in(row)):
            self.refuse(row, None, "There are duties with no Name.", "Fill it in, or delete the row.")
            return None
        if _NOBODY.fullmatch(name):
            self.warn(
                row,
                None,
                f'"{name}" is nobody, so those duties are not counted.',
                "Type a name once it has one.",
            )
            return None
        person = Person(name, "", number=staff_number(self.cell(row, Role.NUMBER)))
        for role in (Role.MOST_HOURS, Role.OVERTIME):
            if (cell := self.cell(row, role)) is None or cell in NOT_APPLICABLE:
                continue
            try:
                if role is Role.OVERTIME:
                    person = replace(person, takes_overtime=yes_or_no(cell))
                else:
                    person = replace(person, max_weekly_hours=_weekly_hours(cell))
            except Fault as fault:
                self.refuse(row, self._columns[role], f"{role} {fault.problem}.", fault.remedy)
        self.found.rows.add(row)
        return person

    def is_quiet(self, row: int) -> bool:
        """Whether it is a total or a sign-off."""
        labels = [shown(cell) for cell in self.sheet.rows[row] if isinstance(cell, str)]
        return any(TOTAL.fullmatch(label) for label in labels) or bool(
            labels and (_SIGN_OFF.match(labels[0]) or (TOTAL.search(labels[0]) and not labels[1:]))
        )

    def leave_unread(self, row: int) -> None:
        """Its cells are not quoted, since they may say why someone is away."""
        if not self.is_quiet(row):
            self.warn(row, None, "This is not read.", "If it changes who works, put that in the table.")

    def warn_of_unread_columns(self) -> None:
        sheet, header = self.sheet, self.layout.header
        unneeded = {column for column, role in self.layout.roles.items() if role is Role.UNUSED}
        for column in set(range(width_of(sheet))) - self.found.columns - unneeded:
            if any(sheet.cell(row, column) is not None for row in self.found.rows - {header}):
                heading = shown(sheet.cell(header, column))
                named = f'The column "{heading}"' if heading else "A column with no heading"
                self.warn(
                    header,
                    column,
                    f"{named} is not read.",
                    "If it changes who works, put that in the duties.",
                )


def _weekly_hours(cell: Cell) -> float:
    hours = Durations([cell], HOUR, _HOURS_A_WEEK, _HOURS_A_WEEK)(cell)
    if not 0 <= hours <= _HOURS_A_WEEK:
        raise Fault("is not hours in a week", f"Type a number up to {_HOURS_A_WEEK}.")
    return hours
