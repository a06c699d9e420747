"""What is legal but probably unmeant. These are warnings: the day is planned all the same."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...domain.centre import Delivery, Workbook
from ...domain.clock import MINUTES_A_DAY, Grid, clock_text
from ...domain.cover import staffable_units
from ...domain.problems import Problem, refusal
from ...domain.timetable import deliveries_on, lay_out_day
from ...domain.wording import counted
from ...model.network import Network
from ...model.reach import at_the_earliest
from ...model.situation import Situation
from ...workbook import limits
from ...workbook.findings import Notes
from .people import Caution, refuse_too_many_people, refuse_uncovered_pins, rota_gaps, team_cautions
from .pins import refuse_conflicting_pins
from .targets import untargeted_areas

_SUNDAY = 6
_SMALL_HOURS = range(60, 180)  # minutes after midnight, in which clocks are changed
# Each change is on the first Sunday from a month and day, and gains or loses an hour.
_CHANGES = (
    ("Europe", 3, 25, 1),
    ("Europe", 10, 25, -1),
    ("North America", 3, 8, 1),
    ("North America", 11, 1, -1),
)


def open_day(workbook: Workbook, date: dt.date | None, period_minutes: int) -> Situation:
    """One day on its grid before it has begun, with every warning that bears on it."""
    dawn = look_at_day(workbook, date, period_minutes)
    refuse_uncovered_pins(dawn)
    return dawn


def look_at_day(workbook: Workbook, date: dt.date | None, period_minutes: int) -> Situation:
    """The same, without asking whether the people can cover the pins, some of which may be over by now."""
    dawn = Situation.at_dawn(workbook, lay_out_day(workbook, date, period_minutes))
    notes = Notes()
    for sheet, kind, message, remedy in _cautions(dawn):
        notes.add(sheet, [], message, remedy, kind)
    return replace(dawn, warnings=workbook.warnings + notes.problems())


def warnings_on_every_date(workbook: Workbook, period_minutes: int) -> tuple[Problem, ...]:
    """Each warning once, with the dates that it holds on."""
    if len(workbook.dates) < 2:
        return open_day(workbook, None, period_minutes).warnings
    by_date: dict[dt.date | None, list[Delivery]] = defaultdict(list)
    for delivery in workbook.deliveries:
        by_date[delivery.date].append(delivery)
    found: dict[Caution, list[dt.date]] = defaultdict(list)
    for date in workbook.dates:
        one_day = replace(workbook, deliveries=tuple(by_date[date]))
        dawn = Situation.at_dawn(one_day, lay_out_day(one_day, date, period_minutes))
        for caution in _cautions(dawn):
            found[caution].append(date)
        refuse_uncovered_pins(dawn)
    notes = Notes()
    for (sheet, kind, message, remedy), dates in found.items():
        when = f"On {dates[0]}" + (f" and {counted(len(dates) - 1, 'more date')}" if dates[1:] else "")
        notes.add(sheet, [], message if len(dates) == len(by_date) else f"{when}: {message}", remedy, kind)
    return workbook.warnings + notes.problems()


def _cautions(dawn: Situation) -> Iterator[Caution]:
    day, network = dawn.day, dawn.network
    refuse_conflicting_pins(dawn.workbook, day)
    _refuse_if_too_large(network)
    refuse_too_many_people(day)
    if not day.arrivals:
        yield "Forecast", "no mail", "The forecast has no mail.", "Add the day's deliveries."
    for d in deliveries_on(dawn.workbook, day.date):
        if d.items and day.grid.workable_from(d.time) == day.periods:
            message = (
                f'"{d.stream}" arriving at {clock_text(d.time)} cannot be worked today: no period is left.'
            )
            yield "Forecast", "too late", message, "Move it to the next day's forecast."
    if change := clock_change(day.date, day.grid):
        remedy = (
            "If yours go forward, enter the lost hour as an outage of every area. "
            "If back, you have an hour in hand."
        )
        yield "Forecast", "clock change", change, remedy
    yield from rota_gaps(dawn.workbook.centre, day.date)
    yield from team_cautions(day)
    yield from _closed_areas(network)
    yield from _untargeted_areas(network)
    yield from _unreachable_targets(network)


def _refuse_if_too_large(network: Network) -> None:
    day = network.day
    size = max(network.queues, len(day.areas)) * day.periods
    if size > limits.MOST_QUEUE_PERIODS:
        raise refusal(
            "Mappings",
            f"The model is too large: {size // day.periods:,} queues of mail by {day.periods} periods "
            f"come to {size:,}, and the limit is {limits.MOST_QUEUE_PERIODS:,}.",
            "Use longer periods, or combine streams that take the same route.",
        )


def _closed_areas(network: Network) -> Iterator[Caution]:
    day = network.day
    for area in np.unique(network.area):
        if not day.max_units[area].any():
            message = f'Mail is routed through "{day.areas[area]}", which never opens.'
            remedy = "Check its Max units, hours, outages and pins, or route the mail elsewhere."
            yield "Priorities", "closed", message, remedy


def _untargeted_areas(network: Network) -> Iterator[Caution]:
    for area in untargeted_areas(network):
        message = (
            f'Mail could stay at "{area}" to the end of the day without counting as delayed, '
            "so a plan may leave it unsorted."
        )
        remedy = "Give the area the Priority All in its last shift, or its streams a Due by."
        yield "Priorities", "no target", message, remedy


def _unreachable_targets(network: Network) -> Iterator[Caution]:
    day = network.day
    if not day.volume_targets:
        return
    (at_hand, _), staffable = at_the_earliest(network, day.max_units), day.capacity(staffable_units(day))
    for area, j, items in day.volume_targets:
        shift = day.shifts[j]
        target = f'The target of {items:,.0f} for "{day.areas[area]}" in the shift "{shift.name}"'
        remedy = "The shortfall counts as delayed. Lower the target if that is not meant."
        if items > at_hand[area, shift.end - 1] + 0.5:
            yield "Priorities", "unreachable", f"{target} is more than can reach the area by then.", remedy
        elif items > day.max_units[area, shift.periods].sum() * day.items_per_unit_period[area] + 0.5:
            message = f"{target} is more than the area can process in its hours."
            yield "Priorities", "beyond capacity", message, remedy
        elif items > staffable[area, shift.periods].sum() + 0.5:
            skill = f" with {day.labour.area_skills[area]}" if day.labour.area_skills[area] else ""
            crew = f"a unit takes {counted(day.crew[area], 'person')}{skill} at once"
            message = f"{target} cannot be met by those available: {crew}."
            yield (
                "Teams",
                "beyond the people",
                message,
                "Add people, or lower the target. The shortfall counts as delayed.",
            )


def clock_change(date: dt.date | None, grid: Grid) -> str:
    """A sentence about the change during this working day. Empty if there is none."""
    end = grid.start + grid.periods * grid.period_minutes
    for days in (0, 1) if date else ():
        midnight = days * MINUTES_A_DAY
        if date and grid.start < midnight + _SMALL_HOURS.stop and midnight + _SMALL_HOURS.start < end:
            night = date + dt.timedelta(days=days)
            place, hours = _change_on(night)
            if hours:
                way, length = ("forward", 23) if hours > 0 else ("back", 25)
                return (
                    f"The clocks{place} go {way} early on {night}, so that day has {length} hours. "
                    "The plan counts 24."
                )
    return ""


def _change_on(date: dt.date) -> tuple[str, int]:
    """By this computer's time zone. If it has no summer time, like many a server's, the usual dates."""
    if _local_offset(dt.date(date.year, 1, 1)) != _local_offset(dt.date(date.year, 7, 1)):
        gain = _local_offset(date) - _local_offset(date - dt.timedelta(days=1))
        return "", round(gain / dt.timedelta(hours=1))
    for place, month, earliest, hours in _CHANGES:
        if date.weekday() == _SUNDAY and date.month == month and earliest <= date.day < earliest + 7:
            return f" in {place}", hours
    return "", 0


def _local_offset(date: dt.date) -> dt.timedelta:
    """This computer's offset from UTC at noon."""
    try:
        return dt.datetime.combine(date, dt.time(12)).astimezone().utcoffset() or dt.timedelta(0)
    except (OSError, OverflowError, ValueError):  # a year that the system's calendar lacks
        return dt.timedelta(0)
