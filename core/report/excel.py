"""The Excel export."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from ..domain.day import Day
from ..domain.plan import Approach, Plan, Result
from ..people.roster import too_many_to_roster
from ..version import VERSION
from ..workbook.cells import Percentage
from . import colours, tables, teams, words
from .measures import is_waiting
from .odds import odds_sentences
from .people_excel import add_people
from .sheets import (
    BOLD,
    WRAPPED,
    add_notice,
    add_table,
    head_every_page,
    new_book,
    new_sheet,
    put,
    put_header,
    show_hundredths,
    styler,
    to_bytes,
)
from .standings import holds_on

_NOT_STAFFED = (Approach.UKMC, Approach.EARLIER, Approach.TRADEOFF)
_LEAD = {True: "Chosen", False: "On show"}  # by whether it was chosen as the day's plan
_TOTAL = "Total workers"
_CENTRED = Alignment(horizontal="center")
_WAITING_FILL = PatternFill("solid", fgColor=colours.WAITING)
_SHIFT_LINE = Border(left=Side(style="medium"))


def export_excel(result: Result, path: str | os.PathLike[str], centre: str = "") -> None:
    """Save the summary, each plan's grid, the blocks of work, the late mail, the people and the settings.

    Every printed page is headed by the name of the `centre`, the date and the plan.
    """
    Path(path).write_bytes(excel_bytes(result, centre=centre))


def excel_bytes(
    result: Result,
    lead: str | None = None,
    chosen: str | None = None,
    centre: str = "",
    held: Mapping[str, float | None] | None = None,
    out_of_date: str = "",
) -> bytes:
    """The plan named `lead` comes first, and it alone has cards, so that no others are handed out.

    With no lead each optimised plan has them, and of a trade-off the knee. `held` has the share of days on
    which each plan holds, in place of the odds that are kept with it. `out_of_date` says why it is so.
    """
    book, day = new_book(), result.day
    plans = zip(words.plan_names(result), result.plans, strict=True)
    named = dict(sorted(plans, key=lambda pair: pair[0] != lead))
    result = replace(result, plans=tuple(named.values()))
    staffed = {lead: named[lead]} if lead else _optimised(named)
    is_chosen, drafts = lead == chosen, [name for name, plan in staffed.items() if plan.draft]
    if out_of_date:
        add_notice(book, "Out of date", [out_of_date])
    if drafts:
        add_notice(book, "Draft", [f"{name}: {words.DRAFT}" for name in drafts])
    shares = [held[name] if held else holds_on(day, plan, None) for name, plan in named.items()]
    _add_summary(book, result, _which_plan(lead, chosen, staffed), lead and _LEAD[is_chosen], shares)
    if day.labour.is_rostered:
        by_team = tables.for_each_plan({name: teams.team_table(day, plan) for name, plan in named.items()})
        show_hundredths(add_table(book, "People by team", by_team), teams.cost_columns(result.day))
    most = max(int((plan.table * day.crew[:, np.newaxis]).max()) for plan in result.plans)
    about = {_add_grid(book, name, day, plan, most).title: name for name, plan in named.items()}
    add_table(
        book,
        "Blocks of work",
        tables.for_each_plan({n: tables.work_blocks(day, p) for n, p in named.items()}),
    )
    add_table(
        book, "Late mail", tables.for_each_plan({n: tables.late_by_area(day, p) for n, p in named.items()})
    )
    if rostered := {
        f"{name} (draft)" if plan.draft else name: plan
        for name, plan in staffed.items()
        if not too_many_to_roster(plan)
    }:
        about |= {sheet.title: ", ".join(rostered) for sheet in add_people(book, day, rostered, lead)}
    add_table(book, "Stages", tables.stages(result))
    add_table(book, "Settings", _settings(result, centre))
    marked = f"{lead} ({_LEAD[is_chosen].lower()})"
    for sheet in book.worksheets:
        plan_name = about.get(sheet.title, f"All plans, led by {marked}" if lead else "All plans")
        is_draft = named[plan_name].draft if plan_name in named else bool(drafts)
        head_every_page(
            sheet,
            words.page_heading(
                centre, day, marked if plan_name == lead else plan_name, is_draft, bool(out_of_date)
            ),
        )
    return to_bytes(book)


def _optimised(named: dict[str, Plan]) -> dict[str, Plan]:
    """Or all, if there are none."""
    wanted = (n for n, plan in named.items() if plan.approach not in _NOT_STAFFED or plan.knee)
    return {name: named[name] for name in wanted} or named


def _which_plan(lead: str | None, chosen: str | None, staffed: dict[str, Plan]) -> str:
    choice = f"{chosen} was chosen as the day's plan." if chosen else "No plan has been chosen for the day."
    if chosen not in (None, lead):
        choice += f" This export is of {lead}, which was on show."
    if too_many := next(filter(None, map(too_many_to_roster, staffed.values())), None):
        return f"{choice} {too_many}"
    if len(staffed) > 1:
        return f"{choice} There are cards for each of {', '.join(staffed)}: hand out those of one plan only."
    return f"{choice} The sheets Who stands where, Cards and Moves are for {next(iter(staffed))}."


def _add_summary(
    book: openpyxl.Workbook, result: Result, which_plan: str, mark: str | None, held: Sequence[float | None]
) -> None:
    """`mark` goes beside the first plan."""
    table = tables.summary(result, exact=True)
    if mark:
        table.insert(1, "Choice", [mark, *[None] * (len(table) - 1)])
    table["Aim"] = [words.aim(plan.approach, result.day.labour.is_priced) for plan in result.plans]
    table["Rules broken"] = [" ".join(plan.broken_rules) for plan in result.plans]
    table["Notes"] = [
        " ".join((*words.notes(p), "Delay is an estimate.") if p.estimated else words.notes(p))
        for p in result.plans
    ]
    if any(share is not None for share in held):
        table.insert(
            len(table.columns) - 4,
            "Holds on",
            pd.Series([None if h is None else Percentage(h) for h in held], dtype=object),
        )
    sheet = add_table(book, "Summary", table)
    sheet.auto_filter.ref = None
    show_hundredths(sheet, teams.cost_columns(result.day))
    notes = [which_plan, words.figures_explained(result.day), words.BASELINE_CAVEAT]
    if odds := odds_sentences(result.plans[0]):
        notes.insert(1, f"{table['Plan'][0]}: {' '.join(odds)}")
    for row, note in enumerate(notes, start=len(table) + 3):
        put(sheet, row, 1, note).alignment = WRAPPED
        sheet.merge_cells(start_row=row, start_column=1, end_row=row, end_column=len(table.columns) - 3)
        sheet.row_dimensions[row].height = 48 if result.day.labour.is_rostered else 32
    for cell in (*(sheet[2] if mark else ()), sheet.cell(len(table) + 3, 1)):
        cell.font = BOLD


def _add_grid(book: openpyxl.Workbook, name: str, day: Day, plan: Plan, most: int) -> Worksheet:
    """Workers by area and period, laid out as the Own plan sheet takes them."""
    sheet, workers = new_sheet(book, name), plan.table * day.crew[:, np.newaxis]
    put_header(sheet, 1, ["Work area", *(tables.clock(day, t) for t in range(day.periods))])
    in_the_grid = partial(styler, sheet, alignment=_CENTRED, number_format="0;;")
    by_count = {
        count: in_the_grid(
            fill=PatternFill("solid", fgColor=colours.shade(count / most)),
            font=Font(color="FFFFFF" if count > most * 0.3 else "000000"),
        )
        for count in np.unique(workers[workers > 0]).tolist()
    } | {0: in_the_grid()}
    as_closed = in_the_grid(fill=PatternFill("solid", fgColor="D9D9D9"))
    as_waiting, waiting = in_the_grid(fill=_WAITING_FILL, font=Font(italic=True)), is_waiting(plan)
    for area, counts in enumerate(workers.tolist()):
        put(sheet, area + 2, 1, day.areas[area])
        for t, count in enumerate(counts):
            is_closed = not count and not day.max_units[area, t]
            style = as_waiting if waiting[area, t] else as_closed if is_closed else by_count[count]
            style(sheet.cell(area + 2, t + 2, None if is_closed else count))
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
    return sheet


def _settings(result: Result, centre: str) -> pd.DataFrame:
    rows = [
        *([("Centre", centre)] if centre else []),
        ("Date", result.date or "Not given"),
        ("Period (minutes)", result.period_minutes),
        ("Time limit (seconds)", result.time_limit),
        ("Seed", result.seed),
        ("Items in the forecast", result.day.total_items),
        ("Sortplan version", VERSION),
        ("Grids", "Workers in each period. Amber is waiting for mail; grey is closed; white is not staffed."),
        *(("Warning", str(warning)) for warning in result.warnings),
    ]
    return pd.DataFrame(rows, columns=["Setting", "Value"])
