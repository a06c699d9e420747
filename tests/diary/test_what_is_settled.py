"""What people have been told outlasts new rotas, new plans and other windows."""

import io
from dataclasses import replace

import openpyxl
import pytest

from core import InputError, read_workbook
from core.diary import actions
from core.diary.record import Answer
from core.domain.centre import Delivery
from core.domain.people import Order
from core.domain.rota import AWAY
from core.report.calendar import calendar_excel
from core.runs import weeks
from core.runs.centres import Centres
from core.runs.diaries import NeedsAYes
from core.runs.looking_back import LookingBack
from core.workbook.files.source import Upload
from core.workbook.read import read_forecast_file
from core.workbook.records import Records
from core.workbook.rota.read import read_rota
from tests.books import as_xlsx
from tests.diary.centres import Saved, moved
from tests.stories import at
from tests.weeks import DATES, MONDAY, names, small_week, week_sheets

THREE = dict.fromkeys(("Ann", "Bob", "Cy"), "EEEEE--")
ANN = {"Ann": "EEEEE--"}


@pytest.fixture
def agreed():
    """Ann stays on on Monday."""
    centre = Saved(small_week(ANN, [400]))
    centre.plan_the_week()
    centre.tell_everyone()
    return centre


@pytest.mark.parametrize("afresh", [False, True])
def test_planning_again_keeps_what_is_agreed_and_replaces_whoever_said_no(afresh):
    centre = Saved(small_week(THREE, [400, 400]))
    centre.plan_the_week()
    yes, no = centre.diary.proposed
    centre.answer([yes], Answer.AGREED)
    centre.answer([no], Answer.REFUSED)
    assert [centre.calendar().status(date) for date in DATES[:3]] == ["Settled", "Out of date", "No forecast"]
    centre.plan_the_week(afresh=afresh)
    (instead,) = centre.diary.proposed
    assert (centre.diary.settled, instead[1:]) == ([yes], no[1:])
    assert instead.person not in (yes.person, no.person)
    assert centre.to_tell() == [f"Tue 30 Jun: ask {instead.person} to work 14:00–18:00 (Stay on)."]


def test_the_same_rota_next_weeks_and_an_earlier_version_erase_nothing(agreed):
    agreed.mark("Ann", DATES[3], (AWAY,))
    centres = Centres(agreed.history.database)
    centres.set_throughput(agreed.id, agreed.diary.set_up.centre.areas[0].name, 90)
    agreed.give(small_week(ANN | {"Bob": "LLLLL--"}, [400]))
    agreed.give(moved(small_week(ANN, [400])))
    centres.restore(agreed.id, centres.versions(agreed.id)[-1])
    assert (names(agreed.diary.settled), agreed.diary.absent(DATES[3])) == (["Ann"], {"Ann"})


def test_a_rota_asks_before_it_overrides_something_agreed(agreed):
    later = small_week({"Ann": "LEEEE--"}, [400])
    with pytest.raises(NeedsAYes, match="Ann has agreed to work 14:00–18:00 on Mon 29 Jun") as asked:
        agreed.give(later)
    assert names(agreed.diary.settled) == ["Ann"]
    agreed.give(later, yes_to=asked.value.questions)
    assert agreed.to_tell() == ["Mon 29 Jun: tell Ann that 14:00–18:00 is off."]


def test_agreed_overtime_is_withdrawn_and_an_absence_undone(agreed):
    agreed.answer(agreed.diary.settled, Answer.WITHDRAWN)
    agreed.plan_the_week()
    assert agreed.to_tell() == [
        "Mon 29 Jun: tell Ann that 14:00–18:00 is off.",
        "Mon 29 Jun: order 1 from Agency.",
    ]
    agreed.mark("Ann", MONDAY, (AWAY,))
    assert agreed.calendar().status(MONDAY) == "Out of date"
    agreed.diaries.take_back(agreed.diaries.entries(DATES)[0])
    agreed.tell_everyone()
    assert agreed.calendar().status(MONDAY) == "Settled"


def test_a_plan_whose_facts_have_changed_cannot_be_put_in_force():
    centre = Saved(small_week(ANN, [400]))
    run_id = centre.run(centre.week_job())
    centre.mark("Ann", MONDAY, (AWAY,))
    with pytest.raises(InputError, match="has changed for Mon 29 Jun: who is in"):
        centre.in_force(run_id)


def test_two_windows_never_overwrite_each_other_unseen():
    centre = Saved(small_week(THREE, [400]))
    seen = centre.diary.seen
    centre.mark("Ann", MONDAY, (AWAY,), seen=seen)
    centre.mark("Bob", MONDAY, (AWAY,), seen=seen)
    with pytest.raises(InputError, match="changed in another window.*Ann, Mon 29 Jun: Away"):
        centre.mark("Ann", MONDAY, ("Late",), seen=seen)
    assert centre.diary.absent(MONDAY) == {"Ann", "Bob"}


def test_a_window_cannot_ask_someone_whom_another_has_marked_away():
    centre = Saved(small_week(ANN, [400]))
    centre.plan_the_week()
    asking = actions.answering(centre.diary, centre.diary.proposed, Answer.ASKED)
    centre.mark("Ann", MONDAY, (AWAY,))
    with pytest.raises(
        InputError, match="Ann cannot work 14:00–18:00 on Mon 29 Jun: they are marked as Away"
    ):
        centre.enter(asking)


