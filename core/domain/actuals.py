"""What really happened on past days."""

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from statistics import correlation, median, pstdev

from .problems import Problem

ENOUGH_DAYS = 10  # to be used unasked. Nine are the fewest that can support 90%.
_SLOWEST, _FASTEST = 1 / 10, 3  # times the stated throughput. An area that is often idle seems slow.
_BEYOND_CHANCE, _MOST_CARRY_OVER = 2, 0.9  # in standard errors of a correlation, and as a share
_LEAST_RATIO = 0.2  # so that a day with next to no mail does not swamp the rest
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
    carry_over: float = 0  # how much of the latest day's error is expected again. The ratios allow for it.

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
    days: tuple[PastDay, ...],
    streams: tuple[str, ...],
    corrections: Mapping[str, float],
    date: dt.date | None = None,
) -> PastErrors:
    """For a forecast of this `date` that has had these `corrections`, so that a bias does not count twice.

    A stream that was not forecast on a day takes that day's error on all the mail.
    """
    rows = []
    for day in days:
        errors, overall = day.errors, day.error_of_all()
        rows.append(tuple((1 + errors.get(s, overall)) / corrections.get(s, 1) for s in streams))
    carry_over, factors = _following_on(days, date) if date else (0, [1.0] * len(days))
    moved = (tuple(ratio * factor for ratio in row) for row, factor in zip(rows, factors, strict=True))
    return PastErrors(streams, tuple(moved), carry_over)


def _following_on(days: tuple[PastDay, ...], date: dt.date) -> tuple[float, list[float]]:
    """Errors may come in runs, as before a sale. Then the next day starts from where the latest left off.

    Gives the share of an error that carries over to the `date`, and a factor for each past day. That takes
    out what the day inherited from those before it, and puts in what the `date` inherits.
    """
    logs = [math.log(max(_LEAST_RATIO, 1 + day.error_of_all())) for day in days]
    if len(days) < ENOUGH_DAYS or len(set(logs[:-1])) < 2 or len(set(logs[1:])) < 2:
        return 0, [1.0] * len(days)
    each_day = correlation(logs[:-1], logs[1:])
    if each_day < _BEYOND_CHANCE / math.sqrt(len(days)):
        return 0, [1.0] * len(days)
    usual_gap = median((after.date - before.date).days for before, after in pairwise(days))
    ahead = max(1, round((date - days[-1].date).days / usual_gap))
    share, usual = min(_MOST_CARRY_OVER, each_day) ** ahead, median(logs)
    inherited = ([usual] * min(ahead, len(days)) + logs)[: len(days)]
    return round(share, 4), [math.exp(share * (logs[-1] - before)) for before in inherited]
