import subprocess
import sys

import psutil
import pytest

from core.system import processes
from core.system.processes import Child, identity, is_alive


@pytest.mark.parametrize(
    ("boot_moves", "start_moves", "alive"),
    [
        pytest.param(60, 60, True, id="the clock is set on Linux"),
        pytest.param(60, 0, True, id="the clock is set on Windows"),
        pytest.param(0, 60, False, id="a later process has the same number"),
        pytest.param(60, 60.5, False, id="so has one after a restart"),
    ],
)
def test_a_process_is_known_by_its_start_whatever_the_clock(monkeypatch, boot_moves, start_moves, alive):
    me, booted, started = identity(), psutil.boot_time(), psutil.Process().create_time()
    monkeypatch.setattr(psutil, "boot_time", lambda: booted + boot_moves)
    monkeypatch.setattr(psutil.Process, "create_time", lambda _: started + start_moves)
    assert is_alive(me) is alive


@pytest.fixture
def child(monkeypatch):
    def running(code):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        monkeypatch.setattr(
            processes, "_started", lambda *_: subprocess.Popen([sys.executable, "-c", code], **pipes)
        )
        return Child("")

    return running


def test_a_child_that_hangs_is_ended(child, monkeypatch):
    monkeypatch.setattr(processes, "_SLOWEST_START_SECONDS", 0)
    hung = child("import time; time.sleep(3000)")
    with pytest.raises(TimeoutError):
        hung.ask(b"", 0)
    assert hung.has_ended


def test_a_child_is_not_ended_for_time_spent_asleep(child, laptop, tmp_path):
    readings, awake = [], tmp_path / "awake"

    def an_hour_between_readings():
        readings.append(3600 * len(readings))
        if len(readings) > 4:
            awake.touch()
        return readings[-1]

    laptop.monotonic = an_hour_between_readings
    code = f"import os, time\nwhile not os.path.exists({str(awake)!r}): time.sleep(0.01)\nprint(input())"
    assert child(code).ask(b"done\n", 300)[0].strip() == b"done"
