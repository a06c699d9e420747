"""The result's first screen, by mouse, finger and keyboard."""

import datetime as dt
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from core import plan_day, read_workbook
from core.planning.replan.time_now import shift_now
from core.planning.request import Request
from core.runs.job import planning_job
from tests.finished_runs import keep_finished
from tests.stories import CASES, SMALL_CENTRE

from .dashboard import (
    Server,
    faults_of_access,
    figures,
    finished,
    no_faults,
    press,
    row_of,
    settle,
    upload,
    view,
)

TABLET = {"viewport": {"width": 820, "height": 1180}, "has_touch": True, "is_mobile": True}
PHONE = TABLET | {"viewport": {"width": 390, "height": 844}, "user_agent": "Mozilla/5.0 (Android) Mobile"}
CASE = CASES / "small" / "case01.xlsx"
APPROACHES = "lex1,lex2,balanced,mmwt,mc"


def keep_run(server, workbook, plans):
    run_id = keep_finished(server.history, planning_job(workbook, Request(period_minutes=60)), plans)
    return f"{server.url}/run?id={run_id}"


@pytest.fixture(scope="module")
def result():
    return plan_day(read_workbook(CASE), APPROACHES, period_minutes=60, time_limit=600)


@pytest.fixture(scope="module")
def addresses(result, tmp_path_factory):
    """Of a run for a day long past, and of the same run for today."""
    server, workbook = Server(tmp_path_factory.mktemp("first") / "home"), read_workbook(CASE)
    began = dt.datetime.now() - dt.timedelta(minutes=result.day.grid.start)
    dated = [
        replace(workbook, deliveries=tuple(replace(d, date=date) for d in workbook.deliveries))
        for date in (dt.date(2026, 1, 5), began.date())
    ]
    kept = [keep_run(server, one, result.plans) for one in dated]
    with server:
        yield kept


def opened(visit, address, **device):
    page = visit(address, **device)
    finished(page)
    return page


def heatmap(page):
    panel = page.locator(".st-key-heatmaps .nsewdrag").first
    expect(panel).to_be_visible()
    return panel.bounding_box()


def spot(page, day, row, period):
    box = heatmap(page)
    across, down = (period + 0.5) / day.periods, (row + 0.5) / len(day.areas)
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def test_the_heatmaps_start_in_the_top_half_under_a_row_for_each_plan(addresses, visit):
    page = opened(visit, addresses[0])
    expect(page.get_by_role("cell", name=re.compile(r"\d+% of days"))).to_have_count(6)
    expect(page.get_by_text(re.compile("We recommend Balanced: it delays nothing"))).to_be_visible()
    assert heatmap(page)["y"] < 768 / 2
    titles = page.locator(".st-key-heatmaps .annotation-text")
    expect(titles.filter(has_text="(UKMC baseline)")).to_be_visible()
    row_of(page, "Lex 1").get_by_role("cell").first.click()
    expect(titles.filter(has_text="(Lex 1)")).to_be_visible()
    settle(page)

    page.keyboard.press("Shift")
    row_of(page, "Lex 1").get_by_role("radio").focus()
    for name in ("Lex 2", "Balanced"):
        page.keyboard.press("ArrowDown")
        expect(titles.filter(has_text=f"({name})")).to_be_visible()
        settle(page)


def test_the_time_axis_stays_in_sight(addresses, visit):
    page = opened(visit, addresses[0], viewport={"width": 1366, "height": 500})
    assert heatmap(page)["y"] + heatmap(page)["height"] > 450
    expect(page.locator(".st-key-floor .xtick").first).to_be_in_viewport()


def test_a_drag_fills_in_an_edit(addresses, result, visit):
    page, day = opened(visit, addresses[0]), result.day
    page.mouse.move(*spot(page, day, 1, 2))
    page.mouse.down()
    page.mouse.move(*spot(page, day, 1, 4), steps=3)
    page.mouse.up()
    expect(page.get_by_role("dialog").get_by_text("Items waiting")).to_be_visible()
    page.get_by_role("spinbutton", name="Units").fill("0")
    press(page, "Apply")
    said = f'exactly 0 at "{day.areas[1]}", {day.grid.label(2)}–{day.grid.label(5)}'
    expect(page.get_by_text(said)).to_be_visible()


