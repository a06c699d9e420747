"""Read a rota from a workbook's sheet, or from a file of its own, and account for every sheet."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...domain.centre import Centre
from ...domain.clock import short_date
from ...domain.problems import refusal
from ...domain.rota import Rota
from ...domain.wording import counted
from ..book import named_sheets
from ..cells import Sheet, shown
from ..files.source import Upload, read_sheets
from ..findings import Findings, Spot
from ..layout import Layout, answered_layout, is_a_date, is_needed, laid_out, top_rows
from ..leftovers import account_for_leftovers
from ..reading import Reading, ReadSheet, warn_of_unread_sheets
from ..schema import ABSENCES, AREAS, DATES_DOWN, DUTIES, ROTA, SHIFTS, Schema, heading_key
from ..sheets.teams import team_names
from ..table import Table, open_table
from ..values.words import is_away, person_key
from .duties import rota_of
from .entries import Entry, FileDates, Found
from .grids import Grid
from .lists import DutyList
from .meanings import Meanings

_HEADINGS = "Give it a column for Name and one for each date, or the columns Name, Date and Team."


class _Tried(NamedTuple):
    read: ReadSheet
    found: Found
    findings: Findings


def read_rota_sheet(upload: Upload, centre: Centre, dates: Collection[dt.date], findings: Findings) -> Rota:
    """A workbook's. One with no duties yet, like the template's, is no rota."""
    sheet = named_sheets(read_sheets(upload, Findings(), lambda sheets: named_sheets(sheets, ROTA)), ROTA)[0]
    if len(sheet.rows) < 2:
        return Rota()
    reading = _read(sheet.name, [sheet], centre, dates, findings)
    if not (reading.so_far.duties or findings.errors):
        remedy = "Fill it with names from the Teams sheet."
        findings.warnings.add(sheet.name, [], "The sheet is ignored, because it names no team.", remedy)
    return reading.so_far if reading.so_far.duties else Rota()


def read_rota(upload: Upload, centre: Centre, dates: Collection[dt.date] = ()) -> Reading[Rota]:
    """A file that is given as the rota, whatever its sheets are called."""
    findings = Findings()
    reading = _read(upload.name, sheets_about_people(upload, ROTA, centre, findings), centre, dates, findings)
    if not (reading.so_far.duties or findings.errors):
        findings.errors.add(
            upload.name, [], "The rota names no team.", "Use the Teams' names, codes or hours."
        )
    return reading


def sheets_about_people(upload: Upload, kind: Schema, centre: Centre, findings: Findings) -> list[Sheet]:
    """Those with any cells. Of a centre's workbook, only the one that is named for this `kind` of table."""
    names = [team.name for team in centre.teams] + [person.name for person in centre.staff]
    sheets = read_sheets(upload, findings, known_names=names)
    if named_sheets(sheets, AREAS):
        sheets = named_sheets([sheet for sheet in sheets if not named_sheets([sheet], SHIFTS)], kind)
        if not sheets:
            message = f'This is a centre\'s workbook, and it has no sheet called "{kind.name}".'
            raise refusal(upload.name, message, "Name that sheet so, or save it as a file of its own.")
    return [sheet for sheet in sheets if sheet.rows]


def list_layouts(sheet: Sheet, of_duties: Schema) -> Iterator[Layout]:
    """One for each row that could head a list. It is one of absences if the sheet's name says so."""
    schema = ABSENCES if is_away(sheet.name) or heading_key(sheet.name) in ABSENCES.sheet.keys else of_duties
    return (
        laid_out(sheet, schema, row) for row in top_rows(sheet) if not any(map(is_a_date, sheet.rows[row]))
    )


def _proposals(sheet: Sheet) -> Iterator[Layout]:
    """The likeliest first."""
    for layout in list_layouts(sheet, DUTIES):
        dated = [layout.columns[name] for name in ("Date", "Start") if name in layout.matches]
        if any(is_a_date(cell) for column in dated for cell in sheet.filled_below(layout.row, column)[:5]):
            yield layout
    grids = [
        grid for row in top_rows(sheet) if (grid := laid_out(sheet, ROTA, row)).across and not grid.missing
    ]
    dates = {grid.row: set(filter(is_a_date, sheet.rows[grid.row])) for grid in grids}
    # Hours that Excel has taken for dates can fill a row too, so a row beside the heading Name comes first.
    headings = {row for row in top_rows(sheet) if "Name" not in laid_out(sheet, DUTIES, row).missing}
    named = [grid for grid in grids if not headings.isdisjoint(range(grid.row - 1, grid.row + 2))]
    weekdays = [grid for grid in named if not dates[grid.row] and grid.across[1:]]
    headed = [grid for grid in named if dates[grid.row] and (grid.across[1:] or not weekdays)]
    if likely := headed or weekdays or [grid for grid in grids if dates[grid.row] and grid.across[1:]]:
        yield max(likely[:2], key=lambda grid: len(dates[grid.row]))
    yield from (
        laid_out(sheet, DATES_DOWN, r) for r in top_rows(sheet) if r not in headings and sheet.rows[r][2:]
    )


