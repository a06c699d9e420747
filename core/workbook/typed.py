"""A table that is typed in the browser, as text and as if it were a sheet."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from .cells import Cell, Sheet, shown
from .findings import Findings
from .layout import laid_out
from .schema import Schema
from .table import Table, open_table

FIRST_ROW = 2  # rows are numbered as in the workbook, where the headings are row 1
Cells = tuple[str, ...]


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


def typed_table(rows: Iterable[Sequence[Cell]], schema: Schema, findings: Findings) -> Table:
    """Its headings are the first row."""
    sheet = Sheet(schema.name)
    for number, row in enumerate(rows, start=1):
        sheet.add_row(number, row)
    table = open_table(sheet, laid_out(sheet, schema, 1), findings)
    findings.raise_errors()
    assert table is not None
    return table
