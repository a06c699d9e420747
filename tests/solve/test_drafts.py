"""A first plan is sane, and a plan with too little search behind it is a draft wherever it goes."""

import io
import json
from dataclasses import replace

import openpyxl
import pytest

from core import read_workbook, to_json
from core.domain.centre import Pin
from core.domain.plan import Approach
from core.planning.day.control import Control
from core.planning.day.plan import run_request
from core.planning.request import Protection, Request, WeekRequest
from core.planning.week.plan import plan_week
from core.report import words
from core.report.excel import excel_bytes
from core.report.standings import advice, put_forward, standings
from core.report.week import WeekReport
from core.report.week_excel import week_excel_bytes
from core.runs import codec, follow_ups
from core.runs.job import planning_job
from core.runs.tasks import perform
from core.system.deadline import Deadline
from tests.stories import SAMPLES, SMALL_CENTRE

LEX1 = Request((Approach.LEX1,))
PROTECTED = replace(LEX1, protection=Protection(90))


def with_no_search(workbook, request, **control):
    return run_request(workbook, request, Control(Deadline.after(0), **control))


@pytest.fixture(scope="module")
def draft():
    return with_no_search(read_workbook(SMALL_CENTRE), PROTECTED)


@pytest.mark.parametrize(
    ("name", "asked", "best"),
    [
        ("small_centre", LEX1, 17),
        ("mail_centre", LEX1, 141),
        ("mail_centre", PROTECTED, 163),
        ("mail_centre_floor", LEX1, 21_781),
    ],
)
def test_the_first_plan_is_within_half_as_much_again_and_delays_less_than_the_baseline(name, asked, best):
    plan, baseline = with_no_search(read_workbook(SAMPLES / f"{name}.xlsx"), asked).plans
    assert (plan.draft, plan.broken_rules) == (True, ())
    assert best <= (plan.cost or plan.workers) <= 1.5 * best
    assert plan.delayed <= baseline.delayed + 0.5


def test_a_protected_first_plan_has_a_margin(draft):
    assert (
        with_no_search(read_workbook(SMALL_CENTRE), LEX1).plans[0].workers < draft.plans[0].workers < 1.5 * 26
    )


def test_a_draft_states_no_odds_blames_nothing_and_is_not_recommended(draft):
    data, plans = to_json(draft)["plans"][0], dict(zip(words.plan_names(draft), draft.plans, strict=True))
    assert (data["draft"], data["notes"], "odds" in data) == (True, [], False)
    assert data["protection"] == {"percent": 90, "error_percent": 10, "late_minutes": 0, "met": False}
    assert put_forward(draft.day, plans) is None
    assert advice(draft.day, plans, {}) == "No plan is put forward yet, because Lex 1 is only a draft."
    assert [column.cells[0] for column in standings(draft.day, plans, {})[-2:]] == [
        "not judged",
        "Only a draft",
    ]


def test_its_export_says_so_first_and_on_every_page_of_it(draft):
    book = openpyxl.load_workbook(io.BytesIO(excel_bytes(draft, "Lex 1")))
    assert "only a draft" in book.worksheets[0]["A1"].value
    unmarked = [sheet.title for sheet in book if not sheet.oddHeader.left.text.startswith("DRAFT")]
    assert unmarked == ["UKMC baseline"]


def test_it_stays_a_draft_when_it_is_stored_or_edited(draft):
    job, plan = planning_job(read_workbook(SMALL_CENTRE), PROTECTED), draft.plans[0]
    assert codec.load_plan(json.loads(json.dumps(codec.dump_plan(plan))), job.day).draft
    assert follow_ups.edit(job, draft.plans, plan, Pin(job.day.areas[0], 360, 420, 1, 1)).plans[0].draft


@pytest.mark.parametrize("asked", [LEX1, PROTECTED])
def test_a_run_that_may_go_on_does_so_until_it_has_done_enough_work(asked):
    workbook, asked = read_workbook(SMALL_CENTRE), replace(asked, period_minutes=30)
    plan = with_no_search(workbook, asked, latest=Deadline.after(3000)).plans[0]
    assert not plan.draft
    assert plan.workers <= (28 if asked.protection else 20)
    assert not with_no_search(workbook, asked, starts=[plan]).plans[0].draft


def test_a_run_in_the_dashboard_may_go_on_for_five_times_its_limit(monkeypatch, draft, tmp_path):
    seen = []
    monkeypatch.setattr("core.runs.tasks.run_request", lambda _, __, control: seen.append(control) or draft)
    job = planning_job(read_workbook(SMALL_CENTRE), replace(LEX1, time_limit=60))
    perform(job, Deadline(60), lambda *_: None, tmp_path)
    assert (seen[0].deadline.at, seen[0].latest.at) == (60, 300)


def test_a_draft_week_is_sane_and_asks_nobody():
    workbook = read_workbook(SAMPLES / "small_week.xlsx")
    request = replace(LEX1, date=workbook.dates[0], period_minutes=30)
    week = plan_week(workbook, request, WeekRequest(), Deadline.after(0))
    report = WeekReport(workbook, request, week)
    assert week.cost < 1.5 * 15_000
    assert (report.as_json()["draft"], list(report.troubles())) == (True, [])
    book = openpyxl.load_workbook(io.BytesIO(week_excel_bytes(report, "North")))
    assert book.sheetnames == ["Draft", "The week", "Cover"]
    assert "Agency duties" not in report.days()
    assert WeekReport(workbook, request, replace(week, days=())).is_draft
