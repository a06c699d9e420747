"""One click does one thing, and a refresh or a second window changes nothing."""

import datetime as dt
import io
import re

import openpyxl
from playwright.sync_api import expect

from core.runs.backup import backup_bytes
from core.runs.centres import Centres
from tests.books import as_xlsx
from tests.stories import CASES, line
from tests.traces import traces_of
from tests.weeks import week_sheets

from .dashboard import (
    choose,
    downloaded,
    expect_row,
    fill,
    finished,
    no_faults,
    press,
    settle,
    start_planning,
    type_rows,
    upload,
    view,
)


def double_click(page, name):
    page.get_by_role("button", name=name).filter(visible=True).dblclick(delay=150)
    settle(page)


def test_a_centre_is_renamed_deleted_alone_and_restored(server, visit):
    centres = Centres(server.history.database)
    for name in ("East", "South", "North"):
        centres.save(name, line())
    backup, page = backup_bytes(centres.database), visit(f"{server.url}/centres")
    choose(page, "Centre", "South")
    settle(page)
    page.reload()
    press(page, "Rename")
    expect(page.get_by_label("New name")).to_have_value("South")
    fill(page, "New name", "*West*")
    double_click(page, "Rename the centre")
    expect(page.get_by_text('"South" is now called "*West*".')).to_be_visible()
    press(page, "Delete")
    expect(page.get_by_text('Delete "*West*"? Its 1 version, 0 diary days and 0 runs go')).to_be_visible()
    double_click(page, "Delete this centre for good")
    expect(page.get_by_text('"*West*" has been deleted.')).to_be_visible()
    expect(page.get_by_role("button", name="Delete this centre for good")).to_have_count(0)
    assert sorted(centres.names().values()) == ["East", "North"]

    page.get_by_role("link", name="History").click()
    press(page, "Restore a backup")
    upload(page, "backup.zip", backup)
    double_click(page, "Replace everything with this backup")
    expect(page.get_by_text("Restored backup.zip (saved centres: 3")).to_be_visible()
    assert sorted(centres.names().values()) == ["East", "North", "South"]
    assert len(list(server.home.glob("before-restore-*"))) == 1
    no_faults(page)


def test_two_windows_on_one_typed_forecast_do_not_overwrite_each_other(server, visit):
    Centres(server.history.database).save("North", line())
    first = visit(f"{server.url}/plan")
    press(first, "Type the forecast")
    type_rows(first, "Volume", 2, ("800",))
    first.wait_for_url(re.compile("input="))
    second = visit(first.url)
    expect_row(second, "Forecast", 2, ["Post", "A", "06:00", "800"])
    type_rows(first, "Volume", 2, ("900",))
    expect(first.get_by_text("900", exact=True)).to_be_visible()
    type_rows(second, "Time", 2, ("07:00",))
    expect(second.get_by_text("changed in another window")).to_be_visible()
    expect_row(second, "Forecast", 2, ["Post", "A", "06:00", "900"])
    type_rows(second, "Time", 2, ("07:00",))
    press(first, "Plan the day")
    expect(first.get_by_text("changed in another window")).to_be_visible()
    assert server.history.listed() == []
    double_click(first, "Plan the day")
    first.wait_for_url(re.compile(r"/run\?id="))
    (run,) = server.history.listed()
    (delivery,) = server.history.workbook(run.id).deliveries
    assert (delivery.time, delivery.items, delivery.date) == (420, 900, dt.date.today())


def test_a_workbook_with_a_rota_survives_a_refresh_and_no_illness_is_stored(server, visit):
    sheets = week_sheets({"Ann Lee": "EEEEE--", "Bob Ray": "LLLLL--"}, [800])
    sheets["Rota"][1][3] = "chemotherapy"
    sheets["Staff"] = [["Name", "Team", "Notes"], ["Ann Lee", "Early", "dialysis"]]
    page = visit(server.url)
    upload(page, "rota.xlsx", as_xlsx({"Roster": sheets["Rota"]}).data)
    expect(page.get_by_text(re.compile("needs? mending"))).to_be_visible()
    upload(page, "Monday.xlsx", as_xlsx(sheets).data)
    page.get_by_text("Who is in today").click()
    fill(page, "Type or paste who is in", "Ann Lee, epilepsy")
    fill(page, "Type or paste who is in", "Ann Lee - sick - cancer\nBob Ray, Late")
    expect(page.get_by_text("People in today: 1.")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Read from Monday.xlsx")).to_be_visible()
    expect(page.get_by_label("Type or paste who is in")).to_have_value("Ann Lee, away\nBob Ray, Late")
    words = {"chemotherapy", "dialysis", "epilepsy", "cancer", "Bob Ray"}
    assert traces_of(words, server.history.database.path) == {"Bob Ray"}


def test_enter_plans_nothing_a_card_stays_open_and_the_export_is_of_the_plan_on_show(server, visit):
    page = visit(server.url)
    start_planning(page, CASES / "teams" / "skills.xlsx", 600, period=60)
    finished(page)
    press(page, "Choose as the day's plan")
    page.get_by_role("radio", name=re.compile("UKMC baseline")).click()
    settle(page)
    header, first, *rows = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))[
        "Summary"
    ].values
    assert first[:2] == ("UKMC baseline", "On show")
    assert 0 <= rows[0][header.index("Holds on")] <= 1

    page.get_by_role("radio", name=re.compile("Lex 1")).click()
    expect(page.get_by_role("table", name="Plans")).not_to_contain_text("…")
    settle(page)
    view(page, "The people", "Cards")
    choose(page, "One person's card", "Days 1")
    page.wait_for_url(re.compile("card="))
    page.reload()
    expect(page.frame_locator("iframe").locator(".card h2")).to_have_text(["Days 1"])

    view(page, "What if", "The day changes")
    page.get_by_text("Gone home, for a re-plan").click()
    settle(page)
    choose(page, "Or from a team", "Trained")
    for label in ("How many", "Volume (% of the forecast)"):
        page.get_by_label(label, exact=True).fill("2")
        page.keyboard.press("Enter")
        settle(page)
    press(page, "Plan again")
    expect(page.get_by_text("cannot use a time, a count or who has gone home")).to_be_visible()
    assert len(server.history.listed()) == 1
