"""Find a table's header among title rows, and its columns among extra ones."""

import re
from dataclasses import dataclass, field
from itertools import islice

from .cells import Cell, Sheet, shown
from .findings import Findings
from .schema import ROW_LABELS, Layout, heading_key
from .values.names import Names, nearest
from .values.numbers import number_in
from .values.stamps import has_date, has_time_of_day, is_stamp
from .values.times import looks_like_time

_ROWS_SEARCHED = 60
_MOST_DAYS_APART = 400  # numbers further apart than this are counts, not Excel's dates
# Headings of dates that say when a row was written, not when its mail arrives.
_BOOKKEEPING = re.compile(
    r"creat|updat|modif|chang|edit|export|extract|print|issu|refresh|generat|enter|post|\bas (of|at)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    layout: Layout
    row: int
    matches: dict[str, list[int]] = field(default_factory=dict)  # the columns that each heading could be
    times: list[int] = field(default_factory=list)
    streams: list[int] = field(default_factory=list)
    others: list[int] = field(default_factory=list)
    guessed: set[str] = field(default_factory=set)  # matched by a loose synonym, or by what is below

    @property
    def across(self) -> list[int]:
        """The columns that are headed by a time or a stream."""
        return self.times or self.streams

    @property
    def missing(self) -> list[str]:
        absent = [c.name for c in self.layout.columns if c.required and c.name not in self.matches]
        if self.layout.times_across and not self.times:
            absent.append("a time")
        if self.layout.streams_across and not self.streams:
            absent.append("a stream")
        return absent


def find_header(sheet: Sheet, *layouts: Layout, streams: Names | None = None) -> Header | None:
    """The row that fits one of the layouts best. None if no row has any of their headings."""
    headers = [
        _as_header(sheet, row, layout, streams)
        for layout in layouts
        for row in islice(sheet.rows, _ROWS_SEARCHED)
    ]
    return max((header for header in headers if header.matches), key=_fit, default=None)


def choose_columns(sheet: Sheet, header: Header, findings: Findings) -> dict[str, int] | None:
    """Each heading's column, or None, with the reasons reported, if the table cannot be read."""
    cells = sheet.rows[header.row]
    columns, unusable = {}, bool(header.missing)
    for name in header.missing:
        close = nearest(name, (shown(cells[column]) for column in header.others), 0.6)
        remedy = f'Rename "{close}", if that is the one, or add the column.' if close else "Add the column."
        if name == "Time":
            remedy += " Each delivery needs a time of day, there or across the top."
        findings.errors.add(sheet.name, [(header.row, None)], f"There is no column for {name}.", remedy)
    for name, candidates in header.matches.items():
        exact = [c for c in candidates if heading_key(shown(cells[c])) == heading_key(name)]
        columns[name], *rivals = exact or candidates
        if rivals and name != "Skills":  # a second list of skills is added to the first
            _refuse_rivals(sheet, header, name, exact or candidates, findings)
            unusable = True
        elif name in header.guessed:
            message = f'The column "{shown(cells[columns[name]])}" is read as {name}.'
            findings.assumptions.add(sheet.name, [(header.row, columns[name])], message)
    if unusable:
        return None
    if header.layout.holds_deliveries and "Date" not in columns:
        columns |= _unnamed_dates(sheet, header, columns, findings)
    return columns


def titles_above(sheet: Sheet, header: Header) -> list[str]:
    rows = [row for row in range(header.row - 2, header.row) if row in sheet.rows]
    return list(dict.fromkeys(shown(cell) for row in rows for cell in sheet.rows[row] if cell is not None))


def _fit(header: Header) -> tuple[bool, bool, int, int]:
    named = len(header.matches) - (0 if header.layout.about_people else len(header.guessed))
    return not header.missing, bool(header.streams), named, -len(header.guessed)


def _refuse_rivals(sheet: Sheet, header: Header, name: str, columns: list[int], findings: Findings) -> None:
    remedy = "Keep one, and rename the rest."
    if (titles := titles_above(sheet, header))[1:]:
        quoted = ", ".join(f'"{title}"' for title in titles[:4])
        remedy += f" If they are separate tables or dates ({quoted}), give one at a time."
    spots = [(header.row, column) for column in columns]
    findings.errors.add(sheet.name, spots, f"More than one column could be {name}.", remedy)


def _as_header(sheet: Sheet, row: int, layout: Layout, streams: Names | None) -> Header:
    header = Header(layout, row)
    cells: list[Cell] = sheet.rows[row]
    for column, cell in enumerate(cells):
        if cell is None or sheet.is_copied_from_left(row, column):
            continue
        if heading := layout.by_key.get(heading_key(cell) if isinstance(cell, str) else ""):
            header.matches.setdefault(heading.name, []).append(column)
        elif layout.times_across and looks_like_time(cell):
            header.times.append(column)
        elif layout.streams_across and streams and stream_in_heading(cell, streams):
            header.streams.append(column)
        else:
            header.others.append(column)
    _match_loosely(cells, header)
    if header.missing == ["Time"] and not any(map(has_date, cells)):  # a row with a date is a delivery
        _match_stamps(sheet, header)
    return header


def stream_in_heading(cell: Cell, streams: Names) -> str:
    """The stream that heads a column, also as "Sum of Letters" or "Letters (items)". Empty if none does."""
    bare = re.sub(r"^sum of | ?\((items|pieces|pcs)\)$| volume$", "", shown(cell), flags=re.IGNORECASE)
    return next((streams(text) for text in (shown(cell), bare) if text in streams), "")


def _match_loosely(cells: list[Cell], header: Header) -> None:
    texts = {column: cell for column in header.others if isinstance(cell := cells[column], str)}
    is_forecast = header.layout.holds_deliveries
    for heading in header.layout.columns:
        if heading.name in header.matches:
            continue
        fitting = [column for column, text in texts.items() if heading.fits_loosely(text)]
        if not fitting and is_forecast and heading.name in ("Stream", "Time"):
            fitting = [column for column, text in texts.items() if ROW_LABELS.fits_loosely(text)]
        if header.layout.about_people:
            free = set(fitting).difference(*header.matches.values())
            fitting = sorted(free, key=lambda column: (heading.looseness(texts[column]), column))[:1]
        if len(fitting) == 1 or (fitting and heading.required):
            header.matches[heading.name] = fitting
            header.guessed.add(heading.name)


def _match_stamps(sheet: Sheet, header: Header) -> None:
    """With no Time column, the times may be in one with the dates, whatever its heading."""
    for column in (*header.matches.get("Date", ()), *header.others):
        stamps = {cell for cell in _dates_below(sheet, header, column) if is_stamp(cell)}
        is_date = column in header.matches.get("Date", ())
        if any(map(has_time_of_day, stamps)) and (is_date or len(stamps) > 1):
            if is_date:
                del header.matches["Date"]
                header.guessed.discard("Date")
            header.matches["Time"] = [column]
            header.guessed.add("Time")
            return


def _unnamed_dates(
    sheet: Sheet, header: Header, columns: dict[str, int], findings: Findings
) -> dict[str, int]:
    """Several dates under another heading are the Date: to ignore them would add their days together."""
    if "Time" in columns and any(map(is_stamp, _dates_below(sheet, header, columns["Time"]))):
        return {}
    used = {*columns.values(), *header.across}
    for column in range(len(sheet.rows[header.row]) + 1):
        dates = set() if column in used else _dates_below(sheet, header, column)
        if len(dates) > 1:
            heading = shown(sheet.cell(header.row, column))
            message = f'The column "{heading}" has several dates, and is read as Date.'
            remedy = "Head it Date if that is right, or else delete it."
            findings.warnings.add(sheet.name, [(header.row, column)], message, remedy)
            return {"Date": column}
    return {}


def _dates_below(sheet: Sheet, header: Header, column: int) -> set[Cell]:
    """The different dates in a column, if dates are most of what it has."""
    if _BOOKKEEPING.search(shown(sheet.cell(header.row, column))):
        return set()
    cells = sheet.filled_below(header.row, column)
    dates: set[Cell] = set(filter(has_date, set(cells)))
    serials = [number for cell in dates if (number := number_in(cell)) and number < 1e6]
    are_counts = bool(serials) and max(serials) - min(serials) > _MOST_DAYS_APART
    return set() if are_counts or 2 * sum(cell in dates for cell in cells) <= len(cells) else dates
