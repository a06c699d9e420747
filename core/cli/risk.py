"""`sortplan risk`."""

import json
from argparse import Namespace

from ..evaluate.situation import Situation
from ..planning.past import situation_at
from ..planning.request import Uncertainty
from ..report.risk import risk_sentences
from ..report.saved_plan import read_saved_plan
from ..risk.replay import risk_of
from ..workbook.doubts import checked_day
from .console import say, tell_all
from .results import read_input


def run(arguments: Namespace) -> int:
    uncertainty = Uncertainty(arguments.error, arguments.late)
    saved, workbook = read_saved_plan(arguments.plan, arguments.approach), read_input(arguments)
    day, warnings = checked_day(workbook, arguments.date or saved.report.date, saved.report.period_minutes)
    plan = saved.on(day)
    tell_all("Warning", warnings)
    now = Situation.at_dawn(workbook, day)
    if plan.past and plan.past.now:
        now = situation_at(now, plan, plan.past.now)
    risk = risk_of(now, plan, uncertainty, arguments.days, arguments.seed)
    if arguments.json:
        print(
            json.dumps(
                {
                    "date": day.date and day.date.isoformat(),
                    "approach": saved.chosen.approach,
                    **risk.as_json(),
                }
            )
        )
        return 0
    areas = [
        f"  {area}: late on {chance:.0%} of days, by {mean:,.0f} items on average"
        for area, chance, mean in risk.weakest_areas
    ]
    for line in (*risk_sentences(risk), *["Areas that fail first:"] * bool(areas), *areas, *risk.assumptions):
        say(line)
    return 0
