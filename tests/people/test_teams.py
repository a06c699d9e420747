"""Teams, breaks and skills, on days that can be worked out by hand."""

import json
from dataclasses import replace

import numpy as np
import pytest

from core import InputError, plan_day, read_workbook, to_json
from core.domain.centre import BreakRule, Pin, Priority
from core.domain.people import Person, Team
from core.domain.plan import DELAYED, Approach
from core.evaluate.score import estimate, evaluate
from core.explain.causes import late_causes
from core.people.roster import make_roster
from core.planning.checks.day import open_day
from core.planning.day.advice import advise
from core.planning.day.control import Control
from core.planning.replan.plan import replan
from core.planning.request import Protection, Request
from core.report.saved_plan import read_saved_plan
from core.runs import codec, follow_ups
from core.runs.job import Outcome, planning_job
from core.runs.tasks import perform
from core.system.deadline import Deadline
from core.workbook.files.source import Upload
from tests.people.rules import assert_workable
from tests.solve.walking import started
from tests.stories import CASES, area, at, best, dawn, hourly, line, scored, shift

ANSWERS = json.loads((CASES / "teams" / "answers.json").read_text(encoding="utf-8"))
LUNCH = BreakRule(60, 3, 5)


def team(name, start=6, end=14, skills="", **more):
    return Team(name, at(start), at(end), skills=tuple(skills.split()), **more)


def skilled(name, skill, **more):
    return replace(area(name, **more), skill=skill)


def workable(workbook, approach="lex1", **options):
    plan = best(workbook, approach, **options)
    assert_workable(workbook, hourly(workbook), plan)
    return plan


@pytest.mark.parametrize("case", sorted(ANSWERS.keys() - {"start_up"}))
def test_proven_optimum(case):
    workbook, answer = read_workbook(CASES / "teams" / f"{case}.xlsx"), ANSWERS[case]
    result = plan_day(workbook, period_minutes=60, time_limit=600)
    figures = [[stage.value for stage in plan.stages[1:]] for plan in result.plans[:4]]
    assert figures == [[answer["mmwt_workers"]], [answer["mc_changes"]], answer["lex1"], answer["lex2"]]
    for plan in result.plans[:4]:
        assert (plan.status, plan.delayed) == ("optimal", pytest.approx(answer["delayed"], abs=0.61))
        assert_workable(workbook, result.day, plan)


@pytest.mark.parametrize(("items", "people"), [(700, 1), (800, 2)])
def test_a_break_is_an_hour_less_of_work(items, people):
    plan = workable(line(mail=[(6, items)], breaks=[LUNCH]))
    assert (plan.people_by_team, plan.cost, plan.stages[1].objective) == ({"Day": people}, None, "workers")


def test_a_break_is_only_for_duties_over_its_length():
    assert workable(line(breaks=[replace(LUNCH, duties_over_hours=8)])).workers == 1


def test_part_timers_are_booked_for_a_short_peak():
    plan = workable(line(mail=[(12, 400)], teams=[team("Full"), team("Part", 12, 14)]))
    assert (plan.people_by_team, plan.cost, plan.stages[1].objective) == ({"Full": 0, "Part": 2}, 4, "cost")


def test_those_contracted_are_paid_for_anyway():
    plan = workable(line(mail=[(12, 400)], teams=[team("Full", contracted=1), team("Part", 12, 14)]))
    assert (plan.people_by_team, plan.cost) == ({"Full": 1, "Part": 1}, 10)


def test_one_person_cannot_use_two_skills_at_once():
    areas = skilled("A", "Drive"), skilled("B", "Code")
    teams = [team("Both", skills="Drive Code", cost=10), team("Plain", cost=1)]
    assert workable(line(*areas, mail=[(6, 400)], teams=teams)).people_by_team == {"Both": 1, "Plain": 0}
    assert workable(line(*areas, mail=[(6, 500)], teams=teams)).people_by_team == {"Both": 2, "Plain": 0}


def test_with_many_skills_the_sets_that_bind_are_found():
    areas = [skilled(name, name, rate=800) for name in "ABCDEFG"]
    teams = [team(a + b, skills=f"{a} {b}", cost=1) for a, b in ("AB", "CD", "EF")] + [
        team("G", skills="G", cost=1)
    ]
    assert workable(line(*areas, teams=teams), "mmwt").cost == 4


