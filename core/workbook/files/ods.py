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
from ..cells import ROOM_FOR_HEADINGS, Cell, Merge, Sheet, Unreadable

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{n}:1.0}}" for n in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_COLUMNS = 16_384


def read_ods(archive: zipfile.ZipFile, name: str) -> list[Sheet]:
    _count_rows(archive, name)
    sheets: list[Sheet] = []
    number, merges = 1, list[Merge]()
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, events=("start", "end")):
            if element.tag == f"{_TABLE}table" and event == "start":
                sheets.append(Sheet(element.get(f"{_TABLE}name", "")))
                number, merges = 1, []
            elif element.tag == f"{_TABLE}table":
                sheets[-1].fill_merged(merges)
            elif element.tag == f"{_TABLE}table-row" and event == "end":
                cells, repeats = _row(element, number, merges), _times(element, "rows-repeated")
                for repeat in range(repeats if cells else 0):
                    sheets[-1].add_row(number + repeat, cells)
                number += repeats
                element.clear()
    return sheets


def _count_rows(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse an overlong sheet without parsing it."""
    rows, rest = 0, b""
    with archive.open("content.xml") as content:
        while chunk := content.read(2**22):
            *whole, rest = (rest[-(2**16) :] + chunk).split(b"</table:table-row>")
            for row in whole:
                rows = (0 if b"</table:table>" in row else rows) + (b"office:value-type" in row)
                if rows > limits.MOST_ROWS + ROOM_FOR_HEADINGS:
                    raise limits.too_many_rows(name)


def _row(element: Element, number: int, merges: list[Merge]) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for cell in element:
        repeats = _times(cell, "columns-repeated")
        value = _value(cell) if cell.tag == f"{_TABLE}table-cell" else None
        if value is not None and column < _MOST_COLUMNS:
            cells += [None] * (column - len(cells)) + [value] * min(repeats, _MOST_COLUMNS)
            height, width = _times(cell, "rows-spanned"), _times(cell, "columns-spanned")
            if height * width > 1:
                merges.append((number, column, number + height - 1, column + width - 1))
        column += repeats
    return cells


def _times(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
    is_formula = f"{_TABLE}formula" in cell.attrib
    if cell.get(f"{_CALC}value-type") == "error" or (is_formula and text.startswith(("#", "Err:"))):
        return Unreadable(text or "#ERROR")
    if kind in ("float", "percentage", "currency") and f"{_OFFICE}value" in cell.attrib:
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "date":
        return dt.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "time" and (match := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        return dt.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if is_formula and kind != "string" and not len(cell):
        return Unreadable()
    text = text or cell.get(f"{_OFFICE}string-value", "")
    return text if text.strip() else None


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " " * min(100, int(element.get(f"{_TEXT}c", 1)))
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
