"""The error of the estimate of the mail still to come, walking forward through a workbook's Arrived sheet.

python -m benchmarks.to_come WORKBOOK

The error is the sum of |estimate - arrived| over streams and dates, as a share of all that arrived.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from core import read_workbook
from core.domain.arrays import Floats
from core.domain.centre import Delivery, MailRecord, Workbook
from core.domain.past_days import by_date
from core.domain.timetable import make_grid
from core.learn.to_come import still_to_come

_HOURS, _DAYS_FIRST, _WEEKS_FIRST, _DAYS_AHEAD = (8, 12, 16), 3, 3, range(4, 11)


def totals(workbook: Workbook, mail: Iterable[Delivery], since: int | None = None) -> Floats:
    minute, items = make_grid(workbook.centre, 1).minutes_in, defaultdict[str, float](float)
    for delivery in (d for d in mail if since is None or minute(d.time) >= minute(since)):
        items[delivery.stream] += delivery.items
    return np.array([items[stream.name] for stream in workbook.centre.streams])


def say(what: str, trials: list[tuple[Floats, dict[str, Floats]]]) -> None:
    came = sum(arrived.sum() for arrived, _ in trials)
    errors = {n: sum(np.abs(guess[n] - got).sum() for got, guess in trials) / came for n in trials[0][1]}
    print(f"{what}: {', '.join(f'{name} {error:.1%}' for name, error in errors.items())}")


def main(path: str) -> None:
    book = read_workbook(path)
    forecast, arrived = by_date(book.record.forecast), dict(sorted(by_date(book.record.arrived).items()))
    dates = list(arrived)
    for now in (60 * hour for hour in _HOURS):
        trials = []
        for date in dates[_DAYS_FIRST:]:
            estimate = still_to_come(book.centre, book.record, date, now).deliveries
            guesses = {"estimate": totals(book, estimate), "no update": totals(book, forecast[date], now)}
            trials.append((totals(book, arrived[date], now), guesses))
        say(f"From {now // 60}:00", trials)
    trials, days = [], {date: totals(book, mail) for date, mail in arrived.items()}
    for count in range(7 * _WEEKS_FIRST + 1, len(dates)):
        known = MailRecord(arrived=tuple(d for date in dates[:count] for d in arrived[date]))
        for date in (date for date in dates if (date - dates[count - 1]).days in _DAYS_AHEAD):
            alike = [days[one] for one in dates[:count] if one.weekday() == date.weekday()]
            guesses = {
                "estimate": totals(book, still_to_come(book.centre, known, date).deliveries),
                "last week": alike[-1],
                "median of three weeks": np.median(alike[-3:], axis=0),
                "median of seven days": np.median([days[one] for one in dates[count - 7 : count]], axis=0),
            }
            trials.append((days[date], guesses))
    if trials:
        say("With no forecast, four to ten days ahead", trials)


if __name__ == "__main__":
    main(sys.argv[1])