def test_on_a_tablet_every_figure_is_in_sight_and_a_tap_shows_an_area(addresses, result, visit):
    page = opened(visit, addresses[0], **TABLET)
    expect(row_of(page, "Lex 1").get_by_role("cell").last).to_be_in_viewport(ratio=0.99)
    page.touchscreen.tap(*spot(page, result.day, 2, 3))
    area = page.get_by_role("dialog").get_by_role("combobox", name="Work area")
    expect(area).to_have_value(re.compile(re.escape(result.day.areas[2])))


def test_on_a_phone_the_recommendation_and_every_figure_can_be_read(addresses, visit):
    page = opened(visit, addresses[0], **PHONE)
    expect(row_of(page, "Balanced").get_by_text(re.compile(r"\d+% of days"))).to_be_visible()
    advice = page.get_by_text(re.compile("We recommend Balanced")).bounding_box()
    assert advice["width"] > 300
    assert advice["height"] < 100
    for name, count in (("Balanced", 7), ("Lex 1", 3)):
        boxes = [td.bounding_box() for td in row_of(page, name).locator("td").filter(visible=True).all()]
        assert len(boxes) == count
        assert all(box["x"] >= 0 and box["x"] + box["width"] <= 390 for box in boxes)
    expect(page.locator(".st-key-heatmaps .nsewdrag")).to_have_count(1)


def test_only_a_plan_for_today_opens_on_the_current_shift(addresses, result, visit):
    def current():
        began = dt.datetime.now() - dt.timedelta(minutes=result.day.grid.start)
        return shift_now(result.day, began.date(), dt.datetime.now()) or "Whole day"

    before = current()
    past, today = (
        opened(visit, address).get_by_role("combobox", name="Part of the day").input_value()
        for address in addresses
    )
    assert past == "Whole day"
    assert today in (before, current())


def test_the_first_releases_addresses_still_work(addresses, visit):
    page = visit("about:blank")
    for query, label in {
        "view=Plans": "The plan",
        "view=Compare": "Compare plans",
        "view=People": "Whom to book",
        "view=Explain": "One area",
        "view=Late+mail": "Delayed mail",
        "view=Flows": "Flows",
        "view=Risk": "The forecast is wrong",
        "view=Edit": "I edit the plan",
        "view=Change+the+day": "The day changes",
        "view=Print": "Shift sheets",
    }.items():
        page.goto(f"{addresses[0]}&{query}")
        expect(page.get_by_role("radio", name=label, exact=True)).to_be_checked()
        no_faults(page)
    page.goto(f"{addresses[0]}&plan=Lex+2")
    expect(row_of(page, "Lex 2").get_by_role("radio")).to_be_checked()
    assert figures(page, "Lex 2") == [0, 11, 4]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_contrast_and_labels(addresses, visit, theme):
    page, site = opened(visit, addresses[0], color_scheme=theme), addresses[0].split("/run")[0]
    faults = faults_of_access(page)
    why, what_if = (
        ("Why", "One area", "Delayed mail"),
        ("What if", "The day changes", "I edit the plan"),
    )
    for name in ("The people", "Who stands where", "Shift sheets", *why, *what_if):
        view(page, name)
        faults += faults_of_access(page)
    page.goto(site)
    upload(page, SMALL_CENTRE.name, SMALL_CENTRE.read_bytes())
    expect(page.get_by_text("Read from")).to_be_visible()
    page.get_by_text("More options").click()
    faults += faults_of_access(page)
    for name in ("History", "Past days", "Studies", "Centres"):
        page.get_by_role("link", name=name).click()
        faults += faults_of_access(page)
    press(page, "Start from nothing")
    expect(page.get_by_text("things need mending")).to_be_visible()
    faults += faults_of_access(page)
    assert not faults, "\n".join(map(str, faults))
