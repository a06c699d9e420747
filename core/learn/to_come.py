"""The best estimate of the mail that is still to come on a date. docs/past-days.md has the method."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..domain.actuals import ENOUGH_DAYS, PastErrors
from ..domain.arrays import Floats
from ..domain.centre import Centre, Delivery, MailRecord
from ..domain.clock import short_date
from ..domain.past_days import by_date, unfinished_days
from ..domain.problems import refusal
from ..domain.routes import usable_steps
from ..domain.timetable import make_grid
from ..domain.wording import counted

ESTIMATED = "Estimated"  # begins the basis of a date that had no forecast
DAYS_REMEMBERED = 56  # that have a record, before the date
_RECENT_DAYS, _WEEKS_FOR_A_SHAPE = 14, 4
# How much counts of the latest day's error, of the usual error, and of the error so far today.
_WEIGHTS = np.array(list(product(np.linspace(0, 1, 11), np.linspace(0, 1, 5), np.linspace(0, 2, 9))))
_USUAL_WEIGHTS = np.array([0.6, 0.0, 1.0])
_DOUBT = 4.0  # what a whole step from the usual weights must save, in the logarithms of days' errors
_NEXT_TO_NOTHING = 0.02  # of a day's mail, as an error
_FEW_WEEKS = 3  # in which a sale could pass for a busy weekday
_MOST_RATIO = 4.0  # of arrived to forecast, so that one odd record does not swamp an estimate


@dataclass(frozen=True)
class Estimate:
    """`errors` are those that the same estimate made on earlier days, if there are enough of them."""

    deliveries: tuple[Delivery, ...]
    basis: str
    errors: PastErrors | None = None


def still_to_come(centre: Centre, record: MailRecord, date: dt.date, now: int | None = None) -> Estimate:
    """From a clock time, or else for the whole day. Nothing that arrived later is used."""
    grid, streams = make_grid(centre, 1), [stream.name for stream in centre.streams]
    places = {(step.stream, step.source) for step in usable_steps(centre)}  # a centre may have changed since
    record = replace(record, arrived=tuple(d for d in record.arrived if (d.stream, d.area) in places))
    forecast, arrived = by_date(record.forecast), _finished(centre, record, date)

    def is_to_come(delivery: Delivery) -> bool:
        return now is None or grid.minutes_in(delivery.time) >= grid.minutes_in(now)

    def halves(mail: Iterable[Delivery]) -> Floats:
        """[before now or from now, stream]."""
        items = np.zeros((2, len(streams)))
        for delivery in (d for d in mail if d.stream in streams):
            items[int(is_to_come(delivery)), streams.index(delivery.stream)] += delivery.items
        return items

    own = [replace(d, date=date) for d in record.forecast if d.date in (None, date)]
    dates = [one for one in arrived if one in forecast] if own else []
    own, basis = (own, "The forecast") if own else _from_arrivals(arrived, date)
    came = halves(d for d in record.arrived if d.date == date and not is_to_come(d))
    due = np.array([*(halves(forecast[one]) for one in dates), halves(own)])
    got = np.array([*(halves(arrived[one]) for one in dates), came])
    is_counted = any(d.date == date and not is_to_come(d) for d in record.arrived)
    factors = _factors(due, got, [*dates, date], is_counted)

    basis += f", adjusted by the errors of {counted(len(dates), 'earlier day')}" if dates else ""
    if is_counted:
        basis += f"{' and' if dates else ', adjusted'} by the {came.sum():,.0f} items that have come so far"
    mail = (
        replace(d, items=d.items * float(factors[-1, streams.index(d.stream)])) for d in own if is_to_come(d)
    )
    ratios = _ratio(got[:-1, 1], due[:-1, 1] * factors[:-1]).round(4).tolist()
    errors = PastErrors(tuple(streams), tuple(map(tuple, ratios))) if len(dates) >= ENOUGH_DAYS else None
    return Estimate(tuple(sorted(mail, key=lambda d: grid.minutes_in(d.time))), f"{basis}.", errors)


def as_now_expected(centre: Centre, record: MailRecord, date: dt.date, now: int | None) -> Estimate:
    """The whole day: what has arrived before a clock time, and the estimate from then on."""
    grid, rest = make_grid(centre, 1), still_to_come(centre, record, date, now)
    came = (d for d in record.arrived if d.date == date and now is not None)
    before = (d for d in came if grid.minutes_in(d.time) < grid.minutes_in(now or 0))
    return replace(rest, deliveries=(*before, *rest.deliveries))


def _finished(centre: Centre, record: MailRecord, date: dt.date) -> dict[dt.date, list[Delivery]]:
    """What arrived on the latest dates before this one that are over, in order."""
    arrived = [d for d in record.arrived if d.date and d.date < date]
    days = dict(sorted(by_date(arrived).items())[-DAYS_REMEMBERED:])
    expected = list(record.forecast)
    if days and (last := max(days)) not in by_date(expected):  # it may be half entered
        like = days.get(last - dt.timedelta(days=7)) or days[sorted(days)[-2:][0]]
        expected += (replace(d, date=last) for d in like)
    unfinished = set().union(*unfinished_days(expected, arrived, centre.shifts[0].start).values())
    return {one: mail for one, mail in days.items() if one not in unfinished}


def _factors(due: Floats, got: Floats, dates: Sequence[dt.date], is_counted: bool) -> Floats:
    """[day, stream] for the rest of each day's forecast, by the weights that would have erred least.

    The tables are [day, half, stream], and the last day is the one that is being estimated.
    """
    errors, gaps = _ratio(got.sum(axis=1), due.sum(axis=1)) - 1, np.diff([d.toordinal() for d in dates])
    latest, usual = np.zeros((2, *errors.shape))
    for day in range(1, len(dates)):
        latest[day], usual[day] = errors[day - 1], np.median(errors[max(0, day - _RECENT_DAYS) : day], axis=0)
    steps = np.append(1, np.maximum(1, gaps / np.median(gaps)) if len(gaps) else [])[:, np.newaxis]
    of_latest, of_usual, of_today = _WEIGHTS.T[:, :, np.newaxis, np.newaxis]
    at_dawn = 1 + of_usual * usual + of_latest**steps * (latest - of_usual * usual)
    share_due = is_counted * due[:, 0] / np.maximum(due.sum(axis=1), 1e-9)
    factors = at_dawn + np.minimum(1, of_today * share_due) * (_ratio(got[:, 0], due[:, 0]) - at_dawn)
    missed = np.abs(factors * due[:, 1] - got[:, 1])[:, 1:-1].sum(axis=2)
    loss = np.log(1 + missed + _NEXT_TO_NOTHING * got[1:-1, 1].sum(axis=1)).sum(axis=1)  # no day swamps it
    doubt = _DOUBT * min(1, 7 * _FEW_WEEKS / len(dates))
    return np.asarray(factors[(loss + doubt * np.abs(_WEIGHTS - _USUAL_WEIGHTS).sum(axis=1)).argmin()])


def _ratio(arrived: Floats, forecast: Floats) -> Floats:
    return np.where(forecast > 0, np.minimum(_MOST_RATIO, arrived / np.maximum(forecast, 1e-9)), 1.0)


def _from_arrivals(arrived: Mapping[dt.date, list[Delivery]], date: dt.date) -> tuple[list[Delivery], str]:
    """A forecast, and its basis: each stream's level, times its weekday's share, at its usual times."""
    if not arrived:
        message = f"There is none for {date}, and no earlier day has a record of what arrived."
        raise refusal("Forecast", message, "Give a forecast, or fill in Arrived for some earlier days.")
    dates = list(arrived)
    is_alike = np.array([one.weekday() == date.weekday() for one in dates])
    if not is_alike.any() and (dates[-1] - dates[0]).days >= _RECENT_DAYS - 1:
        return [], f"No mail, since none has come on a {date:%A}"
    streams = sorted({d.stream for mail in arrived.values() for d in mail})
    totals = np.zeros((len(dates), len(streams)))
    for day, mail in enumerate(arrived.values()):
        for delivery in mail:
            totals[day, streams.index(delivery.stream)] += delivery.items
    wanted = dict(zip(streams, _level_on(totals, dates, date).tolist(), strict=True))

    alike = [one for one, is_so in zip(dates, is_alike, strict=True) if is_so] or dates
    shape, whole = defaultdict[tuple[str, str, int], float](float), defaultdict[str, float](float)
    for d in (d for one in alike[-_WEEKS_FOR_A_SHAPE:] for d in arrived[one] if d.items):
        shape[d.stream, d.area, d.time] += d.items
        whole[d.stream] += d.items
    mail = [Delivery(*at, items * wanted[at[0]] / whole[at[0]], date) for at, items in shape.items()]
    days = f"{counted(len(dates), 'day')} up to {short_date(dates[-1])} {dates[-1].year}"
    return mail, f"{ESTIMATED} from what arrived on {days}: the level, the weekday and the usual times"


def _level_on(totals: Floats, dates: Sequence[dt.date], date: dt.date) -> Floats:
    """By stream, from totals by [day, stream]. Medians, so that a sale or a holiday does not linger."""
    days = np.array([one.toordinal() for one in dates])
    around = np.array([np.median(totals[np.abs(days - day) <= 3], axis=0) for day in days])
    against = totals / np.maximum(around, 1e-9)
    against = (against + np.median(against, axis=1, keepdims=True)) / 2  # streams mostly share a pattern
    share = {}
    for weekday in set(days % 7):
        seen = against[days % 7 == weekday]
        share[weekday] = np.minimum(np.median(seen, axis=0), 1 if len(seen) < _FEW_WEEKS else np.inf)
    shares = np.array([share[day % 7] for day in days])
    levels = np.ma.masked_where(shares < 0.1, totals / np.maximum(shares, 1e-9))
    level = np.ma.median(levels[days > days[-1] - 7], axis=0).filled(0)
    return np.asarray(level * share.get(date.toordinal() % 7, 1.0))
