"""Excel 2003's XML Spreadsheet, which many systems export under the name .xls."""

import datetime as dt
import io
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from .. import limits
from ..cells import Cell, Merge, Sheet, Unreadable
from .formats import date_or_time, formatted, is_elapsed
from .markup import attribute, children, is_on, local
from .xlsx_parts import Style

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_DAY_ZERO = dt.datetime(1899, 12, 31)  # a time with no date is written on this day
_FIRST_LEAP_ERROR = 60  # Excel counts a 29 February in 1900
_NAMED_FORMATS = {"Percent": "0%", "Short Time": "hh:mm", "Short Date": "yyyy-mm-dd"}


def read_xml2003(text: str) -> list[Sheet]:
    sheets, styles, merges = list[Sheet](), dict[str, Style](), list[Merge]()
    row = column = 0
    for event, element in iterparse(io.StringIO(text.lstrip()), events=("start", "end")):
        tag = local(element.tag)
        if event == "start":
            if tag == "Worksheet":
                sheets.append(Sheet(attribute(element, "Name")))
                row, column, merges = 0, 0, []
        elif tag == "Style":
            styles[attribute(element, "ID")] = _style(element)
        elif tag == "Column" and sheets:
            first = int(attribute(element, "Index") or column + 1)
            column = min(first + int(attribute(element, "Span", "0")), limits.MOST_COLUMNS)
            if is_on(attribute(element, "Hidden")):
                sheets[-1].hidden_columns.update(range(first - 1, column))
        elif tag == "Row" and sheets:
            row = int(attribute(element, "Index") or row + 1)
            _add_row(sheets[-1], row, element, styles, merges)
            row += int(attribute(element, "Span", "0"))
            element.clear()
        elif tag == "Visible" and sheets:
            sheets[-1].hidden = "Hidden" in (element.text or "")
        elif tag == "Worksheet":
            sheets[-1].fill_merged(merges)
    return sheets


def _style(element: Element) -> Style:
    code = "".join(attribute(shape, "Format") for shape in children(element, "NumberFormat"))
    code = _NAMED_FORMATS.get(code) or (code if set(code) & set("0:/-") else "General")
    return Style(code, any(is_on(attribute(font, "StrikeThrough")) for font in children(element, "Font")))


def _add_row(sheet: Sheet, number: int, row: Element, styles: dict[str, Style], merges: list[Merge]) -> None:
    cells: list[Cell] = []
    for cell in children(row, "Cell"):
        column = int(attribute(cell, "Index") or len(cells) + 1) - 1
        across, down = int(attribute(cell, "MergeAcross", "0")), int(attribute(cell, "MergeDown", "0"))
        if column + across > limits.MOST_COLUMNS:
            raise limits.too_many_cells(sheet.name)
        style = styles.get(attribute(cell, "StyleID") or attribute(row, "StyleID"), Style())
        cells += [*[None] * (column - len(cells)), _value(cell, style), *[None] * across]
        if across or down:
            merges.append((number, column, number + down, column + across))
        if style.struck or any(local(inner.tag) == "S" for inner in cell.iter()):
            sheet.struck.add((number, column))
    sheet.add_row(number, cells)
    if is_on(attribute(row, "Hidden")):
        sheet.hidden_rows.add(number)


def _value(cell: Element, style: Style) -> Cell:
    data = next(children(cell, "Data"), None)
    if data is None:
        return Unreadable() if attribute(cell, "Formula") else None
    kind, text = attribute(data, "Type"), "".join(data.itertext())
    if kind == "Error":
        return Unreadable(text or "#ERROR")
    if kind == "Boolean":
        return is_on(text)
    try:
        if kind == "Number":
            return formatted(int(text) if text.isdigit() else float(text), style.number_format, False)
        if kind == "DateTime":
            days = (dt.datetime.fromisoformat(text).replace(tzinfo=None) - _DAY_ZERO) / dt.timedelta(days=1)
            serial = days % 1 if days < 0 else days + 1 if days >= _FIRST_LEAP_ERROR else days
            return date_or_time(serial, elapsed=is_elapsed(style.number_format))
    except ValueError:
        pass  # text that the writer did not mark as such
    return text
