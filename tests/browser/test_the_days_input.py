"""The day's forecast and people as they are entered, and a plan that lacks targets."""

import datetime as dt
import re
from dataclasses import replace

from playwright.sync_api import expect

from core.runs.centres import Centres
from core.runs.diaries import save_with_a_diary
from tests.books import as_xlsx, people_sheets
from tests.finished_runs import id_of
from tests.stories import CASES, area, clear, line

from .dashboard import (
    cell,
    choose,
    expect_row,
    faults_of_access,
    figures,
    fill,
    finished,
    press,
    set_options,
    settle,
    type_rows,
    upload,
    view,
)

WITH_TEAMS = CASES / "teams" / "skills.xlsx"
MONDAY, TUESDAY = dt.date(2026, 6, 29), dt.date(2026, 6, 30)


def type_date(page, date):
    page.get_by_test_id("stDateInput").get_by_role("spinbutton").first.click()
    page.keyboard.type(f"{date:%Y%m%d}")
    page.get_by_role("heading", name="Sortplan").click()
    settle(page)


def test_the_grid_starts_from_the_last_similar_day_and_what_is_typed_is_never_lost(server, visit):
    days = ((MONDAY, 800), (TUESDAY, 500))
    mail = tuple(replace(line(mail=[(7, items)]).deliveries[0], date=date) for date, items in days)
    save_with_a_diary(server.history.database, "North", replace(line(), deliveries=mail))
    page = visit(f"{server.url}/plan")
    press(page, "Type the forecast")
    type_date(page, dt.date(2026, 7, 7))
    expect(page.get_by_text("Filled from Tue 30 Jun 2026")).to_be_visible()
    type_date(page, dt.date(2026, 7, 6))
    expect(page.get_by_text("Filled from Mon 29 Jun 2026")).to_be_visible()
    expect_row(page, "Forecast", 2, ["Post", "A", "07:00", "800"])

    type_rows(page, "Stream", 3, ("p", "a", "teatime", "50"))
    expect(page.get_by_text('Forecast, row 3: Time "teatime"')).to_be_visible()
    page.reload()
    expect_row(page, "Forecast", 3, ["Post", "A", "teatime", "50"])
    type_rows(page, "Time", 3, ("9:30",))
    expect(page.get_by_text("850", exact=True)).to_be_visible()
    assert not faults_of_access(page)
    for name in ("History", "Plan a day"):
        page.get_by_role("link", name=name).click()
        settle(page)
    expect_row(page, "Forecast", 3, ["Post", "A", "9:30", "50"])
    page.wait_for_url(re.compile("input="))

    reopened = visit(f"{server.url}/plan")
    press(reopened, "Carry on")
    expect(reopened.get_by_text("850", exact=True)).to_be_visible()
    expect(reopened.get_by_text("Mon 6 Jul 2026")).to_be_visible()


def test_an_upload_and_who_is_in_survive_a_refresh(server, visit):
    page = visit(server.url)
    upload(page, WITH_TEAMS.name, WITH_TEAMS.read_bytes())
    page.get_by_text("Who is in today").click()
    upload(page, "locked.xlsx", (CASES / "messy" / "bad_password.xlsx").read_bytes(), box=1)
    expect(page.get_by_text("protected by a password")).to_be_visible()
    upload(page, "in.csv", b"Team,People\nDays,6\nLates,10\nNights,10\nTrained,4\n", box=1)
    expect(page.get_by_text("People in today: 30.")).to_be_visible()
    type_rows(page, "Contracted", 2, ("7", "7"))
    expect(page.get_by_text("People in today: 31.")).to_be_visible()
    page.reload()
    expect(page.get_by_text("People in today: 31.")).to_be_visible()
    expect(page.get_by_label("Type or paste who is in")).to_have_value(re.compile("Trained"))
    expect(cell(page, "Available", 2)).to_have_value("7")


def test_who_is_in_is_questioned_when_the_date_changes(server, visit):
    sheets = people_sheets(teams=[["Days", "06:00", "14:00"]])
    sheets["Forecast"] = [
        ["Date", *sheets["Forecast"][0]],
        *([date, "Post", "06:00", 800] for date in (MONDAY, TUESDAY)),
    ]
    page = visit(server.url)
    upload(page, "two days.xlsx", as_xlsx(sheets).data)
    choose(page, "Date to plan", "Mon 29 Jun")
    page.get_by_text("Who is in today").click()
    fill(page, "Type or paste who is in", "Days, 30")
    expect(page.get_by_text("People in today: 30.")).to_be_visible()
    choose(page, "Date to plan", "Tue 30 Jun")
    expect(page.get_by_text("Who is in was entered for Mon 29 Jun 2026")).to_be_visible()
    press(page, "Use the usual teams")
    expect(page.get_by_text("People in today: 30.")).to_have_count(0)
    expect(page.get_by_label("Type or paste who is in")).to_have_value("")


def test_a_plan_that_sorts_nothing_says_so_and_one_click_mends_it_and_the_centre(server, visit):
    centres = Centres(server.history.database)
    centres.save("North", line(area("A"), priorities=[]))
    page = visit(f"{server.url}/plan")
    press(page, "Type the forecast")
    type_rows(page, "Volume", 2, ("800",))
    set_options(page, 600, period=60)
    press(page, "Plan the day")
    finished(page)
    warning = page.get_by_text("This plan leaves all 800 items unsorted.")
    assert warning.bounding_box()["y"] < page.get_by_role("table", name="Plans").bounding_box()["y"]
    expect(page.get_by_text(re.compile("delays nothing|Proven best|Recommended"))).to_have_count(0)
    view(page, "The people")
    expect(warning).to_be_visible()

    press(page, "Add the targets and plan again")
    expect(page.get_by_text("North, with targets")).to_be_visible()
    finished(page)
    assert figures(page, "Lex 1") == [0, 1, 0]
    expect(page.get_by_text("unsorted")).to_have_count(0)
    assert centres.load(id_of(server.history)).centre.priorities == (clear("A"),)
