"""What really happened on past days."""

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import pstdev

from .problems import Problem

ENOUGH_DAYS = 10  # to be used unasked. Nine are the fewest that can support 90%.
_SLOWEST, _FASTEST = 1 / 10, 3  # times the stated throughput. An area that is often idle seems slow.
ByStream = tuple[tuple[str, float], ...]


@dataclass(frozen=True, slots=True)
class Worked:
    """What an area got through."""

    date: dt.date
    area: str
    items: float
    worker_hours: float
    shift: str | None = None


def is_believable_rate(times_stated: float) -> bool:
    return _SLOWEST <= times_stated <= _FASTEST


@dataclass(frozen=True, slots=True)
class PastDay:
    """A date with both a forecast and a record of what arrived, in items."""

    date: dt.date
    forecast: ByStream
    arrived: ByStream

    @property
    def errors(self) -> dict[str, float]:
        """As fractions. A stream with a forecast of zero has none."""
        arrived = dict(self.arrived)
        return {stream: arrived.get(stream, 0) / items - 1 for stream, items in self.forecast if items > 0}

    @property
    def totals(self) -> tuple[float, float]:
        """Forecast, and arrived."""
        return sum(items for _, items in self.forecast), sum(items for _, items in self.arrived)

    def error_of_all(self) -> float:
        forecast, arrived = self.totals
        return arrived / forecast - 1


@dataclass(frozen=True, slots=True)
class Actuals:
    """`faults` stop only learning. A day can be planned in spite of them."""

    days: tuple[PastDay, ...] = ()
    worked: tuple[Worked, ...] = ()
    faults: tuple[Problem, ...] = ()

    def before(self, date: dt.date) -> tuple[PastDay, ...]:
        """All that a plan for this date may draw on."""
        return tuple(day for day in self.days if day.date < date and day.errors)


@dataclass(frozen=True, slots=True)
class PastErrors:
    """Arrived ÷ forecast, by past day and then by stream."""

    streams: tuple[str, ...]
    ratios: tuple[tuple[float, ...], ...]

    @property
    def days(self) -> int:
        return len(self.ratios)

    @property
    def is_enough(self) -> bool:
        return self.days >= ENOUGH_DAYS

    @property
    def most_promised(self) -> float:
        """A new day is as likely as any of these to be the worst, so covering them all is not certainty."""
        return self.days / (self.days + 1)

    def shortage_for(self, percent: float) -> str:
        """In words. Empty if there are days enough to support that share."""
        needed = math.ceil(percent / (100 - percent) - 1e-9)
        if self.days >= needed:
            return ""
        most = math.floor(100 * self.most_promised)
        return f"Too few past days: {percent:g}% takes {needed}, and these support {most}% at most."


def spread_of(days: tuple[PastDay, ...]) -> float:
    """The standard deviation of all the streams' errors."""
    return pstdev(error for day in days for error in day.errors.values())


def errors_of(
    days: tuple[PastDay, ...], streams: tuple[str, ...], corrections: Mapping[str, float]
) -> PastErrors:
    """For a forecast that has had these `corrections`, so that a bias does not count twice.

    A stream that was not forecast on a day takes that day's error on all the mail.
    """
    rows = []
    for day in days:
        errors, overall = day.errors, day.error_of_all()
        rows.append(tuple((1 + errors.get(s, overall)) / corrections.get(s, 1) for s in streams))
    return PastErrors(streams, tuple(rows))
