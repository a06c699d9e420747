"""A file's sheets, matched to the tables that we expect. One that can be seen comes before a hidden one."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ..domain.centre import Centre
from .cells import Cell, Sheet, shown
from .files.source import Source, load, read_sheets
from .findings import Findings
from .layout import Layout, answered_layout, find_layout, is_needed
from .leftovers import account_for_leftovers
from .reading import ReadSheet, warn_of_unread_sheets
from .rows import select_rows
from .schema import AREAS, MAPPINGS, PRIORITIES, RECORDS, ROTA, SCHEMAS, STREAMS, TEAMS, Schema, heading_key
from .split_cells import refuse_split_cells
from .table import Table, open_table
from .values.dates import Dates
from .values.names import Names, nearest
from .values.stamps import has_date
from .values.times import looks_like_time

_KNOWN_TITLES = {"instructions", "lists"}.union(*(one.sheet.keys for one in (*SCHEMAS, *RECORDS, ROTA)))


class Book:
    """A file that is read for only one of the `schemas` may call its sheet anything, and needs a `centre`."""

    def __init__(
        self, source: Source, findings: Findings, schemas: Sequence[Schema], centre: Centre | None = None
    ) -> None:
        self.findings, self._schemas, self.upload = findings, schemas, load(source)
        self._only = schemas[0] if len(schemas) == 1 else None
        self._answers = dict(centre.layout_answers) if centre else {}
        streams = [stream.name for stream in centre.streams] if centre else []
        names = [*streams, *(area.name for area in (centre.areas if centre else ()))]
        self._sheets = read_sheets(self.upload, findings, self._wanted, names)
        self._is_a_centre = any(named_sheets(self._sheets, one) for one in SCHEMAS[1:])
        if not (self._only or self._is_a_centre):
            message = "This file does not describe a centre: it has no Shifts, Work areas or Streams sheet."
            remedy = "Start from the template. If it is a day's forecast, give it with the centre's workbook."
            findings.errors.add(self.upload.name, [], message, remedy)
            findings.raise_errors()
        self._streams = Names(streams or self._listed_streams(), STREAMS.name)
        self._layouts: dict[Sheet, Layout | None] = {}
        self.tables = {schema: table for schema in schemas if (table := self._find_table(schema))}
        self._names = Names([*names, *self._names_in_use()], "")
        for table in self.tables.values():
            select_rows(table, self._names)
            refuse_split_cells(table, self._names)
        self.settle_dates(self.date_cells())

    def settle_dates(self, cells: Iterable[Cell]) -> None:
        self.dates = Dates(cells, any(sheet.dates_from_1904 for sheet in self._sheets))

    def has_sheet(self, schema: Schema) -> bool:
        return bool(named_sheets(self._sheets, schema))

    def is_unusable(self, schema: Schema) -> bool:
        """Whether its sheet has rows, and not the headings that they need."""
        return schema not in self.tables and any(len(s.rows) > 1 for s in named_sheets(self._sheets, schema))

    def as_read(self) -> list[ReadSheet]:
        read = {table.sheet: ReadSheet.of(table) for table in self.tables.values()}
        return [read.get(s) or ReadSheet(s, self._layouts.get(s)) for s in self._sheets if s.rows]

    def account_for_the_rest(self) -> None:
        """Once the tables are read: report how, and whatever was not read or cannot be seen."""
        has_people = any(schema.about_people for schema in self.tables)
        for table in self.tables.values():
            account_for_leftovers(table, self._names, bears_on_people=has_people and table.schema is AREAS)
        self.dates.warn_of_doubts(self.findings, self.upload.name)
        self._account_for_sheets(has_people)

    def date_cells(self) -> Iterator[Cell]:
        """Every date that will be read, so that each can help to settle the others."""
        for table in self.tables.values():
            yield from table.cells("Date")
            if table.is_forecast:
                top = [row for number, row in table.sheet.rows.items() if number <= table.layout.row]
                headings = [cell for row in top for cell in row] if table.layout.across else []
                yield from filter(has_date, {*table.cells("Time", "Stream"), *headings})

    def _wanted(self, sheets: list[Sheet]) -> list[Sheet]:
        named = [sheet for sheet in sheets if any(_is_named(sheet, schema) for schema in self._schemas)]
        if not self._only:
            return named
        if all(sheet.hidden for sheet in named):
            return sheets
        # "Forecast (2)" may be a rival. Other sheets are not opened: they may be over the limits.
        return [sheet for sheet in sheets if sheet in named or _mentions(sheet, self._only)]

    def _listed_streams(self) -> list[str]:
        """As the Streams sheet has them, before it is checked. They may head the Forecast's columns."""
        for sheet in named_sheets(self._sheets, STREAMS)[:1]:
            if (layout := find_layout(sheet, STREAMS)) and "Stream" in layout.matches:
                return [shown(cell) for cell in sheet.filled_below(layout.row, layout.columns["Stream"])]
        return []

    def _layout(self, sheet: Sheet, schema: Schema) -> Layout | None:
        if sheet not in self._layouts:
            answered = answered_layout(sheet, schema, self._answers, self._streams)
            self._layouts[sheet] = answered or find_layout(
                sheet, *schema.shapes.values(), streams=self._streams
            )
        return self._layouts[sheet]

    def _find_table(self, schema: Schema) -> Table | None:
        sheets = self._lone_sheets(schema) if self._only else named_sheets(self._sheets, schema)
        if len(sheets) != 1:
            self._report_no_one_sheet(schema, sheets)
            return None
        sheet, layout = sheets[0], self._layout(sheets[0], schema)
        if not schema.sheet.required and (not sheet.rows or (layout and layout.row == max(sheet.rows))):
            return None
        if layout is None:
            needed = [column.name for column in schema.columns if column.required]
            remedy = f"Put these above the columns: {', '.join(schema.headings)}."
            self.findings.errors.add(sheet.name, [], f"No header row has {' or '.join(needed)}.", remedy)
        return open_table(sheet, layout, self.findings) if layout else None

    def _lone_sheets(self, schema: Schema) -> list[Sheet]:
        sheets = [sheet for sheet in self._sheets if is_needed(sheet, schema, self._answers)]
        layouts = {sheet: found for sheet in sheets if sheet.rows and (found := self._layout(sheet, schema))}
        answered = [sheet for sheet, layout in layouts.items() if layout.is_answered]
        fitting = [sheet for sheet, layout in layouts.items() if not layout.missing]
        named = named_sheets(sheets, schema)
        if named and (not named[0].hidden or self._is_a_centre) and (named[0] in answered or not answered):
            return named
        others = named or fitting or _visible_first([sheet for sheet in sheets if sheet.rows])[:1]
        return answered or [sheet for sheet in fitting if not sheet.hidden] or others

    def _report_no_one_sheet(self, schema: Schema, rivals: list[Sheet]) -> None:
        errors, name = self.findings.errors, self.upload.name
        if rivals:
            titles = " and ".join(f'"{sheet.name}"' for sheet in rivals)
            message = f"The sheets {titles} could each be {schema.name}."
            errors.add(name, [], message, f"Name only the right one {schema.name}.")
            return
        unknown = [sheet.name for sheet in self._sheets if not _has_a_known_title(sheet)]
        close = nearest(schema.name, unknown, 0.6 if schema.sheet.required else 0.75)
        hint = (
            f'If "{close}" is that sheet, rename it.' if close else "Add it; the template shows its columns."
        )
        if schema.sheet.required or close:
            notes = errors if schema.sheet.required else self.findings.warnings
            notes.add(name, [], f"There is no {schema.name} sheet.", hint)

    def _account_for_sheets(self, has_people: bool) -> None:
        name, warn = self.upload.name, self.findings.warnings.add
        read, unread = {table.sheet: schema for schema, table in self.tables.items()}, []
        for sheet in (s for s in self._sheets if is_needed(s, self._only or TEAMS, self._answers)):
            layout = self._layouts.get(sheet)
            has_the_table = self._only and layout and not (layout.missing or _has_a_known_title(sheet))
            if sheet in read:
                if sheet.hidden:
                    message = f'The sheet "{sheet.name}" is hidden, and is read all the same.'
                    warn(name, [], message, "Show it, and check that it is up to date.")
            elif rivals := [
                s.name for s, schema in read.items() if has_the_table or _is_named(sheet, schema)
            ]:
                message = (
                    f'The {"hidden " * sheet.hidden}sheet "{sheet.name}" is ignored, '
                    f'and "{rivals[0]}" is read.'
                )
                warn(name, [], message, "Delete whichever is not meant.")
            elif not (_has_a_known_title(sheet) or (self._only and self._is_a_centre)):
                if not self._only and (
                    has_people or any(_mentions(sheet, s) for s in (*SCHEMAS, *RECORDS, ROTA))
                ):
                    unread.append(sheet)
                else:
                    self.findings.assumptions.add(
                        name, [], f'The sheet "{sheet.name}" is ignored.', "", "sheet"
                    )
        warn_of_unread_sheets(name, unread, TEAMS, {}, self.findings)

    def _names_in_use(self) -> set[str]:
        """Names that routes and targets refer to, so that an area called Total is no total."""
        cells: set[Cell] = set()
        for schema, headings in ((MAPPINGS, ("Stream", "From", "To")), (PRIORITIES, ("Work area", "Shift"))):
            for row in table.rows if (table := self.tables.get(schema)) else ():
                names = [self.tables[schema].cell(row, heading) for heading in headings]
                cells.update(names if all(isinstance(name, str) for name in names[:2]) else ())
        if table := self.tables.get(TEAMS):  # "Agency: evening" is no note if it has hours
            cells.update(
                table.cell(row, "Team") for row in table.rows if looks_like_time(table.cell(row, "Start"))
            )
        return set(map(shown, cells - {None}))


def named_sheets(sheets: Sequence[Sheet], schema: Schema) -> list[Sheet]:
    """Those whose names fit best."""
    named = _visible_first([sheet for sheet in sheets if _is_named(sheet, schema)])
    return [sheet for sheet in named if heading_key(sheet.name) == heading_key(schema.name)] or named


def _is_named(sheet: Sheet, schema: Schema) -> bool:
    return heading_key(sheet.name) in schema.sheet.keys and not sheet.separator


def _mentions(sheet: Sheet, schema: Schema) -> bool:
    return bool(re.search(rf"\b{schema.name.removesuffix('s')}", sheet.name.replace("_", " "), re.IGNORECASE))


def _has_a_known_title(sheet: Sheet) -> bool:
    return heading_key(sheet.name) in _KNOWN_TITLES


def _visible_first(sheets: list[Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if not sheet.hidden] or sheets
