"""Read a rota from a workbook's sheet, or from a file of its own, and account for every sheet."""

import datetime as dt
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...domain.centre import Centre
from ...domain.clock import short_date
from ...domain.problems import Problem
from ...domain.rota import Rota
from ...domain.wording import counted
from ..cells import Sheet, shown
from ..files.source import Upload, read_sheets
from ..findings import Findings
from ..schema import AREAS, ROTA
from ..sheet_choice import named_sheets
from ..values.words import person_key
from .colours import coloured_cells
from .duties import rota_of
from .entries import FileDates, Found, SheetReader
from .grids import Grid, GridOnItsSide
from .layout import NAMES, ROWS_SEARCHED, Role, Shape, SheetLayout, laid_out, layout_of
from .lists import DutyList
from .meanings import Meanings

_HEADINGS = "Give it a column for Name and one for each date, or the columns Name, Date and Team."
_READERS: dict[Shape, type[SheetReader]] = {
    Shape.LIST: DutyList,
    Shape.AWAY: DutyList,
    Shape.ACROSS: Grid,
    Shape.DOWN: GridOnItsSide,
}


class ReadSheet(NamedTuple):
    """If it is not read, nothing is `found`, and it may have no layout."""

    sheet: Sheet
    layout: SheetLayout | None
    found: Found | None = None


@dataclass(frozen=True)
class Reading:
    """The `sheets` and the `unknown` words are only ever to be shown. With `errors`, it must not be used."""

    rota: Rota
    sheets: tuple[ReadSheet, ...]
    unknown: tuple[str, ...]
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    assumptions: tuple[Problem, ...]

    @property
    def summary(self) -> str:
        rota = self.rota
        if not rota.dates:
            return "Nothing has been understood yet."
        counts = (len(rota.people), "person"), (len(rota.duties), "duty"), (len(rota.away), "day")
        span = f"{short_date(rota.dates[0])} to {short_date(rota.dates[-1])} {rota.dates[-1].year}"
        return f"{', '.join(counted(*one) for one in counts)} away, {span}"


def rota_of_workbook(upload: Upload, centre: Centre, dates: Collection[dt.date], findings: Findings) -> Rota:
    """A sheet that lacks a rota's headings, or names no team, is ignored with a warning."""
    sheet = named_sheets(read_sheets(upload, Findings(), lambda sheets: named_sheets(sheets, ROTA)), ROTA)[0]
    if not any(row > 1 for row in sheet.rows) and len(next(iter(sheet.rows.values()), ())) <= 1:
        return Rota()
    own = Findings()
    (read,), rota, _ = _read([sheet], upload, centre, dates, own)
    if not (rota.duties or (own.errors and read.found and None in read.found.statuses.values())):
        why, remedy = ("has no column for Name, or no dates", _HEADINGS)
        if read.layout:
            why, remedy = "names no team", "Fill it with names from the Teams sheet."
        findings.warnings.add(sheet.name, [], f"The sheet is ignored, because it {why}.", remedy)
        return Rota()
    findings.take_in(own)
    return rota


def read_rota(upload: Upload, centre: Centre, dates: Collection[dt.date] = ()) -> Reading:
    """A file that is given as the rota, whatever its sheets are called. Of a workbook, only its Rota."""
    findings = Findings()
    sheets = read_sheets(upload, findings, lambda sheets: sheets, [team.name for team in centre.teams])
    if named_sheets(sheets, AREAS):
        sheets = named_sheets(sheets, ROTA) or sheets
    read, rota, unknown = _read([sheet for sheet in sheets if sheet.rows], upload, centre, dates, findings)
    if not any(one.found for one in read):
        findings.errors.add(upload.name, [], f"No rota was found in it. {_nearest(read)}", _HEADINGS)
    elif not (rota.duties or findings.errors):
        remedy = "Use the names, codes or hours of the Teams."
        findings.errors.add(upload.name, [], "The rota names no team.", remedy)
    elif unread := [one.sheet for one in read if not (one.found or (one.layout and one.layout.is_answered))]:
        names = ", ".join(f'"{sheet.name}"{" (hidden)" * sheet.hidden}' for sheet in unread)
        remedy = (
            "If it changes who works, put that on a sheet that is read, or show the dashboard how to read it."
        )
        findings.warnings.add(
            upload.name,
            [],
            f"{'These sheets are' if unread[1:] else 'This sheet is'} not read: {names}.",
            remedy,
        )
    notes = findings.errors, findings.warnings, findings.assumptions
    return Reading(rota, tuple(read), unknown, *(found.problems() for found in notes))


