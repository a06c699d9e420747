"""The sheets that limit when areas work: Priorities, Tethers and Outages."""

from collections.abc import Sequence
from itertools import islice

import networkx as nx

from ...domain.centre import Outage, Priority, Shift, Tether
from ...domain.clock import clock_text, minutes_to_end, minutes_to_start
from .. import limits
from ..cells import Cell, shown
from ..table import Table
from ..values.dates import Dates
from ..values.fault import Fault
from ..values.names import name_key
from .known import Known

_ALL = float("inf")
_WORDS = {"all": _ALL, "closed": 0.0}


def read_priorities(
    table: Table, known: Known, dates: Dates, shifts: Sequence[Shift]
) -> tuple[Priority, ...]:
    """`shifts` are those whose hours can be relied on."""
    time, amount = table.times("Opens", "Closes"), table.amounts("Priority", most=limits.MOST_ITEMS)

    def target(cell: Cell) -> float:
        word = name_key(shown(cell))
        try:
            return _WORDS[word] if word in _WORDS else amount(cell)
        except Fault as fault:
            raise Fault(
                fault.problem, "Type All, 0 for closed, or a number of items; or leave it blank."
            ) from None

    priorities, hours = {}, {shift.name: shift for shift in shifts}
    for row in table.rows:
        items = table.optional(row, "Priority", target)
        priorities[row] = priority = Priority(
            area=table.required(row, "Work area", known.area, ""),
            shift=table.required(row, "Shift", known.shift, ""),
            clear_all=items == _ALL,
            min_items=None if items == _ALL else items,
            opens=table.optional(row, "Opens", time),
            closes=table.optional(row, "Closes", time),
            date=table.optional(row, "Date", dates),
        )
        if priority.shift in hours:
            _refuse_hours_outside(table, row, priority, hours[priority.shift])
    keys = {row: (p.area, p.shift, p.date) for row, p in priorities.items() if row not in table.spoilt}
    table.refuse_repeats(keys, lambda key: f'"{key[0]}" in the shift "{key[1]}"')
    return tuple(priorities.values())


def read_tethers(table: Table, known: Known) -> tuple[Tether, ...]:
    pairs = {
        row: (table.required(row, "First", known.area, ""), table.required(row, "Then", known.area, ""))
        for row in table.rows
    }
    pairs = {row: pair for row, pair in pairs.items() if row not in table.spoilt}
    table.refuse_repeats(pairs, lambda pair: 'The tether of "{}" and "{}"'.format(*pair))
    graph = nx.DiGraph(list(pairs.values()))
    for knot in nx.strongly_connected_components(graph):
        for cycle in islice(nx.simple_cycles(graph.subgraph(knot)), 1):
            areas = ", then ".join(f'"{area}"' for area in (*cycle, cycle[0]))
            rows = [row for row, pair in pairs.items() if knot.issuperset(pair)]
            table.refuse_rows(
                rows, f"The tethers form a cycle, so none can start: {areas}.", "Delete one of these rows."
            )
    return tuple(Tether(*pair) for pair in pairs.values())


def read_outages(table: Table, known: Known, dates: Dates) -> tuple[Outage, ...]:
    time, units = table.times("From", "To"), table.whole_numbers("Max units", most=limits.MOST_UNITS)
    return tuple(
        Outage(
            area=table.required(row, "Work area", known.area, ""),
            start=table.required(row, "From", time, 0),
            end=table.required(row, "To", time, 0),
            max_units=table.optional(row, "Max units", units) or 0,
            date=table.optional(row, "Date", dates),
        )
        for row in table.rows
    )


def _refuse_hours_outside(table: Table, row: int, priority: Priority, shift: Shift) -> None:
    length = minutes_to_end(shift.start, shift.end)
    opens = 0 if priority.opens is None else minutes_to_start(shift.start, priority.opens)
    closes = length if priority.closes is None else minutes_to_end(shift.start, priority.closes)
    hours = f'the shift "{shift.name}" ({clock_text(shift.start)}–{clock_text(shift.end)})'
    remedy = (
        "Type a time within the shift, or leave it blank. To close the area for the shift, "
        "give it the Priority 0."
    )
    for column, minutes, outside in (("Opens", opens, opens >= length), ("Closes", closes, closes > length)):
        if outside:
            table.refuse(
                row,
                column,
                f"{column} {clock_text(shift.start + minutes)} is outside {hours}.",
                remedy,
                "hours",
            )
    if closes <= opens < length:
        table.refuse(row, "Closes", "Closes is not after Opens.", remedy)
