"""The Excel export."""

import os
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from ..domain.day import Day
from ..domain.plan import Approach, Plan, Result
from ..version import VERSION
from . import colours, tables, teams, words
from .people_excel import add_people
from .sheets import BOLD, WRAPPED, add_table, new_book, new_sheet, put, put_header, show_hundredths, to_bytes

_NOT_STAFFED = (Approach.UKMC, Approach.EARLIER, Approach.TRADEOFF)
_TOTAL = "Total workers"
_CENTRED = Alignment(horizontal="center")
_SHIFT_LINE = Border(left=Side(style="medium"))


def export_excel(result: Result, path: str | os.PathLike[str]) -> None:
    """Save the summary, each plan's grid, the blocks of work, the late mail, the people and the settings."""
    Path(path).write_bytes(excel_bytes(result))


def excel_bytes(result: Result, chosen: str | None = None) -> bytes:
    """Of a trade-off's many plans, only the `chosen` one, or else the knee, is staffed by name."""
    book, day = new_book(), result.day
    named = dict(zip(words.plan_names(result), result.plans, strict=True))
    _add_summary(book, result)
    if day.labour.is_rostered:
        by_team = tables.for_each_plan({name: teams.team_table(day, plan) for name, plan in named.items()})
        show_hundredths(add_table(book, "People by team", by_team), teams.COST_COLUMNS)
    most = max(int((plan.table * day.crew[:, np.newaxis]).max()) for plan in result.plans)
    for name, plan in named.items():
        _add_grid(book, name, day, plan, most)
    add_table(
        book,
        "Blocks of work",
        tables.for_each_plan({n: tables.work_blocks(day, p) for n, p in named.items()}),
    )
    add_table(
        book, "Late mail", tables.for_each_plan({n: tables.late_by_area(day, p) for n, p in named.items()})
    )
    staffed = {
        name: plan
        for name, plan in named.items()
        if name == chosen or plan.approach not in _NOT_STAFFED or (plan.details.get("knee") and not chosen)
    }
    add_people(book, day, staffed or named)
    add_table(book, "Stages", tables.stages(result))
    add_table(book, "Settings", _settings(result))
    return to_bytes(book)


def _add_summary(book: openpyxl.Workbook, result: Result) -> None:
    table = tables.summary(result, exact=True)
    table["Aim"] = [words.aim(plan.approach, result.day.labour.is_priced) for plan in result.plans]
    table["Rules broken"] = [" ".join(plan.broken_rules) for plan in result.plans]
    table["Notes"] = [
        " ".join((*p.notes, "Delay is an estimate.") if p.estimated else p.notes) for p in result.plans
    ]
    sheet = add_table(book, "Summary", table)
    sheet.auto_filter.ref = None
    show_hundredths(sheet, ["Cost"])
    for row, note in enumerate(
        (words.figures_explained(result.day), words.BASELINE_CAVEAT), start=len(table) + 3
    ):
        put(sheet, row, 1, note).alignment = WRAPPED
        sheet.merge_cells(start_row=row, start_column=1, end_row=row, end_column=len(table.columns) - 3)
        sheet.row_dimensions[row].height = 48 if result.day.labour.is_rostered else 32


def _add_grid(book: openpyxl.Workbook, name: str, day: Day, plan: Plan, most: int) -> None:
    """Workers by area and period, laid out as the Own plan sheet takes them."""
    sheet, workers = new_sheet(book, name), plan.table * day.crew[:, np.newaxis]
    put_header(sheet, 1, ["Work area", *(tables.clock(day, t) for t in range(day.periods))])
    styles = {
        count: (
            PatternFill("solid", fgColor=colours.shade(count / most)),
            Font(color="FFFFFF" if count > most * 0.3 else "000000"),
        )
        for count in np.unique(workers[workers > 0]).tolist()
    }
    closed = PatternFill("solid", fgColor="D9D9D9")
    for area, counts in enumerate(workers.tolist()):
        put(sheet, area + 2, 1, day.areas[area])
        for t, count in enumerate(counts):
            is_closed = not count and not day.max_units[area, t]
            cell = put(sheet, area + 2, t + 2, None if is_closed else count)
            cell.alignment, cell.number_format = _CENTRED, "0;;"
            if count:
                cell.fill, cell.font = styles[count]
            elif is_closed:
                cell.fill = closed
    if _TOTAL.casefold() not in map(str.casefold, day.areas):
        for column, value in enumerate([_TOTAL, *workers.sum(axis=0).tolist()], start=1):
            put(sheet, len(day.areas) + 2, column, value).font = BOLD
    for shift in day.shifts:
        for row in range(1, sheet.max_row + 1):
            sheet.cell(row, shift.start + 2).border = _SHIFT_LINE
    sheet.column_dimensions["A"].width = min(50, max(14, *map(len, day.areas)) + 2)
    for t in range(day.periods):
        sheet.column_dimensions[get_column_letter(t + 2)].width = 6.3
    sheet.freeze_panes, sheet.print_title_cols, sheet.print_title_rows = "B2", "A:A", "1:1"
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = len(day.shifts), 0


def _settings(result: Result) -> pd.DataFrame:
    rows = [
        ("Date", result.date or "Not given"),
        ("Period (minutes)", result.period_minutes),
        ("Time limit (seconds)", result.time_limit),
        ("Seed", result.seed),
        ("Items in the forecast", result.day.total_items),
        ("Sortplan version", VERSION),
        ("Grids", "Workers in each period. Grey is closed; white is open but idle."),
        *(("Warning", str(warning)) for warning in result.warnings),
    ]
    return pd.DataFrame(rows, columns=["Setting", "Value"])
