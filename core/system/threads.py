"""Run tasks side by side. HiGHS and the compiled search both release the interpreter lock."""

import sys
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from .deadline import Deadline

T = TypeVar("T")
_GRACE_SECONDS = 0.5  # HiGHS does not always notice its time limit, and compiling never does
_TICK_SECONDS = 0.25
_SHORT_TURN_SECONDS = 1e-4


def start(task: Callable[[], T]) -> Future[T]:
    """Run a task on a thread of its own, so that one that overruns holds up no other."""
    future = Future[T]()

    def run() -> None:
        try:
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, name="sortplan").start()
    return future


def finish(
    futures: Iterable[Future[T]],
    deadline: Deadline,
    tick: Callable[[], None],
    grace_seconds: float = _GRACE_SECONDS,
) -> bool:
    """Wait for tasks until just after the deadline, and say whether all of them ended."""
    pending = set(futures)
    while pending:
        last_chance = deadline.passed
        seconds = grace_seconds if last_chance else min(_TICK_SECONDS, deadline.remaining)
        ended, pending = wait(pending, timeout=seconds)
        for future in ended:
            future.result()
        tick()
        if last_chance:
            break
    return not pending


@contextmanager
def taking_short_turns() -> Iterator[None]:
    """Around long work in Python, for which the search would wait each time it needs the interpreter."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SHORT_TURN_SECONDS)
    try:
        yield
    finally:
        if usual > 2 * _SHORT_TURN_SECONDS:  # or else another thread set it, and will put it back
            sys.setswitchinterval(usual)


class Background:
    """Tasks take their turn beside the search, so that it always has a core. At most `cores` run at once."""

    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._tasks: dict[Hashable, Future[Any]] = {}

    def start(self, name: Hashable, task: Callable[[], T]) -> Future[T]:
        """Once for each name."""
        if name not in self._tasks:
            before = list(self._tasks.values())[::-1][self._cores - 1 :]

            def in_turn() -> T:
                wait(before)
                return task()

            self._tasks[name] = start(in_turn)
        return self._tasks[name]

    def finish(self, deadline: Deadline, tick: Callable[[], None] = lambda: None) -> None:
        finish(list(self._tasks.values()), deadline, tick, grace_seconds=0)

    def raise_faults(self) -> None:
        for task in self._tasks.values():
            if task.done():
                task.result()
