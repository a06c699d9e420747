"""A worker that stands by, and the plans of a similar day."""

import datetime as dt
from dataclasses import replace

import psutil
import pytest

from core import plan_day
from core.domain.plan import Approach
from core.planning.request import Request
from core.runs.database import Database
from core.runs.dispatcher import Dispatcher
from core.runs.history import History
from core.runs.job import planning_job
from core.runs.tasks import perform, similar_plans
from core.system.deadline import Deadline
from tests.finished_runs import keep_finished
from tests.stories import area, line
from tests.waiting import eventually, is_gone

MONDAY = dt.date(2026, 6, 29)


@pytest.fixture
def history(tmp_path):
    return History(Database(tmp_path))


def job_for(items, name="A", days_on=0):
    workbook, date = line(area(name), mail=[(6, items)]), MONDAY + dt.timedelta(days_on)
    workbook = replace(workbook, deliveries=tuple(replace(d, date=date) for d in workbook.deliveries))
    return planning_job(workbook, Request((Approach.LEX1,), period_minutes=60, time_limit=3000))


def finish(history, job, centre="saved:North"):
    plans = plan_day(job.workbook, "lex1", period_minutes=60, time_limit=3000).plans
    keep_finished(history, job, plans, "", centre)


def recalled(history, job, centre="saved:North"):
    return similar_plans(history, history.get(history.add(job, "", centre)), job)


def test_the_nearest_day_is_recalled_and_only_as_a_start(history, tmp_path):
    for items in (800, 2400, 4000):
        finish(history, job_for(items))
    (similar,) = recalled(history, job := job_for(2500))
    assert similar.workers == 3
    plan = perform(job, Deadline.after(3000), lambda *_: None, tmp_path, [similar]).plans[0]
    assert (plan.workers, plan.delayed, plan.status) == (4, 0, "optimal")


def test_of_two_days_as_near_the_same_weekday_is_taken(history):
    finish(history, job_for(2400, days_on=1))
    finish(history, job_for(2420, days_on=7))
    assert recalled(history, job_for(2400))[0].workers == 4


def test_nothing_is_recalled_from_another_centre_or_another_layout(history):
    finish(history, job_for(800), "unsaved")
    finish(history, job_for(800), "saved:South")
    finish(history, job_for(800, "Renamed"))
    assert recalled(history, job_for(800)) == recalled(history, job_for(800), "unsaved") == ()


def children():
    return {child for child in psutil.Process().children() if not is_gone(child)}


@pytest.mark.parametrize("dies_first", [False, True])
def test_the_worker_that_stands_by_takes_the_next_run_if_it_lives(history, dies_first):
    dispatcher, others = Dispatcher(history, slots=1), children()
    dispatcher.start()
    try:
        (waiting,) = eventually(lambda: children() - others)
        if dies_first:
            waiting.kill()
            eventually(lambda: is_gone(waiting))
        run_id = history.add(job_for(800), "", "")
        eventually(lambda: not history.get(run_id).is_active)
        assert history.get(run_id).headline == "Lex 1 1/0"
        eventually(lambda: is_gone(waiting))
    finally:
        dispatcher.close()
    eventually(lambda: children() <= others)
