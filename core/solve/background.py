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
        self._pressing: list[Future[Any]] = []

    def start(self, name: Hashable, task: Callable[[], T], pressing: bool = True) -> Future[T]:
        """Once for each name. A task that is not `pressing` holds up none that is."""
        if name not in self._tasks:
            ahead = (self._pressing if pressing else list(self._tasks.values()))[::-1]
            before = ahead[self._cores - 1 :]

            def in_turn() -> T:
                wait(before)
                return task()

            self._tasks[name] = threads.start(in_turn)
            if pressing:
                self._pressing.append(self._tasks[name])
        return self._tasks[name]

    def start_at_once(self, name: Hashable, task: Callable[[], object]) -> None:
        """For one that is too short to be worth a turn."""
        if name not in self._tasks:
            self._tasks[name] = threads.start(task)

    def is_running(self, name: Hashable) -> bool:
        """Or still waiting for its turn."""
        return name in self._tasks and not self._tasks[name].done()

    @property
    def is_pressed(self) -> bool:
        return not all(task.done() for task in self._pressing)

    def finish(self, deadline: Deadline, tick: Callable[[], None]) -> None:
        threads.finish(self._tasks.values(), deadline, tick)

    def raise_faults(self) -> None:
        for task in self._tasks.values():
            if task.done():
                task.result()
