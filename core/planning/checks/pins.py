"""Name the pins that no plan could keep to."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ...domain.arrays import Flags, Ints
from ...domain.centre import Pin, Workbook
from ...domain.clock import clock_text
from ...domain.day import Day
from ...domain.labour import FloorLimit, Labour
from ...domain.problems import InputError, Problem
from ...domain.staffing import breaks_tether, is_valid
from ...domain.timetable import pins_on, unit_limits
from ...domain.wording import counted


def refuse_conflicting_pins(workbook: Workbook, day: Day) -> None:
    """More staff never breaks fewer rules, so the pins conflict only if their minimums do.

    Whether a rostered day's teams can cover them takes a solver, and is asked in people.py.
    """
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


def describe_pins(pins: Iterable[Pin]) -> str:
    return "; ".join(map(describe_pin, pins))


def pinned_cells(workbook: Workbook, day: Day) -> dict[Pin, Flags]:
    """Where each of the day's pins holds, by [area, period]."""
    cells: dict[Pin, Flags] = {}
    for pin in pins_on(workbook.centre, day.date):
        cells[pin] = np.zeros(day.max_units.shape, dtype=bool)
        cells[pin][day.areas.index(pin.area), day.grid.touched(pin.start, pin.end)] = True
    return cells


def pinned_units(cells: Mapping[Pin, Flags], pins: Iterable[Pin]) -> Ints:
    """The fewest units that keep to some of the pins."""
    units = np.zeros(next(iter(cells.values())).shape, dtype=np.int64)
    for pin in pins:
        units = np.maximum(units, pin.min_units * cells[pin])
    return units


def pins_at_fault(cells: Mapping[Pin, Flags], is_too_much: Callable[[Ints], bool]) -> list[Pin]:
    """Pins whose units are too much together, and would not be without any one of them.

    Each is found by halving the list, since one trial may take an integer program.
    """
    suspects = sorted((pin for pin in cells if pin.min_units), key=lambda pin: -pin.min_units)
    guilty: list[Pin] = []
    while suspects and not (guilty and is_too_much(pinned_units(cells, guilty))):
        last = bisect_left(
            range(len(suspects) - 1),
            True,
            key=lambda i: is_too_much(pinned_units(cells, [*guilty, *suspects[: i + 1]])),
        )
        guilty.append(suspects[last])
        del suspects[last:]
    return [pin for pin in cells if pin in guilty]


def pins_beyond(cells: Mapping[Pin, Flags], crew: Ints, t: int, most: int) -> tuple[list[Pin], int]:
    """The pins that take more than `most` workers in a period, and how many they take."""
    pins = pins_at_fault(cells, lambda units: bool(crew @ units[:, t] > most))
    return pins, int(crew @ pinned_units(cells, pins)[:, t])


def _conflicts(workbook: Workbook, day: Day) -> Iterator[str]:
    cells = pinned_cells(workbook, day)
    minimums = [pin for pin in cells if pin.min_units]
    usual = unit_limits(replace(workbook.centre, pins=()), day)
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
                yield f"These pins conflict with each other: {describe_pins([pin, other])}."
    for first, then in day.tethers:
        if breaks_tether(day.min_units[first], day.min_units[then]):
            pins = pins_at_fault(cells, partial(_break_the_tether, first, then))
            pair = f'"{day.areas[first]}" and "{day.areas[then]}"'
            yield f"These pins conflict with the tether of {pair}: {describe_pins(pins)}."
    on_floor = day.crew @ day.min_units
    for shift in _staff_available(day.labour):
        during = day.labour.during(shift.start, shift.end)
        t = int((on_floor * during).argmax())
        if during[t] and on_floor[t] > shift.most:
            pins, workers = pins_beyond(cells, day.crew, t, shift.most)
            need = f"{counted(workers, 'worker')} at {day.grid.label(t)}"
            have = f'"{shift.name}" has {shift.most} available'
            yield f"These pins need {need}, and {have}: {describe_pins(pins)}."


def _break_the_tether(first: int, then: int, units: Ints) -> bool:
    return breaks_tether(units[first], units[then])


def _staff_available(labour: Labour) -> Iterable[FloorLimit]:
    if labour.is_rostered:
        return labour.floor_limits
    return [FloorLimit(team.name, team.start, team.end, team.most) for team in labour.teams]
