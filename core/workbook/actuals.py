"""A workbook's Arrived and Worked sheets. A plan needs neither, so their faults stop none."""

from contextlib import suppress
from dataclasses import replace

from ..domain.actuals import Actuals
from ..domain.centre import Delivery, MailRecord, Workbook
from ..domain.past_days import past_days
from ..domain.problems import InputError
from .book import Book
from .findings import Findings
from .records import read_tables, warn_of_unfinished
from .schema import ARRIVED, FORECAST, RECORDS


def with_actuals(workbook: Workbook, book: Book) -> Workbook:
    """The `workbook` is what has been read from the `book` so far."""
    if not (layouts := [layout for layout in RECORDS if book.has_sheet(layout)]):
        return workbook
    findings = Findings()
    try:
        records = read_tables(workbook.centre, book.upload, layouts, findings, book.date_cells())
        if not records.is_dated:
            findings.errors.add(
                ARRIVED.name, [], "The rows have no Date.", "Add a Date column, and fill it in."
            )
        findings.raise_errors()
    except InputError as error:
        faults = (replace(p, message=f"Past days cannot be used. {p.message}") for p in error.problems)
        return replace(
            workbook, actuals=Actuals(faults=error.problems), warnings=(*workbook.warnings, *faults)
        )
    forecast = workbook.deliveries + (_other_forecasts(workbook, book) if records.arrived else ())
    warn_of_unfinished(workbook.centre, forecast, records.arrived, findings)
    days = past_days(forecast, records.arrived, workbook.centre.shifts[0].start)
    return replace(
        workbook,
        actuals=Actuals(days, records.worked),
        record=MailRecord(forecast, records.arrived),
        warnings=tuple(dict.fromkeys(workbook.warnings + findings.warnings.problems())),
        assumptions=tuple(dict.fromkeys(workbook.assumptions + findings.assumptions.problems())),
    )


def _other_forecasts(workbook: Workbook, book: Book) -> tuple[Delivery, ...]:
    """A Forecast sheet that a file has replaced still says what was forecast for other dates."""
    if book.has_sheet(FORECAST) and not book.table(FORECAST):
        with suppress(InputError):
            findings, replaced = Findings(), set(workbook.dates)
            records = read_tables(workbook.centre, book.upload, [FORECAST], findings)
            findings.raise_errors()
            return tuple(delivery for delivery in records.forecast if delivery.date not in replaced)
    return ()
