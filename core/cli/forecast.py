"""`sortplan forecast`."""

import json
from argparse import Namespace
from pathlib import Path

from ..domain.clock import clock_text
from ..learn.to_come import still_to_come
from ..report.blanks import forecast_workbook
from ..workbook.read import read_mail_record
from .console import say, tell_all
from .results import clock_time_of, refuse_unusable_out, saving


def run(arguments: Namespace) -> int:
    now = None if arguments.now is None else clock_time_of(arguments.now)
    if arguments.out:
        refuse_unusable_out(Path(arguments.out), [arguments.workbook, arguments.forecast, arguments.rota])
    workbook = read_mail_record(arguments.workbook, arguments.forecast, arguments.rota)
    tell_all("Assumed", workbook.assumptions)
    tell_all("Warning", workbook.warnings)
    estimate = still_to_come(workbook.centre, workbook.record, arguments.date, now)
    rows = [
        {"stream": d.stream, "area": d.area, "time": clock_text(d.time), "volume": round(d.items, 1)}
        for d in estimate.deliveries
    ]
    if arguments.json:
        print(json.dumps({"date": str(arguments.date), "basis": estimate.basis, "deliveries": rows}))
    else:
        for d in estimate.deliveries:
            say(f"{clock_text(d.time)}  {d.items:>9,.0f}  {d.stream}, at {d.area}")
        say(f"{sum(d.items for d in estimate.deliveries):,.0f} items. {estimate.basis}")
    if arguments.out:
        with saving(arguments.out):
            Path(arguments.out).write_bytes(forecast_workbook(estimate.deliveries))
    return 0
