"""Start queued runs as cores come free, and account for every one that ends."""

import logging
import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..domain.problems import InputError, refusal
from ..system.clocks import AwakeClock, wall_clock
from ..system.processes import Child, identity, is_alive, usable_cores
from .diaries import forget_old_notes
from .history import History, Run, State
from .inputs import forget_old_inputs
from .job import Kind

CANNOT_SAVE = 3  # a worker's exit code
_TICK_SECONDS = 0.15
_STAND_BY_RETRY_SECONDS = 60
_FORGETTING_SECONDS = 600
_STOP_GRACE_SECONDS = 1.5
_KEPT = "The best plans found until then are kept."
_log = logging.getLogger(__name__)


class Dispatcher:
    def __init__(self, history: History, slots: int | None = None) -> None:
        self.history, self.slots = history, slots or usable_cores()
        self.trouble: InputError | None = None  # what went wrong in the latest tick
        self._new_trouble: InputError | None = None
        self._workers: dict[str, Child] = {}
        self._stop_seen: dict[str, float] = {}  # on a clock that skips sleep
        self._clock, self._me = AwakeClock(), identity()
        self._closed = threading.Event()
        self._standing_by: Child | None = None
        self._next_stand_by = self._next_forgetting = 0.0

    def start(self) -> None:
        """From now on a worker also stands by, so that the next run starts at once."""
        threading.Thread(target=self._keep_going, daemon=True).start()

    def close(self) -> None:
        """Tick no more. Runs under way end with this process."""
        self._closed.set()

    def tick(self) -> None:
        """Never raises: a fault is put on show as `trouble`, and the next tick tries again."""
        self._new_trouble = None
        with self._carrying_on():
            self._dispatch()
        with self._carrying_on():
            self._forget_what_is_old()
        self.trouble = self._new_trouble

    def _forget_what_is_old(self) -> None:
        """As Sortplan starts, and from time to time while it stays open."""
        if self._clock.now() >= self._next_forgetting:
            self._next_forgetting = self._clock.now() + _FORGETTING_SECONDS
            forget_old_inputs(self.history.database)
            forget_old_notes(self.history.database, wall_clock().date())

    def _keep_going(self) -> None:
        while not self._closed.wait(_TICK_SECONDS):
            self.tick()
            self._keep_one_standing_by()
        if self._standing_by:
            self._standing_by.end()

    def _keep_one_standing_by(self) -> None:
        """Not while a run is under way, whose cores it would take."""
        if self._standing_by and self._standing_by.has_ended:
            self._standing_by = None
        if not (self._standing_by or self._workers) and self._clock.now() >= self._next_stand_by:
            self._next_stand_by = self._clock.now() + _STAND_BY_RETRY_SECONDS  # in case it dies
            with suppress(OSError):
                self._standing_by = self._new_worker()

    def _new_worker(self) -> Child:
        return Child("runs.worker", str(self.history.database.path.parent))

    def _dispatch(self) -> None:
        now = self._clock.now()
        ended = {run_id for run_id, worker in self._workers.items() if worker.has_ended}
        active = {run.id: run for run in self.history.active()}
        for run_id in self._workers.keys() - active.keys():
            with self._carrying_on():
                self._end_worker(run_id)
        running = [run for run in active.values() if run.state == State.RUNNING]
        for run in running:
            with self._carrying_on():
                self._look_after(run, run.id in ended, now)
        queued = [run for run in active.values() if run.state == State.QUEUED]
        for run in queued[: max(0, self.slots - len(running))]:
            with self._carrying_on():
                self._start_worker(run)

    @contextmanager
    def _carrying_on(self) -> Iterator[None]:
        """So that a fault with one run holds up no other."""
        try:
            yield
        except InputError as error:
            self._new_trouble = error
        except Exception as error:
            self._new_trouble = refusal(
                "Runs",
                f"Sortplan met a fault while looking after its runs ({error!r}), and keeps trying.",
                "If this stays, restart Sortplan and report it.",
            )
            if str(self._new_trouble) != str(self.trouble):
                _log.exception("The dispatcher met a fault")

    def _start_worker(self, run: Run) -> None:
        if not self.history.claim(run.id, self._me):
            return
        ready, self._standing_by, self._next_stand_by = self._standing_by, None, 0.0
        # A study's time is only an estimate, and it watches each of its cases itself.
        time_limit = math.inf if run.kind == Kind.STUDY else run.time_limit
        with suppress(OSError):  # the next tick finds it without a worker
            worker = ready if ready and not ready.has_ended else self._new_worker()
            worker.send(run.id.encode("ascii"), time_limit)
            self._workers[run.id] = worker

    def _look_after(self, run: Run, has_ended: bool, now: float) -> None:
        worker = self._workers.get(run.id)
        if worker is None:
            if run.server == self._me:
                self._fail(run, "The solver could not be started. The computer may be short of memory.")
            elif not is_alive(run.server or ""):
                self._fail(run, f"Sortplan was shut down while this was running. {_KEPT}")
        elif has_ended and worker.process.returncode == CANNOT_SAVE:
            self._fail(run, f"Its plans could not be saved: the disk may be full. {_KEPT}")
        elif has_ended:
            code = worker.process.returncode
            self._fail(run, f"The solver was ended before it had finished (exit code {code}). {_KEPT}")
        elif run.stop_asked:
            if now > self._stop_seen.setdefault(run.id, now) + _STOP_GRACE_SECONDS:
                worker.process.kill()
                self.history.report(run.id, "", state=State.STOPPED)
        elif worker.has_overrun:
            worker.process.kill()
            self._fail(run, f"The solver ran far past its time limit, and was ended. {_KEPT}")

    def _fail(self, run: Run, what_happened: str) -> None:
        self.history.report(run.id, what_happened, state=State.FAILED)

    def _end_worker(self, run_id: str) -> None:
        self._stop_seen.pop(run_id, None)
        self._workers.pop(run_id).end()
