"""Re-plans and risk, after the teams of a plan have been renamed, deleted or cut."""

import json
from dataclasses import replace

import pytest

from core import InputError, plan_day, to_json
from core.domain.centre import BreakRule, Pin
from core.domain.people import Person, Team
from core.domain.plan import Approach
from core.domain.scenario import Uncertainty
from core.planning.day.control import Control
from core.planning.replan.plan import replan
from core.planning.request import Request
from core.report.odds import risk_sentences
from core.report.saved_plan import read_saved_plan
from core.report.teams import team_table
from core.risk.replay import risk_of
from core.system.deadline import Deadline
from core.workbook.files.source import Upload
from tests.people.rules import assert_workable
from tests.stories import area, at, dawn, hourly, line, shift

SORTER = replace(area("A"), skill="Sorting")


def team(name, start, end, people, cost, skills=("Sorting",)):
    return Team(name, at(start), at(end), people, people, cost, skills)


MORNING, MIDDAY = team("Morning", 6, 14, 2, 100), team("Midday", 11, 14, 1, 30)


def centre(*teams, staff=(("Ann", "Morning"), ("Bo", "Morning"))):
    """1,700 items, which take all of the two teams' hours."""
    people = [Person(name, "", team) for name, team in staff]
    return line(SORTER, mail=[(6, 1700)], teams=teams, staff=people, breaks=[BreakRule(60, 2, 4, 6)])


@pytest.fixture(scope="module")
def report():
    return to_json(plan_day(centre(MORNING, MIDDAY), "lex1", period_minutes=60, time_limit=600), roster=True)


def saved(report, workbook, without=()):
    plan = {key: value for key, value in report["plans"][0].items() if key not in without}
    upload = Upload("plan.json", json.dumps(report | {"plans": [plan]}).encode())
    return read_saved_plan(upload, None).on(hourly(workbook))


def replanned(report, workbook, hour=10, without=()):
    request = Request((Approach.REPLAN,), period_minutes=60, now=at(hour))
    return replan(workbook, request, saved(report, workbook, without), Control(Deadline.after(600)))


@pytest.mark.parametrize("without", [(), ("roster",), ("duties",)])
def test_a_renamed_team_is_counted_once(report, without):
    workbook = centre(replace(MORNING, name="Earlies"), MIDDAY, staff=())
    plan = replanned(report, workbook, without=without).plans[0]
    assert (plan.people_by_team, plan.workers, plan.cost) == ({"Earlies": 2, "Midday": 1}, 3, 230)
    assert plan.notes == ('The team "Morning" is no longer listed. Its people are taken to be in "Earlies".',)
    assert_workable(workbook, hourly(workbook), plan)


def test_people_who_are_now_listed_one_a_row_are_followed_by_name(report):
    workbook = centre(team("Bo", 6, 14, 1, 100), team("Cy", 6, 14, 1, 90), MIDDAY, staff=())
    plan = replanned(report, workbook).plans[0]
    assert plan.people_by_team == {"Bo": 1, "Cy": 1, "Midday": 1, "Morning": 1}
    assert [card.worker for card in plan.past.cards if card.left is not None] == ["Ann"]
    assert plan.cost == 320


@pytest.mark.parametrize("without", [(), ("roster",), ("duties",)])
def test_a_deleted_team_is_paid_if_it_had_begun(report, without):
    workbook = centre(MIDDAY)
    result = replanned(report, workbook, without=without)
    plan = result.plans[0]
    assert (plan.people_by_team, plan.cost) == ({"Midday": 1, "Morning": 2}, 230)
    assert "2 in all, are taken to have gone home" in plan.notes[0]
    assert team_table(result.day, plan)["Cost"].sum() == 230
    assert replanned(to_json(result), workbook, 12).plans[0].cost == 230


def test_a_deleted_team_that_had_not_begun_is_not_paid(report):
    plan = replanned(report, centre(MORNING)).plans[0]
    assert (plan.people_by_team, plan.cost) == ({"Morning": 2}, 200)
    assert plan.notes == ('The team "Midday" is no longer listed. It had not begun work, and is not paid.',)


def test_a_new_team_with_other_hours_is_not_the_deleted_one(report):
    plan = replanned(report, centre(team("Agency", 6, 15, 2, 150), MIDDAY, staff=())).plans[0]
    assert (plan.people_by_team, plan.cost) == ({"Agency": 2, "Midday": 1, "Morning": 2}, 530)


def risk(report, workbook):
    return risk_of(dawn(workbook), saved(report, workbook), Uncertainty(0), days=5)


def test_with_all_its_people_the_plan_holds(report):
    found = risk(report, centre(MORNING, MIDDAY))
    assert (found.held, found.missing) == (1, ())


def test_risk_names_who_is_missing_and_does_not_count_their_work(report):
    found = risk(
        report, centre(replace(MORNING, contracted=1, available=1), MIDDAY, staff=[("Bo", "Morning")])
    )
    assert (found.held, found.delayed.tolist()) == (0, [700] * 5)
    assert risk_sentences(found)[0] == 'The plan needs 2 from "Morning", which has 1 available. Missing: Ann.'


def test_risk_names_a_deleted_team_and_a_lost_skill(report):
    for workbook, words in (
        (centre(MORNING), 'needs 1 from "Midday", which is no longer listed'),
        (
            centre(MORNING, replace(MIDDAY, skills=())),
            "the skill Sorting are available for the plan at 11:00–14:00",
        ),
    ):
        found = risk(report, workbook)
        assert (found.held, found.delayed[0]) == (0, 300)
        assert words in " ".join(found.as_json()["missing_people"])


def test_risk_says_when_it_counts_on_stand_ins(report):
    found = risk(report, centre(MORNING, replace(MIDDAY, name="Agency", contracted=0)))
    assert found.held == 1
    assert "count on your booking them" in found.missing[-1]


@pytest.mark.parametrize("teams", [[], [Team("All", at(6), at(14))]])
def test_risk_keeps_to_staff_available(teams):
    report = to_json(plan_day(line(mail=[(6, 1600)], teams=teams), "mmwt", period_minutes=60, time_limit=600))
    found = risk(report, line(mail=[(6, 1600)], teams=teams, shifts=[shift("Day", 6, 14, staff=1)]))
    assert (found.held, found.delayed[0]) == (0, 800)
    assert found.missing[0] == "Too few people are available for the plan at 06:00–14:00."


def test_a_pin_that_is_over_needs_nobody(report):
    workbook = centre(MIDDAY, staff=())
    pinned = replace(workbook, centre=replace(workbook.centre, pins=(Pin("A", at(6), at(8), 2, None),)))
    assert replanned(report, pinned).plans[0].units["A"][:2] == (2, 2)
    with pytest.raises(InputError, match="These pins need 2 workers at 07:00"):
        replanned(report, pinned, hour=7)
