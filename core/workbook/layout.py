"""How a table lies on its sheet: as its headings make plain, or else as the manager has said.

What was said is kept under digests of the headings, so that the next file like it goes straight in.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

from .cells import Cell, Sheet, shown
from .findings import Findings
from .schema import ROW_LABELS, Across, Schema, heading_key
from .values.calendar_words import weekday_of
from .values.lists import NO_NAMES
from .values.names import Names, digest, nearest
from .values.numbers import number_in
from .values.stamps import has_date, has_time_of_day, is_stamp, names_a_day
from .values.times import looks_like_time

NOT_NEEDED = "Not needed"  # said of a sheet or a column
_ROWS_SEARCHED = 60
_MOST_DAYS_APART = 400  # numbers further apart than this are counts, not Excel's dates
# Headings of dates that say when a row was written, not when its mail arrives.
_BOOKKEEPING = re.compile(
    r"creat|updat|modif|chang|edit|export|extract|print|issu|refresh|generat|enter|\bas (of|at)\b",
    re.IGNORECASE,
)
Answers = Mapping[str, str]


@dataclass(frozen=True)
class Layout:
    schema: Schema  # in one of its shapes
    row: int  # of the headings
    matches: dict[str, list[int]] = field(default_factory=dict)  # the columns that each heading could be
    across: list[int] = field(default_factory=list)  # those headed by a time, a stream, a date or a person
    unneeded: set[int] = field(default_factory=set)
    guessed: set[str] = field(default_factory=set)  # matched by a loose synonym, or by what is below
    is_answered: bool = False

    @property
    def columns(self) -> dict[str, int]:
        return {name: columns[0] for name, columns in self.matches.items()}

    @property
    def taken(self) -> set[int]:
        return self.unneeded.union(self.across, *self.matches.values())

    @property
    def missing(self) -> list[str]:
        needed = (column for column in self.schema.columns if column.required)
        absent = [c.name for c in needed if self.matches.keys().isdisjoint((c.name, *c.instead))]
        return (
            [*absent, f"a {self.schema.across.value}"] if self.schema.across and not self.across else absent
        )


def top_rows(sheet: Sheet) -> list[int]:
    """Those that could have the headings."""
    return list(islice(sheet.rows, _ROWS_SEARCHED))


def find_layout(sheet: Sheet, *shapes: Schema, streams: Names = NO_NAMES) -> Layout | None:
    """The row and the shape that fit best. None if no row has any of the headings."""

    def fit(layout: Layout) -> tuple[bool, bool, int, int]:
        named = len(layout.matches) - (0 if layout.schema.about_people else len(layout.guessed))
        has_streams = layout.schema.across is Across.STREAMS and bool(layout.across)
        return not layout.missing, has_streams, named, -len(layout.guessed)

    layouts = (laid_out(sheet, shape, row, streams) for shape in shapes for row in top_rows(sheet))
    return max((layout for layout in layouts if layout.matches), key=fit, default=None)


def laid_out(
    sheet: Sheet, schema: Schema, row: int, streams: Names = NO_NAMES, said: Mapping[int, str] | None = None
) -> Layout:
    """What has been `said` of a column comes first, then the schema's headings, and then looser words."""
    layout, said = Layout(schema, row), said or {}
    for column, name in said.items():
        if name in schema.quantities:
            layout.matches.setdefault(name, []).append(column)
        elif name == NOT_NEEDED:
            layout.unneeded.add(column)
    settled, taken = set(layout.matches), layout.taken
    dates = date_columns(sheet, row) if schema.across is Across.DATES else []
    cells = {column: cell for column, cell in _headings(sheet, row, dates).items() if column not in taken}
    for column, cell in cells.items():
        if (heading := schema.by_key.get(heading_key(shown(cell)))) and heading.name not in settled:
            layout.matches.setdefault(heading.name, []).append(column)
        elif column in dates or _runs_across(cell, schema.across, streams):
            layout.across.append(column)
    for name, columns in layout.matches.items():
        columns[:] = [
            c for c in columns if c in said or heading_key(shown(cells[c])) == heading_key(name)
        ] or columns
    _match_loosely(layout, {c: cell for c, cell in cells.items() if isinstance(cell, str)})
    if schema.across is Across.PEOPLE:
        layout.across.extend(sorted(set(range(sheet.width)) - layout.taken))
    elif dates and layout.missing == ["Name"] and 0 not in layout.taken:
        layout.matches["Name"] = [0]
        layout.guessed.add("Name")
    elif layout.missing == ["Time"] and not any(map(has_date, cells.values())):
        _match_stamps(sheet, layout)
    return layout


