"""A sheet of a rota as the manager is shown it, to see what was read and to point at the rest."""

from itertools import islice

import pandas as pd
from openpyxl.utils import get_column_letter
from pandas.io.formats.style import Styler

from ..cells import Sheet, shown
from .layout import OF_A_GRID, ROWS_SEARCHED, Role, Shape, SheetLayout, date_columns, width_of
from .read import ReadSheet

MOST_ROWS_SHOWN, MOST_COLUMNS_SHOWN = 300, 40
_READ, _NOT_READ = "background-color: #d8efe0; color: #111", "background-color: #fbe3c4; color: #111"


def marked_cells(read: ReadSheet) -> Styler:
    """Rows and columns are named as in Excel. What is not read is said in words as well as in colour."""
    sheet, _, found = read
    rows, columns = list(islice(sheet.rows, MOST_ROWS_SHOWN)), range(min(width_of(sheet), MOST_COLUMNS_SHOWN))
    rows_read, columns_read = (found.rows, found.columns) if found else (set(), set())

    def mark(row: int, column: int) -> str:
        if sheet.cell(row, column) is None:
            return ""
        return _READ if row in rows_read and column in columns_read else _NOT_READ

    index = [f"{row}{'' if row in rows_read else ' not read'}" for row in rows]
    heads = [f"{get_column_letter(c + 1)}{'' if c in columns_read else ' not read'}" for c in columns]
    cells = pd.DataFrame([[shown(sheet.cell(row, c)) for c in columns] for row in rows], index, heads)
    marks = pd.DataFrame([[mark(row, column) for column in columns] for row in rows], index, heads)
    return cells.style.apply(lambda _: marks, axis=None)


def rows_on_offer(sheet: Sheet) -> dict[int, str]:
    """Those that could have the headings, each with its first cells."""
    top = islice(sheet.rows.items(), ROWS_SEARCHED)
    return {row: f"{row}: {', '.join([*filter(None, map(shown, cells))][:5])}" for row, cells in top}


def fullest_row(sheet: Sheet) -> int:
    """The first of them, which is the likeliest to have the headings."""
    return max(islice(sheet.rows, ROWS_SEARCHED), key=lambda row: len(set(sheet.rows[row]) - {None}))


def columns_on_offer(sheet: Sheet, layout: SheetLayout) -> dict[int, str]:
    """Those that can be given a role, each with its heading."""
    dated = date_columns(sheet, layout.header) if layout.shape is Shape.ACROSS else []
    return {
        column: f"{get_column_letter(column + 1)}: {shown(sheet.cell(layout.header, column))}"
        for column in range(min(width_of(sheet), MOST_COLUMNS_SHOWN))
        if column not in dated and sheet.filled_below(layout.header, column)
    }


def roles_on_offer(shape: Shape) -> tuple[Role, ...]:
    return {Shape.ACROSS: OF_A_GRID, Shape.DOWN: (Role.DATE, Role.UNUSED)}.get(shape, tuple(Role))
