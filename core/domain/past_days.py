"""Pair forecasts with what arrived, and draw a day's uncertainty from the days before it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable

from .actuals import Actuals, ByStream, PastDay, errors_of, spread_of
from .centre import Delivery, Workbook
from .problems import InputError, refusal
from .scenario import Uncertainty


def past_days(forecast: Iterable[Delivery], arrived: Iterable[Delivery]) -> tuple[PastDay, ...]:
    """In order of date."""
    expected, came = totals_by_date(forecast), totals_by_date(arrived)
    return tuple(PastDay(date, expected[date], came[date]) for date in sorted(expected.keys() & came.keys()))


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
        round(100 * spread_of(days), 2), 0, errors_of(days, streams, dict(workbook.corrections))
    )
