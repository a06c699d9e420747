"""The sheets that set a plan's aims and limits: Priorities, Tethers, Outages and the like."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import networkx as nx

from ...domain.centre import Outage, Pin, Priority, Service, Shift, Tether
from ...domain.clock import MINUTES_A_DAY, clock_text, minutes_to_end, minutes_to_start
from ...domain.rota import RULES, WorkingTime
from ..cells import Cell, Percentage, shown
from ..table import Reader, Table
from ..values.dates import Dates
from ..values.fault import Fault
from ..values.names import Names, name_key
from ..values.numbers import decimal
from .known import Known
from .lists import read_as

_ALL = float("inf")
_WORDS = {"all": _ALL, "closed": 0.0}


def read_priorities(
    table: Table, known: Known, dates: Dates, shifts: Sequence[Shift]
) -> tuple[Priority, ...]:
    """`shifts` are those whose hours can be relied on."""
    time, amount = table.times("Opens", "Closes"), table.numbers("Priority")

    def target(cell: Cell) -> float:
        word = name_key(shown(cell))
        try:
            items = _WORDS[word] if word in _WORDS else amount(cell)
            if 0 < items < 1:
                raise Fault("is less than one item", "")
            return items
        except Fault as fault:
            remedy = "Type All, 0 for closed, or a number of items; or leave it blank."
            raise Fault(fault.problem, remedy) from None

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
        if isinstance(table.cell(row, "Priority"), Percentage) and items is not None:
            meaning = f"{items:,.0f} items" if items else "0, which closes the area"
            message = f"Priority is shown as a percentage, and is read as {meaning}."
            table.warn([table.spot(row, "Priority")], message, "Type All or a plain number.", "percentage")
        if priority.shift in hours:
            priorities[row] = priority = _without_odd_minutes(table, row, priority, hours[priority.shift])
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
            message = f"The tethers form a cycle, so none can start: {areas}."
            table.refuse_rows(rows, message, "Delete one of these rows.")
    return tuple(Tether(*pair) for pair in pairs.values())


def read_outages(table: Table, known: Known, dates: Dates) -> tuple[Outage, ...]:
    time, units = table.times("From", "To"), table.counts("Max units")
    outages = {
        row: Outage(
            area=table.required(row, "Work area", known.area, ""),
            start=table.required(row, "From", time, 0),
            end=table.required(row, "To", time, 0),
            max_units=table.optional(row, "Max units", units) or 0,
            date=table.optional(row, "Date", dates),
        )
        for row in table.rows
    }
    for row, outage in outages.items():
        warn_if_whole_day(table, row, outage, "outage")
    return tuple(outages.values())


def warn_if_whole_day(table: Table, row: int, span: Outage | Pin, what: str) -> None:
    if span.start == span.end and row not in table.spoilt:
        message = (
            f"From and To are both {clock_text(span.start)}, "
            f'so the {what} of "{span.area}" covers the whole day.'
        )
        table.warn([(row, None)], message, "If it is for part of the day, correct From or To.", "whole day")


def _without_odd_minutes(table: Table, row: int, priority: Priority, shift: Shift) -> Priority:
    """Closing at 13:59 in a shift that ends at 14:00 would cost the area a whole period."""
    opens, closes = priority.opens, priority.closes
    if opens == shift.start + 1:
        opens = read_as(table, row, "Opens", shift.start + 1, shift.start)
    if closes is not None and (closes + 1) % MINUTES_A_DAY == shift.end:
        closes = read_as(table, row, "Closes", closes, shift.end)
    return replace(priority, opens=opens, closes=closes)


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
            message = f"{column} {clock_text(shift.start + minutes)} is outside {hours}."
            table.refuse(row, column, message, remedy, "hours")
    if closes <= opens < length:
        table.refuse(row, "Closes", "Closes is not after Opens.", remedy)


def read_service(table: Table) -> Service:
    def percentage(least: int, most: float) -> Reader[float]:
        def read(cell: Cell) -> float:
            number = decimal(shown(cell).removesuffix("%") if isinstance(cell, str) else cell)
            is_share = isinstance(cell, Percentage) or (0 < number < 1 and "%" not in shown(cell))
            if not least <= (percent := round(100 * number, 6) if is_share else number) <= most:
                raise Fault(f"is not from {least}% to {most:g}%", "Type a percentage, such as 90 or 10.")
            return percent

        return read

    if extra := table.rows[1:]:
        table.refuse_rows(extra, "A centre has only one service level.", "Keep one row.")
    if not table.rows:
        return Service()
    row, usual = table.rows[0], Service()
    percent = table.optional(row, "Hold on", percentage(50, 99.5))
    error = table.optional(row, "Forecast error", percentage(0, 100))
    currency = shown(table.cell(row, "Currency"))
    return Service(percent or usual.percent, usual.error_percent if error is None else error, currency)


def read_working_time(table: Table) -> WorkingTime:
    names, hours = Names(RULES, "Working time"), table.numbers("Hours")

    def rule(cell: Cell) -> str:
        if cell not in names:
            raise Fault("is not a rule that is known", f"Type one of: {', '.join(RULES)}.")
        return names(cell)

    given = {
        row: (table.required(row, "Rule", rule, ""), table.optional(row, "Hours", hours))
        for row in table.rows
    }
    table.refuse_repeats({row: name for row, (name, _) in given.items() if name}, str)
    stated = {name: value for name, value in given.values() if value is not None}
    return WorkingTime(*(stated.get(name, usual) for name, usual in zip(RULES, WorkingTime(), strict=True)))
