"""Today, on a centre of one area that sorts 100 items a person an hour, from 06:00 to 22:00."""

import datetime as dt
from dataclasses import replace

import pytest

from core import InputError
from core.diary import on_the_day
from core.diary.events import Event, Happening
from core.diary.record import Answer, Note
from core.domain.centre import Service
from core.domain.people import Attendance
from core.domain.rota import AWAY
from core.editing.frames import waiting_table
from core.report.standings import put_forward
from core.report.words import plan_names
from core.runs import sample_day, today
from core.runs.database import Database, home
from core.runs.diaries import Diaries, NeedsAYes, forget_old_notes
from core.runs.history import History
from core.samples import SAMPLE_DAY
from core.today import figures, offers, people, sheets
from core.today.close import ClosingForm
from core.today.figures import Course, Step
from core.today.moment import date_to_show, date_under_way
from tests.diary.centres import Saved, clock
from tests.stories import area, at, line, shift
from tests.weeks import DATES, MONDAY, small_week

CREW = {"Ann": "EEEEE--", "Bob": "EEEEE--", "Cy": "LLLLL--", "Di": "LLLLL--"}
LATE, COME, MORE, WAITING, DOWN = Happening


def planned(workbook):
    """The forecast is taken to be exact, so that every figure can be worked out by hand."""
    centre = Saved(replace(workbook, centre=replace(workbook.centre, service=Service(90, 0, "£"))))
    centre.plan_the_day(MONDAY)
    return centre


@pytest.fixture
def centre():
    """Cy and Di have exactly enough time for the 1,600 items that come at 14:00."""
    return planned(small_week(CREW, [1600, 400]))


def shown(floor):
    return {figure.label: figure.value for figure in figures.figures(floor)}


def state(floor):
    return figures.verdict(floor.diary, floor.moment, floor)[0], figures.next_step(
        floor.diary, floor.moment, floor
    )


def choices(centre, hour):
    run_id = centre.replan(MONDAY, hour)
    _, job, outcome = centre.opened(run_id)
    return run_id, offers.replans(job.workbook.centre, job.day, outcome.plans)


def test_a_day_on_course_has_its_figures_and_nothing_to_do(centre):
    floor = centre.floor(MONDAY, 16)
    assert shown(floor) == {
        "Mail due so far": "1,600",
        "People in": "2 of 2",
        "Cost so far": "£255",  # two early duties, and a quarter of two late ones
        "Odds from now": "100%",
        "Next target at risk": "None",
    }
    assert state(floor) == (Course.GOOD, Step.NOTHING)
    assert state(centre.floor(MONDAY, 21.5)) == (Course.GOOD, Step.CLOSE)
    assert [one.what for one in choices(centre, 16)[1]] == ["Carry on"]


@pytest.mark.parametrize(
    ("events", "late"),
    [
        ([Event(LATE, at(14), 120, "Sorter")], 400),
        ([Event(LATE, at(14), 1000, "Sorter")], 0),  # it never comes today, and does not wrap round to dawn
        ([Event(MORE, at(13), 25)], 400),
        ([Event(MORE, at(15), 25)], 0),  # what has come already is not scaled
        ([Event(MORE, at(12), 50), Event(MORE, at(13), 25)], 400),
        ([Event(COME, at(15), 1900)], 300),
        ([Event(WAITING, at(15), 1700, "Sorter")], 300),  # the plan expected 1,400
        ([Event(WAITING, at(15), 1700, "Sorter"), Event(WAITING, at(16), 1300, "Sorter")], 100),
        ([Event(DOWN, at(15), 0, "Sorter")], 1400),
        ([Event(DOWN, at(15), 1, "Sorter", at(17))], 200),
    ],
)
def test_each_event_shows_in_the_replay_and_can_be_taken_back(centre, events, late):
    for event in events:
        centre.enter(on_the_day.reporting(MONDAY, event))
    assert centre.floor(MONDAY, 17).plan.delayed == pytest.approx(late, abs=0.6)
    for event in events:
        centre.enter(on_the_day.withdrawing(MONDAY, event))
    floor = centre.floor(MONDAY, 17)
    assert (round(floor.plan.delayed), floor.has_changed) == (0, False)


