"""Start our own modules as child processes, and tell whether a process still lives."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from .clocks import READING_SECONDS, AwakeClock
from .deadline import MOST_TIMES_THE_LIMIT

_CORE = __name__.rsplit(".", 2)[0]  # "core" in a checkout, "sortplan.core" once installed
_WATCH_SECONDS = 0.1
_OVERRUN_FACTOR = MOST_TIMES_THE_LIMIT + 2
_SLOWEST_START_SECONDS = 900
_NICENESS = 5
# Given at birth, since the python.exe of a virtual environment hands the work to a child of its own.
_LOW_PRIORITY_ON_WINDOWS: int = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)
_SAME_START_SECONDS = (2.0, 0.005)  # the second is tight, since a later boot counts from nothing again


def start_module(
    module: str, *arguments: str, piped: bool = False, listening: bool = False
) -> subprocess.Popen[bytes]:
    """At low priority, so that pages stay responsive. Never by fork, which hangs under Streamlit.

    One that is `listening` can be written to; one that is `piped` can also be read.
    """
    root = str(Path(__file__).absolute().parents[__name__.count(".")])
    paths = [] if root in sys.path and _CORE != "core" else [root]
    python_path = os.pathsep.join(filter(None, [*paths, os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-P", "-m", f"{_CORE}.{module}", *arguments]
    pipe = subprocess.PIPE if piped else None
    child = subprocess.Popen(
        command,
        env=os.environ | {"PYTHONPATH": python_path},
        stdin=subprocess.PIPE if piped or listening else subprocess.DEVNULL,
        stdout=pipe,
        stderr=pipe,
        creationflags=_LOW_PRIORITY_ON_WINDOWS,
    )
    if not _LOW_PRIORITY_ON_WINDOWS:
        with suppress(psutil.Error):
            psutil.Process(child.pid).nice(_NICENESS)
    return child


def longest_seconds(time_limit: float) -> float:
    """How long a solver's process may last, start-up included, before it is taken to have hung."""
    return _OVERRUN_FACTOR * time_limit + _SLOWEST_START_SECONDS


def exchange(child: subprocess.Popen[bytes], message: bytes, seconds: float) -> tuple[bytes, bytes]:
    """Send to a piped child, and wait for its output and its errors.

    After `seconds`, not counting sleep, it is killed and TimeoutError is raised.
    """
    ended, overran = threading.Event(), threading.Event()

    def watch() -> None:
        clock = AwakeClock()
        give_up = clock.now() + seconds
        while not ended.wait(READING_SECONDS):
            if clock.now() > give_up:
                overran.set()
                child.kill()
                return

    threading.Thread(target=watch, daemon=True).start()
    try:
        said = child.communicate(message)
    finally:
        ended.set()
    if overran.is_set():
        raise TimeoutError
    return said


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


def end_with(parent: str, meanwhile: Callable[[], None] = lambda: None) -> None:
    """End this process when its parent does, however the parent goes."""

    def watch() -> None:
        while is_alive(parent):
            meanwhile()
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
