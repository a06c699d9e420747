"""A week's export, ready to print: the week, the two lists, and the rota with its overtime."""

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, PatternFill
from openpyxl.worksheet.worksheet import Worksheet

from ..domain.clock import short_date
from . import colours
from .calendar import Message, whom_to_tell
from .sheets import (
    BOLD,
    add_notes,
    add_notice,
    add_table,
    give_each_line_room,
    head_every_page,
    new_book,
    rule,
    show_hundredths,
    to_bytes,
)
from .week import DRAFT_WEEK, WeekReport

_OVERTIME = PatternFill("solid", fgColor=colours.WAITING)


def week_excel_bytes(
    report: WeekReport, centre: str, messages: list[Message] | None = None, out_of_date: str = ""
) -> bytes:
    book, days = new_book(), report.days()
    if out_of_date:
        add_notice(book, "Out of date", [out_of_date])
    if report.is_draft:
        add_notice(book, "Draft", [DRAFT_WEEK])
    numbers = {
        name: pd.to_numeric(days[name].str.replace(",", ""), errors="coerce") for name in days.columns[1:]
    }
    days = days.assign(**{name: column for name, column in numbers.items() if column.notna().all()})
    sheet = add_table(book, "The week", days)
    sheet.auto_filter.ref = None
    for row_of_cells in sheet.iter_rows(min_col=2):
        for cell in row_of_cells:
            cell.alignment = Alignment(horizontal="right")
    notes = [report.headline(), *report.troubles(), *(f"Warning: {w}" for w in report.week.warnings)]
    add_notes(sheet, notes)
    if not report.is_draft:
        add_table(book, "Whom to tell", whom_to_tell(report.whom_to_tell if messages is None else messages))
        _add_the_extras(book, report)
    add_table(book, "Cover", report.cover())
    heading = " · ".join(
        filter(
            None,
            (
                "OUT OF DATE" if out_of_date else "",
                "DRAFT" if report.is_draft else "",
                centre,
                f"Week from {short_date(report.week.first)} {report.week.first.year}",
            ),
        )
    )
    for sheet in book.worksheets:
        head_every_page(sheet, heading)
    return to_bytes(book)


def _add_the_extras(book: Workbook, report: WeekReport) -> None:
    rule(add_table(book, "Overtime", report.overtime()))
    agency = report.agency()
    show_hundredths(add_table(book, "Agency order", agency), agency.columns[-1:])
    rota = add_table(book, "Rota", report.rota())
    _mark_overtime(rota, report)


def _mark_overtime(sheet: Worksheet, report: WeekReport) -> None:
    """In bold as well as in colour, for a black and white printer."""
    overtime = {(work.person, short_date(work.date)) for work in (*report.agreed, *report.week.overtime)}
    headings, *rows = sheet.iter_rows()
    for name, (_, *cells) in zip(report.seven_days.rota.people, rows, strict=True):
        for heading, cell in zip(headings[1:], cells, strict=True):
            if (name, heading.value) in overtime:
                cell.font, cell.fill = BOLD, _OVERTIME
    for row in rows:
        for cell in (cell for cell in row[1:] if isinstance(cell.value, str)):
            cell.value, cell.data_type = str(cell.value).replace(" + ", "\n+ "), "s"
    give_each_line_room(sheet)
