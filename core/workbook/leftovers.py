"""Account for the cells that are not read, and for those that are read although they cannot be seen.

No number, date or time is passed over in silence. In a table about people, nor is anything else.
"""

import re
from collections import defaultdict

from openpyxl.utils import get_column_letter

from .cells import Cell, Unreadable, shown
from .rows import TOTAL
from .schema import ONLY_IN_TEAMS_SHIFTS, Across
from .table import Table
from .values.calendar_words import weekday_of
from .values.names import Names, nearest
from .values.numbers import number_in
from .values.stamps import has_date
from .values.times import half_of_day, looks_like_time

# Headings of numbers that are about the mail, but are not more of it.
NOT_MAIL = re.compile(
    r"[#%£$€]|\b(id|no|nr|number|code|ref|reference|row|line|route|dock|door|gate|bay|trip|vehicle|rank"
    r"|weight|kg|cost|price|share|percent|average|avg|mean|peak|max|min|check|variance|difference|diff|change"
    r"|actuals?|budget|target|capacity|previous|yesterday|last (week|year)|week|month|year|priority"
    r"|trays|cages|pallets)\b",
    re.IGNORECASE,
)
REMARKS = re.compile(r"\b(notes?|comments?|remarks?|description|details?|info|reason|memo)\b", re.IGNORECASE)
_FEWEST_NUMBERED_ROWS = 3


def account_for_leftovers(table: Table, names: Names, bears_on_people: bool = False) -> None:
    """`names` are those that its rows refer to."""
    for column, cells in sorted(unread_columns(table).items()):
        _account_for_column(table, column, cells, bears_on_people or table.schema.about_people)
    _warn_of_rows_above(table, names)
    _warn_of_unseen(table)
    table.note_assumptions()


def unread_columns(table: Table) -> dict[int, dict[int, Cell]]:
    """The filled cells under the header, by column and row, of each column that is not read."""
    sheet, used, top = table.sheet, {*table.used_columns, *table.layout.unneeded}, table.layout.row
    left_out = {*table.totals, *table.notes, *table.repeated_headers}
    columns: dict[int, dict[int, Cell]] = defaultdict(dict)
    for row, cells in sheet.rows.items():
        for column, cell in enumerate(cells) if row >= top and row not in left_out else ():
            if column in used or cell is None or sheet.is_copied_from_left(row, column):
                continue
            columns[column].update({row: cell} if row > top else {})
    return columns


def column_name(table: Table, column: int) -> str:
    """Such as 'The column "Site"', or 'Column F, which has no heading,'."""
    if heading := table.heading(column):
        return f'The column "{heading}"'
    return f"Column {get_column_letter(column + 1)}, which has no heading,"


def _account_for_column(table: Table, column: int, cells: dict[int, Cell], is_of_people: bool) -> None:
    heading, name, top = table.heading(column), column_name(table, column), [(table.layout.row, column)]
    absent = [c.name for c in table.schema.columns if not c.required and c.name not in table.columns]
    kinds = {cell: _kind(cell) for cell in set(cells.values())}
    values = {row: cell for row, cell in cells.items() if kinds[cell]}
    hint = f'If it is "{meant}", rename it.' if (meant := nearest(heading, absent, 0.75)) else ""
    if table.schema.across is Across.TIMES and heading[:1].isdigit():
        message = f'The heading "{heading}" is not a time.'
        table.refuse(table.layout.row, column, message, "Type it like 06:30.", "heading")
    elif values and (_numbers_the_rows(values) or _adds_up(table, values)):
        table.assume(top, f"{name} only numbers or adds up the rows, and is left out.", "ignored column")
    elif is_of_people and cells and not _says_nothing_new(heading, cells):
        remedy = (
            hint
            or "Every row counts, whatever this says. If it matters, put that in the columns that are read."
        )
        table.findings.warn_of_unread(table.sheet.name, top, f"{name} is not read.", remedy)
    elif not is_of_people and _is_lost_volume(table, column, values):
        what = "time, like 06:30" if table.schema.across is Across.TIMES else "name from the Streams sheet"
        remedy = f"Head it with a {what}. If it is not mail, delete it."
        table.refuse(table.layout.row, column, f"{name} has numbers that would be left out.", remedy, "lost")
    elif hint:
        table.warn(top, f"{name} is ignored.", hint)
    elif values and not is_of_people:
        first = next(iter(values.values()))
        message = f'{name} is ignored, but has {kinds[first]} such as "{shown(first)}".'
        remedy = "If they matter, give the column its heading from the template. If not, delete it."
        table.warn([(row, column) for row in values], message, remedy, "unread")
    else:
        table.assume(top, f"{name} is ignored.", "ignored column")