def test_a_duty_over_the_start_of_the_day_covers_both_ends():
    workbook = line(
        mail=[(6, 300), (4, 100)],
        shifts=[shift("Day", 6, 6)],
        teams=[team("Dawn", 4, 9)],
        breaks=[BreakRule(60, 1, 2)],
    )
    plan = workable(workbook)
    assert (plan.delayed, plan.workers, np.flatnonzero(plan.table).tolist()) == (0, 1, [0, 1, 2, 22])


def test_staff_available_still_caps_the_floor():
    plan = workable(line(mail=[(6, 2400)], shifts=[shift("Day", 6, 14, 2)], teams=[team("All")]))
    assert (plan.delayed, plan.workers) == (800, 2)


def test_people_listed_one_a_row_are_one_team_and_keep_their_names():
    workbook = line(
        mail=[(6, 1400)],
        teams=[team(name, contracted=1, available=1) for name in ("Ann", "Bo")],
        breaks=[LUNCH],
    )
    lines = assert_workable(workbook, hourly(workbook), best(workbook))
    assert (len(hourly(workbook).labour.teams), [one.worker for one in lines]) == (1, ["Ann", "Bo"])


def test_names_come_from_the_staff_sheet_by_team():
    workbook = line(mail=[(6, 1600)], teams=[team("Sorters")], staff=[Person("Ann", "", "Sorters")])
    assert [one.worker for one in assert_workable(workbook, hourly(workbook), best(workbook))] == [
        "Ann",
        "Sorters 2",
    ]


def test_a_given_plan_gets_the_cheapest_people_within_available_and_else_beyond():
    workbook = line(teams=[team("Own", available=2, cost=8), team("Agency", available=1, cost=20)])
    within, beyond = scored(workbook, A=[3] * 8), scored(workbook, A=[4] * 8)
    assert (within.cost, within.broken_rules) == (36, ())
    assert (beyond.cost, beyond.broken_rules) == (32, ('"Own" needs 4 workers, but has 2 available.',))


def test_if_no_number_of_people_would_do_there_is_no_cost():
    workbook = line(teams=[team("Morning", 6, 10)])
    result = plan_day(workbook, "ukmc", period_minutes=60)
    (plan,) = to_json(result, roster=True)["plans"]
    assert (plan["people_by_team"], plan["cost"], plan["workers"], plan["roster"]) == (None, None, 1, [])
    assert plan["broken_rules"] == ["No number of people could work it: nobody is at work at 10:00."]


def test_a_booking_that_does_not_cover_the_staffing_is_not_believed():
    now = dawn(line(teams=[team("All")]))
    too_few = now.day.labour.book(np.array([1]))
    for judge in (estimate, evaluate):
        assert judge(now, np.array([[3] * 8]), None, too_few).booking.people.tolist() == [3]


def test_caps_count_people_and_cost_apart():
    workbook = line(teams=[team("Full", cost=10), team("Early", 6, 10, cost=4), team("Late", 10, 14, cost=4)])
    assert (workable(workbook).cost, workable(workbook, max_workers=1).cost) == (8, 10)
    capped = workable(workbook, "mc", max_cost=9)
    assert (capped.caps, capped.caps_met) == ({"cost": 9}, True)
    with pytest.raises(InputError, match="only if there are Teams"):
        best(line(), max_cost=9)


def test_a_window_too_short_in_whole_periods_is_refused():
    with pytest.raises(InputError, match="does not fit its window"):
        hourly(line(breaks=[BreakRule(20, 1.25, 2.5)]))


def test_late_mail_names_the_skill_that_is_short_and_remedies_are_checked():
    teams = [team("Operators", 6, 10, "Machines", available=1), team("Sorters")]
    workbook = line(skilled("A", "Machines"), teams=teams)
    plan = workable(workbook)
    assert set(late_causes(workbook, hourly(workbook), plan)["Why"]) == {
        "Too few people with Machines, 06:00–14:00"
    }
    assert advise(dawn(workbook), plan, Deadline.after(600)) == [
        'One more person in the team "Operators" saves 400 items.',
        'Overtime for the team "Operators", until 11:00, saves 100 items.',
    ]


