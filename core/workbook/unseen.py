"""Warn of what is read although the manager cannot see it, or has crossed it out.

It all counts: a filter is often left on by chance, and a plan that is short of mail is the worse mistake.
"""

from .table import Table
from .values.numbers import number_in


def warn_of_unseen(table: Table) -> None:
    sheet, used = table.sheet, set(table.used_columns)
    remedy = "Show them, and delete any that are not meant."
    if hidden := [row for row in table.rows if row in sheet.hidden_rows]:
        message = f"Rows that are hidden or filtered out still count{_mail_in(table, hidden)}."
        table.warn([(row, None) for row in hidden], message, remedy)
    if columns := sorted(used & sheet.hidden_columns):
        spots = [(table.header.row, column) for column in columns]
        table.warn(spots, "Columns that are hidden still count.", remedy)
    marked = {row for row, column in sheet.struck if column in used and sheet.cell(row, column) is not None}
    if struck := [row for row in (table.header.row, *table.rows) if row in marked]:
        rows = [row for row in struck if row != table.header.row]
        message = f"Rows with struck-out text still count{_mail_in(table, rows)}."
        table.warn([(row, None) for row in struck], message, "Delete whatever is cancelled.")


def _mail_in(table: Table, rows: list[int]) -> str:
    items = sum(number_in(table.cell(row, column)) or 0 for row in rows for column in table.volume_columns)
    return f": they have {items:,.0f} items" if table.is_forecast and items else ""
