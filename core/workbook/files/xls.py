"""Excel 97–2003 workbooks (.xls), through xlrd, which keeps error cells apart from blanks."""

import datetime as dt
import io

import xlrd

from ..cells import Cell, Sheet, Unreadable


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheets = []
    for source in book.sheets():
        sheet = Sheet(source.name, dates_from_1904=bool(book.datemode))
        for number, row in enumerate(source.get_rows(), start=1):
            sheet.add_row(number, [_value(cell, book.datemode) for cell in row])
        sheet.fill_merged(
            (top + 1, left, bottom, right - 1) for top, bottom, left, right in source.merged_cells
        )
        sheets.append(sheet)
    return sheets


def _value(cell: xlrd.sheet.Cell, datemode: int) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    value: Cell = cell.value
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
        value = (
            dt.timedelta(days=cell.value) if cell.value < 2 else xlrd.xldate_as_datetime(cell.value, datemode)
        )
    return value
