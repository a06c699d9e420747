"""Sleep, a slow start and compiling are not taken from a run's time, and nothing stops the queue."""

import io
import time
from dataclasses import replace
from types import SimpleNamespace

import pytest

from core.planning.request import Request
from core.runs import dispatcher, tasks, worker
from core.runs.database import Database
from core.runs.dispatcher import Dispatcher
from core.runs.history import History, State
from core.runs.job import Outcome, planning_job, study_job
from core.runs.progress import progress_of
from core.studies.design import make_design
from core.system import processes
from core.system.deadline import skip_suspensions
from tests.stories import line
from tests.waiting import eventually

JOB = planning_job(line(), Request(period_minutes=60, time_limit=100))
STUDY = study_job(line(), make_design(line(), JOB.request, [], "100,110,120,130", "", "", False), 1)


class Process:
    """A worker that goes on until it is killed."""

    def __init__(self):
        self.returncode, self.stdin = None, io.BytesIO()

    def poll(self):
        return self.returncode

    def kill(self):
        self.returncode = 1

    wait = poll


@pytest.fixture
def history(tmp_path):
    return History(Database(tmp_path))


@pytest.fixture
def dispatching(history, laptop, monkeypatch):
    monkeypatch.setattr(processes, "_started", lambda *_: Process())
    return Dispatcher(history, slots=2)


def test_only_time_awake_and_planning_counts_and_the_bar_says_so(history, laptop, monkeypatch, tmp_path):
    run_id, seen = history.add(JOB, "", ""), []
    history.claim(run_id, "")

    def compile_slowly():
        laptop.work_for(120)
        seen.append(progress_of(history, history.get(run_id), JOB))

    def plan(job, deadline, report, folder, similar):
        report("Searching", Outcome())
        laptop.work_for(20)
        laptop.sleep_for(hours=8)
        laptop.work_for(5)
        seen.append((deadline.remaining, *progress_of(history, history.get(run_id), JOB)))
        return Outcome()

    monkeypatch.setattr(worker, "keep_doing", laptop.readers.append)
    monkeypatch.setattr("sys.stdin", SimpleNamespace(buffer=io.BytesIO(run_id.encode())))
    monkeypatch.setattr("core.solve.warm_up.warm_up", compile_slowly)
    monkeypatch.setattr(tasks, "perform", plan)
    skip_suspensions()
    worker.main(str(tmp_path))
    assert seen == [
        ("Starting the solver · this is not taken from the time limit", 0),
        (74.5, "Searching · at most 74 s left", 0.255),  # the moment of waking counts as a second
    ]
    assert history.get(run_id).state == State.FINISHED


def test_a_studys_bar_goes_by_its_cases(history, laptop):
    run_id = history.add(STUDY, "", "")
    history.claim(run_id, "")
    history.set_time_used(run_id, 10_000)
    history.report(run_id, "1 of 4 cases done")
    (plans := history.study_folder(run_id) / "plans").mkdir(parents=True)
    (plans / "first.json").touch()
    assert progress_of(history, history.get(run_id), STUDY) == (
        "1 of 4 cases done · up to about 315 s left",
        0.25,
    )


def test_a_run_outlives_a_sleep_but_not_a_hang(history, laptop, dispatching):
    run_id, study_id = history.add(JOB, "", ""), history.add(replace(STUDY, request=JOB.request), "", "")
    dispatching.tick()
    history.set_time_used(run_id, 0)
    laptop.sleep_for(hours=8)
    dispatching.tick()
    assert history.get(run_id).state == State.RUNNING

    laptop.readers.append(lambda: [child.has_overrun for child in dispatching._workers.values()])
    laptop.work_for(1601)
    dispatching.tick()
    assert "far past its time limit" in history.get(run_id).activity
    assert history.get(study_id).state == State.RUNNING


def test_a_run_that_ignores_stop_is_ended_after_its_grace(history, laptop, dispatching):
    run_id = history.add(JOB, "", "")
    dispatching.tick()
    history.stop(run_id)
    laptop.sleep_for(hours=8)
    dispatching.tick()
    assert history.get(run_id).state == State.RUNNING
    laptop.readers.append(dispatching.tick)
    laptop.work_for(2)
    assert history.get(run_id).state == State.STOPPED


def test_a_fault_with_one_run_is_shown_and_holds_up_no_other(history, dispatching, monkeypatch):
    history.claim(history.add(JOB, "", ""), "another server")
    waiting = history.add(JOB, "", "")
    with monkeypatch.context() as broken:
        broken.setattr(dispatcher, "is_alive", lambda _: 1 / 0)
        dispatching.tick()
    assert history.get(waiting).state == State.RUNNING
    assert "ZeroDivisionError" in str(dispatching.trouble)
    dispatching.tick()
    assert dispatching.trouble is None


def test_the_dispatchers_thread_outlives_any_fault(history, dispatching, monkeypatch):
    faults, active = [RuntimeError(), MemoryError()], history.active

    def faulty():
        if faults:
            raise faults.pop()
        return active()

    monkeypatch.setattr(history, "active", faulty)
    run_id = history.add(JOB, "", "")
    dispatching.start()
    try:
        assert eventually(lambda: history.get(run_id).state == State.RUNNING)
    finally:
        dispatching.close()


def test_a_run_that_goes_on_past_its_limit_says_that_the_computer_is_busy(history):
    run_id = history.add(JOB, "", "")
    history.claim(run_id, "")
    run = history.get(run_id)
    said = [progress_of(history, replace(run, started=time.time() - used), JOB)[0] for used in (50, 200)]
    assert [text.startswith("The computer is busy") for text in said] == [False, True]
    assert said[1].endswith("at most 300 s left")
