"""What is shown of a day with teams and breaks."""

import datetime as dt
import io
from dataclasses import replace

import openpyxl
import pytest

from core import InputError, plan_day, to_json
from core.domain.centre import BreakRule
from core.domain.people import Team
from core.domain.plan import Approach
from core.domain.roster import Booked, Past
from core.people.roster import make_roster
from core.report import people, tables, teams, words
from core.report.charts.people import roster_chart
from core.report.charts.trade import curve_chart, trade_chart
from core.report.excel import excel_bytes
from core.report.people import leavers
from core.report.printing import shift_sheets
from core.report.recommendation import comparison
from core.runs.codec import dump_plan, load_plan
from tests.stories import area, at, line

SKILLED, DAWN = "=<b>Skilled", "Dawn"


@pytest.fixture(scope="module")
def result():
    """Two skilled people sort 1,400 items in their seven hours each. One more is in from 04:00 to 09:00."""
    workbook = line(
        replace(area("A"), skill="<i>Sorter"),
        mail=((6, 1400),),
        teams=[
            Team(SKILLED, at(6), at(14), cost=100.25, skills=("<i>Sorter",)),
            Team(DAWN, at(4), at(9), contracted=1, available=1, cost=50),
        ],
        breaks=[BreakRule(60, 3, 4, duties_over_hours=6)],
    )
    return plan_day(workbook, "lex1", period_minutes=60, time_limit=600)


@pytest.fixture(scope="module")
def roster(result):
    return make_roster(result.day, result.plans[0])


@pytest.fixture(scope="module")
def book(result):
    return openpyxl.load_workbook(io.BytesIO(excel_bytes(result)))


def records(sheet):
    header, *rows = sheet.iter_rows(values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows if row[0] == "Lex 1"]


def costing(plan, cost, **changes):
    return replace(plan, booked=Booked(None if cost is None else {}, True, cost), **changes)


def test_the_export_has_people_and_cost_by_team(book):
    (summary,) = records(book["Summary"])
    assert (summary["Cost"], summary["Workers"]) == (250.5, 3)
    assert summary["Aim"] == "Lowest cost, then fewest changes"
    assert [(r["Team"], r["From"], r["Booked"], r["Cost"]) for r in records(book["People by team"])] == [
        (SKILLED, dt.time(6), 2, 200.5),
        (DAWN, dt.time(4), 1, 50),
    ]


def test_the_export_shows_each_break(book):
    lines = records(book["Who stands where"])
    assert [(r["Team"], r[dt.time(9)]) for r in lines] == [(SKILLED, "Break")] * 2 + [(DAWN, None)]
    assert "09:00: two from A to break" in [row["Move"] for row in records(book["Moves"])]
    assert (dt.time(9), dt.time(10), "Break") in book["Cards"].iter_rows(values_only=True)


def test_needed_and_at_work_by_skill(result, roster):
    everyone, sorters = teams.headcounts(result.day, result.plans[0], roster)
    assert everyone.at_work.tolist() == [3, 3, 3, 0, 2, 2, 2, 2]
    assert sorters.at_work.tolist() == sorters.needed.tolist() == [2, 2, 2, 0, 2, 2, 2, 2]
    assert sorters.on_break.tolist() == [0, 0, 0, 2, 0, 0, 0, 0]


def test_a_duty_from_before_the_day_is_shown_in_order(result, roster):
    assert [people.hours(result.day, s.start, s.end) for s in people.stretches(roster[-1])] == [
        "04:00–06:00",
        "06:00–09:00",
    ]
    assert roster_chart(result.day, roster).layout.xaxis.range[0].endswith("01 04:00:00")


def test_the_roster_by_shift_or_team(result, roster):
    sizes = {part.name: len(part.lines) for part in people.parts(result.day, roster)}
    assert sizes == {"Day": 3, f"Team: {SKILLED}": 2, f"Team: {DAWN}": 1}


