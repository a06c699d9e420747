"""Excel workbooks (.xlsx, .xlsm), through openpyxl.

A quick pass over the raw XML comes first. It counts rows before any is parsed, drops cells
that hold only formatting, and finds what openpyxl's read-only mode hides: merged ranges, and
formulas with no saved result.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from typing import IO, Any

import openpyxl
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.utils.escape import unescape

from .. import limits
from ..cells import ROOM_FOR_HEADINGS, Cell, Merge, Sheet, Unreadable

_CHUNK_BYTES = 2**22
_UNCALCULATED = "#UNCALCULATED"
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}
_PREFIX = re.compile(rb"<(\w{1,20}):worksheet\b")
_EMPTY_CELL = re.compile(rb'<c r="[^>/]*+(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^>/]*+(?:/>|>\s*+</row>)')
_FORMULA = re.compile(rb"<c\b([^>]*+)>\s*+<f\b[^>/]*+(?:/>|>[^<]*+</f>)\s*+(?:<v\s*/>|<v>(0?)</v>)?\s*+</c>")
_MERGE = re.compile(rb"""<mergeCell [^>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_ROW_WITH_VALUE = re.compile(rb"<(?:v|is)>(?:[^<]++|<(?!/row>))*+")


def read_xlsx(archive: zipfile.ZipFile, name: str, wanted: Callable[[list[str]], list[str]]) -> list[Sheet]:
    packed, merges = _slimmed(archive, name)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about features that have no bearing on values
        book = _open(packed)
        try:
            titles = wanted([ws.title for ws in book.worksheets])
            sheets = [Sheet(ws.title, dates_from_1904=book.epoch == MAC_EPOCH) for ws in book.worksheets]
            for sheet, ws in zip(sheets, book.worksheets, strict=True):
                if sheet.name in titles:
                    _fill(sheet, ws)
                    sheet.fill_merged(merges.get(ws._worksheet_path, []))
            return sheets
        finally:
            book.close()


def _open(packed: io.BytesIO) -> Any:
    options = {"read_only": True, "data_only": True, "keep_links": False}
    try:
        return openpyxl.load_workbook(packed, **options)
    except Exception:
        # Perhaps only the styles are damaged. Without them, times and dates come as numbers.
        plain = io.BytesIO()
        with zipfile.ZipFile(packed) as source, zipfile.ZipFile(plain, "w") as target:
            for part in source.namelist():
                if not part.endswith("styles.xml"):
                    target.writestr(part, source.read(part))
        return openpyxl.load_workbook(plain, **options)


def _fill(sheet: Sheet, worksheet: Any) -> None:
    worksheet.reset_dimensions()  # some writers state a wrong size, and rows would vanish
    for number, row in enumerate(worksheet.iter_rows(), start=1):
        if row:
            sheet.add_row(number, [_value(cell) for cell in row])


def _value(cell: Any) -> Cell:
    value: Cell = cell.value
    if cell.data_type == "e" and value is not None:
        return Unreadable("" if value == _UNCALCULATED else str(value))
    if isinstance(value, str) and "_x" in value:
        return re.sub("[\ud800-\udfff]", "\ufffd", unescape(value))
    if isinstance(value, int) and len(padded := _zeros(cell)) > len(str(value)):
        return str(value).zfill(len(padded))  # shown as 007 or 0630, and meant so
    return value


def _zeros(cell: Any) -> str:
    try:
        return "" if cell.number_format.strip("0") else str(cell.number_format)
    except IndexError:  # the styles were dropped
        return ""


def _slimmed(archive: zipfile.ZipFile, name: str) -> tuple[io.BytesIO, dict[str, list[Merge]]]:
    parts = [part for part in archive.namelist() if part.endswith((".xml", ".rels"))]
    # XlsxWriter and its like save 0 for every formula, and ask Excel to recalculate.
    zero_is_unsaved = any(
        re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(part))
        for part in parts
        if part.endswith("workbook.xml")
    )
    packed, merges = io.BytesIO(), dict[str, list[Merge]]()
    with zipfile.ZipFile(packed, "w") as slim:
        for part in dict.fromkeys(parts):
            with archive.open(part) as source, slim.open(part, "w") as target:
                rows, merges[part] = 0, []
                for chunk in _whole_rows(source):
                    if "worksheets/" in part:
                        chunk = _slim_rows(chunk, zero_is_unsaved)
                        merges[part] += map(_merge, _MERGE.findall(chunk))
                        rows += _ROW_WITH_VALUE.subn(b"", chunk)[1]
                    if rows > limits.MOST_ROWS + ROOM_FOR_HEADINGS:
                        raise limits.too_many_rows(name)
                    target.write(chunk)
    return packed, merges


def _whole_rows(source: IO[bytes]) -> Iterator[bytes]:
    """A part in pieces that end between rows, in the usual namespace and with no prefix."""
    pending = source.read(_CHUNK_BYTES)
    for strict, usual in _STRICT.items():
        pending = pending.replace(strict, usual)
    prefix = match[1] if (match := _PREFIX.search(pending)) else b""
    if prefix:
        declared = re.search(rb"xmlns:%b=(\S+?[\"'])" % prefix, pending)
        if declared and b"xmlns=" not in pending[: pending.find(b">", declared.end())]:
            pending = pending.replace(declared[0], declared[0] + b" xmlns=" + declared[1], 1)
    while pending:
        more = source.read(_CHUNK_BYTES)
        if prefix:
            pending = pending.replace(b"<%b:" % prefix, b"<").replace(b"</%b:" % prefix, b"</")
        cut = len(pending)
        if more:
            cut = next((at for tag in (b"<row", b"<") if (at := pending.rfind(tag)) > 0), cut)
        yield pending[:cut]
        pending = pending[cut:] + more


def _slim_rows(chunk: bytes, zero_is_unsaved: bool) -> bytes:
    def mark(formula: re.Match[bytes]) -> bytes:
        attributes, zero = formula.groups()
        if (zero and not zero_is_unsaved) or (not zero and b't="str"' in attributes and b"<v" in formula[0]):
            return formula[0]
        return b'<c%b t="e"><v>%b</v></c>' % (re.sub(rb'\st="\w+"', b"", attributes), _UNCALCULATED.encode())

    if b"<f" in chunk:
        chunk = _FORMULA.sub(mark, chunk)
    return _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk))


def _merge(reference: bytes) -> Merge:
    left, top, right, bottom = (edge or 1 for edge in range_boundaries(reference.decode("ascii")))
    return top, left - 1, bottom, right - 1
