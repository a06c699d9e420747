"""CSV, tab-separated text, and cells pasted from a spreadsheet."""

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterator
from itertools import islice
from statistics import median_low

from ...domain.problems import InputError, Problem
from .. import limits
from ..cells import ROOM_FOR_HEADINGS, Cell, Sheet, Unreadable
from ..findings import Findings
from ..schema import FORECAST
from ..values.times import looks_like_time

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_CODE_PAGES = (
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258",
    "cp850", "cp852", "cp866", "cp874", "mac_roman", "cp932", "gbk", "cp949", "cp950",
    "utf-8",  # with a stray byte from another encoding
)  # fmt: skip
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_ERROR = re.compile(r"#(N/A|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)")
_SAMPLE = 200_000


def decode(data: bytes, name: str, known_names: Collection[str], findings: Findings) -> str | None:
    """The text of a file, or None if it is not text."""
    start = data[:200]
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            return None
        # Nothing in the file says which code page it is in, but the centre's own names do.
        accented = [known.casefold() for known in known_names if not known.isascii()]
        samples = {page: data[:_SAMPLE].decode(page, "replace").casefold() for page in _CODE_PAGES}
        page = max(samples, key=lambda page: sum(known in samples[page] for known in accented))
        if page != "utf-8":
            message = f"The file is not Unicode, and is read in the code page {page}."
            findings.assumptions.add(name, [], message)
        text = data.decode(page, "replace")
    text = text.rstrip("\x1a\x00").lstrip("\ufeff")
    controls = len(re.findall("[\x00-\x08\x0e-\x1f]", text[:2000]))
    return None if controls > 0.05 * len(text[:2000]) + 1 else text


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
