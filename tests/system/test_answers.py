import threading

import pytest

from core.system.answers import Answers


def test_an_answer_is_worked_out_once():
    answers, calls = Answers(), []
    later = answers.later("q", lambda: calls.append(1) or 7)
    assert (answers.now("q", lambda: calls.append(1) or 7), later.result(), calls) == (7, 7, [1])


def test_an_answer_wanted_now_does_not_wait_for_others():
    answers, gate = Answers(), threading.Event()
    slow = answers.later("slow", gate.wait)
    assert (answers.now("quick", lambda: 1), slow.done()) == (1, False)
    gate.set()


def test_a_fault_goes_to_the_asker_and_stops_nothing():
    answers = Answers()
    with pytest.raises(ZeroDivisionError):
        answers.later("bad", lambda: 1 / 0).result()
    assert answers.later("good", lambda: 2).result() == 2
