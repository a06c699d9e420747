"""Linear programs take their turn beside the search, so that it always has a core."""

from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from ..system import threads
from ..system.deadline import Deadline

T = TypeVar("T")


class Background:
    """Tasks start in the order given, and at most `cores` run at once."""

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

            self._tasks[name] = threads.start(in_turn)
        return self._tasks[name]

    def finish(self, deadline: Deadline, tick: Callable[[], None] = lambda: None) -> None:
        threads.finish(list(self._tasks.values()), deadline, tick, grace_seconds=0)

    def raise_faults(self) -> None:
        for task in self._tasks.values():
            if task.done():
                task.result()
