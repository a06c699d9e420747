"""The child process that does one run: `python -m core.runs.worker FOLDER RUN SERVER`."""

import os
import signal
import sys
import traceback
from contextlib import suppress
from pathlib import Path

from ..domain.problems import InputError
from ..solve.deadline import Deadline
from .database import Database, StorageError
from .dispatcher import CANNOT_SAVE
from .history import History, State
from .job import Outcome
from .processes import end_with


def work(history: History, run_id: str, server: str) -> None:
    run = history.get(run_id)
    if run is None:
        return
    deadline = Deadline.after(run.seconds_left)

    def heed_stop() -> None:
        with suppress(StorageError):
            if (now := history.get(run_id)) is None or now.stop_asked:
                deadline.stop.set()

    end_with(server, heed_stop)
    from .tasks import perform  # slow to import, so the watch starts first

    saved: list[object] = [None, None]

    def report(activity: str, outcome: Outcome) -> None:
        figures = [(p.delayed, p.workers, p.changes, [s.bound for s in p.stages]) for p in outcome.plans]
        if [activity, figures] != saved:
            history.report(run_id, activity, outcome if outcome.plans and figures != saved[1] else None)
            saved[:] = activity, figures

    try:
        outcome = perform(history.job(run_id), deadline, report, history.study_folder(run_id))
        history.report(run_id, "", outcome, State.STOPPED if deadline.stop.is_set() else State.FINISHED)
    except StorageError:
        raise
    except InputError as error:
        history.report(run_id, str(error), state=State.FAILED)
    except Exception as error:
        traceback.print_exc()
        history.report(
            run_id,
            f"Planning failed through a fault in Sortplan ({error!r}). Please report it.",
            state=State.FAILED,
        )


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which we end with
    try:
        work(History(Database(Path(sys.argv[1]))), sys.argv[2], sys.argv[3])
    except StorageError:
        os._exit(CANNOT_SAVE)
    os._exit(0)  # without waiting for a solver thread that has overrun
