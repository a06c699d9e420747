"""Read records of past days: what was forecast, what arrived, and what was worked."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..domain.actuals import Worked
from ..domain.centre import Centre, Delivery
from ..domain.past_days import unfinished_days
from ..domain.problems import Problem, refusal
from .book import Book
from .cells import Cell
from .files.source import Source, load, read_sheets
from .findings import Findings
from .schema import ARRIVED, FORECAST, RECORDS, WORKED, Layout
from .sheet_choice import is_named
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
    warnings: tuple[Problem, ...] = ()
    assumptions: tuple[Problem, ...] = ()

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


def read_records(centre: Centre, source: Source, kind: Layout) -> Records:
    """A file with sheets called Arrived or Worked gives all that it has. Any other is taken for `kind`."""
    upload, findings = load(source), Findings()
    sheets = [sheet for sheet in read_sheets(upload, Findings(), lambda _: []) if not sheet.separator]
    named = [layout for layout in (FORECAST, *RECORDS) if any(is_named(sheet, layout) for sheet in sheets)]
    layouts = named if set(named) & set(RECORDS) else [kind]
    records = read_tables(centre, upload, layouts, findings, is_demanded=len(layouts) == 1)
    findings.raise_errors()
    if not any(records.by_kind.values()):
        raise refusal(upload.name, "There are no rows to record.", "Put them under their headings.")
    warn_of_unfinished(centre, records.forecast, records.arrived, findings)
    return replace(
        records, warnings=findings.warnings.problems(), assumptions=findings.assumptions.problems()
    )


def warn_of_unfinished(
    centre: Centre, forecast: Sequence[Delivery], arrived: Sequence[Delivery], findings: Findings
) -> None:
    for reason, dates in unfinished_days(forecast, arrived, centre.shifts[0].start).items():
        more = f" and {len(dates) - _DATES_NAMED:,} more" if dates[_DATES_NAMED:] else ""
        message = (
            f"Left out as not over yet, because {reason}: {', '.join(map(str, dates[:_DATES_NAMED]))}{more}."
        )
        findings.warnings.add(ARRIVED.name, [], message, "A day counts once all its mail is entered.")


def read_tables(
    centre: Centre,
    source: Source,
    layouts: Iterable[Layout],
    findings: Findings,
    other_dates: Iterable[Cell] = (),
    is_demanded: bool = False,
) -> Records:
    """`other_dates` are from the rest of the file, and help to settle the order of day and month."""
    areas, streams = [area.name for area in centre.areas], [stream.name for stream in centre.streams]
    known, routes = Known.of(centre.shifts, centre.areas, centre.streams), Routes(centre)
    books = {layout: Book(source, findings, [layout], areas, streams, is_demanded) for layout in layouts}
    every_date = {*other_dates, *(cell for book in books.values() for cell in book.date_cells())}
    deliveries, worked = dict[Layout, tuple[Delivery, ...]](), tuple[Worked, ...]()
    for layout, book in books.items():
        book.settle_dates(every_date)
        if (table := book.table(layout)) and layout is WORKED:
            worked = read_worked(table, known, book.dates, centre.areas)
        elif table:
            deliveries[layout] = read_forecast(table, centre, known, book.dates, routes)
        book.account_for_the_rest()
    return Records(deliveries.get(FORECAST, ()), deliveries.get(ARRIVED, ()), worked)
