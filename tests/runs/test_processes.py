import psutil
import pytest

from core.runs.processes import identity, is_alive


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
