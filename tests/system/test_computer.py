import os
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from core import InputError
from core.system import clocks, cpp_runtime, processes
from core.system.files import replacing, write_whole
from tests.waiting import eventually


def test_the_awake_clock_counts_work_and_skips_sleep(laptop):
    clock = clocks.AwakeClock()
    laptop.readers.append(clock.now)
    laptop.work_for(20)
    laptop.sleep_for(hours=8)
    assert clock.now() == 20 + clocks.LONGEST_STEP_SECONDS


def test_a_running_clock_is_read_with_nobody_asking():
    clock, readings, never = clocks.AwakeClock(), [], threading.Event()

    def note_reading():
        readings.append(True)
        if len(readings) == 3:
            never.wait()

    clock.now = note_reading
    clocks.keep_doing(clock.now)
    assert eventually(lambda: len(readings) == 3)


@pytest.mark.parametrize(("gigabytes", "room"), [(64, 8), (3.5, 3), (0.1, 1)])
def test_room_is_limited_by_physical_cores_and_by_memory(monkeypatch, gigabytes, room):
    monkeypatch.setattr("core.system.processes.usable_cores", lambda: 16)
    monkeypatch.setattr(psutil, "cpu_count", lambda logical: 16 if logical else 8)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=gigabytes * 1e9))
    assert processes.room_for_processes(1e9) == room


def test_a_file_is_on_the_disk_before_it_takes_its_name(tmp_path, monkeypatch):
    file, flushed = tmp_path / "plan.json", []
    monkeypatch.setattr(os, "fsync", lambda fd: flushed.append((os.fstat(fd).st_size, file.exists())))
    write_whole(file, b"12345")
    assert (flushed[0], file.read_bytes()) == ((5, False), b"12345")


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    file = tmp_path / "plan.json"
    write_whole(file, b"old")
    with pytest.raises(OSError, match="full"), replacing(file) as draft:
        draft.write(b"new")
        raise OSError("full")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize("is_packaged", [True, False])
def test_a_new_pc_gets_the_packaged_runtime_or_is_told_what_to_install(monkeypatch, is_packaged):
    loadable = {str(Path(sys.prefix, "msvcp140.dll"))} if is_packaged else set()

    def load(library):
        if library not in loadable:
            raise FileNotFoundError(library)
        loadable.add("msvcp140.dll")  # Windows finds a loaded library by its name alone

    monkeypatch.setattr(cpp_runtime, "ctypes", SimpleNamespace(CDLL=load))
    cpp_runtime.load_cpp_runtime()
    if is_packaged:
        cpp_runtime.require_cpp_runtime()
        assert "msvcp140.dll" in loadable
    else:
        with pytest.raises(InputError, match="Redistributable"):
            cpp_runtime.require_cpp_runtime()
