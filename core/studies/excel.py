"""A study in Excel: its rows, their medians, and each figure as a table and a chart."""

import openpyxl
import pandas as pd
from openpyxl.chart import BarChart, Reference

from ..report.sheets import (
    BOLD,
    add_notice,
    add_table,
    new_book,
    new_sheet,
    put,
    put_header,
    put_rows,
    to_bytes,
)
from . import results
from .boxes import Boxes

_QUARTILES = {"Least": 0, "Lower quartile": 0.25, "Median": 0.5, "Upper quartile": 0.75, "Most": 1}


def study_excel(rows: pd.DataFrame, figures: list[Boxes]) -> bytes:
    book = new_book()
    if drafts := results.drafts_sentences(rows):
        add_notice(book, "Draft", drafts)
    add_table(book, "Medians", results.medians(rows))
    _add_figures(book, figures)
    dates = pd.to_datetime(rows["date"], errors="coerce").dt.date
    add_table(book, "Results", rows.assign(date=dates))
    if len(costs := results.cost_of_caps(rows)):
        add_table(book, "Cost of caps", costs)
    return to_bytes(book)


def _add_figures(book: openpyxl.Workbook, figures: list[Boxes]) -> None:
    """Each box as its five numbers, beside a chart of the medians."""
    sheet, top = new_sheet(book, "Figures"), 1
    for boxes in figures:
        rows = [
            (
                series if group == series else f"{series}, {group}",
                *values.quantile(list(_QUARTILES.values())).round(2),
            )
            for (series, group), values in boxes.rows.groupby(["series", "group"], sort=False)["value"]
        ]
        put(sheet, top, 1, boxes.title).font = BOLD
        put_header(sheet, top + 1, [boxes.across or "Approach", *_QUARTILES])
        put_rows(sheet, top + 2, rows)
        chart = BarChart()
        chart.add_data(Reference(sheet, 4, top + 2, 4, top + 1 + len(rows)))
        chart.set_categories(Reference(sheet, 1, top + 2, 1, top + 1 + len(rows)))
        chart.title, chart.legend, chart.varyColors = f"{boxes.title}: medians", None, False
        chart.x_axis.delete = chart.y_axis.delete = False
        sheet.add_chart(chart, f"H{top}")
        top += max(17, len(rows) + 4)
    for letter, width in zip("ABCDEF", (30, 10, 15, 10, 15, 10), strict=True):
        sheet.column_dimensions[letter].width = width
