"""Read a centre and a forecast, from one file or two."""

from collections.abc import Callable
from dataclasses import replace

from ..domain.centre import Centre, Delivery, MailRecord, Service, Workbook
from ..domain.problems import InputError
from ..domain.rota import WorkingTime
from .actuals import with_actuals
from .book import Book
from .cells import shown
from .files.source import Source, Upload, load
from .findings import Findings
from .rota.meanings import read_codes
from .rota.read import read_rota, rota_of_workbook
from .schema import (
    AREAS,
    ARRIVED,
    BACKLOG,
    BREAKS,
    CODES,
    FORECAST,
    LAYOUTS,
    MAPPINGS,
    OUTAGES,
    OWN_PLAN,
    PINS,
    PRIORITIES,
    ROTA,
    SERVICE,
    SHIFTS,
    STAFF,
    STREAMS,
    TEAMS,
    TETHERS,
    WORKING_TIME,
    Layout,
)
from .sheets import floor, lists, rules
from .sheets.breaks import are_among, read_breaks
from .sheets.forecast import Routes, read_forecast
from .sheets.known import Known
from .sheets.mappings import read_mappings
from .sheets.own_plan import read_own_plan
from .sheets.teams import read_teams, shifts_as_teams, team_names
from .table import Table
from .values.dates import Dates
from .values.names import Names


def read_workbook(path: Source, forecast: Source | None = None, rota: Source | None = None) -> Workbook:
    """Read and check a workbook. A `forecast` file replaces its Forecast sheet, and a `rota` its Rota.

    Raises InputError with every problem found.
    """
    return _read(path, forecast, has_forecast=forecast is None, rota=rota)


def read_centre(path: Source) -> Workbook:
    """A workbook without its forecast."""
    return _read(path, None, has_forecast=False)


def read_mail_record(path: Source, forecast: Source | None = None, rota: Source | None = None) -> Workbook:
    """A workbook with its `record` of mail. If it says what arrived, it need have no forecast."""
    book = Book(path, Findings(), [FORECAST])
    has_forecast = forecast is not None or bool(
        book.has_sheet(FORECAST) and (table := book.table(FORECAST)) and table.rows
    )
    if has_forecast or not book.has_sheet(ARRIVED):
        workbook = read_workbook(path, forecast, rota)
    else:
        workbook = with_actuals(read_centre(path), Book(path, Findings(), []))
    if workbook.actuals.faults:
        raise InputError(workbook.actuals.faults)
    return workbook if workbook.record.arrived else replace(workbook, record=MailRecord(workbook.deliveries))


def with_forecast(workbook: Workbook, forecast: Source) -> Workbook:
    """A centre that is already checked, with the deliveries of a forecast file."""
    findings = Findings()
    deliveries = _deliveries(_forecast_book(forecast, workbook.centre, findings), workbook.centre)
    return _checked(replace(workbook, deliveries=deliveries), findings)


def with_forecast_and_rota(workbook: Workbook, file: Upload) -> Workbook:
    """The same, with the file's Rota sheet too if it has one."""
    findings = Findings()
    book = _forecast_book(file, workbook.centre, findings)
    workbook = replace(workbook, deliveries=_deliveries(book, workbook.centre))
    return _checked(_with_its_rota(workbook, book, findings), findings)


def _with_its_rota(workbook: Workbook, book: Book, findings: Findings) -> Workbook:
    if not book.has_sheet(ROTA) or findings.errors:
        return workbook
    rota = rota_of_workbook(book.upload, workbook.centre, workbook.dates, findings)
    return replace(workbook, centre=replace(workbook.centre, rota=rota))


def _with_a_rota_file(workbook: Workbook, rota: Source) -> Workbook:
    reading = read_rota(load(rota), workbook.centre, workbook.dates)
    if reading.errors:
        raise InputError(reading.errors)
    return replace(
        workbook,
        centre=replace(workbook.centre, rota=reading.rota),
        warnings=workbook.warnings + reading.warnings,
        assumptions=workbook.assumptions + reading.assumptions,
    )


def _read(path: Source, forecast: Source | None, has_forecast: bool, rota: Source | None = None) -> Workbook:
    findings = Findings()
    book = whole = Book(
        path, findings, [layout for layout in LAYOUTS if has_forecast or layout is not FORECAST]
    )
    waiting = _refuse_teams_that_are_needed(book)
    workbook = describe_centre(lambda layout: None if layout in waiting else whole.table(layout), book.dates)
    centre, mappings = workbook.centre, book.table(MAPPINGS)
    routes_are_whole = bool(mappings and centre.areas and centre.streams) and all(
        m.stream and m.source for m in centre.mappings
    )
    if forecast is not None:
        book.account_for_the_rest()
        try:
            book = _forecast_book(forecast, centre, findings)
        except InputError as error:
            raise InputError([*findings.errors.problems(), *error.problems]) from None
    workbook = replace(workbook, deliveries=_deliveries(book, centre, routes_are_whole))
    workbook = _checked(workbook if rota else _with_its_rota(workbook, whole, findings), findings)
    workbook = _with_a_rota_file(workbook, rota) if rota else workbook
    return with_actuals(workbook, whole) if has_forecast or forecast else workbook