def _says_nothing_new(heading: str, cells: dict[int, Cell]) -> bool:
    are_weekdays = heading.casefold() in ("day", "weekday", "") and None not in map(
        weekday_of, map(shown, cells.values())
    )
    return bool(are_weekdays or TOTAL.search(heading) or ONLY_IN_TEAMS_SHIFTS.fits_loosely(heading))


def _kind(cell: Cell) -> str:
    """What a cell has, unless it is only words."""
    if isinstance(cell, Unreadable):
        return "formulas"
    if number_in(cell) is not None or re.fullmatch(r"[\d., ]+%", shown(cell)):
        return "numbers"
    if has_date(cell):
        return "dates"
    return "times" if looks_like_time(cell) or half_of_day(cell) else ""


def _numbers_the_rows(values: dict[int, Cell]) -> bool:
    numbers = [number_in(cell) for cell in values.values()]
    counts = [list(range(first, first + len(numbers))) for first in (0, 1)]
    return len(numbers) >= _FEWEST_NUMBERED_ROWS and numbers in counts


def _adds_up(table: Table, values: dict[int, Cell]) -> bool:
    """Whether each number is the sum of its row, or the only one is the sum of all the mail."""

    def is_sum(cell: Cell, rows: list[int]) -> bool:
        parts = [number_in(table.cell(row, column)) or 0 for row in rows for column in table.volume_columns]
        return len(parts) > 1 and (total := number_in(cell)) is not None and abs(total - sum(parts)) < 1

    is_grand_total = len(values) == 1 and is_sum(next(iter(values.values())), table.rows)
    return is_grand_total or all(is_sum(cell, [row]) for row, cell in values.items())


def _is_lost_volume(table: Table, column: int, values: dict[int, Cell]) -> bool:
    """Whether a column of numbers stands among those headed by a time or a stream, like one of them."""
    across, heading = table.layout.across, table.heading(column)
    if not across or TOTAL.search(heading) or REMARKS.search(heading) or NOT_MAIL.search(heading):
        return False  # such a column has a warning instead
    if all(number_in(values.get(row)) is None for row in table.rows):
        return False
    last_label = max((c for c in table.columns.values() if c < across[0]), default=-1)
    if table.is_forecast:
        return last_label < column <= across[-1] + 1
    return across[0] < column < across[-1]


def _warn_of_rows_above(table: Table, names: Names) -> None:
    """A title may have numbers in it, but not beside the name of a stream or an area."""
    title = ""
    for row, cells in table.sheet.rows.items():
        if row >= table.layout.row:
            return
        texts = {shown(cell) for cell in cells} - {""}
        has_more = len(texts) > 1 if table.schema.about_people else any(map(_kind, cells))
        if has_more and any(isinstance(cell, str) and cell in names for cell in cells):
            message = f"Rows above the header are not read, and these{title} look like data."
            table.warn([(row, None)], message, "Move them into the table, or delete them.")
        elif len(texts) == 1 and not table.schema.about_people:
            title = f', under "{texts.pop()[:60]}",'


def _warn_of_unseen(table: Table) -> None:
    """It all counts: a filter is often left on by chance, and a plan that is short is the worse mistake."""

    def mail_in(rows: list[int]) -> str:
        items = sum(number_in(table.cell(row, c)) or 0 for row in rows for c in table.volume_columns)
        return f": they have {items:,.0f} items" if table.is_forecast and items else ""

    sheet, used, top = table.sheet, set(table.used_columns), table.layout.row
    remedy = "Show them, and delete any that are not meant."
    if hidden := [row for row in table.rows if row in sheet.hidden_rows]:
        message = f"Rows that are hidden or filtered out still count{mail_in(hidden)}."
        table.warn([(row, None) for row in hidden], message, remedy)
    if columns := sorted(used & sheet.hidden_columns):
        table.warn([(top, column) for column in columns], "Columns that are hidden still count.", remedy)
    marked = {row for row, column in sheet.struck if column in used and sheet.cell(row, column) is not None}
    if struck := [row for row in (top, *table.rows) if row in marked]:
        message = f"Rows with struck-out text still count{mail_in([row for row in struck if row != top])}."
        table.warn([(row, None) for row in struck], message, "Delete whatever is cancelled.")
