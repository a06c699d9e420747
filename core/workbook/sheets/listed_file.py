"""A file of who is in, as the lines that could have been pasted from it."""

import datetime as dt
import re
from collections.abc import Collection

from ...domain.problems import refusal
from ..cells import Cell, Sheet, shown
from ..files.source import Upload, read_sheets
from ..files.text import decode
from ..findings import Findings
from ..header import find_header
from ..schema import IN_TODAY
from ..sheet_choice import describes_centre, is_named

REMARK = "#"  # begins a line that is no part of the list, and is only pointed to in a warning
OUR_REMARKS = re.compile(r'The sheet ".{1,31}" is not read|Hidden or struck-out rows still count: [\d, ]+')


def listed_text(upload: Upload, known_names: Collection[str]) -> str:
    """Each row keeps its number. What the lines cannot show is in remarks after them."""
    sheets = read_sheets(upload, Findings(), lambda sheets: sheets, known_names)
    if sheets and sheets[0].separator:
        return decode(upload.data, upload.name, known_names, Findings()) or ""
    filled = [sheet for sheet in sheets if sheet.rows]
    visible = [sheet for sheet in filled if not sheet.hidden] or filled
    sheet = _the_list(upload.name, visible)
    columns = range(max(map(len, sheet.rows.values())))
    lines = [
        "\t".join(_text(sheet.cell(row, column)) for column in columns) if row in sheet.rows else ""
        for row in range(1, max(sheet.rows) + 1)
    ]
    remarks = [f'The sheet "{other.name}" is not read' for other in visible if other is not sheet]
    if unseen := sorted(sheet.rows.keys() & {*sheet.hidden_rows, *(row for row, _ in sheet.struck)}):
        remarks.append(f"Hidden or struck-out rows still count: {', '.join(map(str, unseen[:20]))}")
    return "\n".join([*lines, *(f"{REMARK} {remark}" for remark in remarks)])


def _the_list(name: str, sheets: list[Sheet]) -> Sheet:
    if not sheets:
        raise refusal(name, "The file is empty.", "Save it again, and check that it has your list in it.")
    named = [sheet for sheet in sheets if is_named(sheet, IN_TODAY)]
    headed = [sheet for sheet in sheets if _has_a_header(sheet)]
    # A scheduling system's export has the duties on a sheet called Shifts, and time off on another.
    shifts = [sheet for sheet in headed if sheet.name.casefold() == "shifts" and _has_names(sheet)]
    others = [] if describes_centre(sheets) and sheets[1:] else headed or sheets
    if len(candidates := named or shifts or others) != 1:
        message = "It is unclear which sheet says who is in."
        raise refusal(name, message, f'Call that sheet "{IN_TODAY.name}", or save it as a file of its own.')
    return candidates[0]


def _has_a_header(sheet: Sheet) -> bool:
    header = find_header(sheet, IN_TODAY)
    return header is not None and len(header.matches) > 1


def _has_names(sheet: Sheet) -> bool:
    header = find_header(sheet, IN_TODAY)
    return header is not None and "Name" in header.matches


def _text(cell: Cell) -> str:
    if isinstance(cell, dt.timedelta):
        hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    text = ", ".join(shown(cell).replace("\t", " ").splitlines())
    return '"{}"'.format(text.replace('"', '""')) if '"' in text else text
