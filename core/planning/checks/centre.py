"""What can be said of a centre before it has a forecast."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...domain.centre import Centre, Delivery, Shift, Workbook
from ...domain.problems import InputError, Problem
from ...domain.routes import entry_points
from ...domain.timetable import lay_out_day, usual_period
from ...model.network import build_network
from ...workbook import limits
from .day import open_day
from .targets import untargeted_areas


@dataclass(frozen=True)
class Cautions:
    """The `warnings` speak of the others too."""

    warnings: tuple[Problem, ...] = ()
    unrouted: Sequence[str] = ()  # streams
    untargeted: Sequence[str] = ()  # areas


def centre_cautions(workbook: Workbook) -> Cautions:
    """A day's warnings, if plenty of every stream came in."""
    centre = workbook.centre
    unrouted = [stream for stream, areas in entry_points(centre).items() if not areas]
    warnings = [
        Problem("Mappings", "", f'"{stream}" has no route.', "Add its steps, as far as Completion.")
        for stream in unrouted
    ]
    try:
        found = open_day(replace(workbook, deliveries=_plenty(centre)), None, usual_period(centre)).warnings
    except InputError as error:  # it may hold only on a day with no date, so it does not stop a save
        found = error.problems
    warnings += (problem for problem in found if problem.sheet != "Forecast")
    return Cautions(tuple(warnings), unrouted, areas_without_target(centre))


def areas_without_target(centre: Centre) -> list[str]:
    """Where a plan could leave mail unsorted, on a day with plenty of every stream."""
    try:
        day = lay_out_day(Workbook(centre, _plenty(centre)), None, usual_period(centre))
    except InputError:  # `centre_cautions` says why
        return []
    return untargeted_areas(build_network(day))


def _plenty(centre: Centre) -> tuple[Delivery, ...]:
    """At each entry point, as the day starts and as each later shift starts in which it is open."""
    closed = {(p.area, p.shift) for p in centre.priorities if p.min_items == 0 and p.date is None}

    def shifts_at(area: str) -> Iterable[Shift]:
        return centre.shifts[0], *(s for s in centre.shifts[1:] if (area, s.name) not in closed)

    return tuple(
        Delivery(stream, area, shift.start, limits.MOST_ITEMS)
        for stream, areas in entry_points(centre).items()
        for area in areas
        for shift in shifts_at(area)
    )
