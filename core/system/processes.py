"""The one way to run a solver in a child process, and how to tell whether a process still lives."""

import math
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

import psutil

from .clocks import READING_SECONDS, AwakeClock, keep_doing
from .deadline import MOST_TIMES_THE_LIMIT, skip_suspensions

_CORE = __name__.rsplit(".", 2)[0]  # "core" in a checkout, "sortplan.core" once installed
_OVERRUN_FACTOR = MOST_TIMES_THE_LIMIT + 2
_SLOWEST_START_SECONDS = 900
_NICENESS = 5
# Given at birth, since the python.exe of a virtual environment hands the work to a child of its own.
_LOW_PRIORITY_ON_WINDOWS: int = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)
_SAME_START_SECONDS = (2.0, 0.005)  # the second is tight, since a later boot counts from nothing again


class Child:
    """One of our modules, which is sent one job on standard input. Its module calls `run_as_child`."""

    def __init__(self, module: str, *arguments: str, is_heard: bool = False) -> None:
        """What a child that `is_heard` prints is its answer."""
        self.process = _started(module, [identity(), *arguments], is_heard)
        self._clock, self._give_up = AwakeClock(), math.inf

    def send(self, job: bytes, time_limit: float) -> None:
        """A short job, without waiting. Raises OSError if the child has gone."""
        assert self.process.stdin
        self._allow(time_limit)
        with self.process.stdin as pipe:
            pipe.write(job)

    def ask(self, job: bytes, time_limit: float) -> tuple[bytes, bytes]:
        """Wait for its output and its errors. If it overruns, it is ended and TimeoutError is raised."""
        has_answered = threading.Event()

        def watch() -> None:
            while not has_answered.wait(READING_SECONDS):
                if self.has_overrun:
                    self.process.kill()

        self._allow(time_limit)
        threading.Thread(target=watch, daemon=True).start()
        try:
            said = self.process.communicate(job)
        finally:
            has_answered.set()
        if self.has_overrun:
            raise TimeoutError
        return said

    @property
    def has_overrun(self) -> bool:
        """So far past its time limit that it must have hung. Ask often, or time is taken for sleep."""
        return self._clock.now() > self._give_up

    @property
    def has_ended(self) -> bool:
        return self.process.poll() is not None

    def end(self) -> None:
        self.process.kill()
        self.process.wait()

    def _allow(self, time_limit: float) -> None:
        self._give_up = self._clock.now() + _OVERRUN_FACTOR * time_limit + _SLOWEST_START_SECONDS


def run_as_child(main: Callable[..., int | None]) -> NoReturn:
    """`main` takes the child's arguments, and may give an exit code. It ends when its parent does."""
    parent, *arguments = sys.argv[1:]

    def end_with_the_parent() -> None:
        if not is_alive(parent):
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent
    skip_suspensions()
    keep_doing(end_with_the_parent)
    os._exit(main(*arguments) or 0)  # without waiting for a solver thread that has overrun


def _started(module: str, arguments: list[str], is_heard: bool) -> subprocess.Popen[bytes]:
    """At low priority, so that pages stay responsive. Never by fork, which hangs under Streamlit."""
    root = str(Path(__file__).absolute().parents[__name__.count(".")])
    paths = [] if root in sys.path and _CORE != "core" else [root]
    python_path = os.pathsep.join(filter(None, [*paths, os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-P", "-m", f"{_CORE}.{module}", *arguments]
    pipe = subprocess.PIPE if is_heard else None
    child = subprocess.Popen(
        command,
        env=os.environ | {"PYTHONPATH": python_path},
        stdin=subprocess.PIPE,
        stdout=pipe,
        stderr=pipe,
        creationflags=_LOW_PRIORITY_ON_WINDOWS,
    )
    if not _LOW_PRIORITY_ON_WINDOWS:
        with suppress(psutil.Error):
            psutil.Process(child.pid).nice(_NICENESS)
    return child


def identity() -> str:
    """This process, in a form that a later one with the same number does not match."""
    return "@".join(map(str, (os.getpid(), *_start_times(psutil.Process()))))


def is_alive(process: str) -> bool:
    pid, *times = process.split("@")
    try:
        found = psutil.Process(int(pid))
        pairs = zip(map(float, times), _start_times(found), _SAME_START_SECONDS, strict=False)
        is_same = any(abs(then - now) < near for then, now, near in pairs)
        return is_same and found.status() != psutil.STATUS_ZOMBIE
    except (psutil.Error, ValueError):
        return False


def _start_times(process: psutil.Process) -> tuple[float, float]:
    """By the clock, and since boot. Setting the clock moves the first on Linux and the second on Windows."""
    booted = psutil.boot_time()
    return process.create_time(), process.create_time() - booted


def usable_cores() -> int:
    """The logical cores that this process may run on."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def room_for_processes(bytes_each: float) -> int:
    """One for each physical core, as far as the free memory goes, and always at least one."""
    cores = min(usable_cores(), psutil.cpu_count(logical=False) or usable_cores())
    return max(1, min(cores, int(psutil.virtual_memory().available // bytes_each)))
