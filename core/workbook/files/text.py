"""CSV, tab-separated text, cells pasted from a spreadsheet, and web pages that are saved as .xls."""

import csv
import io
import re
from collections.abc import Collection

import chardet

from ...domain.problems import InputError, Problem
from .. import limits
from ..cells import Cell, Sheet, Unreadable
from ..findings import Findings

_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "gb18030")
_SEPARATORS = "\t;|,"  # where two fit as well as each other, the earlier
_SAMPLE = 4_000  # characters
_ERROR = re.compile(r"#(N/A|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)")
_UNSEEN = re.compile(
    r"display\s*:\s*none|line-through|<(s|del|strike)>|<t[rdh][^<>]* hidden\b", re.IGNORECASE
)


def decode(data: bytes, name: str, known_names: Collection[str], findings: Findings) -> str | None:
    """The text of a file, or None if it is not text.

    A short list of names fits several code pages, so only the one that spells the centre's names is offered.
    """
    spelt = "".join(known_names)
    page = max(_CODE_PAGES, key=lambda page: len(spelt.encode(page, "ignore").decode(page)))
    offered = (*_UNICODE, page)
    found = chardet.detect(data, include_encodings=offered, no_match_encoding=page, max_bytes=len(data))
    if (encoding := found["encoding"]) and encoding.lower() not in _UNICODE:
        message = f"The file is not Unicode, and is read as {encoding}."
        findings.assumptions.add(name, [], message, "If its names come out wrong, save it as CSV UTF-8.")
    return encoding and data.decode(encoding, "replace").rstrip("\x1a\x00").lstrip("\ufeff")


def read_text(text: str, name: str) -> Sheet:
    from clevercsv import Detector  # only now, since it is slow to load

    if (null := text.find("\x00")) >= 0:
        where = f"line {len(text[: null + 1].splitlines())}"
        message = "There is a null character here, so the file may be damaged."
        raise InputError([Problem(name, where, message, "Export the file again.")])
    limits.refuse_too_many_rows(name, re.subn(r"\w.*", "", text)[1])
    offered = [mark for mark in _SEPARATORS if mark in text[:_SAMPLE]] or [","]
    dialect = Detector().detect(text[:_SAMPLE], delimiters=offered)
    sheet, number = Sheet(name, separator=(dialect and dialect.delimiter) or offered[0]), 0
    try:
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=sheet.separator, skipinitialspace=True)
        for number, row in enumerate(rows, start=1):
            if any("\n" in cell and cell.count(sheet.separator) > 3 for cell in row):
                raise csv.Error
            sheet.add_row(number, [_cell(cell) for cell in row])
    except csv.Error:
        message = "A quotation mark here is never closed, or a cell is far too long."
        where = f"row {number + 1 if number in sheet.rows else number or 1}"
        raise InputError([Problem(name, where, message, "Close it, or save the file again.")]) from None
    return sheet


def read_web_page(text: str, name: str, findings: Findings) -> Sheet:
    """Its tables, one under another. Asking for links keeps pandas from turning text into numbers."""
    import pandas as pd

    limits.refuse_too_many_rows(name, text.lower().count("<tr"))
    page = io.StringIO(
        re.sub(r"^\s*<\?xml.*?>|(</?t)h(?=[\s>])|</?t(head|foot)>", _as_body, text, flags=re.I)
    )
    sheet, number = Sheet(name), 0
    for table in pd.read_html(page, flavor="lxml", extract_links="all", displayed_only=False):
        for number, row in enumerate(table.itertuples(index=False), start=number + 2 if number else 1):  # noqa: B020
            sheet.add_row(number, [_cell(cell[0]) if isinstance(cell, tuple) else None for cell in row])
    if _UNSEEN.search(text):
        message = "The page seems to have hidden or struck-out text, and all that is in its tables counts."
        findings.warnings.add(name, [], message, "Open it in Excel, and delete whatever is not meant.")
    return sheet


def _as_body(tag: re.Match[str]) -> str:
    """Headings stay among the rows, to be found there."""
    return f"{tag[1]}d" if tag[1] else ""


def _cell(text: str) -> Cell:
    if text.startswith("#") and _ERROR.fullmatch(text.strip()):
        return Unreadable(text.strip())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text  # Excel's guard for 007
