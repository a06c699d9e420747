"""CSV, tab-separated text, and cells pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from itertools import islice
from statistics import median_low

import chardet

from ...domain.problems import InputError, Problem
from .. import limits
from ..cells import ROOM_FOR_HEADINGS, Cell, Sheet, Unreadable
from ..findings import Findings
from ..schema import FORECAST
from ..values.times import looks_like_time

_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "gb18030")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_ERROR = re.compile(r"#(N/A|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)")
_SAMPLE = 200_000


def decode(data: bytes, name: str, known_names: Collection[str], findings: Findings) -> str | None:
    """The text of a file, or None if it is not text.

    A short list of names fits several code pages, so only the one that spells the centre's names is offered.
    """
    spelt = "".join(known_names)
    page = max(_CODE_PAGES, key=lambda page: len(spelt.encode(page, "ignore").decode(page)))
    offered = (*_UNICODE, page)
    found = chardet.detect(data, include_encodings=offered, no_match_encoding=page, max_bytes=len(data))
    if (encoding := found["encoding"]) and encoding.lower() not in _UNICODE:
        findings.assumptions.add(name, [], f"The file is not Unicode, and is read as {encoding}.")
    return encoding and data.decode(encoding, "replace").rstrip("\x1a\x00").lstrip("\ufeff")


def read_text(text: str, name: str, separator: str | None = None) -> Sheet:
    """The `separator` is worked out, unless it is given."""
    if (null := text.find("\x00")) >= 0:
        where = f"line {len(text[: null + 1].splitlines())}"
        message = "There is a null character here, so the file may be damaged."
        raise InputError([Problem(name, where, message, "Export the file again.")])
    stated = _SEPARATOR_LINE.match(text)
    if stated and stated[1] not in '"\r\n':
        text, separator = text[stated.end() :], stated[1]
    elif separator is None:
        separator = max("\t;,|", key=lambda candidate: _header_fit(text, candidate))
    if text.count("\n") > limits.MOST_ROWS:
        filled = sum(1 for _ in islice(re.finditer(r"\w.*", text), 2 * limits.MOST_ROWS))
        if filled > limits.MOST_ROWS + ROOM_FOR_HEADINGS:
            raise limits.too_many_rows(name)
    sheet, number = Sheet(name, separator=separator), 0
    try:
        for number, row in enumerate(_rows(text, separator), start=1):
            if any("\n" in cell and cell.count(separator) > 3 for cell in row):
                raise csv.Error
            sheet.add_row(number, [text_cell(cell) for cell in row])
    except csv.Error:
        message = "A quotation mark here is never closed, so the rows below run together."
        where = f"row {number + 1 if number in sheet.rows else number}"
        raise InputError([Problem(name, where, message, "Close it, or save the file again.")]) from None
    return sheet


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != " ")


def text_cell(text: str) -> Cell:
    if text.startswith("#") and _ERROR.fullmatch(text.strip()):
        return Unreadable(text.strip())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text  # Excel's guard for 007


def _header_fit(text: str, separator: str) -> tuple[int, int, int]:
    """How well the best of the first rows reads as a header with this separator, and then their width."""
    try:
        rows = list(islice(_rows(text[:_SAMPLE], separator), 60))
    except csv.Error:
        return 0, 0, 0
    fits = ((sum(map(FORECAST.knows, row[:300])), sum(map(looks_like_time, row[:300]))) for row in rows)
    return *max(fits, default=(0, 0)), median_low([len(row) for row in rows if row] or [0])
