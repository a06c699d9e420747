"""A saved centre's records of past days, and the runs that were chosen for them."""

from dataclasses import replace

import pytest

from core import plan_day
from core.diary import on_the_day
from core.diary.events import Event, Happening
from core.diary.given import Given
from core.domain.actuals import Worked
from core.domain.centre import Delivery
from core.editing.draft import Rename
from core.planning.request import Request
from core.runs.centres import Centres, saved_key
from core.runs.database import Database
from core.runs.diaries import Diaries
from core.runs.history import History
from core.runs.in_force import standing
from core.runs.job import Outcome, planning_job
from core.runs.looking_back import LookingBack
from core.workbook.records import Records
from tests.finished_runs import id_of, keep_finished
from tests.pasts import day
from tests.stories import area, at, line


def mail(number, items, place="A"):
    return Delivery("Post", place, at(6), items, day(number))


MONDAY = replace(line(), deliveries=(mail(0, 800), mail(1, 5)))


@pytest.fixture
def history(tmp_path):
    Centres(Database(tmp_path)).save("North", MONDAY)
    return History(Database(tmp_path))


@pytest.fixture
def past(history):
    return LookingBack(Diaries(history.database, id_of(history)))


def chosen(history):
    diaries = Diaries(history.database, id_of(history))
    diaries.take(Given("a file", MONDAY.deliveries).step, [day(0)], "The forecast")
    job = planning_job(diaries.read([day(0)]).workbook([day(0)]), Request(date=day(0), period_minutes=60))
    plans = plan_day(job.workbook, "lex1", period_minutes=60, time_limit=600).plans
    run_id = keep_finished(history, job, plans, centre=saved_key(id_of(history)))
    action = standing(history, diaries.read([day(0)]), history.get(run_id), job, Outcome(plans)).choosing()
    diaries.take(action.step, action.dates, action.about)
    return job, plans


def arrived(past):
    return [(delivery.date, delivery.items) for delivery in past.recorded().arrived]


def totals(past):
    return [one.totals for one in past.actuals().days]


def test_a_date_entered_again_is_replaced_and_that_can_be_taken_back(history, past):
    diaries = Diaries(history.database, id_of(history), "manager@example.com")
    past.record(Records(arrived=(mail(0, 1), mail(0, 2), mail(1, 3))))
    LookingBack(diaries).record(Records(arrived=(mail(0, 9), mail(1, 3))))
    assert arrived(past) == [(day(0), 9), (day(1), 3)]
    newest, oldest = diaries.entries([day(0)])
    assert (newest.owner, diaries.entries([day(1)])) == ("manager@example.com", [oldest])
    diaries.take_back(newest)
    assert arrived(past) == [(day(0), 1), (day(0), 2), (day(1), 3)]
    diaries.take_back(oldest, only=day(0))
    assert arrived(past) == [(day(1), 3)]
    diaries.take_back(diaries.entries([day(0)])[0])
    assert arrived(past) == [(day(0), 1), (day(0), 2), (day(1), 3)]


def test_one_kind_of_entry_and_one_centre_leave_the_others_alone(history, past):
    Centres(history.database).save("South", MONDAY)
    everything = Records((mail(0, 1),), (mail(0, 2),), (Worked(day(0), "A", 3, 4, "Day"),))
    past.record(everything)
    LookingBack(Diaries(history.database, id_of(history, "South"))).record(Records(arrived=(mail(0, 7),)))
    past.record(Records(arrived=(mail(0, 5),)))
    assert past.recorded() == replace(everything, arrived=(mail(0, 5),))


def test_a_past_day_has_the_diarys_forecast(history, past):
    past.record(Records(arrived=(mail(0, 950),)))
    stamps = [past.stamp()]
    assert totals(past) == []
    chosen(history)
    stamps.append(past.stamp())
    assert totals(past) == [(800, 950)]
    past.record(Records(forecast=(mail(0, 700),)))
    assert totals(past) == [(700, 950)]
    assert len({*stamps, past.stamp()}) == 3


def test_the_forecast_is_judged_as_it_was_before_a_re_plan(history, past):
    chosen(history)
    more = on_the_day.reporting(day(0), Event(Happening.MORE, at(6), 30))
    (later,) = Diaries(history.database, id_of(history)).take(more.step, more.dates, more.about).mail(day(0))
    past.record(Records(arrived=(mail(0, 950),)))
    assert (later.items, totals(past)) == (1040, [(800, 950)])


def test_the_chosen_plan_and_the_baseline_are_run_on_what_arrived(history, past):
    past.record(Records(arrived=(mail(0, 950),)))
    assert past.hindsight(day(0)) == []
    chosen(history)
    plan, baseline = past.hindsight(day(0))
    assert (plan.name, plan.planned, plan.real) == ("Lex 1", 0, pytest.approx(150))
    assert "baseline" in baseline.name


def test_records_and_chosen_runs_follow_an_area_to_its_new_name_and_back(history, past):
    centres = Centres(history.database)
    chosen(history)
    past.record(Records(arrived=(mail(0, 950),), worked=(Worked(day(0), "A", 3, 4),)))
    (first,) = centres.versions(id_of(history))
    centres.save_changes("North", line(area("B")), first.id, renames=[Rename("Work areas", "A", "B")])
    assert (past.actuals().worked[0].area, totals(past)) == ("B", [(800, 950)])
    assert past.hindsight(day(0))[0].real == pytest.approx(150)
    centres.restore(id_of(history), first)
    assert past.actuals().worked[0].area == "A"


def test_an_accepted_throughput_is_a_new_version_and_old_plans_keep_the_old_one(history, past):
    centres = Centres(history.database)
    chosen(history)
    past.record(Records(arrived=(mail(0, 950),)))
    centres.set_throughput(id_of(history), "A", 85)
    assert centres.load(id_of(history)).centre == line(area("A", rate=85)).centre
    assert centres.load(id_of(history), centres.versions(id_of(history))[-1]).centre == MONDAY.centre
    assert past.hindsight(day(0))[0].real == pytest.approx(150)


def test_a_new_centre_of_a_deleted_ones_name_has_none_of_its_records(history, past):
    past.record(Records((mail(0, 1),), (mail(0, 2),)))
    Centres(history.database).delete(id_of(history))
    Centres(history.database).save("North", MONDAY)
    assert Diaries(history.database, id_of(history)).entries([day(0)]) == []