def test_an_order_is_added_to_and_never_cancelled_and_only_what_was_ordered_counts():
    """Each day has two from the agency. Monday's mail then halves, and Tuesday's grows."""
    centre = Saved(small_week({"Cy": "LLLLLL-"}, [2400] * 3))
    centre.plan_the_week()
    centre.tell_everyone()
    centre.give(small_week({"Cy": "LLLLLL-"}, [1200, 3200, 2400]))
    for plan_again in (centre.plan_the_week, centre.plan_the_week, lambda: centre.plan_the_day(MONDAY)):
        plan_again()
        assert [(order.people, ordered) for order, ordered in centre.calendar().agency()] == [
            (2, 2),
            (3, 2),
            (2, 2),
        ]
        assert centre.to_tell() == ["Tue 30 Jun: order 3 from Agency, in place of 2."]


def test_people_who_are_ordered_already_are_used_before_overtime():
    centre = Saved(small_week(ANN, [400]))
    centre.enter(actions.ordering([Order(MONDAY, "Agency", 1)]))
    centre.plan_the_week()
    assert (centre.diary.on(MONDAY).plan.cost, centre.to_tell()) == (300, [])


def test_a_new_forecast_changes_only_its_dates_and_only_those_are_planned_again():
    centre = Saved(small_week(ANN, [400, 400]))
    first = centre.opened(centre.plan_the_week())[2].week
    busier = small_week(ANN, [0, 400, 400])
    centre.give(replace(busier, deliveries=busier.deliveries[-2:]))
    again = centre.opened(centre.plan_the_week())[2].week
    assert (again.overtime, [day.plan.cost for day in again.days]) == (first.overtime, [160, 160, 300])


def test_a_workbook_that_is_given_as_a_forecast_brings_its_rota():
    centre = Saved(small_week(ANN, [400]))
    file = as_xlsx(week_sheets(THREE, [400]))
    centre.give(read_forecast_file(centre.diary.set_up, file, with_rota=True).checked())
    assert centre.calendar().people_lines(MONDAY) == ["3 on the rota"]


def test_a_change_of_name_keeps_the_person():
    def called(name):
        sheets = week_sheets({name: "EEEEE--"}, [400])
        sheets["Rota"] = [
            [number, *row] for number, row in zip(("Staff number", 17), sheets["Rota"], strict=True)
        ]
        return read_workbook(as_xlsx(sheets))

    centre = Saved(called("Ann Lee"))
    centre.plan_the_week()
    centre.tell_everyone()
    centre.give(called("Ann Ray"))
    assert (names(centre.diary.settled), len(centre.diary.people)) == (["Ann Ray"], 1)


def test_mail_that_is_left_is_waiting_the_next_day_until_it_is_counted():
    centre = Saved(small_week({"Cy": "LLLLLL-"}, [1000, 100], agency=0))
    week = centre.opened(centre.plan_the_week())[2].week
    assert [round(d.items) for d in week.days[1].carried] == [200]
    assert centre.calendar().mail_lines(DATES[1]) == ["100 items", "+ 200 waiting"]
    assert round(centre.opened(centre.plan_the_day(DATES[1]))[1].day.total_items) == 300
    area = centre.diary.set_up.centre.areas[0].name
    centre.enter(actions.counting(DATES[1], (Delivery("Post", area, at(6), 50, DATES[1]),)))
    assert centre.diary.changes_since_its_plan(DATES[1]) == ["the mail that is waiting"]
    assert centre.opened(centre.plan_the_day(DATES[1]))[1].day.total_items == 150


def test_a_typed_forecast_starts_from_its_own_date(agreed):
    agreed.give(small_week(ANN, [400, 700]))
    for date, items in zip(DATES, (400, 700), strict=False):
        like, mail = LookingBack(agreed.diaries).similar_day(date)
        assert (like, [d.items for d in mail]) == (date, [items])


def test_after_stop_the_rest_is_planned_from_the_diary_as_it_is_now():
    centre = Saved(small_week(THREE, [400, 400]))
    _, job, outcome = centre.opened(centre.run(centre.week_job()))
    centre.mark("Ann", MONDAY, (AWAY,))
    assert names(weeks.the_rest(job, outcome.week, centre.diaries).workbook.centre.rota.away) == ["Ann"]


def test_the_export_sets_planned_against_actual_and_its_rota_reads_back(agreed):
    centre = agreed.diary.set_up.centre
    LookingBack(agreed.diaries).record(
        Records(arrived=(Delivery("Post", centre.areas[0].name, at(14), 450, MONDAY),))
    )
    data = calendar_excel(agreed.calendar(today=DATES[1]), "North")
    headings, monday, *_ = openpyxl.load_workbook(io.BytesIO(data))["Planned and actual"].values
    figures = dict(zip(headings, monday, strict=True))
    pairs = [
        (figures[f"{one}: plan"], figures[f"{one}: actual"]) for one in ("Mail", "Cost", "Overtime hours")
    ]
    assert pairs == [(400, 450), (160, 160), (4, 4)]
    duties = read_rota(Upload("week.xlsx", data), centre, DATES).checked().duties
    assert [duty.team for duty in duties] == ["Early", "Stay on", *["Early"] * 4]
