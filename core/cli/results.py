"""What the planning commands share: reading, progress, Ctrl+C, and printing a result."""

import json
import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..domain.centre import Workbook
from ..domain.plan import Approach, Result
from ..domain.problems import refusal
from ..domain.timetable import usual_period
from ..people.moves import move_list
from ..people.roster import make_roster
from ..planning.control import Control, Progress
from ..report import tables, words
from ..report.cost import cost_text
from ..report.excel import export_excel
from ..report.json_report import to_json
from ..system.deadline import Deadline
from ..workbook.read import read_workbook
from .console import plain, say, tell, tell_all

_EXPORT_SECONDS = 3.0


def read_input(arguments: Namespace) -> Workbook:
    if out := getattr(arguments, "out", None):
        _refuse_unusable_out(Path(out), [arguments.workbook, arguments.forecast])
    workbook = read_workbook(arguments.workbook, arguments.forecast)
    tell_all("Assumed", workbook.assumptions)
    return workbook


def period_for(arguments: Namespace, workbook: Workbook) -> int:
    return usual_period(workbook.centre) if arguments.period is None else int(arguments.period)


@contextmanager
def control_for(arguments: Namespace, seconds: float) -> Iterator[Control]:
    """The limit counts from the start of the command. Ctrl+C stops, and keeps the best plans."""
    reserve = min(_EXPORT_SECONDS, seconds / 20) if getattr(arguments, "out", None) else 0
    deadline, told = Deadline(arguments.began + seconds - reserve), [""]

    def report(progress: Progress) -> None:
        if progress.activity != told[-1]:
            told.append(progress.activity)
            tell(f"{progress.activity} ({progress.seconds_left:.0f} s left)")

    def stop(*_: object) -> None:
        deadline.stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    can_listen = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGINT, stop) if can_listen else None
    try:
        yield Control(deadline, report=report)
    finally:
        if can_listen:
            signal.signal(signal.SIGINT, before)


def show(result: Result, arguments: Namespace) -> int:
    tell_all("Warning", result.warnings)
    for name, plan in zip(words.plan_names(result), result.plans, strict=True):
        for rule in plan.broken_rules:
            tell(f"Warning: {name}: {rule}")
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
        try:
            export_excel(result, arguments.out)
        except OSError as error:
            raise refusal(
                arguments.out,
                f"It cannot be saved ({error.strerror}).",
                "Close it in Excel, or choose another name.",
            ) from None
    return 0


def _print_table(result: Result) -> None:
    summary = tables.summary(result)
    if result.day.labour.is_priced:
        summary["Cost"] = [cost_text(plan.cost) for plan in result.plans]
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


def _refuse_unusable_out(out: Path, inputs: list[str | None]) -> None:
    """Found out before the search, not after it."""
    if out.is_dir() or not out.parent.is_dir():
        raise refusal(
            str(out), "The export cannot be saved there.", "Give a file name in a folder that exists."
        )
    if any(name and out.resolve() == Path(name).resolve() for name in inputs):
        raise refusal(str(out), "The export would overwrite the input.", "Choose another name.")
