"""The sheets that take a plan onto the floor: Pins, Staff and Backlog."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...domain.centre import Backlog, Centre, Pin
from ...domain.people import Person, Team, told_apart
from ...domain.routes import usable_steps
from ..cells import shown
from ..table import Table
from ..values.dates import Dates
from ..values.names import Names, name_key
from ..values.words import person_key, yes_or_no
from .known import Known
from .person_names import REMARK_DROPPED, join_name_parts, staff_number, without_remark
from .rules import warn_if_whole_day
from .teams import give_up_unless_yes_or_no, team_names


def read_pins(table: Table, known: Known, dates: Dates) -> tuple[Pin, ...]:
    time, units = (
        table.times("From", "To"),
        table.counts("Min units", "Max units"),
    )
    pins = []
    for row in table.rows:
        pin = Pin(
            area=table.required(row, "Work area", known.area, ""),
            start=table.required(row, "From", time, 0),
            end=table.required(row, "To", time, 0),
            min_units=table.optional(row, "Min units", units) or 0,
            max_units=table.optional(row, "Max units", units),
            date=table.optional(row, "Date", dates),
        )
        if table.cell(row, "Min units") is None and table.cell(row, "Max units") is None:
            table.refuse_rows([row], "The pin has neither Min units nor Max units.", "Fill in one, or both.")
        elif pin.max_units is not None and pin.min_units > pin.max_units:
            table.refuse(
                row,
                "Min units",
                f'The pin on "{pin.area}" has Min units above Max units.',
                "Swap or change them.",
            )
        warn_if_whole_day(table, row, pin, "pin")
        pins.append(pin)
    return tuple(pins)


def read_staff(table: Table, known: Known, teams: Sequence[Team] = ()) -> tuple[Person, ...]:
    join_name_parts(table, "Name")
    if "Shift" in table.columns:
        table.drop_guess("Team", team_names(teams).__contains__)
    if not ("Shift" in table.columns or (teams and "Team" in table.columns)):
        message = f"There is no column for {'Team' if teams else 'Shift'}."
        remedy = "Add the column." if teams else "Add the column. A Team will do only beside a Teams sheet."
        table.refuse_rows([table.layout.row], message, remedy)
        return ()
    if teams:
        names = team_names(teams)
        people = {row: _team_member(table, row, known, names) for row in table.rows}
    else:
        table.ignore_column("Team", "there are no Teams", "Fill in the Teams sheet, or delete the column.")
        people = {
            row: Person(table.required(row, "Name", shown, ""), table.required(row, "Shift", known.shift, ""))
            for row in table.rows
        }
    as_typed, hours = [person.name for person in people.values()], table.numbers("Max weekly hours")
    give_up_unless_yes_or_no(table, "Overtime")
    for row, person in people.items():
        if (name := without_remark(person.name, as_typed)) != person.name:
            table.warn([table.spot(row, "Name")], REMARK_DROPPED, "Delete the row of anyone who has left.")
        people[row] = replace(
            person,
            name=name,
            number=table.optional(row, "Staff number", staff_number) or "",
            max_weekly_hours=table.optional(row, "Max weekly hours", hours),
            takes_overtime=table.optional(row, "Overtime", yes_or_no),
        )
    people = dict(zip(people, told_apart(people.values()), strict=True))
    spelling = {name_key(str(person)): str(person) for person in people.values()}
    keys = {
        row: (name_key(str(p)), f'team "{p.team}"' if p.team else f'shift "{p.shift}"')
        for row, p in people.items()
        if row not in table.spoilt
    }
    table.refuse_repeats(keys, lambda key: f'"{spelling[key[0]]}" in the {key[1]}')
    _warn_of_namesakes(table, people)
    return tuple(people.values())


def _warn_of_namesakes(table: Table, people: dict[int, Person]) -> None:
    counts = Counter(person_key(str(person)) for person in people.values())
    for row, person in people.items() if not table.spoilt else ():
        if counts[person_key(str(person))] > 1:
            message = f'"{person.name}" is listed more than once, and so may be on two cards.'
            remedy = "Delete a row, or if they are two people, give each a Staff number."
            table.warn([(row, None)], message, remedy, "namesake")


def _team_member(table: Table, row: int, known: Known, teams: Names) -> Person:
    """Someone with a Shift alone is in the team that has the shift's name, if there is one."""
    name, shift = table.required(row, "Name", shown, ""), table.optional(row, "Shift", known.shift)
    if table.cell(row, "Team") is not None or table.cell(row, "Shift") is None:
        return Person(name, shift or "", table.required(row, "Team", teams, ""))
    if shift in teams:
        return Person(name, shift or "", teams(shift))
    message = "A name with no Team is left off the cards, because the plan books people by team."
    table.warn([(row, None)], message, "Give each person a Team from the Teams sheet.")
    return Person(name, shift or "")


def read_backlog(table: Table, known: Known, centre: Centre) -> tuple[Backlog, ...]:
    volume = table.numbers("Volume")
    places = {(stream, m.source) for m in usable_steps(centre) for stream in (m.stream, None)}
    counted = []
    for row in table.rows:
        area, items = (
            table.required(row, "Work area", known.area, ""),
            table.required(row, "Volume", volume, 0.0),
        )
        stream = table.optional(row, "Stream", known.stream)
        if row not in table.spoilt and items and (stream, area) not in places:
            whose = f'the route of "{stream}"' if stream else "any stream's route"
            table.refuse(
                row,
                "Work area",
                f'"{area}" is not on {whose}.',
                "Check the area and the stream.",
                "off route",
            )
        counted.append(Backlog(area, items, stream))
    return tuple(counted)