def test_the_advice_completes_a_crew_that_a_target_needs():
    workbook = line(
        area("A", crew=4),
        teams=[team("In", contracted=2, available=2)],
        priorities=[Priority("A", "Day", min_items=500)],
    )
    advice = advise(dawn(workbook), best(workbook), Deadline.after(600))
    assert advice[0] == 'Having 2 more people in the team "In" saves 500 items.'


def done(job):
    job = codec.load_job(codec.unpack(codec.pack(codec.dump_job(job))))
    outcome = perform(job, Deadline.after(600), lambda *_: None, None)
    return codec.load_outcome(codec.unpack(codec.pack(codec.dump_outcome(outcome))), job).plans


def before(hour, one):
    return {t: what for t, what in one.doing.items() if t < hour - 6}


@pytest.fixture
def three_in():
    workbook = line(
        mail=[(6, 2100)],
        teams=[
            team("In", contracted=3, available=3),
            replace(team("Agency", 11, 14, cost=9), notice_hours=1),
        ],
        breaks=[replace(LUNCH, team="In")],
    )
    job = planning_job(workbook, Request((Approach.LEX1,), period_minutes=60))
    return workbook, job, done(job)[0]


def test_when_someone_goes_home_the_past_and_the_breaks_taken_stay(three_in):
    workbook, job, plan = three_in
    was = {one.worker: one for one in make_roster(job.day, plan)}
    replanned = follow_ups.replan_without(job, plan, workbook, at(10), ["In 2"])
    new = done(replanned)[0]
    now = {one.worker: one for one in assert_workable(workbook, replanned.day, new)}
    assert (new.delayed, new.broken_rules, now["In 2"].left) == (0, (), 4)
    assert {name: before(10, now[name]) for name in was} == {name: before(10, was[name]) for name in was}
    assert (new.people_by_team["In"], new.cost) == (3, 24 + 9 * new.people_by_team["Agency"])
    assert new.people_by_team["Agency"] >= 1
    again = done(follow_ups.replan_from(replanned, new, replanned.workbook, at(12)))[0]
    assert make_roster(replanned.day, again) == make_roster(replanned.day, new)


@pytest.mark.parametrize("roster", [True, False])
def test_a_re_plan_from_the_json_keeps_its_people(three_in, roster):
    workbook, job, plan = three_in
    report = json.dumps(to_json(Outcome((plan,)).result(job), roster)).encode()
    more = replace(workbook, deliveries=line(mail=[(6, 2100), (11, 300)]).deliveries)
    saved = read_saved_plan(Upload("plan.json", report), None).on(hourly(more))
    request = Request((Approach.REPLAN,), period_minutes=60, now=at(10))
    new = replan(more, request, saved, Control(Deadline.after(600))).plans[0]
    assert (new.status, new.delayed, new.people_by_team) == ("optimal", 0, {"In": 3, "Agency": 1})
    assert_workable(more, hourly(more), new)


def test_an_edit_is_costed_and_a_protected_plan_states_its_extra_cost(three_in):
    workbook, job, plan = three_in
    edited = follow_ups.edit(job, (plan,), plan, Pin("A", at(12), at(13), 5, 5)).plans[0]
    assert (edited.people_by_team, edited.broken_rules) == ({"In": 3, "Agency": 2}, ())
    protected = done(follow_ups.protect(job, plan, Protection(80)))[0]
    assert protected.protection.extra_cost == protected.cost - plan.cost > 0
    assert_workable(workbook, job.day, protected)


def test_a_target_that_needs_a_larger_crew_than_there_is_gets_a_warning_and_a_proof():
    workbook = line(
        skilled("A", "Machines", crew=6),
        teams=[team("Operators", skills="Machines", available=5), team("Sorters")],
        priorities=[Priority("A", "Day", min_items=300)],
    )
    assert "a unit takes 6 people with Machines at once" in str(open_day(workbook, None, 60).warnings)
    assert started(dawn(workbook).network).pool.bound(DELAYED) == workable(workbook).delayed == 300
