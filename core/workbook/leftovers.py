"""Account for the cells that are not read. No number, date or time is passed over in silence.

Nor is any word about people, which people_leftovers.py tells from the rest.
"""

import re
from collections import defaultdict

from openpyxl.utils import get_column_letter

from .cells import Cell, Unreadable, shown
from .people_leftovers import REMARKS, is_about_people, only_identifies, warn_of_words_in_names
from .rows import TOTAL
from .table import Table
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
_FEWEST_NUMBERED_ROWS = 3


def account_for_leftovers(table: Table, names: Names, people_words: Names) -> None:
    """`names` are those of the areas and streams, and `people_words` those of the teams and skills."""
    for column, cells in sorted(unread_columns(table).items()):
        _account_for_column(table, column, cells, people_words)
    warn_of_words_in_names(table)
    _warn_of_rows_above(table, names)


def unread_columns(table: Table) -> dict[int, dict[int, Cell]]:
    """The filled cells under the header, by column and row, of each column that is not read."""
    sheet, used, top = table.sheet, set(table.used_columns), table.header.row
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


def _account_for_column(table: Table, column: int, cells: dict[int, Cell], people_words: Names) -> None:
    heading, name, top = table.heading(column), column_name(table, column), [(table.header.row, column)]
    absent = [c.name for c in table.header.layout.columns if not c.required and c.name not in table.columns]
    kinds = {cell: _kind(cell) for cell in set(cells.values())}
    values = {row: cell for row, cell in cells.items() if kinds[cell]}
    is_personal = is_about_people(table, column, cells.values(), people_words)
    warn = table.warn_of_unused if is_personal else table.warn
    if table.header.layout.times_across and heading[:1].isdigit():
        message = f'The heading "{heading}" is not a time.'
        table.refuse(table.header.row, column, message, "Type it like 06:30.", "heading")
    elif values and (
        _numbers_the_rows(values) or _adds_up_the_rows(table, values) or _is_grand_total(table, values)
    ):
        table.assume(top, f"{name} only numbers or adds up the rows, and is left out.", "ignored column")
    elif _is_lost_volume(table, column, values):
        what = "time, like 06:30" if table.header.times else "name from the Streams sheet"
        remedy = f"Head it with a {what}. If it is not mail, delete it."
        table.refuse(table.header.row, column, f"{name} has numbers that would be left out.", remedy, "lost")
    elif meant := nearest(heading, absent, 0.75):
        warn(top, f"{name} is ignored.", f'If it is "{meant}", rename it.')
    elif is_personal and not values:
        message = f"{name} is ignored, although it seems to be about people."
        warn(top, message, _how_to_use(table, absent))
    elif values and not only_identifies(table, column):
        first = next(iter(values.values()))
        example = "" if table.header.layout.lists_people else f' such as "{shown(first)}"'
        message = f"{name} is ignored, but has {kinds[first]}{example}."
        remedy = "If they matter, give the column its heading from the template. If not, delete it."
        warn([(row, column) for row in values], message, remedy, "unread")
    else:
        table.assume(top, f"{name} is ignored.", "ignored column")


def _how_to_use(table: Table, absent: list[str]) -> str:
    rename = f"If it is one of these, rename it: {', '.join(absent)}. " if absent else ""
    if not table.header.layout.about_people:
        return f"{rename}If it does not bear on the plan, delete it."
    dated = ", or give them a Date" if "Date" in table.header.layout.headings else ""
    return f"{rename}Every row counts, whatever it says: delete those that do not hold every day{dated}."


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


def _adds_up_the_rows(table: Table, values: dict[int, Cell]) -> bool:
    def is_sum(row: int, cell: Cell) -> bool:
        parts = [number_in(table.cell(row, column)) or 0 for column in table.header.across]
        total = number_in(cell)
        return total is not None and abs(total - sum(parts)) < 1

    return len(table.header.across) > 1 and all(is_sum(row, cell) for row, cell in values.items())


def _is_grand_total(table: Table, values: dict[int, Cell]) -> bool:
    """Whether a column has just one number, and it is the sum of all the mail."""
    stated = number_in(next(iter(values.values())))
    if len(values) > 1 or len(table.rows) < 2 or not stated:
        return False
    return abs(stated - sum(number_in(cell) or 0 for cell in table.cells(*table.volume_columns))) < 1


def _is_lost_volume(table: Table, column: int, values: dict[int, Cell]) -> bool:
    """Whether a column of numbers stands among those headed by a time or a stream, like one of them."""
    across, heading = table.header.across, table.heading(column)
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
        if row >= table.header.row:
            return
        if any(isinstance(cell, str) and cell in names for cell in cells) and any(map(_kind, cells)):
            message = f"Rows above the header are not read, and these{title} look like data."
            table.warn([(row, None)], message, "Move them into the table, or delete them.")
        elif (
            len(texts := {shown(cell) for cell in cells} - {""}) == 1 and not table.header.layout.lists_people
        ):
            title = f', under "{texts.pop()[:60]}",'
