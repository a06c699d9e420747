"""Which working day a manager is in, and how far through it."""

import datetime as dt
from dataclasses import dataclass

from ..diary.diary import Diary
from ..domain.clock import MINUTES_A_DAY, Grid

HANDOVER_MINUTES = 45  # before a day begins, when its manager arrives
_DAY = dt.timedelta(days=1)


@dataclass(frozen=True)
class Moment:
    """So many `minutes` after a date's first shift starts. It may be before that, or after its last ends."""

    date: dt.date
    minutes: int
    start: int
    length: int

    @classmethod
    def of(cls, grid: Grid, date: dt.date, clock: dt.datetime) -> "Moment":
        minutes = (clock - dt.datetime.combine(date, dt.time())) // dt.timedelta(minutes=1) - grid.start
        return cls(date, minutes, grid.start, grid.periods * grid.period_minutes)

    @property
    def has_begun(self) -> bool:
        return self.minutes >= 0

    @property
    def is_over(self) -> bool:
        return self.minutes >= self.length

    @property
    def is_ending(self) -> bool:
        return self.minutes >= self.length - HANDOVER_MINUTES

    @property
    def time(self) -> int:
        """By the clock, or else the day's first or last minute."""
        return (self.start + min(max(0, self.minutes), self.length - 1)) % MINUTES_A_DAY

    def period(self, grid: Grid) -> int:
        """The one that is under way. It is below 0 before the day, and past its last after it."""
        return self.minutes // grid.period_minutes


def date_under_way(diary: Diary, clock: dt.datetime) -> dt.date:
    """Between two days, it is the next from midnight on, or once the last has been closed."""
    today, yesterday = clock.date(), clock.date() - _DAY
    if not Moment.of(diary.grid, yesterday, clock).is_over:
        return yesterday
    is_done = Moment.of(diary.grid, today, clock).is_over and diary.on(today).close
    return today + _DAY if is_done else today


def date_to_show(diary: Diary, clock: dt.datetime) -> dt.date:
    """A day that is about to begin comes before the one that is ending."""
    date = date_under_way(diary, clock)
    is_near = Moment.of(diary.grid, date + _DAY, clock).minutes >= -HANDOVER_MINUTES
    return date + _DAY if is_near and diary.on(date + _DAY).forecast else date