def test_an_event_is_changed_in_place_and_a_machine_is_mended(centre):
    count, down = Event(WAITING, at(15), 1700, "Sorter"), Event(DOWN, at(15), 0, "Sorter")
    for action in (
        on_the_day.reporting(MONDAY, replace(count, amount=9)),
        on_the_day.reporting(MONDAY, replace(count, time=at(14)), replace(count, amount=9)),
        on_the_day.reporting(MONDAY, replace(count, amount=5)),
        on_the_day.reporting(MONDAY, count, replace(count, time=at(14))),
        on_the_day.reporting(MONDAY, down),
        on_the_day.mending(MONDAY, down, at(16)),
    ):
        centre.enter(action)
    floor = centre.floor(MONDAY, 17)
    assert [figures.event_sentence(event, floor) for event in floor.diary.events(MONDAY).all] == [
        "Sorter is down from 15:00 until 16:00.",
        "1,700 items waiting at Sorter at 15:00. The plan expected 1,400.",
    ]
    with pytest.raises(InputError, match="14:00 is not after 15:00"):
        centre.enter(on_the_day.mending(MONDAY, down, at(14)))


@pytest.mark.parametrize(
    ("how", "late", "cost", "present"),
    [
        (Attendance(is_in=True), 0, 420, "2 of 2"),
        (Attendance(is_away=True), 800, 310, "1 of 2"),
        (Attendance(arrives=at(17)), 300, 420, "1 of 2"),
        (Attendance(left=at(15)), 700, 420, "1 of 2"),
    ],
)
def test_a_missing_persons_work_is_not_done_and_taking_that_back_restores_it(
    centre, how, late, cost, present
):
    centre.enter(on_the_day.attending(MONDAY, "Di", replace(how, team="Late")))
    floor = centre.floor(MONDAY, 16)
    assert (round(floor.plan.delayed), floor.plan.cost, shown(floor)["People in"]) == (late, cost, present)
    assert state(floor) == ((Course.BAD, Step.REPLAN) if late else (Course.GOOD, Step.NOTHING))
    assert (floor.diary.on(MONDAY).cells["p4"] == (AWAY,)) == how.is_away
    wall = sheets.wall(floor, "North", clock(MONDAY, 16))
    assert "Cy" in wall and ("Di" in wall) == (not how.is_missing) and str(how) + "<" not in wall
    assert (f"Di (14:00–22:00): {how}" in sheets.handover(floor, "North")) == bool(late)
    centre.enter(on_the_day.attending(MONDAY, "Di", None))
    assert round(centre.floor(MONDAY, 16).plan.delayed) == 0


def test_the_choices_name_who_stays_and_the_cheapest_that_is_enough_is_recommended(centre):
    centre.enter(on_the_day.reporting(MONDAY, Event(MORE, at(13), 25)))
    run_id, rows = choices(centre, 14)
    assert [(row.what.replace("Bob", "Ann"), *row[2:]) for row in rows] == [
        ("Carry on", "£420", "400", "0%", False),
        ("Ask Ann (Stay on)", "£480", "0", "100%", True),
    ]
    _, job, outcome = centre.opened(run_id)
    named = dict(zip(plan_names(outcome.result(job)), outcome.plans, strict=True))
    assert put_forward(job.day, named) == "Re-plan with overtime"  # on the result's page too
    centre.in_force(run_id, 1)
    floor, (asked,) = centre.floor(MONDAY, 14), centre.diary.proposed
    assert state(floor) == (Course.GOOD, Step.TELL)
    changed = today.load_plan_in_force(centre.history, floor.diary.on(MONDAY).plan, MONDAY).changed
    assert [card.worker for card in changed] == [str(asked.person)]

    centre.answer([asked], Answer.REFUSED)
    assert state(centre.floor(MONDAY, 14)) == (Course.BAD, Step.REPLAN)
    other = ({"Ann", "Bob"} - {str(asked.person)}).pop()
    assert choices(centre, 14)[1][1].what == f"Ask {other} (Stay on)"


