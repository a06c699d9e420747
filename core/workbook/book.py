"""A file's sheets, matched to the tables that we expect."""

from collections.abc import Collection, Sequence

from .cells import Cell, Sheet, shown
from .files.source import Source, load, read_sheets
from .findings import Findings
from .header import choose_columns, find_header
from .schema import FORECAST, FORECAST_ACROSS, LAYOUTS, MAPPINGS, PRIORITIES, Layout, heading_key
from .table import Table
from .values.dates import Dates
from .values.names import Names, nearest

_OUR_OWN_SHEETS = {"instructions", "lists"}


class Book:
    """`layouts` are the tables to read. A file that is only a forecast may call its sheet anything."""

    def __init__(
        self, source: Source, findings: Findings, layouts: Sequence[Layout], known_names: Collection[str] = ()
    ) -> None:
        self.findings, self._layouts, upload = findings, layouts, load(source)
        self.name = upload.name
        self._sheets = read_sheets(upload, findings, self._wanted, known_names)
        self._reject_other_kinds()
        self._tables = {layout.name: self._find_table(layout) for layout in layouts}
        self._note_ignored_sheets()
        names = Names([*known_names, *self._names_in_use()], "")
        for table in self.tables:
            table.select_rows(names)
        date_cells = (cell for table in self.tables for cell in table.cells("Date"))
        self.dates = Dates(date_cells, any(sheet.dates_from_1904 for sheet in self._sheets))

    @property
    def tables(self) -> list[Table]:
        return [table for table in self._tables.values() if table]

    def table(self, layout: Layout) -> Table | None:
        return self._tables.get(layout.name)

    def note_assumptions(self) -> None:
        for table in self.tables:
            table.note_assumptions()
        if self.dates.guessed:
            self.findings.warnings.add(
                self.name, [], self.dates.guessed, "If that is wrong, type dates like 2026-06-29."
            )

    @property
    def _is_forecast_only(self) -> bool:
        return list(self._layouts) == [FORECAST]

    def _wanted(self, titles: list[str]) -> list[str]:
        known = [t for t in titles if any(heading_key(t) in layout.sheet.keys for layout in self._layouts)]
        return known or (titles if self._is_forecast_only else [])

    def _reject_other_kinds(self) -> None:
        titles = [sheet.name for sheet in self._sheets if not sheet.separator]
        described = any(heading_key(t) in layout.sheet.keys for t in titles for layout in LAYOUTS[1:])
        if not self._is_forecast_only and not described:
            self.findings.errors.add(
                self.name,
                [],
                "This file does not describe a centre: it has no Shifts, Work areas, Streams, "
                "Mappings or Priorities sheet.",
                "Start from the template. If it is a day's forecast, "
                "give it together with the centre's workbook.",
            )
            self.findings.raise_errors()

    def _find_table(self, layout: Layout) -> Table | None:
        layouts = (FORECAST, FORECAST_ACROSS) if layout is FORECAST else (layout,)
        sheet = self._find_sheet(layout, layouts)
        if sheet is None or not (sheet.rows or layout.sheet.required):
            return None
        header = find_header(sheet, *layouts)
        if header is None:
            headings = ", ".join(column.name for column in layout.columns)
            self.findings.errors.add(
                sheet.name, [], "No header row was found.", f"Put these above the columns: {headings}."
            )
            return None
        if not layout.sheet.required and header.row == max(sheet.rows):
            return None
        columns = choose_columns(sheet, header, self.findings)
        return None if columns is None else Table(sheet, header, columns, self.findings)

    def _find_sheet(self, layout: Layout, layouts: Sequence[Layout]) -> Sheet | None:
        named = [s for s in self._sheets if heading_key(s.name) in layout.sheet.keys]
        sheets = [s for s in named if heading_key(s.name) == heading_key(layout.name)] or named
        if not sheets and self._is_forecast_only:
            filled = [sheet for sheet in self._sheets if sheet.rows]
            sheets = [s for s in filled if (h := find_header(s, *layouts)) and not h.missing] or filled[:1]
        if len(sheets) == 1:
            return sheets[0]
        if sheets:
            titles = " and ".join(f'"{sheet.name}"' for sheet in sheets)
            self.findings.errors.add(
                self.name,
                [],
                f"The sheets {titles} could each be {layout.name}.",
                f"Name only the right one {layout.name}.",
            )
            return None
        close = nearest(layout.name, self._unknown_titles(), 0.6 if layout.sheet.required else 0.75)
        hint = (
            f'If "{close}" is that sheet, rename it.' if close else "Add it; the template shows its columns."
        )
        if layout.sheet.required or close:
            notes = self.findings.errors if layout.sheet.required else self.findings.warnings
            notes.add(self.name, [], f"There is no {layout.name} sheet.", hint)
        return None

    def _unknown_titles(self) -> list[str]:
        known = _OUR_OWN_SHEETS.union(*(layout.sheet.keys for layout in LAYOUTS))
        return [sheet.name for sheet in self._sheets if heading_key(sheet.name) not in known]

    def _note_ignored_sheets(self) -> None:
        read = {table.sheet.name for table in self.tables}
        rivals = [
            s.name
            for s in self._sheets
            for t in self.tables
            if heading_key(s.name) in t.header.layout.sheet.keys
        ]
        for title in (*self._unknown_titles(), *rivals):
            if title not in read:
                self.findings.assumptions.add(
                    self.name, [], f'The sheet "{title}" is ignored.', kind="ignored sheet"
                )

    def _names_in_use(self) -> set[str]:
        """Names that routes and targets refer to, so that an area called Total is no total."""
        cells: set[Cell] = set()
        for layout, headings in ((MAPPINGS, ("Stream", "From", "To")), (PRIORITIES, ("Work area", "Shift"))):
            if table := self.table(layout):
                for row in table.sheet.rows:
                    names = [table.cell(row, heading) for heading in headings]
                    if all(isinstance(name, str) for name in names[:2]):
                        cells.update(names)
        return set(map(shown, cells))