def _read(
    sheets: Sequence[Sheet], upload: Upload, centre: Centre, expected: Collection[dt.date], findings: Findings
) -> tuple[list[ReadSheet], Rota, tuple[str, ...]]:
    """Sheets add up. One that gives someone a date again may be a copy, so it is read only on request."""
    meanings, answers, dates = Meanings(centre), dict(centre.rota_answers), FileDates(sheets, expected)
    tried, is_shown = [], any(not sheet.hidden for sheet in sheets)
    for sheet in sheets:
        layout, own = None if sheet.hidden and is_shown else layout_of(sheet, answers), Findings()
        if layout and layout.lacks:
            own.errors.add(
                sheet.name,
                [(layout.header, None)],
                f"No column is the {' or the '.join(layout.lacks)}.",
                _HEADINGS,
            )
            tried.append((ReadSheet(sheet, layout, Found()), own))
        elif layout and layout.shape in _READERS:
            reader = _READERS[layout.shape](sheet, layout, dates, meanings, own)
            tried.append((ReadSheet(sheet, layout, reader.read()), own))
        else:
            tried.append((ReadSheet(sheet, layout), own))

    def rank(one: ReadSheet) -> tuple[bool, int]:
        fitting = one.found.dates.intersection(expected) if one.found else ()
        return not named_sheets([one.sheet], ROTA), -len(fitting)

    read, given = {one.sheet: one._replace(found=None) for one, _ in tried}, set[tuple[str, dt.date]]()
    for one, own in sorted(tried, key=lambda pair: rank(pair[0])):
        if not (one.found and one.layout):
            continue
        entries = one.found.entries
        days = {(person_key(entry.person.name), entry.date) for entry in entries if entry.cell is not None}
        words = {(shown(entry.cell), entry.role) for entry in entries}
        is_a_rota = (
            one.found.absences or any(e.hours for e in entries) or any(meanings.is_known(*w) for w in words)
        )
        must_be = one.layout.shape is not Shape.DOWN and len(sheets) == 1
        if one.layout.is_answered or must_be or (is_a_rota and given.isdisjoint(days)):
            read[one.sheet], given = one, given | days
            findings.take_in(own)
            _warn_of_what_is_unseen(one, upload, findings)
    found = [one.found for one in read.values() if one.found]
    dates.warn_of_doubts(findings, sheets[0].name if sheets else "", (d for one in found for d in one.dates))
    grids = {one.sheet.name for one in read.values() if one.layout and one.layout.shape is not Shape.LIST}
    return list(read.values()), *rota_of(found, grids, centre, meanings, findings)


def _nearest(read: Sequence[ReadSheet]) -> str:
    """What was looked for, and what was found. No cell is quoted, since the file may be anything."""
    rows = [(one.sheet, row) for one in read for row in list(one.sheet.rows)[:ROWS_SEARCHED]]
    layouts = ((sheet, laid_out(sheet, Shape.LIST, row, {})) for sheet, row in rows)
    sheet, best = max(layouts, key=lambda pair: len(pair[1].roles), default=(None, None))
    wanted = (
        "It needs a heading for the names, "
        "and either dates across the top or a heading for the date and the duty."
    )
    if not (sheet and best and best.roles):
        return f"{wanted} No row has any of those."
    roles = ", ".join(
        dict.fromkeys(
            "Name" if role in NAMES else role for role in best.roles.values() if role is not Role.UNUSED
        )
    )
    lacking = f", but no {' and no '.join(best.lacks)}" if best.lacks else ", but no dates under them"
    return f'{wanted} Row {best.header} of "{sheet.name}" has {roles}{lacking}.'


def _warn_of_what_is_unseen(read: ReadSheet, upload: Upload, findings: Findings) -> None:
    sheet, layout, found = read
    assert layout and found
    is_a_grid = layout.shape in (Shape.ACROSS, Shape.DOWN)
    if is_a_grid and (coloured := coloured_cells(sheet, found.entries)):
        message = "These cells are coloured unlike the rest, and colour is not read."
        findings.warnings.add(
            sheet.name, coloured, message, "If it means leave or another duty, type that in."
        )
    rows = found.rows - {layout.header}
    if hidden := [(row, None) for row in sorted(rows & sheet.hidden_rows)]:
        findings.warnings.add(
            sheet.name, hidden, "Hidden rows still count.", "Delete any that are not meant."
        )
    if struck := [spot for spot in sorted(sheet.struck) if spot[0] in rows]:
        findings.warnings.add(
            sheet.name, struck, "Text that is struck out still counts.", "Delete whatever is cancelled."
        )
