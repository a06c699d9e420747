"""Find a table's header among title rows, and its columns among extra ones."""

from dataclasses import dataclass
from itertools import islice

from .cells import Cell, Sheet, shown
from .findings import Findings
from .schema import Layout, heading_key
from .values.names import nearest
from .values.times import looks_like_time

_ROWS_SEARCHED = 60


@dataclass(frozen=True)
class Header:
    layout: Layout
    row: int
    matches: dict[str, list[int]]  # the columns that each heading could be
    times: list[int]
    others: list[int]

    @property
    def missing(self) -> list[str]:
        absent = [c.name for c in self.layout.columns if c.required and c.name not in self.matches]
        return absent + (["a time"] if self.layout.times_across and not self.times else [])


def find_header(sheet: Sheet, *layouts: Layout) -> Header | None:
    """The row that fits one of the layouts best. None if no row has any of their headings."""
    headers = [
        _as_header(sheet, row, layout) for layout in layouts for row in islice(sheet.rows, _ROWS_SEARCHED)
    ]
    return max((h for h in headers if h.matches), key=lambda h: (not h.missing, len(h.matches)), default=None)


def choose_columns(sheet: Sheet, header: Header, findings: Findings) -> dict[str, int] | None:
    """Each heading's column, or None, with the reasons reported, if the table cannot be read."""
    cells, layout = sheet.rows[header.row], header.layout
    others = {shown(cells[column]): column for column in header.others}
    columns, unusable = {}, bool(header.missing)
    for name in header.missing:
        close = nearest(name, others, 0.6)
        hint = f'Rename "{close}", if that is the one, or add' if close else "Add"
        findings.errors.add(
            sheet.name, [(header.row, None)], f"There is no column for {name}.", f"{hint} the column."
        )
    for name, candidates in header.matches.items():
        exact = [c for c in candidates if heading_key(shown(cells[c])) == heading_key(name)]
        columns[name], *rivals = exact or candidates
        others |= {shown(cells[c]): c for c in candidates if exact and c not in exact}
        if rivals:
            spots = [(header.row, c) for c in exact or candidates]
            findings.errors.add(
                sheet.name, spots, f"More than one column could be {name}.", "Keep one, and rename the rest."
            )
            unusable = True
    absent = [c.name for c in layout.columns if not c.required and c.name not in columns]
    for text, column in others.items():
        spot = [(header.row, column)]
        if layout.times_across and text[:1].isdigit():
            findings.errors.add(
                sheet.name, spot, f'The heading "{text}" is not a time.', "Type it like 06:30.", "heading"
            )
        elif meant := nearest(text, absent, 0.75):
            findings.warnings.add(
                sheet.name, spot, f'The column "{text}" is ignored.', f'If it is "{meant}", rename it.'
            )
        else:
            findings.assumptions.add(
                sheet.name, spot, f'The column "{text}" is ignored.', kind="ignored column"
            )
    return None if unusable else columns


def _as_header(sheet: Sheet, row: int, layout: Layout) -> Header:
    header = Header(layout, row, {}, [], [])
    cells: list[Cell] = sheet.rows[row]
    for column, cell in enumerate(cells):
        if cell is None or ((row, column) in sheet.copies and column and cells[column - 1] == cell):
            continue
        if heading := layout.by_key.get(heading_key(cell) if isinstance(cell, str) else ""):
            header.matches.setdefault(heading.name, []).append(column)
        elif layout.times_across and looks_like_time(cell):
            header.times.append(column)
        else:
            header.others.append(column)
    return header
