"""Excel workbooks (.xlsx, .xlsm), through openpyxl's reader.

It is asked only for cells and how they look. `load_workbook` refuses a whole workbook over a print range or
a filter that it does not expect, and when read-only it shows no merged ranges and no hidden rows.
"""

import io
import re
import zipfile
from contextlib import suppress
from functools import cache
from typing import IO, Any
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import COL_TAG, FORMULA_TAG, ROW_TAG, WorkSheetParser
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from .. import limits
from ..cells import Cell, Merge, Sheet, Unreadable, Wanted
from .formats import Style, formatted

_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": SHEET_MAIN_NS.encode("ascii"),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": REL_NS.encode("ascii"),
}
_WHITES = (("FFFFFFFF", 0), ("00FFFFFF", 0), (0, 0))  # with its tint. Excel's greys are white with a tint.
_ROW_WITH_NO_VALUE = re.compile(rb'<row r="[^>/]*+(?:/>|>(?:<c r="[^>/]*+/>)*+</row>)(?=<row r="|</sheetD)')
_ROW_WITH_A_VALUE = re.compile(rb"<(?:v|is)>(?:[^<]++|<(?!/row>))*+")


class _Parts(zipfile.ZipFile):
    """Excel minds neither the case of a part's name, the direction of its slashes, nor Strict namespaces."""

    def open(self, name: Any, *_: Any, **__: Any) -> IO[bytes]:
        parts = {part.filename.replace("\\", "/").lower(): part for part in self.infolist()}
        content = super().open(parts[name.lower()]).read()
        for strict, usual in _STRICT.items():
            content = content.replace(strict, usual)
        return io.BytesIO(content)


def read_xlsx(data: bytes, wanted: Wanted) -> list[Sheet]:
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False, rich_text=True)
    reader.archive = _Parts(io.BytesIO(data))
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    with suppress(ValueError, TypeError, LookupError, SyntaxError):  # dates and times then come as numbers
        apply_stylesheet(reader.archive, reader.wb)
    links, from_1904 = reader.parser.rels, reader.wb.epoch == MAC_EPOCH
    parts = {
        Sheet(entry.name, dates_from_1904=from_1904, hidden=entry.state != "visible"): links[entry.id].target
        for entry in reader.parser.sheets
        if entry.id in links and "chartsheet" not in links[entry.id].Type
    }
    for sheet in wanted(list(parts)):
        xml = _ROW_WITH_NO_VALUE.sub(b"", reader.archive.read(parts[sheet]))
        limits.refuse_too_many_rows(sheet.name, _ROW_WITH_A_VALUE.subn(b"", xml)[1])  # before it is parsed
        _SheetReader(reader, sheet).read(xml)
    return list(parts)


class _SheetReader:
    def __init__(self, reader: Any, sheet: Sheet) -> None:
        self.parent, self._sheet = reader.wb, sheet  # a cell looks for its style in its sheet's parent
        self._parser: Any = WorkSheetParser(
            io.BytesIO(), reader.shared_strings, data_only=True, rich_text=True
        )
        self._style = cache(self._look_up_style)
        # XlsxWriter and its like save 0 for every formula, and ask Excel to recalculate.
        self._zero_is_unsaved = bool(reader.wb.calculation and reader.wb.calculation.fullCalcOnLoad)

    def read(self, xml: bytes) -> None:
        sheet, merges = self._sheet, list[Merge]()
        for _, element in iterparse(io.BytesIO(xml)):
            if element.tag == ROW_TAG:
                self._add_row(element)
                element.clear()
            elif element.tag == COL_TAG and _is_hidden(element, "width"):
                first, last = (int(float(element.get(edge, 1))) for edge in ("min", "max"))
                sheet.hidden_columns.update(range(first - 1, min(last, limits.MOST_COLUMNS)))
            elif element.tag.endswith("}mergeCell"):
                left, top, right, bottom = (edge or 1 for edge in range_boundaries(element.attrib["ref"]))
                merges.append((top, left - 1, bottom, right - 1))
        sheet.rows = dict(sorted(sheet.rows.items()))
        sheet.fill_merged(merges)

    def _add_row(self, row: Element) -> None:
        sheet, (number, parsed) = self._sheet, self._parser.parse_row(row)
        cells = list(sheet.rows.get(number, ()))  # some writers give a row in pieces
        for element, cell in zip(row, parsed, strict=True):
            column, style = cell["column"] - 1, self._style(cell["style_id"] or 0)
            if style.fill:
                sheet.fills[number, column] = style.fill
            if (value := self._value(element, cell["value"], style)) is not None:
                cells += [None] * (column + 1 - len(cells))
                cells[column] = value
                if style.struck or _has_struck_words(cell["value"]):
                    sheet.struck.add((number, column))
        sheet.add_row(number, cells)
        if _is_hidden(row, "ht"):
            sheet.hidden_rows.add(number)

    def _value(self, element: Element, value: Any, style: Style) -> Cell:
        is_unsaved = value is None and element.get("t") != "str" or (value == 0 and self._zero_is_unsaved)
        if is_unsaved and element.find(FORMULA_TAG) is not None:
            return Unreadable()
        if element.get("t") == "e":
            return Unreadable(value or "#ERROR")
        if isinstance(value, str | CellRichText):
            return unescape(str(value)).encode("utf-8", "replace").decode("utf-8")
        is_number = type(value) in (int, float)
        return formatted(value, style.number_format, self._sheet.dates_from_1904) if is_number else value

    def _look_up_style(self, number: int) -> Style:
        cell: Any = ReadOnlyCell(self, 1, 1, None, style_id=number)  # type: ignore[arg-type]
        if number >= len(self.parent._cell_styles):
            return Style()
        is_filled = getattr(cell.fill, "patternType", None)
        colour = (cell.fill.fgColor.value, cell.fill.fgColor.tint) if is_filled else None
        return Style(cell.number_format, bool(cell.font.strike), None if colour in _WHITES else colour)


def _has_struck_words(value: object) -> bool:
    return isinstance(value, CellRichText) and any(isinstance(r, TextBlock) and r.font.strike for r in value)


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or element.get(size) in ("0", "0.0")
