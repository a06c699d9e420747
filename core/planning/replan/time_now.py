"""Where in the working day a clock time falls. 05:45 can be before a day from 06:00, or at its end."""

import datetime as dt

from ...domain.clock import MINUTES_A_DAY, Grid
from ...domain.day import Day

_MINUTE = dt.timedelta(minutes=1)


def time_now(day: Day, date: dt.date | None, typed: int | None, clock: dt.datetime) -> int:
    """The clock time from which to re-plan a day of this `date`: as `typed`, or else the computer's.

    Before the day begins it is the day's start, and once the day is over, its last minute.
    """
    grid = day.grid
    time = clock.hour * 60 + clock.minute if typed is None else typed
    if date is None:
        return time
    midnight = dt.datetime.combine(date, dt.time())
    if typed is None and clock < midnight + grid.start * _MINUTE:
        return grid.start
    if time >= grid.start or not 0 <= (clock.date() - date).days <= 1:
        return time
    # The time comes twice, on the plan's own date and on the next. The nearer is meant.
    if clock - (midnight + time * _MINUTE) < MINUTES_A_DAY / 2 * _MINUTE:
        return grid.start
    return min(time + MINUTES_A_DAY, _last_minute(grid)) % MINUTES_A_DAY


def shift_now(day: Day, date: dt.date, clock: dt.datetime) -> str | None:
    """The shift that is under way, or comes next. None unless the day of this `date` is going on."""
    minutes = (clock - dt.datetime.combine(date, dt.time())) / _MINUTE - day.grid.start
    period = minutes / day.grid.period_minutes
    return next((s.name for s in day.shifts if -day.grid.start <= minutes and period < s.end), None)


def first_open_period(day: Day, time: int) -> int:
    """A period that is under way is past. Before the day begins, none is."""
    return day.grid.workable_from(time)


def _last_minute(grid: Grid) -> int:
    """Counted from the midnight before the day."""
    return grid.start + grid.periods * grid.period_minutes - 1
