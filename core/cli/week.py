"""`sortplan week`."""

import json
from argparse import Namespace
from pathlib import Path

from ..domain.centre import Workbook
from ..domain.week import Week, week_dates
from ..planning.day.control import Progress
from ..planning.request import SECONDS_A_DATE, Request, WeekRequest, parse_approaches
from ..planning.week.plan import plan_week
from .console import MORE_TIME, plain, say, tell, tell_all
from .results import control_for, period_for, protection_for, read_input, saving

_SECONDS_TO_PRINT = 2e-3  # for each duty on the rota, since each day's roster has to be made


def run(arguments: Namespace) -> int:
    workbook = read_input(arguments)
    first, dates = week_dates(workbook, arguments.first)
    request = Request(
        parse_approaches(arguments.approach),
        dates[0],
        period_for(arguments, workbook),
        SECONDS_A_DATE * len(dates) if arguments.time_limit is None else arguments.time_limit,
        arguments.seed,
        protection=protection_for(arguments, workbook, dates[0]),
    )
    duties = sum(work.date in dates for work in workbook.centre.rota.duties)
    seconds = request.seconds - min(_SECONDS_TO_PRINT * duties, request.seconds / 10)
    with control_for(arguments, seconds) as control:

        def report(activity: str, _: Week) -> None:
            if control.report:
                control.report(Progress(activity, control.deadline.remaining, ()))

        week = plan_week(workbook, request, WeekRequest(first), control.deadline, report)
    _show(workbook, request, week, arguments)
    return 0


def _show(workbook: Workbook, request: Request, week: Week, arguments: Namespace) -> None:
    from ..report.week import DRAFT_WEEK, WeekReport  # only now, since the search should not wait for pandas
    from ..report.week_excel import week_excel_bytes

    report = WeekReport(workbook, request, week)
    tell_all("Warning", week.warnings)
    for sentence in report.troubles():
        tell(sentence)
    if report.is_draft:
        tell(f"Warning: {DRAFT_WEEK} {MORE_TIME}")
    if arguments.json:
        print(json.dumps(report.as_json()))
    else:
        say(report.headline())
        for table in (report.days(), *(() if report.is_draft else (report.overtime(), report.agency()))):
            if len(table):
                say("")
                print(table.rename(columns=plain).map(lambda cell: plain(str(cell))).to_string(index=False))
    if arguments.out:
        with saving(arguments.out):
            Path(arguments.out).write_bytes(week_excel_bytes(report, Path(arguments.workbook).stem))
