"""A centre's tables as text, finished or not."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from ...domain.centre import Centre, Workbook
from ..cells import Cell, Percentage, shown
from ..schema import PRIORITIES, STREAMS, Layout
from .centre_rows import centre_rows

FIRST_ROW = 2  # rows are numbered as in the workbook, where the headings are row 1
Cells = tuple[str, ...]


class Rename(NamedTuple):
    sheet: str
    old: str
    new: str


@dataclass(frozen=True)
class DraftTable:
    columns: Cells
    rows: tuple[Cells, ...] = ()

    @property
    def numbered(self) -> dict[int, Cells]:
        return dict(enumerate(self.rows, start=FIRST_ROW))

    def values(self, column: str) -> list[str]:
        """The different things that are typed in a column."""
        index = self.columns.index(column)
        return list(dict.fromkeys(text for row in self.rows if (text := shown(row[index]))))

    def with_values(self, column: str, new: Mapping[str, str]) -> "DraftTable":
        at = self.columns.index(column)
        rows = ((*row[:at], new.get(row[at], row[at]), *row[at + 1 :]) for row in self.rows)
        return replace(self, rows=tuple(rows))


@dataclass(frozen=True)
class Draft:
    """`renames` are those made since it was opened, so that past days can follow them."""

    tables: Mapping[str, DraftTable]
    renames: tuple[Rename, ...] = ()
    gives_targets: bool = False  # to each work area as it is typed, in a centre started from nothing

    def table(self, layout: Layout) -> DraftTable:
        return self.tables[layout.name]

    def with_rows(self, layout: Layout, rows: Iterable[Cells], columns: Cells | None = None) -> "Draft":
        table = DraftTable(columns or self.table(layout).columns, tuple(rows))
        return replace(self, tables={**self.tables, layout.name: table})

    def names(self, layout: Layout) -> list[str]:
        """Those that a table defines, in its first column."""
        return self.table(layout).values(layout.headings[0])

    def differences(self, other: "Draft") -> list[str]:
        return [name for name, table in self.tables.items() if table != other.tables[name]]


def draft_of(workbook: Workbook) -> Draft:
    tables = {}
    for layout, rows in centre_rows(workbook).items():
        columns, *texts = (tuple(map(as_text, row)) for row in rows)
        tables[layout.name] = DraftTable(columns, tuple(texts))
    return Draft(tables)


def with_targets_of(draft: Draft, centre: Centre) -> Draft:
    """The draft with this centre's Priorities, and its streams' Due by."""
    targeted = draft_of(Workbook(centre, ()))
    for layout in (PRIORITIES, STREAMS):
        draft = draft.with_rows(layout, targeted.table(layout).rows)
    return draft


def empty_draft() -> Draft:
    return replace(draft_of(Workbook(Centre((), (), (), ()), ())), gives_targets=True)


def brought_up_to_date(draft: Draft) -> Draft:
    """A stored draft gets any tables and columns that have been added since."""
    tables = {}
    for name, fresh in empty_draft().tables.items():
        table = draft.tables.get(name, fresh)
        if set(table.columns) < set(fresh.columns):
            named = (dict(zip(table.columns, row, strict=False)) for row in table.rows)
            table = DraftTable(
                fresh.columns, tuple(tuple(row.get(c, "") for c in fresh.columns) for row in named)
            )
        tables[name] = table
    return replace(draft, tables=tables)


def as_text(cell: Cell) -> str:
    """As it would be typed, so that it reads back the same."""
    if isinstance(cell, dt.time):
        return f"{cell:%H:%M}"
    if isinstance(cell, Percentage):
        return f"{(Decimal(repr(cell)) * 100).normalize():f}%"
    if isinstance(cell, float):
        number = repr(cell).removesuffix(".0")
        could_be_thousands = re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", number)
        return f"{number}0" if could_be_thousands else number
    return shown(cell)