def is_usable(sheet: Sheet, layout: Layout, findings: Findings) -> bool:
    """If not, the reasons are reported."""
    cells, faults = sheet.rows[layout.row], list[tuple[list[int], str, str]]()
    others = {
        column: shown(sheet.cell(layout.row, column)) for column in set(range(len(cells) + 1)) - layout.taken
    }
    for name in layout.missing:
        close = nearest(name, others.values(), 0.6)
        remedy = f'Rename "{close}", if that is the one' if close else f'Head the right column "{name}"'
        remedy += f", or add it. These were found: {', '.join(layout.matches) or 'none'}."
        if name == "Time":
            remedy += " Each delivery needs a time of day, there or across the top."
        faults.append(([], f"There is no column for {name}.", remedy))
    for name, columns in layout.matches.items():
        if columns[1:] and name != "Skills":  # a second list of skills is added to the first
            remedy = "Keep one, and rename the rest."
            if (titles := titles_above(sheet, layout.row))[1:] and not layout.schema.about_people:
                remedy += f" If they are separate tables ({', '.join(titles[:4])}), give one at a time."
            faults.append((columns, f"More than one column could be {name}.", remedy))
    if layout.schema.holds_deliveries and not (faults or _is_dated(sheet, layout)):
        for column in (column for column in others if len(_days_below(sheet, layout.row, column)) > 1):
            message = (
                f'The column "{others[column]}" has several dates or days, which would be added together.'
            )
            remedy = "Head it Date, with whole dates like 2026-06-29, or keep only the rows to be planned."
            faults.append(([column], message, remedy))
    for columns, message, remedy in faults:
        findings.errors.add(
            sheet.name, [(layout.row, c) for c in columns] or [(layout.row, None)], message, remedy
        )
    return not faults


def titles_above(sheet: Sheet, row: int) -> list[str]:
    cells = [*sheet.rows.get(row - 2, ()), *sheet.rows.get(row - 1, ())]
    return list(dict.fromkeys(shown(cell) for cell in cells if cell is not None))


def stream_in_heading(cell: Cell, streams: Names) -> str:
    """The stream that heads a column, also as "Sum of Letters" or "Letters (items)". Empty if none does."""
    bare = re.sub(r"^sum of | ?\((items|pieces|pcs)\)$| volume$", "", shown(cell), flags=re.IGNORECASE)
    return next((streams(text) for text in (shown(cell), bare) if text in streams), "")


def date_columns(sheet: Sheet, row: int) -> list[int]:
    """Those that a row heads with a date, or else with a weekday."""
    cells = sheet.rows.get(row, ())
    dated = [column for column, cell in enumerate(cells) if is_a_date(cell)]
    return dated or [column for column, cell in enumerate(cells) if weekday_of(shown(cell)) is not None]


def is_a_date(cell: Cell) -> bool:
    """With or without its year."""
    return has_date(cell) or (names_a_day(cell) and bool(re.search(r"\d", shown(cell))))


def _headings(sheet: Sheet, row: int, dates: list[int]) -> dict[int, Cell]:
    """Dates may have a row of weekdays beside them, and the other headings may be in that."""
    beside = [
        r
        for r in (row - 1, row + 1)
        if dates and all(weekday_of(shown(sheet.cell(r, c))) is not None for c in dates)
    ]
    return {
        column: cell
        for number in (*beside, row)
        for column, cell in enumerate(sheet.rows.get(number, ()))
        if cell is not None and not sheet.is_copied_from_left(number, column)
    }


def _runs_across(cell: Cell, across: Across | None, streams: Names) -> bool:
    is_stream = across is Across.STREAMS and stream_in_heading(cell, streams)
    return bool(is_stream) or (across is Across.TIMES and looks_like_time(cell))


def _match_loosely(layout: Layout, texts: dict[int, str]) -> None:
    schema, taken = layout.schema, layout.taken
    texts = {column: text for column, text in texts.items() if column not in taken}
    for heading in (h for h in (*schema.columns, *schema.extras) if h.name not in layout.matches):
        fitting = [column for column, text in texts.items() if heading.fits_loosely(text)]
        if not fitting and schema.holds_deliveries and heading.name in ("Stream", "Time"):
            fitting = [column for column, text in texts.items() if ROW_LABELS.fits_loosely(text)]
        if schema.about_people and fitting:  # the closest, since the others are warned of
            fitting = sorted(set(fitting) - layout.taken, key=lambda c: (heading.looseness(texts[c]), c))[:1]
        if len(fitting) == 1 or (fitting and heading.required):
            layout.matches[heading.name] = fitting
            layout.guessed.add(heading.name)


