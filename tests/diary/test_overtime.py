"""Overtime is lawful whichever way the days are planned, and it has a name on the floor."""

import json
import time

import pytest

from core import read_workbook
from core.cli.main import main
from core.diary import on_the_day
from core.diary.events import Event, Happening
from core.domain.people import Attendance
from core.people.roster import make_roster
from tests.books import as_xlsx
from tests.diary.centres import WEEK, Saved, moved
from tests.stories import CASES, at
from tests.waiting import AMPLE_SECONDS
from tests.weeks import DATES, MONDAY, names, small_week, week_sheets

ANSWERS = json.loads((CASES / "duties" / "answers.json").read_bytes())


@pytest.fixture
def in_london(monkeypatch):
    if not hasattr(time, "tzset"):
        pytest.skip("On Windows a program cannot choose its time zone.")
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "Europe/London")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.parametrize("case", ANSWERS)
def test_a_week_has_just_the_lawful_overtime_and_each_duty_has_its_name(case, in_london, capsys):
    answer = ANSWERS[case]
    options = ["--period", "60", "--time-limit", AMPLE_SECONDS, "--json"]
    options += ["--from", answer["first"]] if "first" in answer else []
    assert main(["week", str(CASES / "duties" / f"{case}.xlsx"), *options]) == 0
    week = json.loads(capsys.readouterr().out)
    plans = {day["date"]: day["plans"][0] for day in week["days"]}
    assert len(week["overtime"]) == answer["overtime"]
    assert not any(plan["people_by_team"].get(answer.get("never_booked")) for plan in plans.values())
    for duty in week["overtime"]:
        assert (duty["name"], duty["team"]) in {
            (one["worker"], one["team"]) for one in plans[duty["date"]]["roster"]
        }


def test_someone_who_stays_on_is_one_person_with_one_card():
    centre = Saved(small_week({"Ann": "EEEEE--"}, [400]))
    _, job, outcome = centre.opened(centre.plan_the_day(MONDAY))
    plan = outcome.plans[0]
    assert (plan.workers, plan.headcount) == (2, 1)
    assert [card.worker for card in make_roster(job.day, plan)] == ["Ann", "Ann"]


def test_five_days_planned_one_at_a_time_keep_the_weekly_hours():
    centre = Saved(small_week({"Ann": "EEEEE--"}, [400] * 5))
    for date in DATES[:5]:
        centre.plan_the_day(date)
    assert [duty.date for duty in centre.diary.proposed] == DATES[:2]


def test_a_day_planned_alone_counts_the_rest_of_its_week():
    centre = Saved(small_week({"Ann": "EEEEE--"}, [400] * 3))
    centre.plan_the_week()
    (without,) = set(DATES[:3]) - {duty.date for duty in centre.diary.proposed}
    centre.plan_the_day(without)
    assert (len(centre.diary.proposed), centre.diary.on(without).plan.needs) == (2, {"Agency": 1})


def test_the_rest_between_two_weeks_is_kept():
    """Late on Sunday and early on Monday would leave eight hours."""
    sheets = week_sheets({"Ann": "--EEE--"}, [1] * 7)
    sheets["Teams"].append(["Extra early", "06:00", "14:00", None, 90, None, "Early"])
    sheets["Forecast"][1:] = [[DATES[6], "Post", "14:00", 800]]
    centre = Saved(read_workbook(as_xlsx(sheets)))
    centre.plan_the_week()
    sheets["Forecast"][1:] = [[MONDAY, "Post", "06:00", 800]]
    centre.give(moved(read_workbook(as_xlsx(sheets))))
    centre.plan_the_week(MONDAY + WEEK)
    sunday, monday = centre.diary.proposed
    assert (sunday.date, sunday.team, monday.date, monday.team) == (
        DATES[6],
        "Rest day",
        MONDAY + WEEK,
        "Rest day",
    )


def test_last_weeks_overtime_counts_towards_a_fair_share():
    workbook = small_week({"Ann": "EEEEE--", "Bob": "EEEEE--"}, [400])
    centre = Saved(workbook)
    centre.plan_the_week()
    centre.give(moved(workbook))
    centre.plan_the_week(MONDAY + WEEK)
    assert sorted(names(centre.diary.proposed)) == ["Ann", "Bob"]


def test_a_re_plan_after_someone_goes_home_still_keeps_the_rules():
    """Ann is at her 48 hours, and Bob has gone, so nobody can stay on."""
    centre = Saved(small_week({"Ann": "EEEEEE-", "Bob": "EEEEE--"}, [400]))
    first = centre.plan_the_day(MONDAY)
    assert names(centre.diary.proposed) == ["Bob"]
    centre.enter(on_the_day.attending(MONDAY, "Bob", Attendance("Early", left=at(10))))
    centre.enter(on_the_day.reporting(MONDAY, Event(Happening.MORE, at(10), 50)))
    assert centre.standing(first).changes == ["the forecast", "who is in"]
    later = centre.in_force(centre.replan(MONDAY, 10), 1)
    plan = centre.diary.on(MONDAY).plan
    assert (plan.run, plan.needs, plan.items, centre.diary.proposed) == (later, {"Agency": 1}, 600, [])
    assert centre.calendar().status(MONDAY) == "1 to tell"
