"""OpenDocument spreadsheets (.ods).

Read as a stream of XML: the libraries for this format either turn error cells into blanks or
build every repeated cell in memory.
"""

import datetime as dt
import re
import zipfile
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from .. import limits
from ..cells import ROOM_FOR_HEADINGS, Cell, Merge, Percentage, Sheet, Unreadable
from .formats import date_or_time
from .markup import attribute, local

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{n}:1.0}}" for n in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_DAY_ZERO = dt.datetime(1899, 12, 30)


def read_ods(archive: zipfile.ZipFile, name: str) -> list[Sheet]:
    _count_rows(archive, name)
    sheets: list[Sheet] = []
    number, column, merges = 1, 0, list[Merge]()
    styles = _Styles()
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, events=("start", "end")):
            if event == "start":
                if element.tag == f"{_TABLE}table":
                    hidden = attribute(element, "style-name") in styles.hidden
                    sheets.append(Sheet(element.get(f"{_TABLE}name", ""), hidden=hidden))
                    number, column, merges, styles.struck_columns = 1, 0, [], set()
            elif element.tag == f"{_TABLE}table":
                sheets[-1].fill_merged(merges)
            elif element.tag == f"{_TABLE}table-column":
                first, column = column, min(column + _times(element, "columns-repeated"), limits.MOST_COLUMNS)
                if _is_hidden(element):
                    sheets[-1].hidden_columns.update(range(first, column))
                if attribute(element, "default-cell-style-name") in styles.struck:
                    styles.struck_columns.update(range(first, column))
            elif element.tag == f"{_TABLE}table-row":
                _add_rows(sheets[-1], number, element, merges, styles)
                number += _times(element, "rows-repeated")
                element.clear()
            elif local(element.tag) == "style":
                styles.add(element)
    return sheets


class _Styles:
    """The names of the styles that strike text out, or hide a sheet."""

    def __init__(self) -> None:
        self.struck, self.hidden, self.struck_columns = set[str](), set[str](), set[int]()

    def add(self, style: Element) -> None:
        if any(attribute(part, "text-line-through-style", "none") != "none" for part in style):
            self.struck.add(attribute(style, "name"))
        if any(part.get(f"{_TABLE}display") == "false" for part in style):
            self.hidden.add(attribute(style, "name"))

    def strikes(self, cell: Element, column: int) -> bool:
        if not self.struck:
            return False
        names = [attribute(element, "style-name") for element in cell.iter()]
        return not self.struck.isdisjoint(names) or (not names[0] and column in self.struck_columns)


def _count_rows(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse an overlong sheet without parsing it."""
    rows, rest = 0, b""
    with archive.open("content.xml") as content:
        while chunk := content.read(2**22):
            *whole, rest = (rest[-(2**16) :] + chunk).split(b"</table:table-row>")
            for row in whole:
                if b"</table:table>" in row:
                    rows = 0
                if b"office:value-type" in row:
                    rows += 1
                if rows > limits.MOST_ROWS + ROOM_FOR_HEADINGS:
                    raise limits.too_many_rows(name)


def _add_rows(sheet: Sheet, number: int, element: Element, merges: list[Merge], styles: _Styles) -> None:
    cells: list[Cell] = []
    column, struck = 0, []
    for cell in element:
        repeats = _times(cell, "columns-repeated")
        value = _value(cell) if cell.tag == f"{_TABLE}table-cell" else None
        if value is not None and column < limits.MOST_COLUMNS:
            cells += [None] * (column - len(cells)) + [value] * min(repeats, limits.MOST_COLUMNS)
            height, width = _times(cell, "rows-spanned"), _times(cell, "columns-spanned")
            if height * width > 1:
                merges.append((number, column, number + height - 1, column + width - 1))
            if styles.strikes(cell, column):
                struck.append(column)
        column += repeats
    for row in range(number, number + _times(element, "rows-repeated")) if cells else ():
        sheet.add_row(row, cells)
        sheet.struck.update((row, column) for column in struck)
        if _is_hidden(element):
            sheet.hidden_rows.add(row)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility") in ("collapse", "filter")


def _times(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
    is_formula = f"{_TABLE}formula" in cell.attrib
    if cell.get(f"{_CALC}value-type") == "error" or (is_formula and text.startswith(("#", "Err:"))):
        return Unreadable(text or "#ERROR")
    if kind in ("float", "percentage", "currency") and f"{_OFFICE}value" in cell.attrib:
        number = float(cell.attrib[f"{_OFFICE}value"])
        return Percentage(number) if kind == "percentage" else number
    if kind == "date":
        moment = dt.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]).replace(tzinfo=None)
        return date_or_time((moment - _DAY_ZERO) / dt.timedelta(days=1))
    if kind == "time" and (match := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        length = dt.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        return date_or_time(length / dt.timedelta(days=1), elapsed=True)
    if is_formula and kind != "string" and not len(cell):
        return Unreadable()
    text = text or cell.get(f"{_OFFICE}string-value", "")
    return text if text.strip() else None


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " " * min(100, int(element.get(f"{_TEXT}c", 1)))
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
