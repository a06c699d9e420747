"""Read records of past days: what was forecast, what arrived, and what was worked."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..domain.actuals import Actuals, Worked
from ..domain.centre import Centre, Delivery, MailRecord, Workbook
from ..domain.clock import short_date
from ..domain.past_days import past_days, unfinished_days
from ..domain.wording import counted
from .book import Book, named_sheets
from .cells import Cell
from .files.source import Source, load, read_sheets
from .findings import Findings
from .reading import Reading
from .schema import ARRIVED, FORECAST, RECORDS, WORKED, Schema
from .sheets.forecast import Routes, read_forecast
from .sheets.known import Known
from .sheets.worked import read_worked

_DATES_NAMED = 10
Rows = tuple[Delivery, ...] | tuple[Worked, ...]


@dataclass(frozen=True)
class Records:
    forecast: tuple[Delivery, ...] = ()
    arrived: tuple[Delivery, ...] = ()
    worked: tuple[Worked, ...] = ()

    @property
    def by_kind(self) -> dict[str, Rows]:
        """By the name of the sheet."""
        return {FORECAST.name: self.forecast, ARRIVED.name: self.arrived, WORKED.name: self.worked}

    @property
    def is_dated(self) -> bool:
        return all(delivery.date for delivery in (*self.forecast, *self.arrived))

    def dated(self, date: dt.date) -> "Records":
        """With this date wherever there is none."""
        forecast, arrived = (
            tuple(replace(d, date=d.date or date) for d in rows) for rows in (self.forecast, self.arrived)
        )
        return replace(self, forecast=forecast, arrived=arrived)


def read_records(centre: Centre, source: Source, kind: Schema) -> Reading[Records]:
    """A file with sheets called Arrived or Worked gives all that it has. Any other is taken for `kind`."""
    upload, findings = load(source), Findings()
    sheets = read_sheets(upload, Findings(), lambda _: [])
    named = [schema for schema in (FORECAST, *RECORDS) if named_sheets(sheets, schema)]
    schemas = named if set(named) & set(RECORDS) else [kind]
    books = {schema: Book(upload, findings, [schema], centre) for schema in schemas}
    records = _read_tables(centre, books)
    if not (findings.errors or any(records.by_kind.values())):
        findings.errors.add(upload.name, [], "There are no rows to record.", "Put them under their headings.")
    _warn_of_unfinished(centre, records.forecast, records.arrived, findings)
    kind = kind if kind in books else schemas[0]
    summary = (
        counted(len(records.worked), "row")
        if kind is WORKED
        else mail_summary(records.arrived or records.forecast)
    )
    return Reading(records, summary, kind, books[kind].as_read(), findings)


def mail_summary(deliveries: Sequence[Delivery]) -> str:
    dates = sorted({delivery.date for delivery in deliveries if delivery.date})
    span = " to ".join(dict.fromkeys(map(short_date, dates[:1] + dates[-1:]))) or "no date"
    return f"{counted(len(deliveries), 'delivery')}, {sum(d.items for d in deliveries):,.0f} items, {span}"


def with_actuals(workbook: Workbook, book: Book) -> Workbook:
    """With the book's Arrived and Worked sheets. A plan needs neither, so a faulty row stops none."""
    centre, findings = workbook.centre, Findings()
    books = {one: Book(book.upload, findings, [one], centre) for one in RECORDS if book.has_sheet(one)}
    if not books:
        return workbook
    if any(its.is_unusable(schema) for schema, its in books.items()):
        findings.raise_errors()
    records = _read_tables(centre, books, book.date_cells())
    if not records.is_dated:
        findings.errors.add(ARRIVED.name, [], "The rows have no Date.", "Add a Date column, and fill it in.")
    if faults := findings.problems():
        told = (replace(fault, message=f"Past days cannot be used. {fault.message}") for fault in faults)
        return replace(workbook, actuals=Actuals(faults=faults)).told(told, ())
    forecast = workbook.deliveries + (_other_forecasts(workbook, book) if records.arrived else ())
    _warn_of_unfinished(centre, forecast, records.arrived, findings)
    actuals = Actuals(past_days(forecast, records.arrived, centre.shifts[0].start), records.worked)
    return replace(workbook, actuals=actuals, record=MailRecord(forecast, records.arrived)).told(
        *findings.notes()
    )


def _other_forecasts(workbook: Workbook, book: Book) -> tuple[Delivery, ...]:
    """A Forecast sheet that a file has replaced still says what was forecast for other dates."""
    if not book.has_sheet(FORECAST) or FORECAST in book.tables:
        return ()
    own, replaced = Book(book.upload, Findings(), [FORECAST], workbook.centre), set(workbook.dates)
    deliveries = _read_tables(workbook.centre, {FORECAST: own}).forecast
    return () if own.findings.errors else tuple(one for one in deliveries if one.date not in replaced)


def _warn_of_unfinished(
    centre: Centre, forecast: Sequence[Delivery], arrived: Sequence[Delivery], findings: Findings
) -> None:
    for reason, dates in unfinished_days(forecast, arrived, centre.shifts[0].start).items():
        more = f" and {len(dates) - _DATES_NAMED:,} more" if dates[_DATES_NAMED:] else ""
        message = (
            f"Left out as not over yet, because {reason}: {', '.join(map(str, dates[:_DATES_NAMED]))}{more}."
        )
        findings.warnings.add(ARRIVED.name, [], message, "A day counts once all its mail is entered.")


def _read_tables(centre: Centre, books: dict[Schema, Book], other_dates: Iterable[Cell] = ()) -> Records:
    """`other_dates` are from the rest of the file, and help to settle the order of day and month."""
    known, routes = Known.of(centre.shifts, centre.areas, centre.streams), Routes(centre)
    every_date = {*other_dates, *(cell for book in books.values() for cell in book.date_cells())}
    deliveries, worked = dict[Schema, tuple[Delivery, ...]](), tuple[Worked, ...]()
    for schema, book in books.items():
        book.settle_dates(every_date)
        if (table := book.tables.get(schema)) and schema is WORKED:
            worked = read_worked(table, known, book.dates, centre.areas)
        elif table:
            deliveries[schema] = read_forecast(table, centre, known, book.dates, routes)
        book.account_for_the_rest()
    return Records(deliveries.get(FORECAST, ()), deliveries.get(ARRIVED, ()), worked)
