"""`sortplan check`."""

import json
from argparse import Namespace
from collections.abc import Iterable

from ..domain.problems import InputError, Problem
from ..domain.rota import Rota
from ..domain.timetable import deliveries_on
from ..domain.wording import counted
from ..planning.checks.day import open_day, warnings_on_every_date
from ..workbook.read import PartlyRead
from .console import say, tell_all
from .results import period_for, read_input


def run(arguments: Namespace) -> int:
    rota = Rota()
    try:
        workbook = read_input(arguments)
        centre, dates, deliveries, rota = (
            workbook.centre,
            workbook.dates,
            list(workbook.deliveries),
            workbook.centre.rota,
        )
        period = period_for(arguments, workbook)
        if arguments.date:
            warnings = open_day(workbook, arguments.date, period).warnings
            dates, deliveries = (arguments.date,), deliveries_on(workbook, arguments.date)
        else:
            warnings = warnings_on_every_date(workbook, period)
    except InputError as error:
        if arguments.json:
            so_far = error.so_far if isinstance(error, PartlyRead) else None
            _print_json(error.problems, (), so_far.centre.rota if so_far else rota)
        raise
    if arguments.json:
        _print_json((), warnings, rota)
        return 0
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


def _print_json(problems: Iterable[Problem], warnings: Iterable[Problem], rota: Rota) -> None:
    rows = [
        {"name": str(duty.person), "date": str(duty.date), "team": duty.team or None}
        for duty in (*rota.duties, *rota.away)
    ]
    print(
        json.dumps({"problems": list(map(str, problems)), "warnings": list(map(str, warnings)), "rota": rows})
    )
