"""The nights on which the clocks change. Sortplan's day always has 24 hours, and theirs has 23 or 25."""

import datetime as dt

from ...domain.clock import MINUTES_A_DAY, Grid

_SUNDAY = 6
_SMALL_HOURS = range(60, 180)  # minutes after midnight, in which clocks are changed
# Each change is on the first Sunday from a month and day, and gains or loses an hour.
_CHANGES = (
    ("Europe", 3, 25, 1),
    ("Europe", 10, 25, -1),
    ("North America", 3, 8, 1),
    ("North America", 11, 1, -1),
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
