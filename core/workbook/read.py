"""Read a centre and a forecast, from one file or two."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ..domain.centre import Centre, Delivery, MailRecord, Service, Workbook
from ..domain.problems import InputError, Problem
from ..domain.rota import WorkingTime
from .book import Book, named_sheets
from .files.source import Source, Upload, load, read_sheets
from .findings import Findings
from .reading import Reading
from .records import mail_summary, with_actuals
from .rota.meanings import read_codes
from .rota.read import read_rota, read_rota_sheet
from .schema import (
    AREAS,
    ARRIVED,
    BACKLOG,
    BREAKS,
    CODES,
    FORECAST,
    MAPPINGS,
    OUTAGES,
    OWN_PLAN,
    PINS,
    PRIORITIES,
    ROTA,
    SCHEMAS,
    SERVICE,
    SHIFTS,
    STAFF,
    STREAMS,
    TEAMS,
    TETHERS,
    WORKING_TIME,
    Schema,
)
from .sheets import floor, lists, rules
from .sheets.breaks import read_breaks
from .sheets.forecast import Routes, read_forecast
from .sheets.known import Known
from .sheets.mappings import read_mappings
from .sheets.own_plan import read_own_plan
from .sheets.teams import read_teams, shifts_as_teams, team_names
from .table import Table
from .values.dates import Dates
from .values.names import Names


class PartlyRead(InputError):
    """With as much as was understood, which must not be planned."""

    def __init__(self, problems: Iterable[Problem], so_far: Workbook | None = None) -> None:
        super().__init__(problems)
        self.so_far = so_far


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
    sheets = read_sheets(path, Findings(), lambda sheets: named_sheets(sheets, FORECAST))
    has_forecast = forecast is not None or any(
        len(sheet.rows) > 1 for sheet in named_sheets(sheets, FORECAST)
    )
    if has_forecast or not named_sheets(sheets, ARRIVED):
        workbook = read_workbook(path, forecast, rota)
    else:
        workbook = with_actuals(read_centre(path), Book(path, Findings(), []))
    if workbook.actuals.faults:
        raise InputError(workbook.actuals.faults)
    return workbook if workbook.record.arrived else replace(workbook, record=MailRecord(workbook.deliveries))


def with_forecast(workbook: Workbook, forecast: Source) -> Workbook:
    """A centre that is already checked, with the deliveries of a forecast file."""
    return read_forecast_file(workbook, load(forecast)).checked()


def read_forecast_file(workbook: Workbook, file: Upload, with_rota: bool = False) -> Reading[Workbook]:
    """The same as far as it can be read, and `with_rota` the file's Rota sheet too if it has one."""
    book = Book(file, findings := Findings(), [FORECAST], workbook.centre)
    workbook = replace(workbook, deliveries=_deliveries(book, workbook.centre))
    workbook = (_with_its_rota(workbook, book) if with_rota else workbook).told(*findings.notes())
    return Reading(workbook, mail_summary(workbook.deliveries), FORECAST, book.as_read(), findings)


def _with_its_rota(workbook: Workbook, book: Book) -> Workbook:
    if not book.has_sheet(ROTA) or book.findings.errors:
        return workbook
    rota = read_rota_sheet(book.upload, workbook.centre, workbook.dates, book.findings)
    return replace(workbook, centre=replace(workbook.centre, rota=rota))


def _read(path: Source, forecast: Source | None, has_forecast: bool, rota: Source | None = None) -> Workbook:
    findings = Findings()
    book = whole = Book(
        path, findings, [schema for schema in SCHEMAS if has_forecast or schema is not FORECAST]
    )
    tables = dict(book.tables)
    if book.is_unusable(TEAMS):  # so that one fault is one message
        tables = {schema: table for schema, table in tables.items() if not schema.about_people}
    workbook = describe_centre(tables.get, book.dates)
    centre = workbook.centre
    routes_are_whole = bool(MAPPINGS in tables and centre.areas and centre.streams) and all(
        m.stream and m.source for m in centre.mappings
    )
    if forecast is not None:
        book.account_for_the_rest()
        try:
            book = Book(forecast, findings, [FORECAST], centre)
        except InputError as error:
            raise InputError([*findings.problems(), *error.problems]) from None
    workbook = replace(workbook, deliveries=_deliveries(book, centre, routes_are_whole))
    if not rota:
        workbook = _with_its_rota(workbook, whole)
    elif not findings.errors:
        reading = read_rota(load(rota), centre, workbook.dates)
        findings.take_in(reading.findings)
        workbook = replace(workbook, centre=replace(centre, rota=reading.so_far))
    if findings.errors:
        raise PartlyRead(findings.problems(), workbook)
    workbook = workbook.told(*findings.notes())
    return with_actuals(workbook, whole) if has_forecast or forecast else workbook


def describe_centre(table_of: Callable[[Schema], Table | None], dates: Dates) -> Workbook:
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
        codes=read_codes(table, teams) if (table := table_of(CODES)) else (),
        service=rules.read_service(table) if (table := table_of(SERVICE)) else Service(),
        breaks=read_breaks(table, team_names(teams) if teams else shift_names, duties)
        if (table := table_of(BREAKS))
        else (),
    )
    own_plan = read_own_plan(table, known, areas) if (table := table_of(OWN_PLAN)) else None
    backlog = floor.read_backlog(table, known, centre) if (table := table_of(BACKLOG)) else ()
    return Workbook(centre, (), own_plan, backlog=backlog)


def _deliveries(book: Book, centre: Centre, routes_are_whole: bool = True) -> tuple[Delivery, ...]:
    known, table = Known.of(centre.shifts, centre.areas, centre.streams), book.tables.get(FORECAST)
    routes = Routes(centre, routes_are_whole)
    deliveries = read_forecast(table, centre, known, book.dates, routes) if table else ()
    book.account_for_the_rest()
    return deliveries
