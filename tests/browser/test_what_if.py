import io
import re

import openpyxl
from playwright.sync_api import expect

from tests.stories import CASES

from .dashboard import (
    downloaded,
    figures,
    fill,
    finished,
    no_faults,
    press,
    row_of,
    set_options,
    settle,
    start_planning,
    upload,
    view,
)

CASE = CASES / "small" / "case01.xlsx"


def test_edit_undo_pin_re_plan_and_protect(server, visit):
    page = visit(server.url)
    start_planning(page, CASE, 600, period=60)
    finished(page)
    row_of(page, "Lex 1").click()
    settle(page)
    view(page, "The people")
    expect(page.get_by_text("7 in all.")).to_be_visible()
    view(page, "Who stands where")
    expect(page.get_by_text(re.compile("workers?, at .* areas each"))).to_be_visible()
    assert b"Early 1" in downloaded(page, "Cards and moves to print")

    for then in ("Undo", "Pin the edits"):
        view(page, "What if", "I edit the plan")
        fill(page, "Units", "99" if then == "Undo" else "0")
        press(page, "Apply")
        expect(page.get_by_text("case01, edited")).to_be_visible()
        expect(page.get_by_text("The exact figure follows")).to_have_count(0)
        expect(page.get_by_text("has more units than it may")).to_have_count(int(then == "Undo"))
        press(page, then)
        expect(page.get_by_text("case01 ·" if then == "Undo" else "edited, pinned")).to_be_visible()
        finished(page)

    whole_day = page.url
    view(page, "What if", "The day changes")
    fill(page, "Volume (% of the forecast)", "110")
    press(page, "Re-plan from now")
    expect(page.get_by_text("What differs from the earlier plan")).to_be_visible()
    assert figures(page, "Re-plan")[0] <= figures(page, "Earlier plan")[0]

    page.goto(whole_day)
    view(page, "What if")
    expect(page.get_by_text("of 500 sampled days")).to_be_visible()
    press(page, "Make a protected plan")
    expect(page.get_by_text("that it was not built from")).to_be_visible()
    no_faults(page)


def test_the_recommended_plan_holds_at_the_service_level(server, visit):
    page = visit(server.url)
    start_planning(page, CASE, 600, period=60, protected=True)
    finished(page)
    expect(row_of(page, "Protected")).to_contain_text(re.compile(r"Recommended.*(9\d|100)% of days"))
    assert figures(page, "Protected")[1] >= figures(page, "Lex 1")[1] == 7
    no_faults(page)


def test_a_click_on_the_curve_shows_that_plan(server, visit):
    page = visit(server.url)
    upload(page, CASE.name, CASE.read_bytes())
    expect(page.get_by_text("Read from")).to_be_visible()
    set_options(page, 3600, period=60)  # it ends once every point is proven
    press(page, "Show the whole trade-off")
    finished(page)
    points = page.locator(".js-plotly-plot").first.locator(".point")
    for point, name in ((points.last, "Plan 11-4"), (points.first, "Plan 7-9")):
        point.click(force=True)
        expect(row_of(page, name).get_by_role("radio")).to_be_checked()
        settle(page)
    assert figures(page, "Plan 7-9") == [0, 7, 9]


def test_a_study_from_start_to_export(server, visit):
    page = visit(f"{server.url}/studies")
    upload(page, CASE.name, CASE.read_bytes())
    fill(page, "Volume (% of the forecast)", "100, 110")
    fill(page, "Periods (minutes)", "60")
    fill(page, "Seconds for each day and scenario", "3600")
    expect(page.get_by_text("2 cases, ")).to_be_visible()
    press(page, "Start the study")
    expect(page.get_by_text("Workers by volume")).to_be_visible()
    settle(page)
    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))
    assert book["Results"].max_row == 1 + 2 * 5
    no_faults(page)
