"""Waiting for things to happen, and time that passes without waiting."""

import socket
import time
from contextlib import suppress

import psutil

AMPLE_SECONDS = "3000"
"""A time limit for a plan that ends as soon as it is proven, so that a slow machine gets the same plan."""
_PATIENCE_SECONDS = 600  # only so that a broken test ends


def eventually(condition):
    give_up = time.monotonic() + _PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.1)
    return value


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


class Laptop:
    """Stands in for the `time` module. As on Windows, both of its clocks count sleep."""

    def __init__(self):
        self.seconds = 0.0
        self.readers = []  # what runs in the background while it is awake

    def monotonic(self):
        return self.seconds

    def time(self):
        return 1_800_000_000 + self.seconds

    def work_for(self, seconds):
        for _ in range(2 * seconds):
            self.seconds += 0.5
            for read in self.readers:
                read()

    def sleep_for(self, hours):
        self.seconds += 3600 * hours
