"""The child process that does one run: `python -m core.runs.worker FOLDER RUN SERVER`.

With STAND_BY for the run, it loads the solver and then waits to be sent one.
"""

import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from ..domain.problems import InputError, StorageError
from ..system.deadline import Deadline, now, skip_suspensions
from ..system.processes import end_with
from .database import Database
from .dispatcher import CANNOT_SAVE, STAND_BY
from .history import History, Run, State
from .job import Kind, Outcome
from .recall import similar_plans

_MOST_DRIFT_SECONDS = 1.5  # between the countdown on the page and the deadline


class Countdown:
    """A run's deadline, kept in step with the history: Stop comes in, and the time used goes out."""

    def __init__(self, history: History) -> None:
        self._history, self.run_id = history, ""
        self._stop = threading.Event()
        self._began: float | None = None

    def start(self, seconds: float) -> Deadline:
        self._history.set_time_used(self.run_id, 0.0)
        self._began = now()
        return Deadline(self._began + seconds, self._stop)

    def keep_in_step(self) -> None:
        if not self.run_id:
            return
        with suppress(StorageError):
            run = self._history.get(self.run_id)
            if run is None or run.stop_asked:
                self._stop.set()
            elif self._began is not None:
                used = now() - self._began
                if abs(run.seconds_used - used) > _MOST_DRIFT_SECONDS:
                    self._history.set_time_used(run.id, used)


def work(history: History, run: Run, countdown: Countdown) -> None:
    """The run's time starts only once the solver is loaded and compiled."""
    run_id = run.id
    saved: list[object] = [None, None]

    def report(activity: str, outcome: Outcome) -> None:
        plans = [day.plan for day in outcome.week.days] if outcome.week else outcome.plans
        figures = [(p.delayed, p.workers, p.changes, p.draft, [s.bound for s in p.stages]) for p in plans]
        if [activity, figures] != saved:
            history.report(run_id, activity, outcome if plans and figures != saved[1] else None)
            saved[:] = activity, figures

    try:
        # These are slow to import, so they wait until the watch on the server has begun.
        from ..solve.warm_up import warm_up
        from .tasks import perform

        job = history.job(run_id)
        if job.kind not in (Kind.STUDY, Kind.SCORE):
            warm_up()
        deadline = countdown.start(job.request.seconds)
        outcome = perform(
            job, deadline, report, history.study_folder(run_id), similar_plans(history, run, job)
        )
        history.report(run_id, "", outcome, State.STOPPED if deadline.stop.is_set() else State.FINISHED)
    except StorageError:
        raise
    except InputError as error:
        history.report(run_id, str(error), state=State.FAILED)
    except Exception as error:
        traceback.print_exc()
        message = f"Planning failed through a fault in Sortplan ({error!r}). Please report it."
        history.report(run_id, message, state=State.FAILED)


def stand_by() -> str:
    """Get ready, and return the run that the server then sends. On first use this compiles the search."""
    with suppress(Exception):  # the run will meet the same fault, and report it
        for module in ("runs.tasks", "model.compiler"):
            import_module(f"..{module}", __package__)
        import_module("..solve.warm_up", __package__).warm_up()
    return sys.stdin.buffer.readline().decode("ascii").strip()


def main(folder: str, run_id: str, server: str) -> None:
    skip_suspensions()
    history = History(Database(Path(folder)))
    countdown = Countdown(history)
    end_with(server, countdown.keep_in_step)
    countdown.run_id = stand_by() if run_id == STAND_BY else run_id
    if run := history.get(countdown.run_id):
        work(history, run, countdown)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which we end with
    try:
        main(*sys.argv[1:])
    except StorageError:
        os._exit(CANNOT_SAVE)
    os._exit(0)  # without waiting for a solver thread that has overrun
