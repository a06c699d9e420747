"""`sortplan replan`."""

import datetime as dt
from argparse import Namespace
from dataclasses import replace

from ..domain.plan import Approach
from ..domain.timetable import lay_out_day
from ..domain.wording import counted
from ..learn.to_come import as_now_expected
from ..planning.replan.plan import replan
from ..planning.replan.time_now import first_open_period, time_now
from ..planning.request import Request
from ..report import tables
from ..report.saved_plan import read_saved_plan
from .console import say, tell
from .results import clock_time_of, control_for, protection_for, read_input, show


def run(arguments: Namespace) -> int:
    now = clock_time_of(arguments.now)
    saved, workbook = read_saved_plan(arguments.plan, arguments.approach), read_input(arguments)
    date, period = arguments.date or saved.report.date, saved.report.period_minutes
    day = lay_out_day(workbook, date, period)
    now = time_now(day, day.date, now, dt.datetime.now())
    tell(
        "The past stays as it was: "
        f"the first {first_open_period(day, now)} of the day's {day.periods} periods."
    )
    protection = protection_for(arguments, workbook, date)
    if day.date and any(d.date == day.date for d in workbook.record.arrived):
        mail = as_now_expected(workbook.centre, workbook.record, day.date, now)
        tell(f"What has arrived replaces the forecast until then. The rest: {mail.basis}")
        workbook = replace(workbook, deliveries=mail.deliveries)
        if protection and protection.against.past and mail.errors:  # the estimate has used the forecast's own
            protection = replace(protection, against=replace(protection.against, past=mail.errors))
    request = Request(
        (Approach.REPLAN,), date, period, arguments.time_limit, arguments.seed, (), protection, now
    )
    with control_for(arguments, request.seconds - min(1.0, request.seconds / 30)) as control:
        result = replan(workbook, request, saved.on(day), control)
    new, earlier, baseline = result.plans
    # Programs score each plan in the JSON by its units alone, so the earlier one is left out of it.
    code = show(replace(result, plans=(new, baseline)) if arguments.json else result, arguments)
    for area, start, end, was, workers in tables.differences(result.day, earlier, new).itertuples(
        index=False
    ):
        (tell if arguments.json else say)(
            f"{start:%H:%M}–{end:%H:%M} {area}: from {was} to {counted(workers, 'worker')}"
        )
    return code
