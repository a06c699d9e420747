"""One day's tables as they are typed in the browser: its forecast, and the teams that are in."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import pandas as pd

from ...domain.centre import Centre, Delivery, Workbook
from ...domain.clock import clock_text
from ...domain.problems import InputError, Problem
from ...domain.routes import entry_points
from ..edits import typed_table
from ..findings import Findings
from ..in_today import teams_table, with_teams_table
from ..schema import FORECAST, STREAMS, TEAMS
from ..sheets.forecast import Routes, read_forecast
from ..sheets.known import Known
from ..values.dates import Dates
from ..values.names import Names
from .draft import FIRST_ROW, Cells, DraftTable, as_text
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
    return replace(
        workbook,
        deliveries=tuple(replace(delivery, date=date) for delivery in deliveries),
        warnings=workbook.warnings + warnings,
        assumptions=workbook.assumptions + assumptions,
    )


def teams_as_text(workbook: Workbook, date: dt.date | None) -> DraftTable:
    table = teams_table(workbook, date)
    rows = table.astype(object).itertuples(index=False)
    texts = (tuple("" if pd.isna(cell) else as_text(cell) for cell in row) for row in rows)
    return DraftTable(tuple(table.columns), tuple(texts))


def teams_columns(teams: DraftTable) -> list[GridColumn]:
    notes = {column.name: column.note for column in TEAMS.columns}
    return [GridColumn(name, notes.get(name, "")) for name in teams.columns]


def with_typed_teams(workbook: Workbook, teams: DraftTable, date: dt.date | None = None) -> Workbook:
    """Problems cite the grid's rows, since its columns have no letters."""
    try:
        return with_teams_table(workbook, pd.DataFrame(list(teams.rows), columns=list(teams.columns)), date)
    except InputError as error:
        raise InputError(map(_by_row, error.problems)) from None


def _by_row(problem: Problem) -> Problem:
    rows, count = re.subn(r"\b[A-Z](?=\d)", "", problem.cells)
    return replace(problem, cells=f"{'rows' if count > 1 else 'row'} {rows}") if count else problem
