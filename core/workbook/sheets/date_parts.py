"""A Forecast whose date is in three columns, as Power BI's date hierarchy gives it."""

from ..cells import shown
from ..leftovers import unread_columns
from ..schema import heading_key
from ..table import Table

_DAYS = {spelling for day in range(1, 32) for spelling in (f"{day}", f"{day:02}")}


def join_date_parts(table: Table) -> None:
    """Make a whole Date of each Day that has a Year and a Month beside it."""
    if "Date" not in table.columns or heading_key(table.heading(table.columns["Date"])) != "day":
        return
    unread = {heading_key(table.heading(column)): column for column in unread_columns(table)}
    rows = [row for row in table.rows if shown(table.cell(row, "Date")) in _DAYS]
    if not rows or "year" not in unread or "month" not in unread:
        return
    table.columns |= {"Year": unread["year"], "Month": unread["month"]}
    for row in rows:
        year, month, day = (shown(table.cell(row, part)) for part in ("Year", "Month", "Date"))
        table.restated[row, "Date"] = f"{year}-{month}-{day}" if month.isdigit() else f"{day} {month} {year}"
    table.assume([], "Each date is made of its Year, Month and Day.")
