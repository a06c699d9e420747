"""`python -m benchmarks.recall`: what starting from a similar day gains, on days of the quarter."""

import argparse
import datetime as dt

from core.domain.centre import Workbook
from core.domain.plan import Approach, Plan
from core.planning.day.control import Control
from core.planning.day.plan import run_request
from core.planning.request import Request
from core.system.deadline import Deadline

from .cases import sample

_WEEK = dt.timedelta(days=7)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.recall", description=__doc__)
    parser.add_argument("--days", type=int, default=4)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--earlier-seconds", type=float, default=30)
    arguments = parser.parse_args()
    quarter = sample("mail_centre_quarter")
    dates = [date for date in quarter.dates if date - _WEEK in quarter.dates]
    for date in dates[:: len(dates) // arguments.days + 1]:
        week_before = _planned(quarter, date - _WEEK, arguments.earlier_seconds, [])
        for name, similar in (("alone", []), ("from the week before", week_before)):
            plans = _planned(quarter, date, arguments.seconds, similar)
            figures = "; ".join(f"{p.approach} {p.delayed:.0f}/{p.workers}/{p.changes}" for p in plans)
            print(f"{date:%a %d %b} {name}: {figures}", flush=True)


def _planned(quarter: Workbook, date: dt.date, seconds: float, similar: list[Plan]) -> list[Plan]:
    request = Request((Approach.LEX1, Approach.LEX2), date, time_limit=seconds, seed=1)
    result = run_request(quarter, request, Control(Deadline.after(seconds), starts=similar))
    return [plan for plan in result.plans if plan.stages]


if __name__ == "__main__":
    main()
