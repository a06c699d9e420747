"""Name the pins that no plan could keep to."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..domain.arrays import Flags
from ..domain.centre import Pin, Workbook
from ..domain.clock import clock_text
from ..domain.day import Day
from ..domain.problems import InputError, Problem
from ..domain.staffing import breaks_tether, is_valid
from ..domain.timetable import pins_on, unit_limits


def refuse_conflicting_pins(workbook: Workbook, day: Day) -> None:
    """More staff never breaks fewer rules, so the pins conflict only if their minimums do."""
    if not is_valid(day, day.min_units):
        raise InputError(
            Problem("Pins", "", message, "Change or delete a pin.") for message in _conflicts(workbook, day)
        )


def describe_pin(pin: Pin) -> str:
    limits = [f"at least {pin.min_units}"] if pin.min_units else []
    if pin.max_units is not None:
        limits.append(f"at most {pin.max_units}")
    units = f"exactly {pin.min_units}" if pin.min_units == pin.max_units else " and ".join(limits)
    return f'{units} at "{pin.area}", {clock_text(pin.start)}–{clock_text(pin.end)}'


def _conflicts(workbook: Workbook, day: Day) -> Iterator[str]:
    cells: dict[Pin, Flags] = {}
    for pin in pins_on(workbook.centre, day.date):
        cells[pin] = np.zeros(day.max_units.shape, dtype=bool)
        cells[pin][day.areas.index(pin.area), day.grid.touched(pin.start, pin.end)] = True
    minimums = [pin for pin in cells if pin.min_units]
    usual = unit_limits(replace(workbook.centre, pins=()), day)

    def named(pins: list[Pin]) -> str:
        return "; ".join(map(describe_pin, pins))

    for pin in minimums:
        if (short := np.argwhere(cells[pin] & (usual < pin.min_units))).size:
            area, t = short[0]
            state = f"has a limit of {usual[area, t]}" if usual[area, t] else "is closed"
            yield f"The pin of {describe_pin(pin)} cannot hold: the area {state} at {day.grid.label(t)}."
        for other in cells:
            if (
                other.max_units is not None
                and other.max_units < pin.min_units
                and (cells[pin] & cells[other]).any()
            ):
                yield f"These pins conflict with each other: {named([pin, other])}."
    for first, then in day.tethers:
        if breaks_tether(day.min_units[first], day.min_units[then]):
            pins = [pin for pin in minimums if cells[pin][[first, then]].any()]
            pair = f'"{day.areas[first]}" and "{day.areas[then]}"'
            yield f"These pins conflict with the tether of {pair}: {named(pins)}."
    on_floor = day.crew @ day.min_units
    for team, on_duty in zip(day.labour.teams, day.labour.on_duty, strict=True):
        t = int((on_floor * on_duty).argmax())
        if on_duty[t] and on_floor[t] > team.most:
            pins = [pin for pin in minimums if cells[pin][:, t].any()]
            need = f"{on_floor[t]} workers at {day.grid.label(t)}"
            have = f'"{team.name}" has {team.most} available'
            yield f"These pins need {need}, and {have}: {named(pins)}."
