"""The child process that does one run: `python -m core.runs.worker FOLDER RUN SERVER`."""

import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path

from ..domain.problems import InputError, StorageError
from ..system.deadline import Deadline, now, skip_suspensions
from ..system.processes import end_with
from .database import Database
from .dispatcher import CANNOT_SAVE
from .history import History, State
from .job import Kind, Outcome

_MOST_DRIFT_SECONDS = 1.5  # between the countdown on the page and the deadline


class Countdown:
    """A run's deadline, kept in step with the history: Stop comes in, and the time used goes out."""

    def __init__(self, history: History, run_id: str) -> None:
        self._history, self._run_id = history, run_id
        self._stop = threading.Event()
        self._began: float | None = None

    def start(self, seconds: float) -> Deadline:
        self._history.set_time_used(self._run_id, 0.0)
        self._began = now()
        return Deadline(self._began + seconds, self._stop)

    def keep_in_step(self) -> None:
        with suppress(StorageError):
            run = self._history.get(self._run_id)
            if run is None or run.stop_asked:
                self._stop.set()
            elif self._began is not None:
                used = now() - self._began
                if abs(run.seconds_left - max(0.0, run.time_limit - used)) > _MOST_DRIFT_SECONDS:
                    self._history.set_time_used(run.id, used)


def work(history: History, run_id: str, countdown: Countdown) -> None:
    """The run's time starts only once the solver is loaded and compiled."""
    saved: list[object] = [None, None]

    def report(activity: str, outcome: Outcome) -> None:
        figures = [(p.delayed, p.workers, p.changes, [s.bound for s in p.stages]) for p in outcome.plans]
        if [activity, figures] != saved:
            history.report(run_id, activity, outcome if outcome.plans and figures != saved[1] else None)
            saved[:] = activity, figures

    try:
        # These are slow to import, so they wait until the watch on the server has begun.
        from ..solve.warm_up import warm_up
        from .tasks import perform

        job = history.job(run_id)
        if job.kind not in (Kind.STUDY, Kind.SCORE):
            warm_up()
        deadline = countdown.start(job.request.seconds)
        outcome = perform(job, deadline, report, history.study_folder(run_id))
        history.report(run_id, "", outcome, State.STOPPED if deadline.stop.is_set() else State.FINISHED)
    except StorageError:
        raise
    except InputError as error:
        history.report(run_id, str(error), state=State.FAILED)
    except Exception as error:
        traceback.print_exc()
        message = f"Planning failed through a fault in Sortplan ({error!r}). Please report it."
        history.report(run_id, message, state=State.FAILED)


def main(folder: str, run_id: str, server: str) -> None:
    skip_suspensions()
    history = History(Database(Path(folder)))
    countdown = Countdown(history, run_id)
    end_with(server, countdown.keep_in_step)
    if history.get(run_id):
        work(history, run_id, countdown)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which we end with
    try:
        main(*sys.argv[1:])
    except StorageError:
        os._exit(CANNOT_SAVE)
    os._exit(0)  # without waiting for a solver thread that has overrun
