"""Save plain rows in each kind of file, with marks on the first sheet."""

import csv
import datetime as dt
import html
import io
from dataclasses import dataclass

import xlwt
from odf import opendocument, style, table, text
from openpyxl.styles import Font

from core.workbook.files.source import Upload
from tests.books import as_xlsx


@dataclass(frozen=True)
class Formatted:
    """A number in a cell of the format hh:mm or 0%."""

    number: float
    shape: str


@dataclass(frozen=True)
class Marks:
    """Rows count from 1, and columns from 0."""

    hidden_row: int | None = None
    struck_row: int | None = None
    hidden_column: int | None = None
    hidden_sheet: bool = False


UNMARKED = Marks()


def as_marked_xlsx(sheets, marks=UNMARKED):
    def finish(book):
        for sheet, rows in zip(book, sheets.values(), strict=True):
            for r, row in enumerate(rows, start=1):
                for c, value in enumerate(row, start=1):
                    if isinstance(value, Formatted):
                        sheet.cell(r, c, value.number).number_format = value.shape
        first = book.worksheets[0]
        if marks.hidden_row:
            first.row_dimensions[marks.hidden_row].hidden = True
        if marks.hidden_column is not None:
            first.column_dimensions["ABCDEFGH"[marks.hidden_column]].hidden = True
        for cell in first[marks.struck_row] if marks.struck_row else ():
            cell.font = Font(strike=True)
        if marks.hidden_sheet:
            first.sheet_state = "hidden"

    plain = {
        title: [[None if isinstance(cell, Formatted) else cell for cell in row] for row in rows]
        for title, rows in sheets.items()
    }
    return as_xlsx(plain, finish)


def as_xls(sheets, marks=UNMARKED, spoil=lambda book: None):
    book, file = xlwt.Workbook(style_compression=2), io.BytesIO()
    for number, (title, rows) in enumerate(sheets.items()):
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for r, row in enumerate(rows):
            font = "font: struck_out on" if number == 0 and r + 1 == marks.struck_row else ""
            for c, cell in enumerate(row):
                shape = {dt.time: "hh:mm", dt.datetime: "yyyy-mm-dd"}.get(type(cell), "General")
                if isinstance(cell, Formatted):
                    cell, shape = cell.number, cell.shape
                sheet.write(r, c, cell, xlwt.easyxf(font, num_format_str=shape))
    first = book.get_sheet(0)
    first.visibility = int(marks.hidden_sheet)
    if marks.hidden_row:
        first.row(marks.hidden_row - 1).hidden = True
    if marks.hidden_column is not None:
        first.col(marks.hidden_column).hidden = True
    spoil(book)
    book.save(file)
    return Upload("book.xls", file.getvalue())


def _ods_cell(value):
    if isinstance(value, Formatted) and "%" in value.shape:
        return table.TableCell(valuetype="percentage", value=value.number)
    if isinstance(value, Formatted):
        hours, minutes = divmod(round(value.number * 1440), 60)
        return table.TableCell(valuetype="time", timevalue=f"PT{hours}H{minutes}M00S")
    if isinstance(value, dt.datetime):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, dt.time):
        return table.TableCell(valuetype="time", timevalue=f"PT{value:%H}H{value:%M}M00S")
    if isinstance(value, int | float):
        return table.TableCell(valuetype="float", value=value)
    made = table.TableCell(valuetype="string", **({"formula": "of:=1/0"} if value == "#DIV/0!" else {}))
    made.addElement(text.P(text=value or ""))
    return made


def as_ods(sheets, marks=UNMARKED):
    book, file = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    book.automaticstyles.addElement(struck := style.Style(name="struck", family="table-cell"))
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(hidden := style.Style(name="hidden", family="table"))
    hidden.addElement(style.TableProperties(display="false"))
    for title, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=title))
        if marks.hidden_sheet:
            sheet.setAttribute("stylename", hidden)
        if marks.hidden_column:
            sheet.addElement(table.TableColumn(numbercolumnsrepeated=marks.hidden_column))
            sheet.addElement(table.TableColumn(visibility="collapse"))
        for number, values in enumerate(rows, start=1):
            sheet.addElement(
                row := table.TableRow(visibility="filter" if number == marks.hidden_row else "visible")
            )
            for value in values:
                row.addElement(cell := _ods_cell(value))
                if number == marks.struck_row:
                    cell.setAttribute("stylename", struck)
        sheet.addElement(row := table.TableRow(numberrowsrepeated=1_000_000))
        row.addElement(table.TableCell(numbercolumnsrepeated=16_000))
        marks = UNMARKED
    book.write(file)
    return Upload("book.ods", file.getvalue())


def _typed(value):
    if isinstance(value, dt.datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else f"{value:%H:%M}" if isinstance(value, dt.time) else str(value)


def as_web_page(sheets, marks=UNMARKED):
    (rows,) = sheets.values()
    page = "<html><body><table>"
    for number, row in enumerate(rows, start=1):
        page += '<tr style="display: none">' if number == marks.hidden_row else "<tr>"
        for column, value in enumerate(row or [None]):
            page += "<td hidden>" if column == marks.hidden_column else "<th>" if number == 1 else "<td>"
            page += ("<s>{}</s>" if number == marks.struck_row else "{}").format(html.escape(_typed(value)))
    return Upload("book.xls", f"{page}</table></body></html>".encode())


def as_csv(sheets, separator=","):
    (rows,), file = sheets.values(), io.StringIO()
    csv.writer(file, delimiter=separator).writerows(map(_typed, row) for row in rows)
    return Upload("day.csv", file.getvalue().encode())


def as_pasted(sheets):
    return as_csv(sheets, "\t")


WORKBOOKS = (as_marked_xlsx, as_xls, as_ods)
EVERY_KIND = (*WORKBOOKS, as_web_page, as_csv, as_pasted)
