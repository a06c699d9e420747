"""Write cells safely: numbers and times as such, and text that stays text."""

import datetime as dt
import io
import re
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import Any

import openpyxl
import pandas as pd
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from ..workbook.cells import Percentage

BOLD = Font(name="Calibri", size=11, bold=True)
_NOTICE = Font(name="Calibri", size=14, bold=True, color="9C0006")
HEADER_FILL = PatternFill("solid", fgColor="DDE5EE")
WRAPPED = Alignment(wrap_text=True, vertical="top")
_LEFT = Alignment(horizontal="left")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_WIDEST = 100
_LONGEST_HEADING = 125  # Excel allows 255, with each & doubled
_AMOUNT_WIDTH, _GRID_WIDTH, _LINE_POINTS = 16, 32, 15
_RULED = Border(bottom=Side("thin", color="BBBBBB"))


def new_book() -> openpyxl.Workbook:
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Sortplan"
    return book


def to_bytes(book: openpyxl.Workbook) -> bytes:
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def new_sheet(book: openpyxl.Workbook, title: str) -> Worksheet:
    sheet: Worksheet = book.create_sheet(title[:31])
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", 9  # A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    return sheet


def head_every_page(sheet: Worksheet, heading: str) -> None:
    """When it is printed. In a page's header, & begins a code."""
    assert sheet.oddHeader is not None and sheet.oddFooter is not None
    plain = _NOT_IN_XML.sub(" ", heading)
    sheet.oddHeader.left.text = plain[:_LONGEST_HEADING].replace("&", "&&")
    sheet.HeaderFooter.scaleWithDoc = False  # or a wide sheet would shrink it too
    sheet.oddFooter.right.text = "&A, page &P of &N"


def put(sheet: Worksheet, row: int, column: int, value: Any) -> Cell:
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str):
        # Excel's own escape carries what XML cannot, and the type keeps "=" from making a formula.
        cell.value = _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
    elif not pd.isna(value):
        cell.value = value
        if isinstance(value, dt.time):
            cell.number_format, cell.alignment = "hh:mm", _LEFT
        elif isinstance(value, Percentage):
            cell.number_format = "0.0%"
        elif isinstance(value, float | int) and abs(value) >= 1000:
            cell.number_format = "#,##0"
    return cell


def styler(sheet: Worksheet, **style: Any) -> Callable[[Any], None]:
    """It gives a cell just this style. In a large grid, that is far quicker than setting each part."""
    model: Any = Cell(sheet, 1, 1)
    for part, value in style.items():
        setattr(model, part, value)

    def give(cell: Any) -> None:
        cell._style = copy(model._style)

    return give


def put_header(sheet: Worksheet, row: int, headings: Iterable[Any]) -> None:
    for column, heading in enumerate(headings, start=1):
        cell = put(sheet, row, column, heading)
        cell.font, cell.fill = BOLD, HEADER_FILL


def put_rows(sheet: Worksheet, top: int, rows: Iterable[Sequence[Any]]) -> None:
    for row, values in enumerate(rows, start=top):
        for column, value in enumerate(values, start=1):
            put(sheet, row, column, value)


def show_hundredths(sheet: Worksheet, headings: Iterable[str]) -> None:
    """In the columns of a table that have these headings."""
    wanted = set(headings)
    for heading, *cells in sheet.iter_cols():
        if heading.value in wanted:
            for cell in cells:
                cell.number_format = "#,##0.00"
            sheet.column_dimensions[get_column_letter(heading.column or 1)].width = _AMOUNT_WIDTH


def add_table(book: openpyxl.Workbook, title: str, table: pd.DataFrame) -> Worksheet:
    """A sheet with a frozen, filterable header."""
    sheet = new_sheet(book, title)
    put_header(sheet, 1, table.columns)
    put_rows(sheet, 2, table.itertuples(index=False))
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.auto_filter.ref = sheet.dimensions
    for column, cells in enumerate(sheet.iter_cols(), start=1):
        longest = max(len(str(cell.value or "")) for cell in cells)
        sheet.column_dimensions[get_column_letter(column)].width = min(_WIDEST, longest + 4)
        for cell in cells if longest > _WIDEST else ():
            cell.alignment = WRAPPED
    return sheet


def add_notice(book: openpyxl.Workbook, title: str, sentences: Iterable[str]) -> None:
    """A sheet of its own, so that it is read first and no table has to move."""
    sheet = new_sheet(book, title)
    sheet.column_dimensions["A"].width = _WIDEST
    for row, sentence in enumerate(sentences, start=1):
        cell = put(sheet, row, 1, sentence)
        cell.font, cell.alignment = _NOTICE, WRAPPED
        sheet.row_dimensions[row].height = 20 * (2 + len(sentence) // 70)


def add_notes(sheet: Worksheet, notes: Iterable[str]) -> None:
    """Under its table, across the whole width."""
    sheet.auto_filter.ref, width = None, sheet.max_column
    for row, note in enumerate(notes, start=sheet.max_row + 2):
        put(sheet, row, 1, note).alignment = WRAPPED
        sheet.merge_cells(start_row=row, start_column=1, end_row=row, end_column=width)
        sheet.row_dimensions[row].height = 16 * (1 + len(note) // 90)


def give_each_line_room(sheet: Worksheet) -> None:
    """In a grid of names by date. Rows' heights are set, since not every program works them out to print."""
    for number, row in enumerate(sheet.iter_rows(min_row=2), start=2):
        lines = (
            sum(1 + len(line) // _GRID_WIDTH for line in str(cell.value or "").splitlines()) for cell in row
        )
        sheet.row_dimensions[number].height = _LINE_POINTS * max(1, *lines)
        for cell in row:
            cell.alignment = WRAPPED
    for dimension in sheet.column_dimensions.values():
        dimension.width = min(dimension.width, _GRID_WIDTH)
    rule(sheet)


def rule(sheet: Worksheet) -> None:
    """So that the eye can follow a name across a printed page."""
    for row in sheet.iter_rows():
        for cell in row:
            cell.border = _RULED
