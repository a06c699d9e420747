"""The sheets that define names: Shifts, Work areas and Streams."""

from collections.abc import Sequence
from dataclasses import replace

from ...domain.centre import COMPLETION, Shift, Stream, WorkArea
from ...domain.clock import MINUTES_A_DAY, clock_text, minutes_to_end, minutes_to_start
from ...domain.people import Team
from .. import limits
from ..cells import Cell, shown
from ..schema import TEAMS
from ..table import Table
from ..values.fault import Fault
from ..values.lists import names_listed
from ..values.names import Names, name_key

_ROUND_MINUTES = 5  # shifts change at a multiple of this
_IS_LETTER = {"letter": True, "l": True, "parcel": False, "p": False, "packet": False}


def read_shifts(table: Table) -> tuple[Shift, ...]:
    time = table.times("Start", "End")
    staff = table.counts("Staff available")
    shifts = {
        row: Shift(
            name,
            table.required(row, "Start", time, 0),
            table.required(row, "End", time, 0),
            table.optional(row, "Staff available", staff),
        )
        for row, name in _defined_names(table, "Shift", most=48).items()
    }
    if not table.spoilt:
        _refuse_overlaps(table, shifts)
    if not table.spoilt:
        shifts = _without_odd_minutes(table, shifts)
    return tuple(shifts.values())


def read_areas(table: Table, teams: Sequence[Team] = ()) -> tuple[WorkArea, ...]:
    crew = table.counts("Crew")
    throughput = table.numbers("Throughput per hour")
    units = table.counts("Max units")
    start_up = table.numbers("Start-up minutes")
    names = _defined_names(table, "Work area", limits.MOST_AREAS)
    for row, name in names.items():
        if name_key(name) == name_key(COMPLETION):
            table.refuse(
                row,
                "Work area",
                f'"{name}" is the word for finished mail.',
                "Delete the row, or rename the area.",
            )
    skills = _needed_skills(table, teams)
    return tuple(
        WorkArea(
            name,
            table.required(row, "Crew", crew, 1),
            table.required(row, "Throughput per hour", throughput, 1.0),
            table.required(row, "Max units", units, 0),
            table.optional(row, "Start-up minutes", start_up) or 0.0,
            skills.get(row),
        )
        for row, name in names.items()
    )


def read_streams(table: Table) -> tuple[Stream, ...]:
    time = table.times("Due by")
    return tuple(
        Stream(name, table.required(row, "Type", _is_letter, True), table.optional(row, "Due by", time))
        for row, name in _defined_names(table, "Stream", limits.MOST_STREAMS).items()
    )


def _needed_skills(table: Table, teams: Sequence[Team]) -> dict[int, str | None]:
    """By row, as the Teams sheet spells them."""
    known = Names(dict.fromkeys(skill for team in teams for skill in team.skills), TEAMS.name)
    table.drop_guess("Skill", known.__contains__)
    if not teams:
        table.ignore_column("Skill", "there are no Teams", "Fill in the Teams sheet, or delete the column.")
        return {}

    def skill(cell: Cell) -> str:
        if cell not in known and names_listed(cell, known)[1:]:
            raise Fault("is more than one skill", "Give the area one skill, which its whole crew needs.")
        return known(cell)

    return {row: table.optional(row, "Skill", skill) for row in table.rows}


def _is_letter(cell: Cell) -> bool:
    kind = _IS_LETTER.get(name_key(shown(cell)).removesuffix("s"))
    if kind is None:
        raise Fault("is neither Letter nor Parcel", "Type one of those.")
    return kind


def _defined_names(table: Table, column: str, most: int) -> dict[int, str]:
    """Each name, by the first row that has it."""
    sheet = table.sheet.name
    if not table.rows:
        table.findings.errors.add(
            sheet, [], "The sheet has no rows under its header.", f"Add a row for each {column.lower()}."
        )
    if len(table.rows) > most:
        message = f"There are {len(table.rows):,} {column.lower()}s, and the limit is {most:,}."
        table.findings.errors.add(sheet, [], message, "Combine some, or plan parts of the centre separately.")
        table.findings.raise_errors()
    names = {row: name for row in table.rows if (name := table.required(row, column, shown, ""))}
    first = {name_key(name): name for name in reversed(names.values())}
    table.refuse_repeats({row: name_key(name) for row, name in names.items()}, lambda key: f'"{first[key]}"')
    return {row: name for row, name in names.items() if row not in table.spoilt}


def _without_odd_minutes(table: Table, shifts: dict[int, Shift]) -> dict[int, Shift]:
    """06:00–13:59 names a shift's last minute, and 14:01–22:00 its first. Both force 1-minute periods."""
    starts, ends = {shift.start for shift in shifts.values()}, {shift.end for shift in shifts.values()}
    rounded = {}
    for row, shift in shifts.items():
        start = shift.start if shift.start in ends else round_start(table, row, shift.start)
        end = shift.end if shift.end in starts else round_end(table, row, shift.end)
        rounded[row] = replace(shift, start=start, end=end)
    return rounded


def round_start(table: Table, row: int, start: int) -> int:
    return read_as(table, row, "Start", start, start - 1) if start % _ROUND_MINUTES == 1 else start


def round_end(table: Table, row: int, end: int) -> int:
    return read_as(table, row, "End", end, end + 1) if (end + 1) % _ROUND_MINUTES == 0 else end


def read_as(table: Table, row: int, column: str, typed: int, meant: int) -> int:
    """Take a time that is a minute out for the one that is meant, and say so."""
    message = (
        f"{column} {clock_text(typed)} is read as {clock_text(meant)}, so that the odd minute is not lost."
    )
    table.warn([table.spot(row, column)], message, f"Type {clock_text(meant)}.", "odd minute")
    return meant % MINUTES_A_DAY


def _refuse_overlaps(table: Table, shifts: dict[int, Shift]) -> None:
    remedy = "List the shifts in order, within 24 hours, each starting when or after the last one ends."
    listed = list(shifts.items())
    for (before_row, before), (row, shift) in zip(listed, listed[1:], strict=False):
        first_row, first = listed[0]
        start = minutes_to_start(first.start, shift.start)
        if start < minutes_to_end(first.start, before.end):
            rows, other = (before_row, row), before
        elif minutes_to_end(first.start, shift.end) <= start:
            rows, other = (first_row, row), first
        else:
            continue
        table.spoilt.add(row)
        table.refuse_rows(rows, f"{_hours(shift)} overlaps {_hours(other)}, or is out of order.", remedy)


def _hours(shift: Shift) -> str:
    return f'"{shift.name}" ({clock_text(shift.start)}–{clock_text(shift.end)})'
