"""Pair forecasts with what arrived, and draw a day's uncertainty from the days before it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence

from .actuals import ENOUGH_DAYS, Actuals, ByStream, PastDay, errors_of, spread_of
from .centre import Delivery, Workbook
from .clock import minutes_to_start
from .problems import InputError, refusal
from .scenario import Uncertainty

_LONG_BEFORE_MINUTES = 120  # mail that was due this long after the last that came, and has not come
_STILL_TO_COME = 0.05  # of the day's forecast
_STREAMS_TO_COME = 0.1  # the same, for streams that have no mail at all
_ALL_ZERO, _STOPS_EARLY = "nothing has arrived", "what has arrived stops long before the forecast does"


def past_days(
    forecast: Sequence[Delivery], arrived: Sequence[Delivery], day_start: int = 0
) -> tuple[PastDay, ...]:
    """In order of date, without those that are not over. `day_start` is when the first shift starts."""
    expected, came = totals_by_date(forecast), totals_by_date(arrived)
    unfinished = unfinished_days(forecast, arrived, day_start).values()
    dates = (expected.keys() & came.keys()).difference(*unfinished)
    return tuple(PastDay(date, expected[date], came[date]) for date in sorted(dates))


def unfinished_days(
    forecast: Sequence[Delivery], arrived: Sequence[Delivery], day_start: int
) -> dict[str, list[dt.date]]:
    """The dates that are typed ahead, or only half entered, in order and by the reason for thinking so."""
    expected, came = by_date(forecast), by_date(d for d in arrived if d.items)
    shares = {
        date: _share_to_come(expected[date], came[date], day_start) for date in came if date in expected
    }
    early = {date for date, share in shares.items() if share >= _STILL_TO_COME}
    if 2 * len(early) >= len(shares):
        # The centre may record each day's total at one time. Then the mail is there, though it stops early.
        early = {
            date for date in early if _items(came[date]) < (1 - shares[date] / 2) * _items(expected[date])
        }
    if shares and _lacks_usual_streams(max(shares), expected, came):
        early.add(max(shares))
    reasons = {_ALL_ZERO: by_date(arrived).keys() - came.keys(), _STOPS_EARLY: early}
    return {reason: sorted(dates) for reason, dates in reasons.items() if dates}


def _share_to_come(expected: list[Delivery], came: list[Delivery], day_start: int) -> float:
    last = max(minutes_to_start(day_start, delivery.time) for delivery in came)
    later = [d for d in expected if minutes_to_start(day_start, d.time) >= last + _LONG_BEFORE_MINUTES]
    return _items(later) / (_items(expected) or 1)


def _lacks_usual_streams(
    date: dt.date, expected: dict[dt.date, list[Delivery]], came: dict[dt.date, list[Delivery]]
) -> bool:
    """Whether the latest day is being entered stream by stream: it lacks some that every other day has."""
    others = [{d.stream for d in deliveries} for day, deliveries in came.items() if day != date]
    lacking = set.intersection(*others) - {d.stream for d in came[date]} if others[1:] else set()
    return _items(d for d in expected[date] if d.stream in lacking) > _STREAMS_TO_COME * _items(
        expected[date]
    )


def by_date(deliveries: Iterable[Delivery]) -> dict[dt.date, list[Delivery]]:
    grouped: dict[dt.date, list[Delivery]] = {}
    for delivery in deliveries:
        if delivery.date:
            grouped.setdefault(delivery.date, []).append(delivery)
    return grouped


def _items(deliveries: Iterable[Delivery]) -> float:
    return sum(delivery.items for delivery in deliveries)


def totals_by_date(deliveries: Iterable[Delivery]) -> dict[dt.date, ByStream]:
    totals: dict[dt.date, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for delivery in deliveries:
        if delivery.date:
            totals[delivery.date][delivery.stream] += delivery.items
    return {date: tuple(by_stream.items()) for date, by_stream in totals.items()}


def from_the_past(actuals: Actuals, workbook: Workbook, date: dt.date) -> Uncertainty:
    """Of the workbook's forecast for this date."""
    if actuals.faults:
        raise InputError(actuals.faults)
    if not (days := actuals.before(date)):
        message = f"No day before {date} has both a forecast and a record of what arrived."
        raise refusal("Arrived", message, "Add earlier days to both, or give a forecast error instead.")
    streams = tuple(stream.name for stream in workbook.centre.streams)
    return Uncertainty(
        round(100 * spread_of(days), 2), 0, errors_of(days, streams, dict(workbook.corrections), date)
    )


def usual_uncertainty(actuals: Actuals, workbook: Workbook, date: dt.date | None) -> Uncertainty:
    """The centre's own past, if it has days enough, and else its stated error."""
    date = date or dt.date.today()
    if not actuals.faults and len(actuals.before(date)) >= ENOUGH_DAYS:
        return from_the_past(actuals, workbook, date)
    return Uncertainty(workbook.centre.service.error_percent)