def _read(
    name: str, sheets: Sequence[Sheet], centre: Centre, expected: Collection[dt.date], findings: Findings
) -> Reading[Rota]:
    """Sheets add up. One that gives someone a date again may be a copy, so it is read only on request."""
    meanings, answers, dates = Meanings(centre), dict(centre.layout_answers), FileDates(sheets, expected)
    needed, tried = [sheet for sheet in sheets if is_needed(sheet, ROTA, answers)], []
    for sheet in [sheet for sheet in needed if not sheet.hidden] or needed:
        plain = (layout for layout in _proposals(sheet) if not layout.missing)
        if layout := answered_layout(sheet, ROTA, answers) or next(plain, None):
            tried.append(_try(sheet, layout, dates, meanings, centre))
    tried.sort(
        key=lambda one: (not named_sheets([one.read.sheet], ROTA), -len(one.found.dates & set(expected)))
    )
    used, given = dict[Sheet, _Tried](), set[tuple[str, dt.date]]()
    for one in tried:
        (sheet, layout, *_), entries = one.read, one.found.entries
        days = {(person_key(entry.person.name), entry.date) for entry in entries if entry.cell is not None}
        words = {(shown(entry.cell), entry.role) for entry in entries}
        is_a_rota = (
            one.found.absences or any(e.hours for e in entries) or any(meanings.is_known(*w) for w in words)
        )
        must_be = layout and (layout.is_answered or (len(sheets) == 1 and layout.schema is not DATES_DOWN))
        if must_be or (is_a_rota and given.isdisjoint(days)):
            used[sheet], given = one, given | days
            findings.take_in(one.findings)
    found = [used[sheet].found for sheet in sheets if sheet in used]
    if used:
        warn_of_unread_sheets(name, [sheet for sheet in needed if sheet not in used], ROTA, {}, findings)
    else:
        findings.errors.add(name, [], f"No rota was found in it. {_nearest(sheets)}", _HEADINGS)
    dates.warn_of_doubts(findings, name, (date for one in found for date in one.dates))
    grids = {sheet.name for sheet, one in used.items() if one.read.layout and one.read.layout.across}
    rota, unknown = rota_of(found, grids, centre, meanings, findings)
    as_read = [used[sheet].read if sheet in used else ReadSheet(sheet) for sheet in sheets]
    statuses = {word: meant for one in found for word, meant in one.statuses.items()}
    return Reading(rota, _summary(rota), ROTA, as_read, findings, statuses, unknown)


def _try(sheet: Sheet, layout: Layout, dates: FileDates, meanings: Meanings, centre: Centre) -> _Tried:
    if not (table := open_table(sheet, layout, findings := Findings())):
        return _Tried(ReadSheet(sheet, layout), Found(), findings)
    if layout.schema is DATES_DOWN:
        return _try_on_its_side(sheet, layout, dates, meanings, centre)
    found = (Grid if layout.across else DutyList)(table, dates, meanings).read()
    account_for_leftovers(table, team_names(centre.teams))
    warn_of_colours(table, found.entries if layout.across else ())
    return _Tried(ReadSheet.of(table), found, findings)


def _try_on_its_side(
    sheet: Sheet, layout: Layout, dates: FileDates, meanings: Meanings, centre: Centre
) -> _Tried:
    """As the grid that it would be, with its rows and columns swapped."""
    columns = dict(enumerate([min(layout.columns.values()), *layout.across], start=1))
    turned, rows = Sheet(sheet.name), range(layout.row, max(sheet.rows) + 1)
    for number, column in columns.items():
        turned.add_row(number, [sheet.cell(row, column) for row in rows])
    turned.fills = {
        (number, at): sheet.fills.get((row, c))
        for number, c in columns.items()
        for at, row in enumerate(rows)
    }
    turned.struck = {
        (n, row - layout.row) for n, c in columns.items() for row in rows if (row, c) in sheet.struck
    }

    def placed(spot: Spot) -> Spot:
        return layout.row + (spot[1] or 0), columns[spot[0]]

    read, found, own = _try(turned, laid_out(turned, ROTA, 1, said={0: "Name"}), dates, meanings, centre)
    (findings := Findings()).take_in(own, placed)
    found = replace(found, entries=[entry._replace(spot=placed(entry.spot)) for entry in found.entries])
    read = ReadSheet(sheet, layout, {layout.row + at for at in read.columns}, {columns[n] for n in read.rows})
    return _Tried(read, found, findings)


def _summary(rota: Rota) -> str:
    if not rota.dates:
        return "Nothing has been understood yet."
    counts = (len(rota.people), "person"), (len(rota.duties), "duty"), (len(rota.away), "day")
    span = f"{short_date(rota.dates[0])} to {short_date(rota.dates[-1])} {rota.dates[-1].year}"
    return f"{', '.join(counted(*one) for one in counts)} away, {span}"


def _nearest(sheets: Sequence[Sheet]) -> str:
    """What was looked for, and what was found. No cell is quoted, since the file may be anything."""
    wanted = (
        "It needs a heading for the names, "
        "and either dates across the top or headings for the date and the duty."
    )
    layouts = [
        (sheet, layout) for sheet in sheets for layout in list_layouts(sheet, DUTIES) if layout.matches
    ]
    if not layouts:
        return f"{wanted} No row has any of those."
    sheet, best = max(layouts, key=lambda pair: len(pair[1].matches))
    lacking = " and no ".join(best.missing) or "dates under them"
    return f'{wanted} Row {best.row} of "{sheet.name}" has {", ".join(best.matches)}, but no {lacking}.'


def warn_of_colours(table: Table, entries: Sequence[Entry]) -> None:
    """Of cells filled unlike their row, their column and, unless blank, the others with their text."""
    fills = table.sheet.fills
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

    if spots := [entry.spot for entry in entries if stands_out(entry)]:
        message = "These cells are coloured unlike the rest, and colour is not read."
        table.warn(spots, message, "If it means leave or another duty, type that in.")
