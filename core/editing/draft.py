"""A centre's tables as text, finished or not."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from ..domain.centre import Centre, Workbook
from ..workbook.cells import Cell, Percentage, shown
from ..workbook.schema import PRIORITIES, STREAMS, Schema
from ..workbook.typed import Cells, DraftTable
from .centre_rows import centre_rows


class Rename(NamedTuple):
    sheet: str
    old: str
    new: str


@dataclass(frozen=True)
class Draft:
    """`renames` are those made since it was opened, so that past days can follow them."""

    tables: Mapping[str, DraftTable]
    renames: tuple[Rename, ...] = ()
    gives_targets: bool = False  # to each work area as it is typed, in a centre started from nothing

    def table(self, schema: Schema) -> DraftTable:
        return self.tables[schema.name]

    def with_rows(self, schema: Schema, rows: Iterable[Cells], columns: Cells | None = None) -> "Draft":
        table = DraftTable(columns or self.table(schema).columns, tuple(rows))
        return replace(self, tables={**self.tables, schema.name: table})

    def names(self, schema: Schema) -> list[str]:
        """Those that a table defines, in its first column."""
        return self.table(schema).values(schema.headings[0])

    def differences(self, other: "Draft") -> list[str]:
        return [name for name, table in self.tables.items() if table != other.tables[name]]


def draft_of(workbook: Workbook) -> Draft:
    tables = {}
    for schema, rows in centre_rows(workbook).items():
        columns, *texts = (tuple(map(as_text, row)) for row in rows)
        tables[schema.name] = DraftTable(columns, tuple(texts))
    return Draft(tables)


def with_targets_of(draft: Draft, centre: Centre) -> Draft:
    """The draft with this centre's Priorities, and its streams' Due by."""
    targeted = draft_of(Workbook(centre, ()))
    for schema in (PRIORITIES, STREAMS):
        draft = draft.with_rows(schema, targeted.table(schema).rows)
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