def test_agency_staff_wait_for_their_notice_and_delay_that_is_forced_does_not_count(centre):
    """Ten can work at once, from 21:00. So of 1,600 more items, 800 cannot be saved."""
    centre.enter(on_the_day.reporting(MONDAY, Event(WAITING, at(19), 2200, "Sorter")))
    run_id, rows = choices(centre, 19)
    assert [row[2:] for row in rows] == [("£420", "1,600", "0%", False), ("£2,020", "800", "100%", True)]
    assert "beyond the 800 items that cannot be saved" in offers.explained(
        centre.opened(run_id)[2].plans, centre.diary.set_up.centre
    )
    centre.in_force(run_id, 1)
    for hour in (19, 20, 21):  # a later look, or a later re-plan, does not bring them in sooner
        floor = centre.floor(MONDAY, hour)
        assert round(floor.plan.delayed) == 800
        assert {min(card.doing) for card in floor.duties if card.team == "Agency"} == {21 - 6}


def test_carrying_on_is_a_choice_and_is_not_questioned_until_something_changes(centre):
    centre.enter(on_the_day.attending(MONDAY, "Di", Attendance("Late", left=at(15))))
    centre.in_force(centre.replan(MONDAY, 16), 0)
    assert state(centre.floor(MONDAY, 17)) == (Course.BAD, Step.NOTHING)
    centre.enter(on_the_day.attending(MONDAY, "Di", None))
    floor = centre.floor(MONDAY, 17)
    assert state(floor)[1] is Step.REPLAN
    assert [row[1:4] for row in choices(centre, 17)[1][:2]] == [
        ("Carry on", "£420", "700"),
        ("Move the people who are here", "£420", "200"),
    ]


def test_choices_lapse_when_the_facts_change_or_their_time_has_gone(centre):
    centre.enter(on_the_day.reporting(MONDAY, Event(MORE, at(13), 25)))
    run_id, _ = choices(centre, 13)
    job = centre.opened(run_id)[1]
    on_offer = [
        today.is_still_on_offer(job, centre.diary, centre.floor(MONDAY, h).moment) for h in (13.1, 13.5)
    ]
    assert on_offer == [True, False]
    centre.enter(on_the_day.attending(MONDAY, "Ann", Attendance("Early", is_in=True)))
    assert today.is_still_on_offer(job, centre.diary, centre.floor(MONDAY, 13).moment)
    centre.enter(on_the_day.attending(MONDAY, "Cy", Attendance("Late", is_away=True)))
    with pytest.raises(InputError, match="who is in"):
        centre.in_force(run_id, 1)


def test_going_home_calls_off_agreed_overtime_but_never_unasked():
    centre = planned(small_week(CREW, [2000]))
    (duty,) = centre.diary.proposed
    centre.answer([duty], Answer.AGREED)
    leaving = on_the_day.attending(MONDAY, str(duty.person), Attendance("Early", left=at(11)))
    with pytest.raises(NeedsAYes) as asked:
        centre.enter(leaving)
    centre.enter(leaving, yes_to=asked.value.questions)
    floor = centre.floor(MONDAY, 12)
    assert (centre.diary.settled, floor.plan.cost, round(floor.plan.delayed)) == ([], 420, 400)


def test_an_agency_worker_who_never_comes_is_replaced_under_another_number():
    centre = planned(small_week({"Cy": "LLLLL--"}, [1600]))
    centre.tell_everyone()
    assert centre.diary.on(MONDAY).ordered == {"Agency": 1}
    centre.enter(on_the_day.attending(MONDAY, "Agency 1", Attendance("Agency", is_away=True)))
    run_id, rows = choices(centre, 10)
    centre.in_force(run_id, next(row.place for row in rows if row.is_recommended))
    floor = centre.floor(MONDAY, 10)
    assert ([card.worker for card in floor.cards], floor.plan.cost) == (["Cy", "Agency 2"], 310)
    assert centre.to_tell() == ["Mon 29 Jun: order 2 from Agency, in place of 1."]


def test_a_centre_with_no_teams_marks_the_names_on_its_cards():
    workbook = line(area("A"), mail=[(6, 1600)])
    centre = planned(replace(workbook, deliveries=(replace(workbook.deliveries[0], date=MONDAY),)))
    floor = centre.floor(MONDAY, 10)
    assert [one.name for one in people.names(floor.diary, floor.moment, floor)] == ["Day 1", "Day 2"]
    centre.enter(on_the_day.attending(MONDAY, "Day 2", Attendance("Day", left=at(10))))
    assert [row[1:4] for row in choices(centre, 10)[1]] == [
        ("Carry on", "2 people", "400"),
        ("Call in 1 from Day", "3 people", "0"),
    ]


