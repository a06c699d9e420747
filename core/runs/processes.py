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

_CORE = __name__.rsplit(".", 2)[0]  # "core" in a checkout, "sortplan.core" once installed
_WATCH_SECONDS = 0.1
_SAME_START_SECONDS = (2.0, 0.005)  # the second is tight, since a later boot counts from nothing again


def start_module(module: str, *arguments: str, piped: bool = False) -> subprocess.Popen[bytes]:
    """At low priority, so that pages stay responsive. Never by fork, which hangs under Streamlit."""
    root = str(Path(__file__).absolute().parents[__name__.count(".")])
    paths = [] if root in sys.path and _CORE != "core" else [root]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(filter(None, [*paths, os.environ.get("PYTHONPATH")]))
    }
    command = [sys.executable, "-P", "-m", f"{_CORE}.{module}", *arguments]
    pipe = subprocess.PIPE if piped else None
    child = subprocess.Popen(
        command, env=environment, stdin=pipe or subprocess.DEVNULL, stdout=pipe, stderr=pipe
    )
    with suppress(psutil.Error):
        psutil.Process(child.pid).nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 5))
    return child


def identity() -> str:
    """This process, in a form that a later one with the same number does not match."""
    return "@".join(map(str, (os.getpid(), *_start_times(psutil.Process()))))


def is_alive(process: str) -> bool:
    pid, *times = process.split("@")
    try:
        found = psutil.Process(int(pid))
        pairs = zip(map(float, times), _start_times(found), _SAME_START_SECONDS, strict=False)
        return (
            any(abs(then - now) < near for then, now, near in pairs)
            and found.status() != psutil.STATUS_ZOMBIE
        )
    except psutil.Error:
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
