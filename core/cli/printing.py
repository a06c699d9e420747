"""Print a result, and save its export."""

import json
from argparse import Namespace
from pathlib import Path

from ..domain.plan import Approach, Result
from ..people.moves import move_list
from ..people.roster import make_roster
from ..report import tables, words
from ..report.cost import cost_heading, cost_text
from ..report.excel import export_excel
from ..report.json_report import to_json
from .console import MORE_TIME, plain, say, tell, tell_all
from .results import saving


def show(result: Result, arguments: Namespace) -> int:
    tell_all("Warning", result.warnings)
    for name, plan in zip(words.plan_names(result), result.plans, strict=True):
        for rule in plan.broken_rules:
            tell(f"Warning: {name}: {rule}")
        if plan.draft:
            tell(f"Warning: {name}: {words.DRAFT} {MORE_TIME}")
        for note in plan.notes:
            tell(f"{name}: {note}")
    if arguments.json:
        print(json.dumps(to_json(result, arguments.roster)))
    else:
        _print_table(result)
        for plan in result.plans[:1] if arguments.roster else ():
            for move in move_list(result.day, make_roster(result.day, plan)):
                say(move.sentence(result.day))
    if arguments.out:
        with saving(arguments.out):
            export_excel(result, arguments.out, Path(arguments.workbook).stem)
    return 0


def _print_table(result: Result) -> None:
    summary = tables.summary(result)
    if result.day.labour.is_priced:
        heading = cost_heading(result.day.labour.cost_is_hours)
        summary[heading] = [cost_text(plan.cost) for plan in result.plans]
    print(summary.rename(columns=plain).to_string(index=False))
    for name, plan in zip(words.plan_names(result), result.plans, strict=True):
        if booked := [f"{team} {people}" for team, people in (plan.people_by_team or {}).items() if people]:
            say(f"{name}, people by team: {'; '.join(booked)}")
        late = tables.late_by_area(result.day, plan)
        places = [
            f"{area} {delayed:,.0f}/{left:,.0f}" for area, delayed, left in late.itertuples(index=False)
        ]
        if places:
            say(f"{name}, delayed/uncompleted by area: {'; '.join(places)}")
    if any(plan.approach is Approach.UKMC for plan in result.plans):
        say(words.BASELINE_CAVEAT)
