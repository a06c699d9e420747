"""Start queued runs as cores come free, and account for every one that ends."""

import subprocess
import threading
import time
from contextlib import suppress

from ..solve.threads import usable_cores
from .database import StorageError
from .history import History, Run, State
from .processes import identity, is_alive, start_module

CANNOT_SAVE = 3  # a worker's exit code
_TICK_SECONDS = 0.15
_STOP_GRACE_SECONDS = 1.5
_KEPT = "The best plans found until then are kept."


class Dispatcher:
    def __init__(self, history: History, slots: int | None = None) -> None:
        self.history, self.slots = history, slots or usable_cores()
        self.trouble: StorageError | None = None  # while the history cannot be written
        self._workers: dict[str, subprocess.Popen[bytes]] = {}
        self._me = identity()

    def start(self) -> None:
        """Also compiles the search in the background, if this is the first use."""
        warming = start_module("solve.warm_up", self._me)

        def keep_going() -> None:
            while True:
                warming.poll()
                try:
                    self.tick()
                    self.trouble = None
                except StorageError as error:
                    self.trouble = error
                time.sleep(_TICK_SECONDS)

        threading.Thread(target=keep_going, daemon=True).start()

    def tick(self) -> None:
        ended = {run_id for run_id, worker in self._workers.items() if worker.poll() is not None}
        active = {run.id: run for run in self.history.active()}
        for run_id in self._workers.keys() - active.keys():
            self._end_worker(run_id)
        running = [run for run in active.values() if run.state == State.RUNNING]
        for run in running:
            self._look_after(run, run.id in ended)
        queued = [run for run in active.values() if run.state == State.QUEUED]
        for run in queued[: max(0, self.slots - len(running))]:
            if self.history.claim(run.id, self._me):
                with suppress(OSError):  # the next tick finds it without a worker
                    self._workers[run.id] = start_module(
                        "runs.worker", str(self.history.database.path.parent), run.id, self._me
                    )

    def _look_after(self, run: Run, has_ended: bool) -> None:
        worker, now = self._workers.get(run.id), time.time()
        if worker is None:
            if run.server == self._me:
                self._fail(run, "The solver could not be started. The computer may be short of memory.")
            elif not is_alive(run.server or "0@0"):
                self._fail(run, f"Sortplan was shut down while this was running. {_KEPT}")
        elif has_ended and worker.returncode == CANNOT_SAVE:
            self._fail(run, f"Its plans could not be saved: the disk may be full. {_KEPT}")
        elif has_ended:
            self._fail(
                run, f"The solver was ended before it had finished (exit code {worker.returncode}). {_KEPT}"
            )
        elif run.stop_asked and now > run.stop_asked + _STOP_GRACE_SECONDS:
            worker.kill()
            self.history.report(run.id, "", state=State.STOPPED)
        elif run.started and now > run.started + 3 * run.time_limit + 300:
            worker.kill()
            self._fail(run, f"The solver ran far past its time limit, and was ended. {_KEPT}")

    def _fail(self, run: Run, what_happened: str) -> None:
        self.history.report(run.id, what_happened, state=State.FAILED)

    def _end_worker(self, run_id: str) -> None:
        worker = self._workers.pop(run_id)
        worker.kill()
        worker.wait()
