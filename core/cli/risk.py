"""`sortplan risk`."""

import json
from argparse import Namespace

from ..planning.checks.day import look_at_day
from ..planning.replan.past import situation_at
from ..report.odds import bad_days, risk_sentences, too_few_to_rely_on
from ..report.saved_plan import read_saved_plan
from ..report.words import DRAFT
from ..risk.replay import risk_of
from .console import say, tell_all
from .results import read_input, uncertainty_for


def run(arguments: Namespace) -> int:
    saved, workbook = read_saved_plan(arguments.plan, arguments.approach), read_input(arguments)
    now = look_at_day(workbook, arguments.date or saved.report.date, saved.report.period_minutes)
    day, plan = now.day, saved.on(now.day)
    tell_all("Warning", now.warnings)
    if plan.draft:
        tell_all("Warning", [f"{DRAFT} These odds are of that draft."])
    if plan.past and plan.past.now:
        now = situation_at(now, plan, plan.past.now)
    risk = risk_of(now, plan, uncertainty_for(arguments, workbook, day.date), arguments.days, arguments.seed)
    if arguments.json:
        tell_all("Warning", [*risk.missing, *too_few_to_rely_on(risk)])
        date = day.date and day.date.isoformat()
        print(json.dumps({"date": date, "approach": saved.chosen.approach, **risk.as_json()}))
        return 0
    areas = [
        f"  {area}: delays mail on {chance:.0%} of days, by {mean:,.0f} items on average"
        for area, chance, mean in risk.weakest_areas
    ]
    heading = ["Areas that fail first:"] if areas else []
    for line in (*risk_sentences(risk), *bad_days(risk.odds), *heading, *areas, *risk.assumptions):
        say(line)
    return 0
