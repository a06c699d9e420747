"""`sortplan study`."""

from argparse import Namespace
from pathlib import Path

from ..domain.timetable import usual_period
from ..planning.request import Request, parse_approaches
from ..studies.design import make_design, parse_dates
from ..studies.results import drafts_sentences, medians, results_of
from ..studies.runner import run_study
from ..workbook.read import read_workbook
from .console import say, tell, tell_all

SOME_FAILED = 1


def run(arguments: Namespace) -> int:
    workbook = read_workbook(arguments.workbook, arguments.forecast)
    tell_all("Assumed", workbook.assumptions)
    tell_all("Warning", workbook.warnings)
    request = Request(
        parse_approaches(arguments.approach),
        None,
        usual_period(workbook.centre),
        arguments.time_limit,
        arguments.seed,
    )
    dates, folder = parse_dates(workbook, arguments.dates), Path(arguments.folder)
    design = make_design(
        workbook,
        request,
        dates,
        arguments.volume,
        arguments.letters,
        arguments.period,
        arguments.scale_targets,
    )
    failed = run_study(workbook, design, folder, tell, arguments.jobs, arguments.scheduler)
    rows = results_of(design, folder)
    tell_all("Warning", drafts_sentences(rows))
    print(medians(rows).round(3).to_string(index=False, na_rep="", float_format="{:.10g}".format))
    say(f"These are medians. Every row is in {folder / 'results.csv'}.")
    return SOME_FAILED if failed else 0