def _refuse_teams_that_are_needed(book: Book) -> list[Layout]:
    """A Teams sheet that lacks a heading is ignored, unless other sheets name its teams. Gives those."""
    if TEAMS not in book.lacking:
        return []
    shifts, breaks, staff = map(book.table, (SHIFTS, BREAKS, STAFF))
    shift_names = Names(map(shown, shifts.cells("Shift")) if shifts else (), SHIFTS.name)
    waiting = (
        [BREAKS] if breaks and not all(are_among(cell, shift_names) for cell in breaks.cells("Team")) else []
    )
    if staff and "Team" in staff.columns and "Shift" not in staff.columns:
        waiting.append(STAFF)
    if waiting:
        needing = " and ".join(layout.name for layout in waiting)
        lacking = " or ".join(book.lacking[TEAMS])
        message = f"There is no column for {lacking}, so the teams named in {needing} cannot be read."
        book.findings.errors.add(TEAMS.name, [], message, "Add the column, or give it that heading.")
    return waiting


def describe_centre(table_of: Callable[[Layout], Table | None], dates: Dates) -> Workbook:
    """As much as can be read. What cannot is in the tables' findings."""
    shifts = lists.read_shifts(table) if (table := table_of(SHIFTS)) else ()
    reliable_shifts = shifts if table and not table.spoilt else ()
    teams_table, areas_table = table_of(TEAMS), table_of(AREAS)
    needed = areas_table.as_typed("Skill") if areas_table else []
    teams = read_teams(teams_table, dates, needed) if teams_table else ()
    areas = lists.read_areas(areas_table, teams) if areas_table else ()
    reliable_teams = teams if teams_table and not teams_table.spoilt else ()
    duties = reliable_teams if teams else shifts_as_teams(reliable_shifts)
    streams = lists.read_streams(table) if (table := table_of(STREAMS)) else ()
    known = Known.of(shifts, areas, streams)
    shift_names = Names([shift.name for shift in shifts], SHIFTS.name)
    centre = Centre(
        shifts,
        areas,
        streams,
        mappings=read_mappings(table, known, streams) if (table := table_of(MAPPINGS)) else (),
        priorities=rules.read_priorities(table, known, dates, reliable_shifts)
        if (table := table_of(PRIORITIES))
        else (),
        tethers=rules.read_tethers(table, known) if (table := table_of(TETHERS)) else (),
        outages=rules.read_outages(table, known, dates) if (table := table_of(OUTAGES)) else (),
        pins=floor.read_pins(table, known, dates) if (table := table_of(PINS)) else (),
        staff=floor.read_staff(table, known, teams) if (table := table_of(STAFF)) else (),
        teams=teams,
        working_time=rules.read_working_time(table) if (table := table_of(WORKING_TIME)) else WorkingTime(),
        rota_words=read_codes(table, teams) if (table := table_of(CODES)) else (),
        service=rules.read_service(table) if (table := table_of(SERVICE)) else Service(),
        breaks=read_breaks(table, team_names(teams) if teams else shift_names, duties)
        if (table := table_of(BREAKS))
        else (),
    )
    own_plan = read_own_plan(table, known, areas) if (table := table_of(OWN_PLAN)) else None
    backlog = floor.read_backlog(table, known, centre) if (table := table_of(BACKLOG)) else ()
    return Workbook(centre, (), own_plan, backlog=backlog)


def _forecast_book(forecast: Source, centre: Centre, findings: Findings) -> Book:
    areas, streams = [area.name for area in centre.areas], [stream.name for stream in centre.streams]
    return Book(forecast, findings, [FORECAST], areas, streams)


def _deliveries(book: Book, centre: Centre, routes_are_whole: bool = True) -> tuple[Delivery, ...]:
    known, table = Known.of(centre.shifts, centre.areas, centre.streams), book.table(FORECAST)
    routes = Routes(centre, routes_are_whole)
    deliveries = read_forecast(table, centre, known, book.dates, routes) if table else ()
    book.account_for_the_rest()
    return deliveries


def _checked(workbook: Workbook, findings: Findings) -> Workbook:
    findings.raise_errors()
    return replace(
        workbook,
        warnings=workbook.warnings + findings.warnings.problems(),
        assumptions=workbook.assumptions + findings.assumptions.problems(),
    )
