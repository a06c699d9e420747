"""How much this computer can do at once."""

import os

import psutil


def usable_cores() -> int:
    """The logical cores that this process may run on."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def room_for_processes(bytes_each: float) -> int:
    """One for each physical core, as far as the free memory goes, and always at least one."""
    cores = min(usable_cores(), psutil.cpu_count(logical=False) or usable_cores())
    return max(1, min(cores, int(psutil.virtual_memory().available // bytes_each)))
