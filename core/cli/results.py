"""What the planning commands share: reading, progress, Ctrl+C, and printing a result."""

import datetime as dt
import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..domain.centre import Workbook
from ..domain.past_days import from_the_past
from ..domain.plan import Result
from ..domain.problems import refusal
from ..domain.scenario import Uncertainty
from ..domain.timetable import choose_date, usual_period
from ..planning.day.control import Control, Progress
from ..planning.request import Protection
from ..system.deadline import Deadline
from ..workbook.files.source import load
from ..workbook.read import read_workbook
from ..workbook.values.fault import Fault
from ..workbook.values.times import Times
from .console import tell, tell_all

_EXPORT_SECONDS = 3.0


def read_input(arguments: Namespace) -> Workbook:
    in_today = getattr(arguments, "in_today", None)
    if out := getattr(arguments, "out", None):
        refuse_unusable_out(Path(out), [arguments.workbook, arguments.forecast, arguments.rota, in_today])
    workbook = read_workbook(arguments.workbook, arguments.forecast, arguments.rota)
    if in_today is not None:
        workbook = _with_who_is_in(workbook, arguments)
    tell_all("Assumed", workbook.assumptions)
    return workbook


def _with_who_is_in(workbook: Workbook, arguments: Namespace) -> Workbook:
    from ..report.saved_plan import read_saved_plan  # only now, since it loads pandas
    from ..workbook.in_today.read import read_in_today

    date = arguments.date
    if date is None and hasattr(arguments, "plan"):
        date = read_saved_plan(arguments.plan, arguments.approach).report.date
    return read_in_today(workbook, choose_date(workbook, date), load(arguments.in_today)).checked()[0]


def uncertainty_for(arguments: Namespace, workbook: Workbook, date: dt.date | None) -> Uncertainty:
    error = workbook.centre.service.error_percent if arguments.error is None else arguments.error
    stated = Uncertainty(error, arguments.late)
    if not arguments.history:
        return stated
    if arguments.error is not None or arguments.late:
        tell("Warning: With --history, --error and --late are not used.")
    return from_the_past(workbook.actuals, workbook, choose_date(workbook, date) or dt.date.today())


def protection_for(arguments: Namespace, workbook: Workbook, date: dt.date | None) -> Protection | None:
    if getattr(arguments, "protect", None) is not None:
        return Protection(arguments.protect, uncertainty_for(arguments, workbook, date))
    if getattr(arguments, "history", False):
        tell("Warning: --history is used only with --protect.")
    return None


def clock_time_of(text: str) -> int:
    try:
        return Times([text])(text)
    except Fault as fault:
        raise refusal("--from", f'"{text}" {fault.problem}.', fault.remedy) from None


@contextmanager
def saving(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Close it in Excel, or choose another name."
        raise refusal(name, f"It cannot be saved ({error.strerror}).", remedy) from None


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
    from . import printing  # only now, since the search should not wait for pandas

    return printing.show(result, arguments)


def refuse_unusable_out(out: Path, inputs: list[str | None]) -> None:
    """Found out before the search, not after it."""
    if out.is_dir() or not out.parent.is_dir():
        raise refusal(
            str(out), "The export cannot be saved there.", "Give a file name in a folder that exists."
        )
    if any(name and out.resolve() == Path(name).resolve() for name in inputs):
        raise refusal(str(out), "The export would overwrite the input.", "Choose another name.")
