"""What can be said of a centre before it has a forecast."""

from dataclasses import replace

from ..domain.centre import Delivery, Workbook
from ..domain.problems import InputError, Problem
from ..domain.routes import entry_points
from ..domain.timetable import usual_period
from ..workbook import limits
from .day_checks import open_day


def centre_warnings(workbook: Workbook) -> tuple[Problem, ...]:
    """A day's warnings, if plenty of every stream came in as the first shift starts."""
    centre = workbook.centre
    entries = entry_points(centre)
    unrouted = [
        Problem("Mappings", "", f'"{stream}" has no route.', "Add its steps, as far as Completion.")
        for stream, areas in entries.items()
        if not areas
    ]
    plenty = tuple(
        Delivery(stream, area, centre.shifts[0].start, limits.MOST_ITEMS)
        for stream, areas in entries.items()
        for area in areas
    )
    try:
        found = open_day(replace(workbook, deliveries=plenty), None, usual_period(centre)).warnings
    except InputError as error:  # it may hold only on a day with no date, so it does not stop a save
        found = error.problems
    return (*unrouted, *(problem for problem in found if problem.sheet != "Forecast"))
