"""One day's tables as they are typed in the browser: its forecast, and the teams that are in."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..domain.centre import Centre, Delivery, Workbook
from ..domain.clock import clock_text
from ..domain.problems import InputError
from ..domain.routes import entry_points
from ..workbook.findings import Findings
from ..workbook.in_today.read import known_teams, with_teams_table
from ..workbook.schema import FORECAST, STREAMS, TEAMS
from ..workbook.sheets.forecast import Routes, read_forecast
from ..workbook.sheets.known import Known
from ..workbook.typed import FIRST_ROW, Cells, DraftTable, typed_table
from ..workbook.values.dates import Dates
from ..workbook.values.names import Names
from .draft import as_text
from .grids import GridColumn

FORECAST_HEADINGS = ("Stream", "Work area", "Time", "Volume")


def forecast_columns(centre: Centre) -> list[GridColumn]:
    notes = {column.name: column.note for column in FORECAST.columns}
    choices = {"Stream": [s.name for s in centre.streams], "Work area": [a.name for a in centre.areas]}
    return [GridColumn(name, notes[name], choices.get(name, ()), True) for name in FORECAST_HEADINGS]


def forecast_rows(centre: Centre, like: Sequence[Delivery]) -> tuple[Cells, ...]:
    """Another day's deliveries, and a row to fill in for each stream that they lack.

    With no other day, those rows start at the beginning of the first shift.
    """
    rows = [(d.stream, d.area, clock_text(d.time), as_text(round(float(d.items), 2))) for d in like]
    time, listed = "" if like else clock_text(centre.shifts[0].start), {d.stream for d in like}
    for stream, areas in entry_points(centre).items():
        rows += [(stream, area, time, "") for area in areas if stream not in listed]
    return tuple(rows)


def understood_rows(centre: Centre, rows: Iterable[Cells]) -> tuple[Cells, ...]:
    """A row that names none of the centre's streams may have been pasted from anywhere, such as a rota."""
    streams = Names([stream.name for stream in centre.streams], STREAMS.name)
    return tuple(row if row[0] in streams else ("",) * len(row) for row in rows)


def has_volumes(rows: Iterable[Cells]) -> bool:
    return any(volume for *_, volume in rows)


def with_typed_forecast(workbook: Workbook, rows: Sequence[Cells], date: dt.date) -> Workbook:
    """Problems cite the grid's rows. A row with no Volume is no delivery."""
    centre, findings = workbook.centre, Findings()
    for number, (stream, _, time, volume) in enumerate(rows, start=FIRST_ROW):
        if time and not volume:
            message, remedy = f'"{stream}" has no Volume, so it is left out.', "Type one, or 0 for none."
            findings.warnings.add(FORECAST.name, [(number, None)], message, remedy, "no volume")
    filled = [row if has_volumes([row]) else () for row in rows]
    table = typed_table([FORECAST_HEADINGS, *filled], FORECAST, findings)
    known = Known.of(centre.shifts, centre.areas, centre.streams)
    deliveries = read_forecast(table, centre, known, Dates(()), Routes(centre))
    table.note_assumptions()
    errors, warnings, assumptions = (
        tuple(found.by_row for found in notes.located())
        for notes in (findings.errors, findings.warnings, findings.assumptions)
    )
    if errors:
        raise InputError(errors)
    dated = tuple(replace(delivery, date=date) for delivery in deliveries)
    return replace(workbook, deliveries=dated).told(warnings, assumptions)


def teams_as_text(workbook: Workbook, date: dt.date | None) -> DraftTable:
    rows = (
        (
            t.name,
            clock_text(t.start),
            clock_text(t.end),
            t.contracted,
            t.available,
            t.cost,
            ", ".join(t.skills),
        )
        for t in known_teams(workbook.centre, date)
    )
    return DraftTable(TEAMS.headings[:7], tuple(tuple(map(as_text, row)) for row in rows))


def teams_columns(teams: DraftTable) -> list[GridColumn]:
    notes = {column.name: column.note for column in TEAMS.columns}
    return [GridColumn(name, notes.get(name, "")) for name in teams.columns]


def with_typed_teams(workbook: Workbook, teams: DraftTable, date: dt.date | None = None) -> Workbook:
    """Problems cite the grid's rows, since its columns have no letters."""
    table = typed_table([teams.columns, *teams.rows], TEAMS, Findings())
    try:
        return with_teams_table(workbook, table, date)
    except InputError as error:
        by_row = {found.problem: found.by_row for found in table.findings.errors.located()}
        raise InputError(by_row.get(problem, problem) for problem in error.problems) from None
