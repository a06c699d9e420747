"""A file's sheets, matched to the tables that we expect."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from ..domain.problems import InputError
from .cells import Cell, Sheet, shown
from .files.source import Source, load, read_sheets
from .findings import Findings
from .header import Header, choose_columns, find_header
from .leftovers import account_for_leftovers
from .people_leftovers import has_a_people_title, likely_layout
from .rows import select_rows
from .schema import (
    AREAS,
    LAYOUTS,
    MAPPINGS,
    PRIORITIES,
    RECORDS,
    STREAMS,
    TEAMS,
    Layout,
)
from .sheet_choice import describes_centre, is_named, lone_sheets, named_sheets, unknown_titles
from .split_cells import refuse_split_cells
from .table import Table
from .unseen import warn_of_unseen
from .values.dates import Dates
from .values.lists import names_listed
from .values.names import Names, nearest
from .values.stamps import has_date
from .values.times import looks_like_time
from .values.words import ANYONE

_SMALL_FILE_BYTES = 2**19


class Book:
    """`layouts` are the tables to read. A file that is read for only one may call its sheet anything."""

    def __init__(
        self,
        source: Source,
        findings: Findings,
        layouts: Sequence[Layout],
        areas: Collection[str] = (),
        streams: Collection[str] = (),
        is_demanded: bool = False,
    ) -> None:
        """A table on its own is given the centre's names. If it `is_demanded`, it is never ignored."""
        self.findings, self._layouts, self.upload = findings, layouts, load(source)
        self.name, self._is_demanded = self.upload.name, is_demanded
        self._only = layouts[0] if len(layouts) == 1 else None
        self._sheets = read_sheets(self.upload, findings, self._wanted, [*areas, *streams])
        self._reject_other_kinds()
        self._streams = Names(streams or self._listed_streams(), STREAMS.name)
        self._headers: dict[tuple[Sheet, Layout], Header | None] = {}
        self.lacking: dict[Layout, list[str]] = {}  # the headings for want of which a sheet is ignored
        self._tables = {layout.name: self._find_table(layout) for layout in layouts}
        self._note_ignored_sheets()
        self._names = Names([*areas, *streams, *self._names_in_use()], "")
        for table in self.tables:
            select_rows(table, self._names)
            refuse_split_cells(table, self._names)
        self.settle_dates(self.date_cells())

    def settle_dates(self, cells: Iterable[Cell]) -> None:
        self.dates = Dates(cells, any(sheet.dates_from_1904 for sheet in self._sheets))

    def has_sheet(self, layout: Layout) -> bool:
        return bool(named_sheets(self._sheets, layout))

    @property
    def tables(self) -> list[Table]:
        return [table for table in self._tables.values() if table]

    def table(self, layout: Layout) -> Table | None:
        return self._tables.get(layout.name)

    def account_for_the_rest(self) -> None:
        """Once the tables are read: report how, and whatever was not read or cannot be seen."""
        people_words = self._people_words()
        for table in self.tables:
            account_for_leftovers(table, self._names, people_words)
            warn_of_unseen(table)
            table.note_assumptions()
        self.dates.warn_of_doubts(self.findings, self.name)
        of_people = [t for t in self.tables if t.header.layout.about_people or t.header.layout is AREAS]
        if any(self.findings.errors.concern(table.sheet.name) for table in of_people):
            self.findings.refuse_unused()

    def _people_words(self) -> Names:
        columns = [(self.table(TEAMS), "Team"), (self.table(TEAMS), "Skills"), (self.table(AREAS), "Skill")]
        cells = {cell for table, column in columns if table for cell in table.cells(column)}
        return Names({name for cell in cells for name in names_listed(cell) if name not in ANYONE}, "")

    def _wanted(self, sheets: list[Sheet]) -> list[Sheet]:
        named = [sheet for sheet in sheets if any(is_named(sheet, layout) for layout in self._layouts)]
        if not self._only:
            return named
        if all(sheet.hidden for sheet in named):
            return sheets
        # "Forecast (2)" may be a rival. Other sheets are not opened: they may be over the limits.
        word = self._only.name.casefold()
        return [sheet for sheet in sheets if sheet in named or word in sheet.name.casefold()]

    def _reject_other_kinds(self) -> None:
        if not self._only and not describes_centre(self._sheets):
            self.findings.errors.add(
                self.name,
                [],
                "This file does not describe a centre: it has no Shifts, Work areas, Streams, "
                "Mappings or Priorities sheet.",
                "Start from the template. If it is a day's forecast, "
                "give it together with the centre's workbook.",
            )
            self.findings.raise_errors()

    def _listed_streams(self) -> list[str]:
        """As the Streams sheet has them, before it is checked. They may head the Forecast's columns."""
        for sheet in named_sheets(self._sheets, STREAMS)[:1]:
            header = find_header(sheet, STREAMS)
            if header and "Stream" in header.matches:
                return [shown(cell) for cell in sheet.filled_below(header.row, header.matches["Stream"][0])]
        return []

    def _header(self, sheet: Sheet, layout: Layout) -> Header | None:
        if (sheet, layout) not in self._headers:
            self._headers[sheet, layout] = find_header(sheet, *layout.shapes, streams=self._streams)
        return self._headers[sheet, layout]

    def _has_the_only_table(self, sheet: Sheet) -> bool:
        header = self._header(sheet, self._only) if self._only else None
        return header is not None and not header.missing

    def _find_table(self, layout: Layout) -> Table | None:
        sheet = self._find_sheet(layout)
        if sheet is None or not (sheet.rows or layout.sheet.required):
            return None
        header = self._header(sheet, layout)
        if layout.may_be_unrelated and not self._is_demanded and (header is None or header.missing):
            absent = header.missing if header else [c.name for c in layout.columns if c.required]
            message = f"The sheet is ignored, because it has no column for {' or '.join(absent)}."
            remedy = "If it is meant for the plan, give it the template's headings. If not, rename it."
            self.findings.warnings.add(sheet.name, [], message, remedy)
            self.lacking[layout] = absent
            return None
        if header is None:
            headings = ", ".join(column.name for column in layout.columns)
            remedy = f"Put these above the columns: {headings}."
            self.findings.errors.add(sheet.name, [], "No header row was found.", remedy)
            return None
        if not layout.sheet.required and header.row == max(sheet.rows):
            return None
        columns = choose_columns(sheet, header, self.findings)
        return None if columns is None else Table(sheet, header, columns, self.findings)

    def _find_sheet(self, layout: Layout) -> Sheet | None:
        if self._only:
            sheets = lone_sheets(self._sheets, layout, self._has_the_only_table)
        else:
            sheets = named_sheets(self._sheets, layout)
        if len(sheets) == 1:
            return sheets[0]
        if sheets:
            titles = " and ".join(f'"{sheet.name}"' for sheet in sheets)
            message = f"The sheets {titles} could each be {layout.name}."
            self.findings.errors.add(self.name, [], message, f"Name only the right one {layout.name}.")
            return None
        close = nearest(layout.name, unknown_titles(self._sheets), 0.6 if layout.sheet.required else 0.75)
        hint = (
            f'If "{close}" is that sheet, rename it.' if close else "Add it; the template shows its columns."
        )
        if layout.sheet.required or close:
            notes = self.findings.errors if layout.sheet.required else self.findings.warnings
            notes.add(self.name, [], f"There is no {layout.name} sheet.", hint)
        return None

    def _note_ignored_sheets(self) -> None:
        read = [table.sheet for table in self.tables]
        unknown = unknown_titles(self._sheets)
        for sheet in self._sheets:
            rivals = [t.sheet.name for t in self.tables if is_named(sheet, t.header.layout)]
            if read and sheet.name in unknown and self._has_the_only_table(sheet):
                rivals = [read[0].name]
            if sheet in read:
                if sheet.hidden:
                    message = f'The sheet "{sheet.name}" is hidden, and is read all the same.'
                    remedy = "Show it, and check that it is up to date."
                    self.findings.warnings.add(self.name, [], message, remedy)
            elif rivals:
                state = "hidden sheet" if sheet.hidden else "sheet"
                message = f'The {state} "{sheet.name}" is ignored, and "{rivals[0]}" is read.'
                self.findings.warnings.add(self.name, [], message, "Delete whichever is not meant.")
            elif sheet.name in unknown and not (self._only and describes_centre(self._sheets)):
                self._account_for_unknown(sheet)

    def _account_for_unknown(self, sheet: Sheet) -> None:
        message = f'The sheet "{sheet.name}" is ignored'
        absent = [layout for layout in (*LAYOUTS, *RECORDS) if not self.has_sheet(layout)]
        if not self._only and (layout := likely_layout(self._opened.get(sheet.name, sheet), absent)):
            message += f", although it has the columns of {layout.name}."
            self.findings.warn_of_unused(self.name, [], message, f"To use it, rename it {layout.name}.")
        elif not self._only and has_a_people_title(sheet):
            remedy = "Only Teams, Breaks, Staff, Rota, Working time, Arrived and Worked are read."
            self.findings.warn_of_unused(
                self.name, [], f"{message}, although it seems to be about people.", remedy
            )
        else:
            self.findings.assumptions.add(self.name, [], f"{message}.", kind="ignored sheet")

    @cached_property
    def _opened(self) -> dict[str, Sheet]:
        """The sheets with unknown names. Only a small file's are opened, and no fault in them matters."""
        unknown = unknown_titles(self._sheets)
        if len(self.upload.data) <= _SMALL_FILE_BYTES:
            with suppress(InputError):
                sheets = read_sheets(
                    self.upload, Findings(), lambda found: [s for s in found if s.name in unknown]
                )
                return {sheet.name: sheet for sheet in sheets}
        return {}

    def date_cells(self) -> Iterator[Cell]:
        """Every date that will be read, so that each can help to settle the others."""
        for table in self.tables:
            yield from table.cells("Date")
            if table.is_forecast:
                top = [row for number, row in table.sheet.rows.items() if number <= table.header.row]
                headings = [cell for row in top for cell in row] if table.header.across else []
                yield from filter(has_date, {*table.cells("Time", "Stream"), *headings})

    def _names_in_use(self) -> set[str]:
        """Names that routes and targets refer to, so that an area called Total is no total."""
        cells: set[Cell] = set()
        for layout, headings in ((MAPPINGS, ("Stream", "From", "To")), (PRIORITIES, ("Work area", "Shift"))):
            if table := self.table(layout):
                for row in table.sheet.rows:
                    names = [table.cell(row, heading) for heading in headings]
                    if all(isinstance(name, str) for name in names[:2]):
                        cells.update(names)
        if table := self.table(TEAMS):  # "Agency: evening" is no note if it has hours
            rows = [row for row in table.sheet.rows if looks_like_time(table.cell(row, "Start"))]
            cells.update(table.cell(row, "Team") for row in rows if table.cell(row, "Team") is not None)
        return set(map(shown, cells))
