"""Clock times and the periods of the working day."""

import datetime as dt
from dataclasses import dataclass

MINUTES_A_DAY = 1440


def clock_text(minute: int) -> str:
    hours, minutes = divmod(minute % MINUTES_A_DAY, 60)
    return f"{hours:02}:{minutes:02}"


def short_date(date: dt.date) -> str:
    return f"{date:%a} {date.day} {date:%b}"


def clock_time(minute: int) -> dt.time:
    return dt.time(*divmod(minute % MINUTES_A_DAY, 60))


def real_minutes(date: dt.date, minutes: int) -> int:
    """Since a fixed moment, when the computer's clock shows so many `minutes` after that date's midnight."""
    shown = dt.datetime.combine(date, dt.time()) + dt.timedelta(minutes=minutes)
    try:
        return round(shown.timestamp() / 60)
    except (OSError, OverflowError, ValueError):  # a year that the system's calendar lacks
        return round(shown.replace(tzinfo=dt.UTC).timestamp() / 60)


def minutes_to_start(day_start: int, time: int) -> int:
    """Minutes from the start of the day to something that starts at a clock time."""
    return (time - day_start) % MINUTES_A_DAY


def minutes_to_end(day_start: int, time: int) -> int:
    """The same for something that ends: ending at the day's start means a whole day."""
    return minutes_to_start(day_start, time) or MINUTES_A_DAY


@dataclass(frozen=True, slots=True)
class Grid:
    """Equal periods from the start of the first shift to the end of the last."""

    start: int
    period_minutes: int
    periods: int

    def time(self, period: int) -> int:
        """The clock time at which a period starts."""
        return (self.start + period * self.period_minutes) % MINUTES_A_DAY

    def label(self, period: int) -> str:
        return clock_text(self.time(period))

    def first_from(self, time: int) -> int:
        """The first period that starts at or after a clock time."""
        return min(self.periods, -(-minutes_to_start(self.start, time) // self.period_minutes))

    def whole_until(self, time: int) -> int:
        """How many periods have ended by a clock time."""
        return min(self.periods, minutes_to_end(self.start, time) // self.period_minutes)

    def minutes_in(self, time: int) -> int:
        """Since the start. If the centre closes overnight, a time between midnight and then is below 0."""
        minutes = minutes_to_start(self.start, time)
        is_before = minutes >= self.periods * self.period_minutes and time < self.start
        return minutes - MINUTES_A_DAY * is_before

    def workable_from(self, time: int) -> int:
        """The first period in which a delivery can be worked; `periods` if there is none."""
        return 0 if self.minutes_in(time) < 0 else self.first_from(time)

    def touched(self, start: int, end: int) -> list[int]:
        """Every period that a span touches. One over the day's start covers both ends."""
        since, until = minutes_to_start(self.start, start), minutes_to_end(self.start, end)
        first, last = since // self.period_minutes, -(-until // self.period_minutes)
        if since < until:
            return list(range(first, min(last, self.periods)))
        return [t for t in range(self.periods) if t < last or t >= first]
