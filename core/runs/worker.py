"""The child process that does one run. It loads the solver, and then waits to be sent the run's id."""

import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from ..domain.problems import InputError, StorageError
from ..system.clocks import keep_doing
from ..system.deadline import Deadline, now
from ..system.processes import run_as_child
from .database import Database
from .dispatcher import CANNOT_SAVE
from .history import History, Run, State
from .job import Outcome

_MOST_DRIFT_SECONDS = 1.5  # between the countdown on the page and the deadline


class Countdown:
    """A run's deadline, kept in step with the history: Stop comes in, and the time used goes out."""

    def __init__(self, history: History, run_id: str) -> None:
        self._history, self.run_id = history, run_id
        self._stop = threading.Event()
        self._began: float | None = None

    def start(self, seconds: float) -> Deadline:
        self._history.set_time_used(self.run_id, 0.0)
        self._began = now()
        return Deadline(self._began + seconds, self._stop)

    def keep_in_step(self) -> None:
        with suppress(StorageError):
            run = self._history.get(self.run_id)
            if run is None or run.stop_asked:
                self._stop.set()
            elif self._began is not None:
                used = now() - self._began
                if abs(run.seconds_used - used) > _MOST_DRIFT_SECONDS:
                    self._history.set_time_used(run.id, used)


def work(history: History, run: Run, countdown: Countdown) -> None:
    run_id = run.id
    saved: list[object] = [None, None]

    def report(activity: str, outcome: Outcome) -> None:
        plans = [day.plan for day in outcome.week.days] if outcome.week else outcome.plans
        figures = [(p.delayed, p.workers, p.changes, p.draft, [s.bound for s in p.stages]) for p in plans]
        if [activity, figures] != saved:
            history.report(run_id, activity, outcome if plans and figures != saved[1] else None)
            saved[:] = activity, figures

    try:
        from .tasks import perform, similar_plans  # too slow to import before it is watched

        job = history.job(run_id)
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


def main(folder: str) -> int:
    """The run's time starts only once the solver is loaded. On first use that compiles the search."""
    with suppress(Exception):  # the run will meet the same fault, and report it
        for module in ("runs.tasks", "model.compiler"):
            import_module(f"..{module}", __package__)
        import_module("..solve.warm_up", __package__).warm_up()
    run_id = sys.stdin.buffer.read().decode("ascii")
    try:
        history = History(Database(Path(folder)))
        if run := history.get(run_id):
            countdown = Countdown(history, run_id)
            keep_doing(countdown.keep_in_step)
            work(history, run, countdown)
    except StorageError:
        return CANNOT_SAVE
    return 0


if __name__ == "__main__":
    run_as_child(main)