def test_printed_pages_have_breaks_and_no_name_becomes_markup_or_a_formula(result, roster, book):
    day, plan = result.day, result.plans[0]
    for page in (
        shift_sheets(day, "", plan),
        people.cards_page(day, "", roster),
        str(roster_chart(day, roster).to_dict()),
    ):
        assert "09:00–10:00" in page
        assert "&lt;b&gt;Skilled" in page
        assert "<b>Skilled" not in page
    assert [
        cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"
    ] == []


def test_plans_are_told_apart_and_drawn_by_cost(result):
    plans = [
        costing(result.plans[0], cost, approach=Approach.TRADEOFF, changes=4) for cost in (96.5, 1200, 1200)
    ]
    names = words.plan_names(replace(result, plans=tuple(plans)))
    assert names == ["Plan 96.50-4", "Plan 1,200-4", "Plan 1,200-4 (2)"]
    curve = curve_chart(dict(zip(names, plans, strict=True)), None)
    assert (curve.layout.xaxis.title.text, curve.data[0].x) == ("Cost", (96.5, 1200, 1200))
    assert list(curve.data[0].customdata) == names
    assert words.against(*plans[:2]) == "1,103.50 less in cost, as many people and as many changes"
    assert words.headline(plans[1]) == "Plan 3/4, cost 1,200"


def test_a_plan_that_nobody_could_work_has_no_cost_and_no_roster(result):
    plan, nobody = result.plans[0], costing(result.plans[1], None)
    both, named = replace(result, plans=(plan, nobody)), {"Lex 1": plan, "Baseline": nobody}
    assert tables.summary(both)["Cost"].isna().tolist() == [False, True]
    assert [trace.x for trace in trade_chart(named).data] == [(250.5,)]
    assert comparison(named)[-1].startswith("No number of people could work Baseline")
    assert "On duty" not in shift_sheets(result.day, "", nobody)
    alone = openpyxl.load_workbook(io.BytesIO(excel_bytes(replace(result, plans=(nobody,)))))
    assert alone["People by team"].max_row == alone["Who stands where"].max_row == 1


def test_a_re_plan_says_who_has_gone_and_whom_to_call_in(result, roster):
    cards = (replace(roster[0], left=2), roster[2])
    assert teams.comings_and_goings(replace(result.plans[0], past=Past(2, cards))) == [
        f"Gone home: {SKILLED} 1.",
        f"Call in: 1 more of {SKILLED}.",
    ]


def test_leavers_are_named_or_the_last_of_a_team(result, roster):
    first, second, _ = (one.worker for one in roster)
    assert leavers(result.day, roster, at(8), [DAWN], SKILLED, 1) == [DAWN, second]
    assert leavers(result.day, roster, at(8), [second], SKILLED, 1) == [second, first]
    assert leavers(result.day, roster, at(8), [], None, 0) == []


@pytest.mark.parametrize(
    ("named", "team", "count", "said"),
    [([DAWN], None, 0, "is over by 10:00"), ([], SKILLED, 3, "has 2 left"), ([], None, 1, "not both filled")],
)
def test_only_those_still_on_duty_can_go_home(result, roster, named, team, count, said):
    with pytest.raises(InputError, match=said):
        leavers(result.day, roster, at(10), named, team, count)


def test_a_cost_in_hours_says_so(result):
    hours = plan_day(line(teams=[Team("Day", at(6), at(14))]), "lex1", period_minutes=60, time_limit=600)
    plan = load_plan(dump_plan(hours.plans[0]), hours.day)
    assert teams.booking_sentence(plan) == "1 person is booked, at a cost of 8 hours."
    assert words.headline(plan).endswith("cost 8 hours")
    assert trade_chart({"Lex 1": plan}).layout.xaxis.title.text == "Cost (hours)"
    sheets = openpyxl.load_workbook(io.BytesIO(excel_bytes(hours)))
    for title in ("Summary", "People by team"):
        assert "Cost (hours)" in [cell.value for cell in sheets[title][1]]
    assert [to_json(one)["plans"][0]["cost_is_hours"] for one in (hours, result)] == [True, False]
