import shutil
import sqlite3
from contextlib import closing

import pytest

from core import InputError, plan_day, read_workbook
from core.domain.problems import StorageError
from core.planning.request import Request
from core.report.json_report import plan_json
from core.runs.centres import Centres
from core.runs.database import Database
from core.runs.dispatcher import Dispatcher
from core.runs.history import History, State
from core.runs.job import planning_job
from tests.finished_runs import keep_finished
from tests.stories import CASES, SMALL_CENTRE, area, line

JOB = planning_job(line(area("A", units=1), mail=[(6, 1000)]), Request(period_minutes=60))


@pytest.fixture
def history(tmp_path):
    return History(Database(tmp_path))


def finished(history, name="Monday"):
    plans = plan_day(JOB.workbook, "lex1", period_minutes=60, time_limit=3000).plans
    return history.get(keep_finished(history, JOB, plans, name, "centre"))


def test_a_run_comes_back_whole(history):
    run = finished(history, "'; DROP TABLE runs; --")
    job = history.job(run.id)
    plan = history.outcome(run.id, job).plans[0]
    assert (run.name, job) == ("'; DROP TABLE runs; --", JOB)
    assert (plan.status, plan.delayed, plan.units, plan.mail.late[0].items) == (
        "optimal",
        200,
        {"A": (1,) * 8},
        200,
    )
    assert plan_json(plan)["stages"][1]["bound"] == 1


def test_one_plan_is_chosen_for_a_day(history):
    first, second = finished(history), finished(history)
    history.choose(first, 0)
    history.choose(second, 1)
    assert history.chosen() == {second.id: 1}
    history.delete(second.id)
    assert (history.chosen(), [run.id for run in history.listed()]) == ({}, [first.id])


def test_a_full_disk_is_a_clear_error_and_damages_nothing(history, monkeypatch):
    run, connect = finished(history), Database._connect

    def cramped(database):
        connection = connect(database)
        connection.execute("PRAGMA max_page_count = 1")  # SQLite then reports a full disk
        return connection

    monkeypatch.setattr(Database, "_connect", cramped)
    with pytest.raises(StorageError, match="The disk is full"):
        history.add(
            planning_job(read_workbook(SMALL_CENTRE.with_name("mail_centre.xlsx")), Request()), "", ""
        )
    assert history.listed() == [run]
    assert history.outcome(run.id, JOB).plans[0].workers == 1


def test_a_newer_history_is_left_alone(history):
    finished(history)
    with closing(sqlite3.connect(history.database.path)) as connection:
        connection.execute("PRAGMA user_version = 999")
    with pytest.raises(StorageError, match="newer Sortplan"):
        history.listed()


def test_a_run_whose_server_has_gone_says_so(history):
    run_id = history.add(JOB, "", "")
    history.claim(run_id, "1@1")
    Dispatcher(history).tick()
    assert history.get(run_id).state == State.FAILED
    assert "shut down" in history.get(run_id).activity


def test_a_saved_centre_keeps_all_but_the_forecast_and_is_not_overwritten_by_chance(history):
    centres, workbook = Centres(history.database), read_workbook(SMALL_CENTRE)
    saved = centres.save("../x", workbook)
    with pytest.raises(InputError, match="already"):
        centres.save("../x", line())
    assert (centres.load(saved).centre, centres.load(saved).deliveries) == (workbook.centre, ())


def test_a_version_1_history_opens_whole(tmp_path):
    """The file is never made again: it stands for what users have stored."""
    shutil.copy(CASES / "stored" / "history-1.sqlite3", tmp_path / "sortplan.sqlite3")
    history = History(Database(tmp_path))
    (run,) = history.listed()
    job = history.job(run.id)
    plan = history.outcome(run.id, job).plans[0]
    assert (run.name, history.in_use(), job.request.period_minutes) == ("Case 8", {run.id}, 60)
    assert (round(plan.delayed), plan.workers, plan.changes, plan.status) == (5050, 18, 27, "optimal")
    assert plan.mail.late
    assert (
        job.workbook.centre
        == Centres(history.database).load("Eight").centre
        == read_workbook(CASES / "small/case08.xlsx").centre
    )
