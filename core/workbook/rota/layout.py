"""How a sheet of a rota is laid out: as its headings make plain, or else as the manager has said."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import islice

from ..cells import Cell, Sheet, shown
from ..rows import TOTAL
from ..schema import FAMILY_NAME, GIVEN_NAME, IN_TODAY, OF_A_PERSON, Heading, heading_key
from ..values.calendar_words import weekday_of
from ..values.stamps import has_date, names_a_day
from ..values.words import is_away, says_yes_or_no
from .meanings import digest

ROWS_SEARCHED = 60


class Shape(StrEnum):
    LIST = "A row for each duty"
    ACROSS = "A column for each date"
    DOWN = "A row for each date, and a column for each person"
    AWAY = "A row for each absence"
    UNUSED = "Not needed"


class Role(StrEnum):
    NAME, FIRST_NAME, LAST_NAME = "Name", "First name", "Last name"
    NUMBER, MOST_HOURS, OVERTIME = "Staff number", "Max weekly hours", "Overtime"
    DATE, LAST_DATE, START, END = "Date", "Last date", "Start", "End"
    DUTY, GROUP, LABEL = "Duty", "Role or usual team", "Label"
    STATUS, ABSENT = "Status", "Absent (Yes or No)"
    UNUSED = "Not needed"


NAMES = (Role.NAME, Role.FIRST_NAME, Role.LAST_NAME)
OF_A_GRID = (*NAMES, Role.NUMBER, Role.MOST_HOURS, Role.OVERTIME, Role.GROUP, Role.UNUSED)
_LISTED = {heading.name: heading for heading in IN_TODAY.columns}
_HEADINGS = (
    *((Role(heading.name), heading) for heading in (*OF_A_PERSON, FAMILY_NAME, GIVEN_NAME)),
    (Role.LAST_DATE, Heading("End date", "", "to date,until date,last date,last day,date to,shift end date")),
    (Role.DATE, replace(_LISTED["Date"], synonyms="from date,date from,first day,shift start date")),
    (Role.LABEL, Heading("Custom label", "", "label,code")),
    (Role.GROUP, Heading("Role", "", "job,job title,grade,position,function,job role,post")),
    (
        Role.DUTY,
        Heading("Duty", "", "shift,shift name,duty name,shift code,shift time,shift times,shift hours"),
    ),
    (Role.NAME, _LISTED["Name"]),
    (Role.GROUP, _LISTED["Team"]),
    (Role.START, replace(_LISTED["Start"], synonyms=f"{_LISTED['Start'].synonyms},shift start time")),
    (Role.END, replace(_LISTED["End"], synonyms=f"{_LISTED['End'].synonyms},shift end time")),
    (Role.ABSENT, Heading("Absent", "", "absence,away,sick,on leave")),
    (Role.STATUS, replace(_LISTED["Status"], synonyms="state,shift status,present,attended")),
)
# What Microsoft Teams Shifts adds to its export
_OF_NO_USE = {"workemail", "themecolor", "unpaidbreak", "unpaidbreakminutes", "shared", "timeoffreason"}


@dataclass(frozen=True)
class SheetLayout:
    """A column that has neither a role nor a date is not read, and gets a warning."""

    shape: Shape
    header: int = 0
    roles: Mapping[int, Role] = field(default_factory=dict)
    is_answered: bool = False

    def column(self, role: Role) -> int | None:
        return next((column for column, its in self.roles.items() if its is role), None)

    @property
    def lacks(self) -> list[str]:
        """What it would need a column for."""
        roles, is_listed = set(self.roles.values()), self.shape in (Shape.LIST, Shape.AWAY)
        has_duties = roles & {Role.DUTY, Role.LABEL} or {Role.START, Role.END} <= roles
        needs = {
            "Name": self.shape in (Shape.DOWN, Shape.UNUSED) or roles & set(NAMES),
            "Date": Role.DATE in roles or not (is_listed or self.shape is Shape.DOWN) or Role.START in roles,
            "Duty (or Start and End)": self.shape is not Shape.LIST or has_duties,
        }
        return [name for name, is_there in needs.items() if not is_there]


def layout_of(sheet: Sheet, answers: Mapping[str, str]) -> SheetLayout | None:
    """None if nothing has been said of it, and its headings do not make it plain."""
    if answers.get(_sheet_key(sheet)) == Shape.UNUSED:
        return SheetLayout(Shape.UNUSED, is_answered=True)
    top = list(islice(sheet.rows, ROWS_SEARCHED))
    for row in top if answers else ():
        if (shape := answers.get(_headings_key(sheet, row))) and not sheet.hidden:
            return replace(laid_out(sheet, Shape(shape), row, answers), is_answered=True)
    return next((layout for layout in _proposals(sheet, top) if not layout.lacks), None)


def laid_out(sheet: Sheet, shape: Shape, header: int, answers: Mapping[str, str]) -> SheetLayout:
    """With the roles that have been given to these headings before, and else those that they name."""
    across = date_columns(sheet, header) if shape is Shape.ACROSS else []
    beside = [row for row in (header - 1, header + 1) if across and _names_weekdays(sheet, row, across)]
    roles = {c: role for c, role in _roles(sheet, [header, *beside]).items() if c not in across}
    if shape is Shape.ACROSS:
        roles = {c: Role.GROUP if role is Role.DUTY else role for c, role in roles.items()}
        roles = {c: role for c, role in roles.items() if role in OF_A_GRID}
        if across and across[0] and 0 not in roles and set(roles.values()).isdisjoint(NAMES):
            roles[0] = Role.NAME
    elif shape is Shape.DOWN:
        roles = {c: role for c, role in roles.items() if role in (Role.DATE, Role.UNUSED)}
    elif Role.DUTY not in roles.values() and Role.GROUP in roles.values():  # then its Team is the duty
        teams = [
            c for c, role in roles.items() if role is Role.GROUP and _fits(_LISTED["Team"], sheet, header, c)
        ]
        roles |= dict.fromkeys(teams[:1], Role.DUTY)
    for column in range(width_of(sheet)):
        if said := answers.get(_column_key(sheet, header, column)):
            roles[column] = Role(said)
    return SheetLayout(shape, header, roles)


def as_answers(sheet: Sheet, layout: SheetLayout) -> dict[str, str]:
    """What to remember, so that a file with the same headings is read the same way. Its keys are digests."""
    answers = {_sheet_key(sheet): str(layout.shape)}
    if layout.shape is not Shape.UNUSED:
        answers[_headings_key(sheet, layout.header)] = str(layout.shape)
        answers |= {_column_key(sheet, layout.header, c): str(role) for c, role in layout.roles.items()}
    return answers


def date_columns(sheet: Sheet, row: int) -> list[int]:
    """Those that a row heads with a date, or else with a weekday."""
    cells = sheet.rows.get(row, ())
    dated = [column for column, cell in enumerate(cells) if _is_a_date(cell)]
    return dated or [column for column, cell in enumerate(cells) if weekday_of(shown(cell)) is not None]


def width_of(sheet: Sheet) -> int:
    return max(map(len, sheet.rows.values()), default=0)


def _proposals(sheet: Sheet, top: list[int]) -> Iterator[SheetLayout]:
    """The likeliest first."""
    is_of_absences = is_away(sheet.name) or heading_key(sheet.name) in ("timeoff", "absences")
    for row in (row for row in top if not any(map(names_a_day, sheet.rows[row]))):
        layout = laid_out(sheet, Shape.AWAY if is_of_absences else Shape.LIST, row, {})
        when = (layout.column(Role.DATE), layout.column(Role.START))
        if not layout.lacks and any(
            c is not None and any(map(_is_a_date, sheet.filled_below(row, c)[:5])) for c in when
        ):
            yield layout
    dated = {row: [c for c, cell in enumerate(sheet.rows[row]) if _is_a_date(cell)] for row in top}
    # Hours that Excel has taken for dates can fill a row too, so a row beside the heading Name comes first.
    named = [row for row in top if set(_roles(sheet, [row, row - 1, row + 1]).values()) & set(NAMES)]
    weekdays = [row for row in named if not dated[row] and date_columns(sheet, row)[1:]]
    headed = [row for row in named if dated[row] and (dated[row][1:] or not weekdays)]
    if rows := headed or weekdays or [row for row in top if dated[row][1:]]:
        row = max(rows[:2], key=lambda row: len({sheet.rows[row][c] for c in dated[row]}))
        yield laid_out(sheet, Shape.ACROSS, row, {})
    for row in (row for row in top if row not in named and sheet.rows[row][2:]):
        yield laid_out(sheet, Shape.DOWN, row, {})


def _roles(sheet: Sheet, rows: list[int]) -> dict[int, Role]:
    """A close match comes before a loose one."""
    heads = {
        c: row
        for row in rows[::-1]
        for c, cell in enumerate(sheet.rows.get(row, ()))
        if isinstance(cell, str)
    }
    roles: dict[int, Role] = {}
    for role, heading in _HEADINGS:
        texts = {c: shown(sheet.cell(row, c)) for c, row in heads.items() if c not in roles}
        if fitting := [c for c in texts if _fits(heading, sheet, heads[c], c)]:
            column = min(fitting, key=lambda c: (heading.looseness(texts[c]), c))
            if role is not Role.OVERTIME or says_yes_or_no(sheet.filled_below(max(rows), column)):
                roles[column] = role
    for column, row in heads.items() if roles else ():
        text, below = shown(sheet.cell(row, column)), sheet.filled_below(row, column)
        are_weekdays = bool(below) and all(weekday_of(shown(cell)) is not None for cell in below)
        if column not in roles and (TOTAL.search(text) or heading_key(text) in _OF_NO_USE or are_weekdays):
            roles[column] = Role.UNUSED
    return roles


def _fits(heading: Heading, sheet: Sheet, row: int, column: int) -> bool:
    """A column that is only like one of a person's, such as Shift ID, could split them into several."""
    text = shown(sheet.cell(row, column))
    return heading_key(text) in heading.keys if heading in OF_A_PERSON else heading.fits_loosely(text)


def _is_a_date(cell: Cell) -> bool:
    return has_date(cell) or (names_a_day(cell) and bool(re.search(r"\d", shown(cell))))


def _names_weekdays(sheet: Sheet, row: int, columns: list[int]) -> bool:
    return all(weekday_of(shown(sheet.cell(row, column))) is not None for column in columns)


def _headings_key(sheet: Sheet, row: int) -> str:
    """The dates differ from week to week, so they are no part of it."""
    cells = sheet.rows.get(row, ())
    headings = [heading_key(shown(cell)) for cell in cells if not (cell is None or names_a_day(cell))]
    return digest(f"headings {headings} {any(map(names_a_day, cells))}")


def _column_key(sheet: Sheet, header: int, column: int) -> str:
    """Two columns may have the same heading, or none."""
    headings = [heading_key(shown(sheet.cell(header, one))) for one in range(column + 1)]
    which = f"{headings[-1]} {headings.count(headings[-1])}" if headings[-1] else column
    return digest(f"column {_headings_key(sheet, header)} {which}")


def _sheet_key(sheet: Sheet) -> str:
    return digest(f"sheet {sheet.name} {_headings_key(sheet, next(iter(sheet.rows), 0))}")
