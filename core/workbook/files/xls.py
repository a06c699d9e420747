"""Excel 97–2003 workbooks (.xls), through xlrd, which keeps error cells apart from blanks."""

import io

import xlrd

from ..cells import Cell, Sheet, Unreadable
from .formats import Style, formatted


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    styles = {number: _style(book, style) for number, style in enumerate(book.xf_list)}
    return [_sheet(source, styles, bool(book.datemode)) for source in book.sheets()]


def _style(book: xlrd.Book, style: xlrd.formatting.XF) -> Style:
    shape, fonts = book.format_map.get(style.format_key), book.font_list
    struck = style.font_index < len(fonts) and bool(fonts[style.font_index].struck_out)
    return Style(shape.format_str if shape and shape.format_str else "General", struck)


def _sheet(source: xlrd.sheet.Sheet, styles: dict[int, Style], from_1904: bool) -> Sheet:
    sheet = Sheet(source.name, dates_from_1904=from_1904, hidden=bool(source.visibility))
    sheet.hidden_rows = {row + 1 for row, info in source.rowinfo_map.items() if info.hidden}
    sheet.hidden_columns = {column for column, info in source.colinfo_map.items() if info.hidden}
    for number, row in enumerate(source.get_rows(), start=1):
        styled = [(cell, styles.get(cell.xf_index, Style())) for cell in row]
        sheet.add_row(number, [_value(cell, style, from_1904) for cell, style in styled])
        sheet.struck.update((number, column) for column, (_, style) in enumerate(styled) if style.struck)
    sheet.fill_merged((top + 1, left, bottom, right - 1) for top, bottom, left, right in source.merged_cells)
    return sheet


def _value(cell: xlrd.sheet.Cell, style: Style, from_1904: bool) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype in (xlrd.XL_CELL_DATE, xlrd.XL_CELL_NUMBER):
        return formatted(cell.value, style.number_format, from_1904)
    return cell.value
