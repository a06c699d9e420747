import datetime as dt
import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from core import read_workbook
from core.runs.centres import Centres
from core.runs.diaries import Diaries, save_with_a_diary
from tests.books import as_xlsx
from tests.diary.centres import clock
from tests.finished_runs import id_of
from tests.weeks import DATES, week_sheets

from .dashboard import (
    ServerWithAClock,
    choose,
    downloaded,
    faults_of_access,
    fill,
    finished,
    no_faults,
    press,
    row_of,
    set_options,
    settle,
    upload,
    view,
)

CREW = {"Ann": "EEEEE--", "Bob": "EEEEE--"}


@pytest.fixture
def server_before_the_week(tmp_path):
    with ServerWithAClock(tmp_path / "home", clock(DATES[0], -72)) as running:
        yield running


def rows_of(page, sheet):
    return list(openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))[sheet].values)


def says(page, date, text):
    expect(page.locator(f".st-key-date-{date}")).to_contain_text(text)


def plan_the_week(page):
    press(page, "More options")
    page.get_by_role("checkbox", name="Hold on").set_checked(False, force=True)
    choose(page, "Period", "60 minutes")
    page.keyboard.press("Escape")
    settle(page)
    press(page, "Plan the week")
    press(page, "Put this week in force")
    expect(page.get_by_role("radio", name="Whom to tell")).to_be_checked()
    settle(page)


def test_a_whole_workbooks_week_is_planned_and_kept(server, visit):
    page = visit(f"{server.url}/week")
    upload(page, "week.xlsx", as_xlsx(week_sheets({"Cy": "LLLLL--"}, [280])).data)
    expect(page.get_by_text("The rota has 1 person")).to_be_visible()
    press(page, "Paste a rota")
    fill(page, "The rota's cells, with their dates", "Name\t29/06/2026\t30/06/2026\nDi\t06-14\tE\nEd\tRD\tL")
    page.keyboard.press("Escape")
    expect(page.get_by_text("The rota has 2 people and 3 duties")).to_be_visible()
    press(page, "Plan the week")
    finished(page)
    page.reload()
    expect(page.get_by_text("Add 4 hours of overtime and 0 agency duties")).to_be_visible()
    message = "Mon 29 Jun: ask Di to work 14:00–18:00 (Stay on)."
    expect(page.get_by_text(message)).to_be_visible()
    assert (message,) in rows_of(page, "Whom to tell")

    press(page, "Keep this week")
    press(page, "Save the centre")
    press(page, f"Agreed: {message}")
    says(page, DATES[0], "Settled")
    page.get_by_role("button", name="Mon 29 Jun", exact=True).click()
    expect(row_of(page, "UKMC baseline")).to_be_visible()
    expect(page.get_by_role("button", name="This is the day's plan")).to_be_visible()
    no_faults(page)


def test_a_saved_centre_takes_a_rota_of_its_own_codes_and_is_asked_once(server, visit):
    centres, sheets = Centres(server.history.database), week_sheets(CREW | {"Cy": "LLLLL--"}, [280])
    centres.save("North", read_workbook(as_xlsx(sheets)))
    page = visit(f"{server.url}/centres")
    press(page, "Open its calendar")
    expect(page.get_by_text("A new forecast, for one date or many")).to_be_visible()
    upload(page, "forecast.xlsx", as_xlsx({"Forecast": sheets["Forecast"]}).data)
    press(page, "Use this forecast")
    says(page, DATES[0], "280 items")
    rota = [
        ["Name", *DATES[:3]],
        ["Ann", "X9", "Sick", "E"],
        ["Bob", "E", "E", "E"],
        ["Cy", "AL", "AL", "AL"],
    ]
    upload(page, "rota.xlsx", as_xlsx({"Week 27": rota}).data, box=1)
    choose(page, "Meaning 1", "Early")
    press(page, "Remember these")
    expect(page.get_by_text("The rota has 3 people and 5 duties")).to_be_visible()
    press(page, "See what was read")
    expect(page.get_by_role("combobox", name="Column")).to_have_count(1)
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    press(page, "Use this rota")
    expect(page.get_by_text('The rota never names "Late"')).to_be_visible()
    press(page, "It is our own team")
    expect(page.get_by_text("The rota never names")).to_have_count(0)
    diary = Diaries(server.history.database, id_of(server.history)).read(DATES)
    centre = diary.set_up.centre
    assert (centre.codes, centre.teams[1].is_agency) == ((("X9", "Early"),), False)
    assert diary.absent(DATES[1]) == {"Ann", "Cy"}
    no_faults(page)


