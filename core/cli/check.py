"""`sortplan check`."""

from argparse import Namespace

from ..domain.timetable import deliveries_on, usual_period
from ..domain.wording import counted
from ..planning.checks.day import open_day, warnings_on_every_date
from .console import say, tell_all
from .results import read_input


def run(arguments: Namespace) -> int:
    workbook = read_input(arguments)
    centre, dates, deliveries = workbook.centre, workbook.dates, list(workbook.deliveries)
    period = usual_period(centre) if arguments.period is None else arguments.period
    if arguments.date:
        warnings = open_day(workbook, arguments.date, period).warnings
        dates, deliveries = (arguments.date,), deliveries_on(workbook, arguments.date)
    else:
        warnings = warnings_on_every_date(workbook, period)
    tell_all("Warning", warnings)
    when = (
        f"{len(dates)} dates from {dates[0]} to {dates[-1]}"
        if dates[1:]
        else "".join(map(str, dates)) or "no date"
    )
    say(
        f"The input can be planned: {counted(len(centre.areas), 'work area')}, "
        f"{counted(len(centre.streams), 'stream')}, "
        f"{sum(d.items for d in deliveries):,.0f} items, {when}."
    )
    return 0
