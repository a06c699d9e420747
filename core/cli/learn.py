"""`sortplan learn`."""

import json
from argparse import Namespace

import pandas as pd

from ..domain.problems import InputError, refusal
from ..learn.forecast import stream_errors
from ..learn.throughput import throughputs
from ..report import learning
from .console import say, tell_all
from .results import read_input


def run(arguments: Namespace) -> int:
    workbook = read_input(arguments)
    centre, actuals = workbook.centre, workbook.actuals
    if actuals.faults:
        raise InputError(actuals.faults)
    streams, areas = stream_errors(centre, actuals.days), throughputs(centre, actuals.worked)
    odd = [learning.odd_days(area) for area in areas if area.odd_days]
    tell_all("Warning", [*workbook.warnings, *learning.gaps(actuals.days), *odd])
    if not (actuals.days or areas):
        message = "No date is on both Forecast and Arrived, and Worked has no hours."
        raise refusal("Arrived", message, "Fill in those sheets. The template shows their columns.")
    if arguments.json:
        print(json.dumps(learning.learnt_json(centre, actuals)))
        return 0
    say(f"Past days with both a forecast and what arrived: {len(actuals.days)}.")
    if streams:
        _say_table(learning.streams_table(streams))
    if areas:
        _say_table(learning.areas_table(areas))
        for line in (*(learning.suggestion(area) for area in areas if area.flagged), learning.IDLE_CAVEAT):
            say(line)
    return 0


def _say_table(table: pd.DataFrame) -> None:
    for line in ("", *table.to_string(index=False, float_format="{:.10g}".format).split("\n"), ""):
        say(line)
