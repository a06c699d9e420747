"""A sheet as the manager is shown it, to see what was read and to point at the rest."""

from itertools import islice

import pandas as pd
from openpyxl.utils import get_column_letter
from pandas.io.formats.style import Styler

from .cells import Sheet, shown
from .layout import NOT_NEEDED, Layout, top_rows
from .reading import ReadSheet
from .schema import Across

MOST_ROWS_SHOWN, MOST_COLUMNS_SHOWN = 300, 40
_READ, _NOT_READ = "background-color: #d8efe0; color: #111", "background-color: #fbe3c4; color: #111"


def marked_cells(read: ReadSheet) -> Styler:
    """Rows and columns are named as in Excel. What is not read is said in words as well as in colour."""
    sheet, _, rows_read, columns_read = read
    rows, columns = list(islice(sheet.rows, MOST_ROWS_SHOWN)), range(min(sheet.width, MOST_COLUMNS_SHOWN))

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
    return {
        row: f"{row}: {', '.join([*filter(None, map(shown, sheet.rows[row]))][:5])}"
        for row in top_rows(sheet)
    }


def fullest_row(sheet: Sheet) -> int:
    """The first of them, which is the likeliest to have the headings."""
    return max(top_rows(sheet), key=lambda row: len(set(sheet.rows[row]) - {None}))


def columns_on_offer(sheet: Sheet, layout: Layout) -> dict[int, str]:
    """Those that can be given a role, each with its heading."""
    dated = [] if layout.schema.across is Across.PEOPLE else layout.across
    return {
        column: f"{get_column_letter(column + 1)}: {shown(sheet.cell(layout.row, column))}"
        for column in range(min(sheet.width, MOST_COLUMNS_SHOWN))
        if column not in dated and sheet.filled_below(layout.row, column)
    }


def roles_on_offer(layout: Layout) -> list[str]:
    return [*layout.schema.quantities, NOT_NEEDED]


def role_of(layout: Layout, column: int) -> str | None:
    named = (name for name, columns in layout.matches.items() if column in columns)
    return next(named, NOT_NEEDED if column in layout.unneeded else None)
