"""OpenDocument spreadsheets (.ods), through odfdo. A row or a cell may stand for a million like it."""

import datetime as dt
import io
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache
from typing import Any

import odfdo
from openpyxl.utils.datetime import to_excel

from .. import limits
from ..cells import Cell, Merge, Percentage, Sheet, Unreadable, Wanted
from .formats import date_or_time

_WAYS, _STYLE_NAMES = ("rows", "columns"), "@table:style-name | .//@text:style-name"


def read_ods(data: bytes, wanted: Wanted) -> list[Sheet]:
    book = odfdo.Document(io.BytesIO(data))
    tables = {
        Sheet(table.name or "", hidden=not book.get_table_displayed(table)): table
        for table in book.body.get_elements("table:table")
        if isinstance(table, odfdo.Table)
    }

    @cache
    def is_struck(style_name: str) -> bool:
        style = book.get_style("table-cell", style_name) or book.get_style("text", style_name)
        looks = (style.get_properties("text") if isinstance(style, odfdo.Style) else None) or {}
        return looks.get("style:text-line-through-style", "none") != "none"

    for sheet in wanted(list(tables)):
        _fill(sheet, tables[sheet], is_struck)
    return list(tables)


def _fill(sheet: Sheet, table: odfdo.Table, is_struck: Callable[[str], bool]) -> None:
    rows, merges = table.get_elements("descendant::table:table-row"), list[Merge]()
    if len(rows) > limits.MOST_ROWS:
        filled = table.get_elements("descendant::table:table-row[*/@office:value-type]")
        limits.refuse_too_many_rows(sheet.name, len(filled))
    for places, column in _placed(table.get_elements("descendant::table:table-column"), 0):
        sheet.hidden_columns.update(places[: limits.MOST_COLUMNS] if _is_hidden(column) else ())
    for numbers, row in _placed(rows, 1):
        cells, struck = list[Cell](), list[int]()
        for columns, cell in _placed(row.children, 0):
            if (value := _value(cell)) is not None and columns.start < limits.MOST_COLUMNS:
                cells += [None] * (columns.start - len(cells)) + [value] * len(columns[: limits.MOST_COLUMNS])
                down, across = (int(cell.get_attribute(f"table:number-{w}-spanned") or 1) for w in _WAYS)
                merges += [(numbers[0], columns[0], numbers[0] + down - 1, columns[0] + across - 1)]
                struck += columns[:1] if any(map(is_struck, cell.xpath(_STYLE_NAMES))) else ()
        for number in numbers if cells else ():
            sheet.add_row(number, cells)
            sheet.struck.update((number, column) for column in struck)
            sheet.hidden_rows.update([number] if _is_hidden(row) else ())
    sheet.fill_merged(merge for merge in merges if merge[:2] != merge[2:])


def _placed(elements: list[Any], first: int) -> Iterator[tuple[range, Any]]:
    """Each with the rows or the columns that it stands for."""
    for element in elements:
        last = first + (element.repeated or 1)
        yield range(first, last), element
        first = last


def _is_hidden(element: odfdo.Element) -> bool:
    return element.get_attribute("table:visibility") in ("collapse", "filter")


def _value(cell: odfdo.Cell) -> Cell:
    if cell.formula and (text := cell.text_recursive.strip()).startswith(("#", "Err:")):
        return Unreadable(text)
    value = None if cell.tag == "table:covered-table-cell" else cell.value
    if isinstance(value, dt.date | dt.timedelta):
        return date_or_time(to_excel(value), elapsed=isinstance(value, dt.timedelta))
    if isinstance(value, int | float | Decimal) and cell.type != "boolean":
        return Percentage(value) if cell.type == "percentage" else float(value)
    return Unreadable() if value is None and cell.formula and not cell.children else value or None  # type: ignore[return-value]
