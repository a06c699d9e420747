"""Excel workbooks (.xlsx, .xlsm).

Read as a stream of XML, looking only at what bears on values. openpyxl refuses a whole workbook
over a print range or a filter that it does not expect, and its read-only mode does not show
merged ranges, hidden rows or formulas with no saved result.
"""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_ISO8601

from .. import limits
from ..cells import ROOM_FOR_HEADINGS, Cell, Merge, Sheet, Unreadable
from .formats import formatted
from .markup import attribute, children, is_on, local
from .xlsx_parts import Package, Style, Text, read_shared_text, read_styles, read_text, unescaped

_CHUNK_BYTES = 2**22
_EMPTY_CELL = re.compile(rb'<c r="[^>/]*+(?:/>|></c>)(?=<c r="|</row>)')
_EMPTY_ROW = re.compile(rb'<row r="[^>/]*+(?:/>|>\s*+</row>)(?=<row r="|</sheetData>)')
_ROW_WITH_VALUE = re.compile(rb"<(?:v|is)>(?:[^<]++|<(?!/row>))*+")
_RANGE = re.compile(r"[A-Z]{1,3}\d+:[A-Z]{1,3}\d+")
_PLAIN = Style()


@dataclass(frozen=True)
class _Shared:
    """What all the sheets of a workbook have in common."""

    texts: list[Text]
    styles: dict[str, Style]
    from_1904: bool
    zero_is_unsaved: bool  # XlsxWriter and its like save 0 for every formula, and ask Excel to recalculate


def read_xlsx(
    package: Package, workbook: str, name: str, wanted: Callable[[list[Sheet]], list[Sheet]]
) -> list[Sheet]:
    root, links = package.root(workbook), package.links(workbook)
    shared = _Shared(
        read_shared_text(package, workbook),
        read_styles(package, workbook),
        from_1904=any(is_on(settings.get("date1904")) for settings in children(root, "workbookPr")),
        zero_is_unsaved=any(is_on(settings.get("fullCalcOnLoad")) for settings in children(root, "calcPr")),
    )
    parts = {}
    for entry in children(root, "sheets", "sheet"):
        link = attribute(entry, "id")
        kind, part = links.get(link, ("", ""))  # a lost part matters only if its sheet is wanted
        if link and kind != "chartsheet":
            hidden = entry.get("state", "").lower() in ("hidden", "veryhidden")
            sheet = Sheet(entry.get("name", ""), dates_from_1904=shared.from_1904, hidden=hidden)
            parts[sheet] = part
    for sheet in wanted(list(parts)):
        with package.open(parts[sheet]) as source:
            _fill(sheet, _slimmed(source, name), shared)
    return list(parts)


def _fill(sheet: Sheet, source: IO[bytes], shared: _Shared) -> None:
    number, merges = 0, list[Merge]()
    for _, element in iterparse(source):
        tag = local(element.tag)
        if tag == "row" and not (element.text or "").strip():  # a drawing's anchor has a row with text
            number = int(float(element.get("r", number + 1)))
            _add_row(sheet, number, element, shared)
            element.clear()
        elif tag == "col" and _is_hidden(element, "width"):
            first, last = (int(float(element.get(edge, 0))) for edge in ("min", "max"))
            sheet.hidden_columns.update(range(max(0, first - 1), min(last, limits.MOST_COLUMNS)))
        elif tag == "mergeCell" and _RANGE.fullmatch(element.get("ref", "")):
            left, top, right, bottom = (edge or 1 for edge in range_boundaries(element.attrib["ref"]))
            merges.append((top, left - 1, bottom, right - 1))
    sheet.rows = dict(sorted(sheet.rows.items()))
    sheet.fill_merged(merges)


def _add_row(sheet: Sheet, number: int, row: Element, shared: _Shared) -> None:
    cells, column = list(sheet.rows.get(number, ())), -1  # some writers give a row in pieces
    for element in children(row, "c"):
        letters = element.get("r", "").rstrip("0123456789").strip("$")
        column = column_index_from_string(letters) - 1 if letters else column + 1
        style = shared.styles.get(element.get("s", "0"), _PLAIN)
        value = _value(element, style, shared)
        if value is None:
            continue
        if style.struck or (isinstance(value, Text) and value.struck):
            sheet.struck.add((number, column))
        cells += [None] * (column + 1 - len(cells))
        cells[column] = value.text if isinstance(value, Text) else value
    sheet.add_row(number, cells)
    if _is_hidden(row, "ht"):
        sheet.hidden_rows.add(number)


def _value(cell: Element, style: Style, shared: _Shared) -> Cell | Text:
    kind, inside = cell.get("t", "n"), {local(child.tag): child for child in cell}
    if "is" in inside:
        return read_text(inside["is"])
    saved = (inside["v"].text or "") if "v" in inside else ""
    if "f" in inside:
        is_empty_text = kind == "str" and "v" in inside
        if (saved == "0" and shared.zero_is_unsaved) or not (saved or is_empty_text):
            return Unreadable()
    if not saved.strip():
        return None
    if kind == "s":
        return shared.texts[int(saved)]
    if kind == "e":
        return Unreadable(saved)
    if kind == "b":
        return is_on(saved)
    try:
        if kind == "d":
            return from_ISO8601(saved)
        if kind == "n":
            number = int(saved) if saved.lstrip("-").isdigit() else float(saved)
            return formatted(number, style.number_format, shared.from_1904)
    except ValueError:
        pass  # text that the writer did not mark as such
    return unescaped(saved)


def _is_hidden(element: Element, size: str) -> bool:
    return is_on(element.get("hidden")) or element.get(size) in ("0", "0.0")


def _slimmed(source: IO[bytes], name: str) -> IO[bytes]:
    """A quick pass that drops cells with only formatting, and refuses an overlong sheet unparsed."""
    slim, rows = io.BytesIO(), 0
    for chunk in _whole_rows(source):
        chunk = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk))
        rows += _ROW_WITH_VALUE.subn(b"", chunk)[1]
        if rows > limits.MOST_ROWS + ROOM_FOR_HEADINGS:
            raise limits.too_many_rows(name)
        slim.write(chunk)
    slim.seek(0)
    return slim


def _whole_rows(source: IO[bytes]) -> Iterator[bytes]:
    """A part in pieces that end between rows."""
    pending = source.read(_CHUNK_BYTES).lstrip()
    while pending:
        more = source.read(_CHUNK_BYTES)
        last_row = pending.rfind(b"<row")
        cut = last_row if more and last_row > 0 else len(pending)
        yield pending[:cut]
        pending = pending[cut:] + more
