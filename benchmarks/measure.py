"""Run a command, and watch its time and memory."""

import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil


class Measured(NamedTuple):
    code: int
    output: bytes
    seconds: float
    peak_megabytes: int  # of the process and its children


def measured(command: list[str], give_up: float, folder: Path | None = None) -> Measured:
    began, peak = time.monotonic(), 0
    with tempfile.TemporaryFile() as output, subprocess.Popen(command, stdout=output, cwd=folder) as running:
        while running.poll() is None:
            with suppress(psutil.Error):
                parent = psutil.Process(running.pid)
                peak = max(peak, sum(process.memory_info().rss for process in (parent, *parent.children())))
            if time.monotonic() > began + give_up:
                running.kill()
            time.sleep(0.1)
        output.seek(0)
        return Measured(running.returncode, output.read(), round(time.monotonic() - began, 1), peak >> 20)
