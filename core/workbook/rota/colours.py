"""Colour is never read, so find the cells where it seems to say something."""

import io
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

import openpyxl

from ..cells import shown
from ..files.source import Upload
from ..findings import Spot
from .entries import Entry

_WHITES = (("FFFFFFFF", 0), ("00FFFFFF", 0), (0, 0))  # with its tint. Excel's greys are white with a tint.


def coloured_cells(upload: Upload, sheet_name: str, entries: Sequence[Entry]) -> list[Spot]:
    """Those filled unlike their row, their column and, unless blank, the others with their text."""
    fills = _fills(upload, sheet_name, max((entry.spot[0] for entry in entries), default=0))
    seen: dict[Hashable, Counter[object]] = defaultdict(Counter)

    def groups(entry: Entry) -> list[Hashable]:
        return [("row", entry.spot[0]), ("column", entry.spot[1]), shown(entry.cell).casefold()]

    for entry in entries:
        for group in groups(entry):
            seen[group][fills.get(entry.spot)] += 1

    def stands_out(entry: Entry) -> bool:
        fill, (row, column, text) = fills.get(entry.spot), (seen[group] for group in groups(entry))
        is_shading = any(2 * line[fill] > line.total() and len(line) == 1 for line in (row, column))
        return fill is not None and not is_shading and (entry.cell is None or len(text) > 1)

    return [entry.spot for entry in entries if stands_out(entry)]


def _fills(upload: Upload, sheet_name: str, rows: int) -> dict[Spot, object]:
    """Only an .xlsx file's are known."""
    try:
        sheet = openpyxl.load_workbook(io.BytesIO(upload.data), read_only=True)[sheet_name]
        return {
            (number, column): colour
            for number, row in enumerate(sheet.iter_rows(min_row=1, min_col=1, max_row=rows), start=1)
            for column, cell in enumerate(row)
            if (fill := getattr(cell, "fill", None)) and fill.fill_type
            and (colour := (fill.fgColor.value, fill.fgColor.tint)) not in _WHITES
        }  # fmt: skip
    except Exception:  # any other kind of file, or one that openpyxl cannot open
        return {}