def test_closing_gives_tomorrow_what_is_left_and_can_be_undone(centre):
    centre.enter(on_the_day.reporting(MONDAY, Event(COME, at(15), 1900)))
    form = ClosingForm.of(centre.diary, MONDAY, centre.floor(MONDAY, 22))
    assert (form.came["Items"].tolist(), form.hours, form.waiting["Volume"].tolist()) == (
        [1900],
        form.diary.on(MONDAY).plan.hours,
        [300],
    )
    centre.enter(form.action(form.came, 17, form.waiting.assign(Volume=250.0)))
    diary = centre.diary
    assert [(d.items, d.date) for d in diary.waiting(DATES[1])] == [(250, DATES[1])]
    actual = centre.calendar().planned_and_actual().iloc[0]
    assert [actual[f"{name}: actual"] for name in ("Mail", "Hours", "Left")] == [1900, 17, 250]
    assert date_to_show(diary, clock(MONDAY, 22.5)) == DATES[1]
    centre.enter(on_the_day.reopening(MONDAY))
    assert (centre.diary.on(MONDAY).arrived, centre.diary.waiting(DATES[1])) == ((), ())


def test_a_close_that_only_repeats_the_forecast_is_not_learnt_from(centre):
    form = ClosingForm.of(centre.diary, MONDAY, centre.floor(MONDAY, 22))
    centre.enter(form.action(form.came, form.hours, waiting_table(())))
    assert (centre.diary.on(MONDAY).close.items, centre.diary.on(MONDAY).arrived) == (1600, ())
    centre.enter(form.action(form.came.assign(Items=1650.0), form.hours, waiting_table(())))
    assert [d.items for d in centre.diary.on(MONDAY).arrived] == [1650]


def test_a_note_is_for_the_next_day_too_and_is_wiped_after_30_days(centre):
    centre.enter(on_the_day.noting(MONDAY, Note("Belt <b>two</b> squeaks", at(13))))
    assert "Belt &lt;b&gt;two" in sheets.handover(centre.floor(MONDAY, 14), "North")
    assert "squeaks" not in str(centre.diaries.entries([MONDAY]))
    for days, kept in ((30, 1), (31, 0)):
        forget_old_notes(centre.history.database, MONDAY + dt.timedelta(days=days))
        assert len(sheets.notes_for(centre.diary, DATES[1])) == kept


@pytest.mark.parametrize(
    ("hour", "under_way", "on_show"), [(14, 0, 0), (24.5, 0, 0), (29, 0, 0), (29.5, 0, 1), (30, 1, 1)]
)
def test_the_night_belongs_to_the_day_before_until_the_next_manager_arrives(hour, under_way, on_show):
    workbook = line(shifts=[shift("All day", 6, 6)])
    mail = tuple(replace(workbook.deliveries[0], date=date) for date in DATES)
    diary, now = Saved(replace(workbook, deliveries=mail)).diary, clock(MONDAY, hour)
    assert (date_under_way(diary, now), date_to_show(diary, now)) == (DATES[under_way], DATES[on_show])


@pytest.mark.parametrize("hour", [3, 6, 19])
def test_the_sample_has_a_day_under_way_at_any_hour(hour):
    history, now = History(Database(home())), clock(dt.date(2027, 1, 3), hour)
    centre_id, run_id = sample_day.start(history, SAMPLE_DAY, now)
    diary = Diaries(history.database, centre_id).read([now.date()])
    date = date_under_way(diary, now)
    assert (history.get(run_id).date, len(diary.on_the_rota(date))) == (str(date), 18)
    assert sum(d.items for d in diary.on(date).forecast) == 235_126


def test_the_wall_shows_everyone_in_turn_if_they_do_not_fit():
    workbook = line(area("A", units=40), mail=[(6, 32_000)])
    centre = planned(replace(workbook, deliveries=(replace(workbook.deliveries[0], date=MONDAY),)))
    pages = [sheets.wall(centre.floor(MONDAY, 10), "North", clock(MONDAY, 10), turn) for turn in range(3)]
    assert ([page.count("<td>Day ") for page in pages], "Page 2 of 2" in pages[1]) == ([28, 12, 28], True)
