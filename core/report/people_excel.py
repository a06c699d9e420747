"""The export's sheets on who stands where: a Gantt grid, cards, and the move list."""

from collections.abc import Mapping

import openpyxl
from openpyxl.styles import Border, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from ..domain.day import Day
from ..domain.plan import Plan
from ..people.lines import Line
from ..people.roster import make_roster
from . import colours, people, tables
from .sheets import add_table, new_sheet, put, put_header, put_rows

Rosters = Mapping[str, list[Line]]
_ROWS_A_PAGE = 46


def add_people(book: openpyxl.Workbook, day: Day, plans: Mapping[str, Plan]) -> None:
    rosters = {name: make_roster(day, plan) for name, plan in plans.items()}
    _add_gantt(book, day, rosters)
    _add_cards(book, day, rosters)
    add_table(
        book, "Moves", tables.for_each_plan({n: people.moves_table(day, r) for n, r in rosters.items()})
    )


def _add_gantt(book: openpyxl.Workbook, day: Day, rosters: Rosters) -> None:
    sheet, fixed = new_sheet(book, "Who stands where"), ["Plan", "Shift", "Worker", "Idle (min)", "Moves"]
    put_header(sheet, 1, [*fixed, *(tables.clock(day, t) for t in range(day.periods))])
    fills = {area: PatternFill("solid", fgColor=colours.pale(i)) for i, area in enumerate(day.areas)}
    edge, first = Border(left=Side(style="thin")), len(fixed) + 1
    for row, (name, line) in enumerate(
        ((n, line) for n, lines in rosters.items() for line in lines), start=2
    ):
        put_rows(sheet, row, [(name, line.shift, line.worker, people.idle_minutes(day, line), line.moves)])
        for spell in line.spells:
            put(sheet, row, first + spell.start, spell.area).border = edge
            for t in range(spell.start, spell.end):
                sheet.cell(row, first + t).fill = fills[spell.area]
    for column, width in enumerate([12, 10, 18, 11, 8, *[6.3] * day.periods], start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes, sheet.auto_filter.ref = "D2", f"A1:C{sheet.max_row}"
    sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:C"
    sheet.page_setup.fitToWidth = len(day.shifts)


def _add_cards(book: openpyxl.Workbook, day: Day, rosters: Rosters) -> None:
    """One under another, with page breaks only between cards."""
    sheet, row, page_top = new_sheet(book, "Cards"), 1, 1
    sheet.page_setup.orientation = "portrait"
    for name, lines in rosters.items():
        for line in lines:
            rows = [
                (tables.clock(day, start), tables.clock(day, end), area)
                for start, end, area in people.card_rows(day, line)
            ]
            if row > page_top and row + len(rows) - page_top >= _ROWS_A_PAGE:
                sheet.row_breaks.append(Break(id=row - 1))
                page_top = row
            put_header(sheet, row, [name, line.shift, line.worker])
            put_rows(sheet, row + 1, rows)
            row += len(rows) + 2
    for letter, width in zip("ABC", (16, 12, 45), strict=True):
        sheet.column_dimensions[letter].width = width
