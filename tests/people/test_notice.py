"""Whoever a re-plan adds stands nowhere until their notice has passed."""

import json
import random
from dataclasses import replace

import pytest

from core import read_workbook
from core.domain.centre import BreakRule
from core.domain.people import Team
from core.domain.plan import Approach
from core.domain.scenario import with_volume
from core.people.roster import make_roster
from core.planning.day.control import Control
from core.planning.replan.plan import replan
from core.planning.request import Request
from core.report.blanks import centre_template
from core.report.json_report import to_json
from core.report.saved_plan import read_saved_plan
from core.runs import follow_ups
from core.runs.job import planning_job
from core.system.deadline import Deadline
from core.workbook.files.source import Upload
from core.workbook.read import read_centre
from tests.books import as_xlsx
from tests.people.rules import assert_workable
from tests.random_centres import random_workbook
from tests.stored.reading import performed
from tests.stories import at, best, hourly, line
from tests.weeks import MONDAY, small_week, week_sheets


def with_an_agency(notice, breaks=()):
    teams = [Team("In", at(6), at(14), 1, 1, 10), Team("Agency", at(6), at(14), cost=20, notice_hours=notice)]
    return line(teams=teams, breaks=breaks)


def replanned(workbook, earlier, hour):
    request = Request((Approach.REPLAN,), period_minutes=60, now=at(hour))
    return replan(workbook, request, earlier, Control(Deadline.after(600)))


def through_json(result, workbook):
    report = Upload("plan.json", json.dumps(to_json(result, roster=True)).encode())
    return read_saved_plan(report, None).on(hourly(workbook))


@pytest.mark.parametrize(
    ("notice", "first", "people"), [(None, 12, 2), (0, 10, 1), (2.5, 13, 4), (4, None, 0)]
)
def test_those_who_are_called_in_start_after_their_notice_and_are_paid_in_full(notice, first, people):
    workbook = with_an_agency(notice)
    more = with_volume(workbook, 150)
    new = replanned(more, best(workbook), 10).plans[0]
    called = [card for card in assert_workable(more, hourly(more), new) if card.team == "Agency"]
    assert (len(called), new.cost, round(new.delayed)) == (people, 10 + 20 * people, 0 if people else 400)
    assert {card.spells[0].start + 6 for card in called} <= {first}


def test_a_second_re_plan_remembers_who_has_not_arrived_and_never_goes_back():
    workbook = with_an_agency(None, [BreakRule(60, 1, 7, team="Agency")])
    more = with_volume(workbook, 150)
    first = replanned(more, best(workbook), 10)
    most = with_volume(workbook, 175)
    for hour, now, arrivals in ((11, 5, {6, 7}), (8, 4, {6})):
        new = replanned(most, through_json(first, most), hour).plans[0]
        called = [card for card in assert_workable(most, hourly(most), new) if card.team == "Agency"]
        assert (new.past.now, round(new.delayed), {card.spells[0].start for card in called}) == (
            now,
            0,
            arrivals,
        )
        assert any("goes back no further" in note for note in new.notes) == (hour == 8)


def test_only_someone_whose_duty_is_ending_can_stay_on_at_once():
    """Bob is an early worker on his day off, so he needs two hours."""
    workbook = small_week({"Bob": "-EEEE--", "Ann": "EEEEE--", "Cy": "LLLLL--"}, [800], agency=0)
    teams = tuple(team for team in workbook.centre.teams if team.name != "Rest day")
    workbook = replace(workbook, centre=replace(workbook.centre, teams=teams))
    job = planning_job(workbook, Request((Approach.LEX1,), MONDAY, 60))
    later = follow_ups.replan_from(job, performed(job, None).plans[0], with_volume(workbook, 200), at(14))
    new = performed(later, None).plans[0]
    cards = {
        card.worker: card.spells[0].start + 6
        for card in make_roster(later.day, new)
        if card.team == "Stay on"
    }
    assert (cards, round(new.delayed)) == ({"Ann": 14, "Bob": 16}, 200)


def test_the_earlier_plan_keeps_its_true_people_and_cost_when_someone_has_gone():
    workbook = line(
        mail=[(6, 1600)], teams=[Team("In", at(6), at(14), 2, 2, 10), Team("Agency", at(6), at(14), cost=20)]
    )
    job = planning_job(workbook, Request((Approach.LEX1,), period_minutes=60))
    _, earlier, _ = performed(
        follow_ups.replan_without(job, best(workbook), workbook, at(10), ["In 2"]), None
    ).plans
    assert (earlier.workers, earlier.cost, round(earlier.delayed), earlier.broken_rules) == (2, 20, 400, ())


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_re_plan_of_any_centre_can_be_worked_and_keeps_to_its_notice(seed):
    workbook, draw = random_workbook(seed), random.Random(seed)
    teams = tuple(replace(team, notice_hours=draw.choice([None, 0, 1, 3])) for team in workbook.centre.teams)
    workbook = replace(workbook, centre=replace(workbook.centre, teams=teams))
    more, now = with_volume(workbook, 200), draw.randrange(1, hourly(workbook).periods - 1)
    day = hourly(more)
    new = replanned(more, best(workbook), day.grid.time(now) / 60).plans[0]
    assert new.broken_rules == ()
    notice, held = {t.name: 2 if t.notice_hours is None else t.notice_hours for t in teams}, new.past.cards
    for card in assert_workable(more, day, new) if new.booked else ():
        if card.worker not in {one.worker for one in held}:
            assert all(spell.start >= now + notice.get(card.team, 0) for spell in card.spells)


def test_notice_hours_and_the_currency_are_read_and_survive_a_download():
    sheets = week_sheets({"Ann": "EEEEE--"}, [400])
    sheets["Teams"] = [
        [*row, cell] for row, cell in zip(sheets["Teams"], ["Notice hours", *[None] * 4, "1:30"], strict=True)
    ]
    workbook = read_workbook(as_xlsx(sheets | {"Service level": [["Hold on", "Currency"], [95, "€"]]}))
    for centre in (workbook.centre, read_centre(Upload("centre.xlsx", centre_template(workbook))).centre):
        assert (centre.teams[-1].notice_hours, centre.teams[0].notice_hours, centre.service.currency) == (
            1.5,
            None,
            "€",
        )
