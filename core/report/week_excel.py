"""A week's export, ready to print: the week, the two lists, and the rota with its overtime."""

import pandas as pd
from openpyxl.styles import PatternFill
from openpyxl.worksheet.worksheet import Worksheet

from . import colours
from .sheets import BOLD, WRAPPED, add_table, head_every_page, new_book, put, show_hundredths, to_bytes
from .week import WeekReport, short_date

_OVERTIME = PatternFill("solid", fgColor=colours.WAITING)
_ROTA_WIDTH = 26


def week_excel_bytes(report: WeekReport, centre: str) -> bytes:
    book, days = new_book(), report.days()
    numbers = {
        name: pd.to_numeric(days[name].str.replace(",", ""), errors="coerce") for name in days.columns[1:]
    }
    days = days.assign(**{name: column for name, column in numbers.items() if column.notna().all()})
    sheet = add_table(book, "The week", days)
    sheet.auto_filter.ref = None
    notes = [report.headline(), *report.troubles(), *(f"Warning: {w}" for w in report.week.warnings)]
    for row, note in enumerate(notes, start=len(days) + 3):
        put(sheet, row, 1, note).alignment = WRAPPED
        sheet.merge_cells(start_row=row, start_column=1, end_row=row, end_column=len(days.columns))
        sheet.row_dimensions[row].height = 16 * (1 + len(note) // 90)
    add_table(book, "Overtime", report.overtime())
    agency = report.agency()
    show_hundredths(add_table(book, "Agency order", agency), agency.columns[-1:])
    _mark_overtime(add_table(book, "Rota", report.rota()), report)
    add_table(book, "Cover", report.cover())
    heading = " · ".join(
        filter(None, (centre, f"Week from {short_date(report.week.first)} {report.week.first.year}"))
    )
    for sheet in book.worksheets:
        head_every_page(sheet, heading)
    return to_bytes(book)


def _mark_overtime(sheet: Worksheet, report: WeekReport) -> None:
    """In bold as well as in colour, for a black and white printer."""
    overtime = {(work.name, short_date(work.date)) for work in (*report.agreed, *report.week.overtime)}
    headings, *rows = sheet.iter_rows()
    for name, (_, *cells) in zip(report.seven_days.rota.names, rows, strict=True):
        for heading, cell in zip(headings[1:], cells, strict=True):
            cell.alignment = WRAPPED
            if (name, heading.value) in overtime:
                cell.font, cell.fill = BOLD, _OVERTIME
    for dimension in sheet.column_dimensions.values():
        dimension.width = min(dimension.width, _ROTA_WIDTH)