def test_a_rota_is_read_by_pointing_and_the_next_one_goes_straight_in(server, visit):
    Centres(server.history.database).save("North", read_workbook(as_xlsx(week_sheets(CREW, [280]))))
    page = visit(f"{server.url}/centres")
    press(page, "Open its calendar")
    expect(page.get_by_text("A new forecast, for one date or many")).to_be_visible()
    rows = [["Export"], ["Kto", "Kiedy", "Co", "Stan"], ["Ann", DATES[0], "E", "Zielony"]]
    rows.append(["Bob", DATES[1], "L", "Czerwony"])
    upload(page, "rota.xlsx", as_xlsx({"Sheet1": rows}).data, box=1)
    expect(page.get_by_text("No rota was found in it")).to_be_visible()
    press(page, "Show how to read it")
    choose(page, "What it has", "A row for each duty")
    for column, role in enumerate(("Name", "Date", "Duty", "Status"), start=1):
        choose(page, f"Column {column}", role)
    choose(page, "Status 1", "Working")
    choose(page, "Status 2", "Away")
    expect(page.get_by_text("2 people, 1 duty, 1 day away")).to_be_visible()
    press(page, "Read it this way from now on")
    press(page, "Use this rota")
    expect(page.get_by_text("The rota is in the diary")).to_be_visible()
    rows.append(["Cy", DATES[2], "L", "Zielony"])
    upload(page, "next.xlsx", as_xlsx({"Other": rows[1:]}).data, box=1)
    expect(page.get_by_text("The rota has 3 people and 2 duties")).to_be_visible()
    no_faults(page)


def test_a_fortnight_with_a_restart_and_two_windows(visit, server_before_the_week):
    server = server_before_the_week
    sheets = week_sheets(CREW, [400, 1600])
    save_with_a_diary(server.history.database, "North", read_workbook(as_xlsx(sheets)))
    page = visit(f"{server.url}/week")
    plan_the_week(page)
    faults = faults_of_access(page)
    press(page, "They have all agreed")
    press(page, "The whole order is placed")
    says(page, DATES[1], "Settled")

    other = visit(page.url)
    view(other, "People")
    other.get_by_role("button", name=re.compile("Mon 29 Jun: Early\\s14:00–18:00 agreed")).click()
    other.get_by_role("button", name="Away", exact=True).click()
    expect(other.get_by_text("That is withdrawn, because they are marked as Away.")).to_be_visible()
    press(other, "Yes, go ahead")
    says(page, DATES[0], "Out of date")
    faults += faults_of_access(other)
    plan_the_week(page)
    expect(page.get_by_text(re.compile("tell (Ann|Bob) that 14:00–18:00 is off"))).to_be_visible()
    press(page, "They have all agreed")
    press(page, "I have told all")
    says(other, DATES[0], "Settled")

    server.kill()
    with server:
        page = visit(page.url)
        says(page, DATES[0], "Settled")
        next_week = [date + dt.timedelta(days=7) for date in DATES]
        sheets["Rota"][0][1:], sheets["Forecast"][1:] = next_week, [[next_week[0], "Post", "14:00", 400]]
        view(page, "Forecast and rota")
        upload(page, "next.xlsx", as_xlsx(sheets).data)
        press(page, "Use this forecast")
        says(page, next_week[0], "Not planned")
        page.get_by_role("button", name="Mon 6 Jul", exact=True).click()
        expect(page.get_by_text("From the diary (next.xlsx)")).to_be_visible()
        set_options(page, 600, period=60)
        press(page, "Plan the day")
        finished(page)
        press(page, "Choose as the day's plan")
        expect(page.get_by_role("button", name="This is the day's plan")).to_be_visible()
        first_plan = page.url

        press(page, "Run the day")
        press(page, "Expect more or less")
        page.get_by_label("More than forecast").fill("100")
        press(page, "Save")
        expect(page.get_by_text("Expect 100% more than forecast from 06:00.")).to_be_visible()
        press(page, "Re-plan")
        press(page, "Do this (recommended)")
        expect(page.get_by_text("The re-plan from 06:00 was put in force")).to_be_visible()
        page.goto(first_plan)
        expect(page.get_by_text("Changed since this plan was made: the forecast.")).to_be_visible()
        assert rows_of(page, "Out of date")
        press(page, "Open the plan in force")
        expect(page.get_by_text("North, re-planned")).to_be_visible()
        press(page, "Calendar")
        says(page, next_week[0], "from 06:00")
        says(page, next_week[0], "800 items")
        press(page, "Earlier")
        says(page, DATES[1], "Settled")
        view(page, "Entries")
        page.get_by_role("button", name=re.compile("Take back.*Ordered")).click()
        says(page, DATES[1], "1 to tell")
        faults += faults_of_access(page)
    assert not faults, "\n".join(map(str, faults))
