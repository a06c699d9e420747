"""The sheets that take a plan onto the floor: Pins, Staff and Backlog."""

from ...domain.centre import Backlog, Centre, Person, Pin
from .. import limits
from ..cells import shown
from ..table import Table
from ..values.dates import Dates
from ..values.names import name_key
from .known import Known
from .rules import warn_if_whole_day


def read_pins(table: Table, known: Known, dates: Dates) -> tuple[Pin, ...]:
    time, units = (
        table.times("From", "To"),
        table.whole_numbers("Min units", "Max units", most=limits.MOST_UNITS),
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


def read_staff(table: Table, known: Known) -> tuple[Person, ...]:
    people = {
        row: Person(table.required(row, "Name", shown, ""), table.required(row, "Shift", known.shift, ""))
        for row in table.rows
    }
    spelling = {name_key(person.name): person.name for person in people.values()}
    keys = {row: (name_key(p.name), p.shift) for row, p in people.items() if row not in table.spoilt}
    table.refuse_repeats(keys, lambda key: f'"{spelling[key[0]]}" in the shift "{key[1]}"')
    return tuple(people.values())


def read_backlog(table: Table, known: Known, centre: Centre) -> tuple[Backlog, ...]:
    volume = table.amounts("Volume", most=limits.MOST_ITEMS)
    places = {(stream, m.source) for m in centre.mappings for stream in (m.stream, None)}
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
