"""The paper's figures, which are box plots over a study's days, on screen and in Excel."""

from dataclasses import dataclass

import openpyxl
import pandas as pd
import plotly.graph_objects as go
from openpyxl.chart import BarChart, Reference

from ..report import colours
from ..report.charts import axes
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

FACTORS = {
    "volume": "Volume (% of the forecast)",
    "letters": "Letters (% of the mail)",
    "period_minutes": "Period (minutes)",
}
_QUARTILES = {"Least": 0, "Lower quartile": 0.25, "Median": 0.5, "Upper quartile": 0.75, "Most": 1}


@dataclass(frozen=True, eq=False)
class Boxes:
    """`rows` has the columns group, series and value."""

    title: str
    across: str
    rows: pd.DataFrame


def study_boxes(rows: pd.DataFrame, levels: dict[str, float]) -> list[Boxes]:
    """Each factor varies in turn, with the others held at `levels`."""
    plans, found = results.planned(rows), []

    def add(title: str, across: str, table: pd.DataFrame, group: str, series: str, value: pd.Series) -> None:
        names = table[group].map(lambda x: x if isinstance(x, str) else f"{x:g}")
        found.append(
            Boxes(
                title,
                across,
                pd.DataFrame({"group": names, "series": table[series], "value": value}).dropna(),
            )
        )

    usual = results.at_levels(plans, levels)
    aim = results.aim_of(rows)
    staffing = list(dict.fromkeys((aim, "workers", "changes")))
    for figure in (*staffing, "delayed"):
        add(f"{figure.capitalize()} by approach", "", usual, "plan", "plan", usual[figure])
    by_period = results.at_levels(plans, levels, but="period_minutes").sort_values(
        "period_minutes", kind="stable"
    )
    for column, title in (
        ("gap", "Gap on the first objective (%)"),
        ("second_gap", "Gap on the second objective (%)"),
    ):
        add(title, FACTORS["period_minutes"], by_period, "period_minutes", "plan", 100 * by_period[column])
    for factor, across in FACTORS.items():
        varied = results.at_levels(plans, levels, but=factor).sort_values(factor, kind="stable")
        for figure in staffing if varied[factor].nunique() > 1 else ():
            add(
                f"{figure.capitalize()} by {across.split(' (')[0].lower()}",
                across,
                varied,
                factor,
                "plan",
                varied[figure],
            )
    for capped, costs in results.at_levels(results.cost_of_caps(rows), levels).groupby("capped"):
        title = f"Rise in {aim if capped == 'changes' else 'changes'} (%) under a cap on {capped}"
        add(title, "Cap (% above the fewest)", costs, "cap_percent", "capped", costs["cost_percent"])
    return [boxes for boxes in found if len(boxes.rows)]


def box_chart(boxes: Boxes) -> go.Figure:
    series = boxes.rows.groupby("series", sort=False)
    traces = [
        go.Box(
            x=rows["group"],
            y=rows["value"],
            name=name,
            marker={"color": axes.NAMED_COLOURS.get(name, colours.SERIES[0]), "size": 4},
            line={"width": 1.5},
        )
        for name, rows in series
    ]
    is_grouped = bool(boxes.across) and len(series) > 1
    layout = axes.frame(330) | {"boxmode": "group" if is_grouped else "overlay", "showlegend": is_grouped}
    return go.Figure(
        traces,
        layout
        | {"xaxis": {"type": "category", "title": {"text": boxes.across}}, "yaxis": {"rangemode": "tozero"}},
    )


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
