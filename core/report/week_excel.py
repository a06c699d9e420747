"""A week's export, ready to print: the week, the two lists, and the rota with its overtime."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

from . import colours
from .sheets import (
    BOLD,
    WRAPPED,
    add_notice,
    add_table,
    head_every_page,
    new_book,
    put,
    show_hundredths,
    to_bytes,
)
from .week import DRAFT_WEEK, WeekReport, short_date

_OVERTIME = PatternFill("solid", fgColor=colours.WAITING)
_RULED = Border(bottom=Side("thin", color="BBBBBB"))
_ROTA_WIDTH, _LINE_POINTS = 32, 15


def week_excel_bytes(report: WeekReport, centre: str) -> bytes:
    book, days = new_book(), report.days()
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
    for row, note in enumerate(notes, start=len(days) + 3):
        put(sheet, row, 1, note).alignment = WRAPPED
        sheet.merge_cells(start_row=row, start_column=1, end_row=row, end_column=len(days.columns))
        sheet.row_dimensions[row].height = 16 * (1 + len(note) // 90)
    if not report.is_draft:
        _add_the_extras(book, report)
    add_table(book, "Cover", report.cover())
    heading = " · ".join(
        filter(
            None,
            (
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
    _rule(add_table(book, "Overtime", report.overtime()))
    agency = report.agency()
    show_hundredths(add_table(book, "Agency order", agency), agency.columns[-1:])
    rota = add_table(book, "Rota", report.rota())
    _mark_overtime(rota, report)
    _rule(rota)


def _mark_overtime(sheet: Worksheet, report: WeekReport) -> None:
    """In bold as well as in colour, for a black and white printer."""
    overtime = {(work.name, short_date(work.date)) for work in (*report.agreed, *report.week.overtime)}
    headings, *rows = sheet.iter_rows()
    for name, (_, *cells) in zip(report.seven_days.rota.names, rows, strict=True):
        for heading, cell in zip(headings[1:], cells, strict=True):
            if (name, heading.value) in overtime:
                cell.font, cell.fill = BOLD, _OVERTIME
    for number, row in enumerate(rows, start=2):
        row[0].alignment = WRAPPED  # level with the first duty
        _give_each_duty_a_line(sheet, number, row[1:])
    for dimension in sheet.column_dimensions.values():
        dimension.width = min(dimension.width, _ROTA_WIDTH)


def _give_each_duty_a_line(sheet: Worksheet, row: int, cells: Sequence[Any]) -> None:
    """The row's height is set, since not every program works it out for printing."""
    most_lines = 1
    for cell in cells:
        if text := cell.value:
            cell.value = text.replace(" + ", "\n+ ")
            cell.data_type, cell.alignment = "s", WRAPPED
            lines = sum(1 + len(duty) // _ROTA_WIDTH for duty in cell.value.splitlines())
            most_lines = max(most_lines, lines)
    sheet.row_dimensions[row].height = _LINE_POINTS * most_lines


def _rule(sheet: Worksheet) -> None:
    """So that the eye can follow a name across a printed page."""
    for row in sheet.iter_rows():
        for cell in row:
            cell.border = _RULED
