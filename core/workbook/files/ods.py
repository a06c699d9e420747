"""OpenDocument spreadsheets (.ods), through odfdo. A row or a cell may stand for a million like it.

Rows are asked for by their paths, since odfdo's tables take longer to set up than to read.
"""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import odfdo
from openpyxl.utils.datetime import to_excel

from .. import limits
from ..cells import Cell, Merge, Percentage, Sheet, Unreadable, Wanted
from .formats import date_or_time

_ROW_WITH_A_VALUE = re.compile(rb"office:value-type(?:[^<]++|<(?!/table:table-row>))*+")
_WAYS = ("rows", "columns")
_HIDING = "//style:style[*/@table:display='false']/@style:name"
_STRIKING = "//style:style[*/@style:text-line-through-style!='none']/@style:name"


def read_ods(data: bytes, name: str, wanted: Wanted) -> list[Sheet]:
    for xml in zipfile.ZipFile(io.BytesIO(data)).read("content.xml").split(b"</table:table>"):
        limits.refuse_too_many_rows(name, _ROW_WITH_A_VALUE.subn(b"", xml)[1])  # before it is parsed
    body: Any = odfdo.Document(io.BytesIO(data)).body
    hidden, struck = (
        body.xpath(f"table:table[@table:style-name={_HIDING}]/@table:name"),
        body.xpath(_STRIKING),
    )
    sheets = [Sheet(str(title), hidden=title in hidden) for title in body.xpath("table:table/@table:name")]
    for sheet in wanted(sheets):
        path = f"table:table[{sheets.index(sheet) + 1}]//table:table"
        for places, column in _placed(body.get_elements(f"{path}-column"), 0):
            sheet.hidden_columns.update(places[: limits.MOST_COLUMNS] if _is_hidden(column) else ())
        _fill(sheet, body.get_elements(f"{path}-row"), set(struck))
    return sheets


def _fill(sheet: Sheet, rows: list[odfdo.Row], striking: set[str]) -> None:
    merges = list[Merge]()
    for numbers, row in _placed(rows, 1):
        cells, struck = list[Cell](), list[int]()
        for columns, cell in _placed(row.children, 0):
            if (value := _value(cell)) in (None, "") or columns.start >= limits.MOST_COLUMNS:
                continue
            cells += [None] * (columns.start - len(cells)) + [value] * len(columns[: limits.MOST_COLUMNS])
            down, across = (cell.get_attribute_integer(f"table:number-{w}-spanned") or 1 for w in _WAYS)
            if down * across > 1:
                merges.append((numbers[0], columns[0], numbers[0] + down - 1, columns[0] + across - 1))
            if striking and not striking.isdisjoint(cell.xpath("@table:style-name | .//@text:style-name")):
                struck.append(columns[0])
        for number in numbers if cells else ():
            sheet.add_row(number, cells)
            sheet.struck.update((number, column) for column in struck)
            sheet.hidden_rows.update([number] if _is_hidden(row) else ())
    sheet.fill_merged(merges)


def _placed(elements: list[Any], first: int) -> Iterator[tuple[range, Any]]:
    """Each with the rows or the columns that it stands for."""
    for element in elements:
        last = first + (element.repeated or 1)
        yield range(first, last), element
        first = last


def _is_hidden(element: odfdo.Element) -> bool:
    return element.get_attribute("table:visibility") in ("collapse", "filter")


def _value(cell: odfdo.Cell) -> Cell:
    value: Any = None if cell.tag == "table:covered-table-cell" else cell.value
    if cell.formula and (text := cell.text_recursive.strip()).startswith(("#", "Err:")):
        return Unreadable(text)
    if isinstance(value, dt.date | dt.timedelta):
        return date_or_time(to_excel(value), elapsed=isinstance(value, dt.timedelta))
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Percentage(value) if cell.type == "percentage" else float(value)
    return Unreadable() if value is None and cell.formula and not cell.children else value
