"""The export's sheets on who stands where: a Gantt grid, cards, and the move list."""

from collections.abc import Mapping

import openpyxl
from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from ..domain.day import Day
from ..domain.plan import Plan
from ..domain.roster import Card, Pause, one_for_each_person
from ..people.roster import make_roster
from . import colours, people, tables
from .sheets import add_table, new_sheet, put, put_header, put_rows, styler
from .words import for_a_card

Rosters = Mapping[str, list[Card]]
_ROWS_A_PAGE = 46
_WIDTHS = {"Plan": 12, "Shift": 10, "Worker": 18, "Team": 22, "Idle (min)": 11, "Moves": 8}
_PERIOD_WIDTH = 6.3
_EDGE = Border(left=Side(style="thin"))
_BREAK_FILL, _BREAK_FONT = PatternFill("solid", fgColor=colours.BREAK[1:]), Font(color="FFFFFF")
_OFF_DUTY_FILL = PatternFill("solid", fgColor="D9D9D9")


def add_people(
    book: openpyxl.Workbook, day: Day, plans: Mapping[str, Plan], lead: str | None
) -> list[Worksheet]:
    """Returns the sheets that it has added. The cards of a `lead` are to be handed out."""
    rosters = {name: one_for_each_person(make_roster(day, plan)) for name, plan in plans.items()}
    moves = tables.for_each_plan({name: people.moves_table(day, lines) for name, lines in rosters.items()})
    cards = {for_a_card(name, plans[name]) if name == lead else name: rosters[name] for name in rosters}
    return [_add_gantt(book, day, rosters), _add_cards(book, day, cards), add_table(book, "Moves", moves)]


def _add_gantt(book: openpyxl.Workbook, day: Day, rosters: Rosters) -> Worksheet:
    sheet, widths = new_sheet(book, "Who stands where"), dict(_WIDTHS)
    if day.labour.is_priced:
        widths["Worker"] = widths["Team"] + 3  # a worker with no name is the team's name and a number
    else:
        del widths["Team"]
    put_header(sheet, 1, [*widths, *(tables.clock(day, t) for t in range(day.periods))])
    styles = {
        area: styler(sheet, fill=PatternFill("solid", fgColor=colours.pale(i)))
        for i, area in enumerate(day.areas)
    }
    as_off_duty, as_a_break = (
        styler(sheet, fill=_OFF_DUTY_FILL),
        styler(sheet, fill=_BREAK_FILL, font=_BREAK_FONT),
    )
    first = len(widths) + 1
    for row, (name, line) in enumerate(
        ((n, line) for n, lines in rosters.items() for line in lines), start=2
    ):
        who = (line.worker, line.team) if day.labour.is_priced else (line.worker,)
        put_rows(sheet, row, [(name, line.shift, *who, people.idle_minutes(day, line), line.moves)])
        for spell in line.spells:
            for t in range(spell.start, spell.end):
                styles[spell.area](sheet.cell(row, first + t))
            put(sheet, row, first + spell.start, spell.area).border = _EDGE
        doing = line.doing
        for t in range(day.periods if day.labour.is_rostered else 0):
            if t not in doing:
                as_off_duty(sheet.cell(row, first + t))
            elif doing[t] is Pause.BREAK:
                is_start = doing.get(t - 1) is not Pause.BREAK
                as_a_break(put(sheet, row, first + t, Pause.BREAK.value if is_start else None))
    for column, width in enumerate([*widths.values(), *[_PERIOD_WIDTH] * day.periods], start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    last_filtered = "D" if day.labour.is_priced else "C"
    sheet.freeze_panes, sheet.auto_filter.ref = "D2", f"A1:{last_filtered}{sheet.max_row}"
    sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:C"
    sheet.page_setup.fitToWidth = len(day.shifts)
    return sheet


def _add_cards(book: openpyxl.Workbook, day: Day, rosters: Rosters) -> Worksheet:
    """One under another, with page breaks only between cards. No page has the cards of two plans."""
    sheet, row, page_top = new_sheet(book, "Cards"), 1, 1
    sheet.page_setup.orientation = "portrait"
    for name, lines in rosters.items():
        for line in lines:
            rows: list[tuple[object, ...]] = [
                (tables.clock(day, stretch.start), tables.clock(day, stretch.end), stretch.name)
                for stretch in people.stretches(line)
            ]
            if line.left is not None:
                rows.append((tables.clock(day, line.left), None, "Went home"))
            if row > page_top and (line is lines[0] or row + len(rows) - page_top >= _ROWS_A_PAGE):
                sheet.row_breaks.append(Break(id=row - 1))
                page_top = row
            put_header(sheet, row, [name, line.team or line.shift, line.worker])
            put_rows(sheet, row + 1, rows)
            row += len(rows) + 2
    for letter, width in zip("ABC", (16, 24 if day.labour.is_priced else 12, 45), strict=True):
        sheet.column_dimensions[letter].width = width
    return sheet