def _match_stamps(sheet: Sheet, layout: Layout) -> None:
    """With no Time column, the times may be in one with the dates, whatever its heading."""
    dated = layout.matches.get("Date", [])
    for column in (*dated, *sorted(set(range(len(sheet.rows[layout.row]))) - layout.taken)):
        stamps = set(filter(is_stamp, _days_below(sheet, layout.row, column)))
        if any(map(has_time_of_day, stamps)) and (column in dated or len(stamps) > 1):
            layout.matches["Time"] = layout.matches.pop("Date") if column in dated else [column]
            layout.guessed.add("Time")
            return


def _is_dated(sheet: Sheet, layout: Layout) -> bool:
    times = (
        cell for column in layout.matches.get("Time", ()) for cell in _days_below(sheet, layout.row, column)
    )
    return "Date" in layout.matches or any(map(is_stamp, times))


def _days_below(sheet: Sheet, row: int, column: int) -> set[Cell]:
    """The different dates or weekdays in a column, if they are most of what it has."""
    cells = [] if _BOOKKEEPING.search(shown(sheet.cell(row, column))) else sheet.filled_below(row, column)
    days: set[Cell] = set(filter(names_a_day, set(cells)))
    serials = [number for cell in days if (number := number_in(cell)) and number < 1e6]
    are_counts = bool(serials) and max(serials) - min(serials) > _MOST_DAYS_APART
    return set() if are_counts or 2 * sum(cell in days for cell in cells) <= len(cells) else days


def answered_layout(sheet: Sheet, kind: Schema, answers: Answers, streams: Names = NO_NAMES) -> Layout | None:
    """As the manager has laid out a sheet with these headings, for a table of this `kind`."""
    for row in top_rows(sheet) if answers and not sheet.hidden and is_needed(sheet, kind, answers) else ():
        if shape := kind.shapes.get(answers.get(_headings_key(sheet, kind, row), "")):
            said = {c: answers[key] for c, key in enumerate(_column_keys(sheet, kind, row)) if key in answers}
            return replace(laid_out(sheet, shape, row, streams, said), is_answered=True)
    return None


def is_needed(sheet: Sheet, kind: Schema, answers: Answers) -> bool:
    return answers.get(_sheet_key(sheet, kind)) != NOT_NEEDED


def said_of_sheet(sheet: Sheet, kind: Schema, shape: str, row: int, was: Layout | None) -> dict[str, str]:
    """The answers that give a sheet its shape and its row of headings, in place of the layout that it had."""
    earlier = {_headings_key(sheet, kind, was.row): ""} if was else {}
    now = {} if shape == NOT_NEEDED else earlier | {_headings_key(sheet, kind, row): shape}
    return {_sheet_key(sheet, kind): shape} | now


def said_of_column(sheet: Sheet, kind: Schema, layout: Layout, column: int, name: str) -> dict[str, str]:
    of_sheet = said_of_sheet(sheet, kind, layout.schema.shape, layout.row, None)
    return of_sheet | {_column_keys(sheet, kind, layout.row)[column]: name}


def _headings_key(sheet: Sheet, kind: Schema, row: int) -> str:
    """Dates and times differ from file to file, so they are no part of it."""
    cells = [cell for cell in sheet.rows.get(row, ()) if cell is not None]
    words = [heading_key(shown(cell)) for cell in cells if not (names_a_day(cell) or looks_like_time(cell))]
    return digest(f"{kind.name} headings {words} {len(words) < len(cells)}")


def _column_keys(sheet: Sheet, kind: Schema, row: int) -> list[str]:
    """Two columns may have the same heading, or none."""
    table, words = (
        _headings_key(sheet, kind, row),
        [heading_key(shown(sheet.cell(row, c))) for c in range(sheet.width)],
    )
    return [digest(f"{table} {word} {words[:c].count(word) if word else c}") for c, word in enumerate(words)]


def _sheet_key(sheet: Sheet, kind: Schema) -> str:
    return digest(f"sheet {sheet.name} {_headings_key(sheet, kind, next(iter(sheet.rows), 0))}")
