"""Cells pasted from Excel into a table of a draft."""

from ..domain.problems import refusal
from ..workbook.cells import Sheet, shown
from ..workbook.files.text import read_text
from ..workbook.findings import Findings
from ..workbook.layout import find_layout, is_usable
from ..workbook.rows import TOTAL
from ..workbook.schema import PRIORITIES, Schema
from ..workbook.typed import Cells
from .draft import Draft
from .first_targets import not_replaced_by, with_targets_following

_PASTED = "Pasted cells"


def with_pasted(draft: Draft, schema: Schema, text: str, replacing: bool) -> Draft:
    """With headings, the columns may be in any order. With none, they are the table's."""
    sheet, table = read_text(text, _PASTED), draft.table(schema)
    places, first = _columns(sheet, schema, table.columns)
    for number, cells in sheet.rows.items():
        for column, cell in enumerate(cells):
            if cell is not None and column not in places.values():
                message = (
                    f'"{shown(cell)}", in row {number}, is in a column that {schema.name} does not have.'
                )
                raise refusal(_PASTED, message, f"Copy only these columns: {', '.join(table.columns)}.")
    columns = tuple(places) if schema.across else table.columns
    rows = [
        tuple(shown(sheet.cell(number, places[name])) if name in places else "" for name in columns)
        for number in sheet.rows
        if number >= first
    ]
    if not rows:
        raise refusal(_PASTED, "There are no rows.", "Copy the cells in Excel, and paste them into the box.")
    if rows[1:] and TOTAL.fullmatch(label := rows[-1][0]) and not _is_in_use(draft, label):
        remedy = "Copy the cells without it. If that is really a name, type the row into the table."
        raise refusal(_PASTED, f'The last row, "{label}", looks like a total.', remedy)
    if table.rows and not replacing and columns != table.columns:
        raise refusal(_PASTED, "The times differ from the table's.", "Replace the table instead.")
    kept = not_replaced_by(draft, rows) if schema is PRIORITIES else table.rows
    pasted = draft.with_rows(schema, rows if replacing else [*kept, *rows], columns)
    return with_targets_following(draft, pasted, schema)


def _is_in_use(draft: Draft, name: str) -> bool:
    return any(name in row for table in draft.tables.values() for row in table.rows)


def _columns(sheet: Sheet, schema: Schema, usual: Cells) -> tuple[dict[str, int], int]:
    """Where each column is, and the first row of data."""
    top = min(sheet.rows, default=1)
    layout = find_layout(Sheet(_PASTED, {top: sheet.rows.get(top, [])}), schema)
    if schema.across and not (layout or usual[1:]):
        raise refusal(_PASTED, "There are no headings.", "Copy them too: Work area, and then the times.")
    if layout is None or (len(layout.matches) < 2 and not schema.across):
        return {name: i for i, name in enumerate(usual)}, top
    if not is_usable(sheet, layout, findings := Findings()):
        findings.raise_errors()
    named = {name: column for name, column in layout.columns.items() if name in schema.headings}
    return named | {shown(sheet.cell(top, column)): column for column in layout.across}, top + 1
