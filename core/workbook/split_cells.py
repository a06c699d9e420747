"""Refuse a text file in which an unquoted 45,375 has fallen into two cells, and would be read as 45."""

import re

from .cells import Cell, shown
from .leftovers import NOT_MAIL
from .table import Table
from .values.names import Names

_THOUSANDS, _UNITS = re.compile(r"-?[1-9]\d{0,2}"), re.compile(r"\d{3}(\.\d+)?")


def refuse_split_cells(table: Table, names: Names) -> None:
    separator = table.sheet.separator
    if not separator:
        return
    remedy = f'Put quotation marks round any value that has a "{separator}" in it.'
    if rows := _too_wide(table):
        table.refuse_rows(rows, "The row has more cells than the header.", remedy)
    elif separator == "," and (rows := _spilt_into_next_column(table, names)):
        message = "A number with a comma in it seems to have been split between two columns."
        table.refuse_rows(rows, message, remedy)
    table.spoilt.update(rows)


def _too_wide(table: Table) -> list[int]:
    header = table.sheet.rows[table.layout.row]
    usual = max(len(header), min((len(table.sheet.rows[row]) for row in table.rows), default=0))
    headed = max(column for column, cell in enumerate(header) if cell is not None) + 1
    first_unread, rows = table.used_columns[-1] + 1, []
    for row in table.rows:
        cells = table.sheet.rows[row]
        if len(cells) <= headed or _stands_apart(cells[headed:]):
            continue
        is_wider = len(cells) > usual or any(shown(cell).isdigit() for cell in cells[headed:])
        has_spilt = any(shown(cell).isdigit() for cell in cells[first_unread:])
        if is_wider and (has_spilt or _has_split_number(table, row)):
            rows.append(row)
    return rows


def _stands_apart(beyond: list[Cell]) -> bool:
    """Whether the cells beyond the header are a remark beside the table, with a gap before it."""
    return beyond[0] is None and any(cell is not None for cell in beyond)


def _spilt_into_next_column(table: Table, names: Names) -> list[int]:
    """Rows whose last digits stand in a column that may be left off the end of a row, such as Notes."""
    if not table.volume_columns:
        return []
    after = table.volume_columns[-1] + 1
    if after in table.used_columns and after != table.columns.get("Work area"):
        return []
    spilt = {row: shown(table.cell(row, after)) for row in table.rows if table.cell(row, after) not in names}
    rows = [row for row, text in spilt.items() if _is_digits(text) and _has_split_number(table, row)]
    # A column with numbers of its own shows itself in a row where they cannot be the end of a volume.
    has_own_numbers = any(spilt[row].isdigit() for row in spilt.keys() - set(rows))
    is_full = NOT_MAIL.search(table.heading(after)) and all(spilt.values())
    widths = {row: len(table.sheet.rows[row]) for row in table.rows}
    widest_other = max((widths[row] for row in widths.keys() - set(rows)), default=0)
    are_wider = all(0 < widest_other < widths[row] for row in rows)
    return rows if are_wider or not (has_own_numbers or is_full) else []


def _is_digits(text: str) -> bool:
    return text.replace(".", "", 1).isdigit()


def _has_split_number(table: Table, row: int) -> bool:
    return any(
        _THOUSANDS.fullmatch(shown(table.cell(row, column)))
        and _UNITS.fullmatch(shown(table.cell(row, column + 1)))
        for column in table.volume_columns
    )
