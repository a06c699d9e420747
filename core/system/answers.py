"""Slow answers, worked out on a thread of their own and then kept."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from queue import LifoQueue
from typing import Any, TypeVar

T = TypeVar("T")
_MOST_KEPT = 128


class Answers:
    """The question that was asked last is answered first: it is the one on somebody's screen."""

    def __init__(self) -> None:
        self._kept: OrderedDict[Hashable, Future[Any]] = OrderedDict()
        self._waiting: LifoQueue[tuple[Future[Any], Callable[[], Any]]] = LifoQueue()
        self._lock = threading.Lock()
        threading.Thread(target=self._keep_answering, daemon=True).start()

    def later(self, question: Hashable, work: Callable[[], T]) -> "Future[T]":
        with self._lock:
            answer = self._kept.setdefault(question, Future())
            self._kept.move_to_end(question)
            while len(self._kept) > _MOST_KEPT:
                self._kept.popitem(last=False)
        if not answer.done():
            self._waiting.put((answer, work))
        return answer

    def now(self, question: Hashable, work: Callable[[], T]) -> T:
        """Without waiting for its turn."""
        answer = self.later(question, work)
        self._answer(answer, work)
        return answer.result()

    def _keep_answering(self) -> None:
        while True:
            self._answer(*self._waiting.get())

    def _answer(self, answer: "Future[T]", work: Callable[[], T]) -> None:
        with self._lock:
            if answer.done() or answer.running():
                return
            answer.set_running_or_notify_cancel()
        try:
            answer.set_result(work())
        except Exception as error:  # raised again for whoever asks for the result
            answer.set_exception(error)
