import subprocess
import sys

import psutil
import pytest

from core.system.processes import exchange, identity, is_alive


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


def child(code):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, "-c", code], **pipes)


def test_a_child_that_hangs_is_ended():
    with child("import time; time.sleep(3000)") as hung, pytest.raises(TimeoutError):
        exchange(hung, b"", 0)
    assert hung.returncode


def test_a_child_is_not_ended_for_time_spent_asleep(laptop, tmp_path):
    readings, awake = [], tmp_path / "awake"

    def an_hour_between_readings():
        readings.append(3600 * len(readings))
        if len(readings) > 4:
            awake.touch()
        return readings[-1]

    laptop.monotonic = an_hour_between_readings
    code = f"import os, time\nwhile not os.path.exists({str(awake)!r}): time.sleep(0.01)\nprint(input())"
    with child(code) as patient:
        assert exchange(patient, b"done\n", 3000)[0].strip() == b"done"
