"""A whole day, with the clock set, and with a phone and a wall screen open beside the laptop."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from core import read_workbook
from core.domain.centre import Service
from core.runs.diaries import save_with_a_diary
from tests.books import as_xlsx
from tests.diary.centres import clock
from tests.weeks import DATES, MONDAY, week_sheets

from .dashboard import ServerWithAClock, downloaded, faults_of_access, no_faults, press, settle

PHONE = {"viewport": {"width": 393, "height": 800}, "is_mobile": True, "has_touch": True}
NOT_FOR_TODAY = re.compile("MMWT|\\bMC\\b|Lex \\d|UKMC|sampled|bound|Protected|Balanced")


def three_shifts():
    """Two people sort each shift's 1,200 items in six of its eight hours."""
    crew = {"Ann": "E", "Bob": "E", "<b>Cy</b>": "L", "Di": "L", "Ed": "N", "Flo": "N"}
    sheets, shifts = week_sheets({}, []), ("Early", "Late", "Night")
    hours = list(zip(shifts, ("06:00", "14:00", "22:00"), ("14:00", "22:00", "06:00"), strict=True))
    sheets["Shifts"][1:], sheets["Priorities"][1:] = hours, [["Sorter", name, "All"] for name in shifts]
    sheets["Teams"][1:] = [[*row, None, 100, row[0][0], None] for row in hours]
    sheets["Teams"] += [["Stay on", "14:00", "18:00", None, 60, None, "Early"]]
    sheets["Rota"][1:] = [[name, *[code] * 4] for name, code in crew.items()]
    sheets["Forecast"][1:] = [[date, "Post", start, 1200] for date in DATES[:2] for _, start, _ in hours]
    workbook = read_workbook(as_xlsx(sheets))
    return replace(workbook, centre=replace(workbook.centre, service=Service(90, 2, "£")))


def says(page, text):
    expect(page.locator("[class*=st-key-course-]")).to_contain_text(text)


def save(page, form, label=None, text=None):
    press(page, form)
    if label:
        page.get_by_role("dialog").get_by_label(label).fill(text)
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_whole_day_through_both_handovers_and_past_midnight(tmp_path, visit):
    with ServerWithAClock(tmp_path / "home", clock(MONDAY, 5.5)) as server:

        def at(hour):
            server.set_clock(clock(MONDAY, hour))
            for window in (page, phone, wall):
                expect(window.get_by_text(f"{clock(MONDAY, hour):%H:%M}", exact=True).first).to_be_visible()
            settle(page)

        save_with_a_diary(server.history.database, "North", three_shifts())
        page, phone, wall = visit(server.url), visit(server.url, **PHONE), visit(f"{server.url}/wall")
        says(page, "Mon 29 Jun expects 3,600 items")
        expect(wall.get_by_text("There is no plan in force.")).to_be_visible()
        press(page, "Plan the day")
        press(page, "Do this (recommended)")
        says(phone, "On course")
        press(page, "Cards")
        cards = downloaded(page, "Download to print").decode()
        assert cards.count('class="card"') == 6 and not NOT_FOR_TODAY.search(cards)
        page.keyboard.press("Escape")

        at(7)
        press(phone, "Ann: In")
        expect(page.get_by_role("button", name="Ann: In")).to_have_attribute("aria-pressed", "true")
        expect(wall.get_by_role("row", name="Ann")).to_be_visible()
        save(page, "A machine is down")
        says(phone, "In trouble")
        press(page, "Mended")
        says(phone, "On course")

        at(13.5)
        press(phone, "Di: Away")
        says(page, "In trouble")
        expect(wall.get_by_role("row", name="<b>Cy</b>")).to_be_visible()
        expect(wall.get_by_role("row", name="Di")).to_have_count(0)
        press(page, "Re-plan")
        expect(phone.get_by_role("table", name="Choices")).to_contain_text("(Stay on)")
        settle(page)
        faults = faults_of_access(page) + faults_of_access(phone)
        assert not NOT_FOR_TODAY.search(page.locator("body").inner_text())
        assert phone.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
        press(page, "Do this (recommended)")
        press(page, "They have all agreed")
        says(phone, "On course")
        expect(page.get_by_role("button", name="Print the changed cards")).to_be_visible()
        save(page, "A note", "For the next shift", "Belt two squeaks")
        press(page, "Handover")
        handover = downloaded(page, "Download to print").decode()
        assert all(text in handover for text in ("Belt two squeaks", "Di (14:00–22:00): away", "from 13:30"))
        page.keyboard.press("Escape")

        at(21.75)
        save(phone, "Ed: Late")
        expect(page.get_by_text("late until 23:00")).to_be_visible()
        press(page, "Handover")
        assert "Ed (22:00–06:00): late until 23:00" in downloaded(page, "Download to print").decode()
        page.keyboard.press("Escape")

        at(24.5)
        save(page, "Mail so far", "Items that have come", "3700")
        expect(phone.get_by_text("+3% on the 3,600 forecast by 00:30")).to_be_visible()
        expect(wall.get_by_role("row", name="Ed")).to_be_visible()
        assert wall.get_by_role("button").filter(visible=True).count() == 0

        at(29.5)
        says(page, "Tue 30 Jun expects")
        expect(wall.get_by_role("row", name="Flo")).to_be_visible()
        press(page, "Close Mon 29 Jun")
        press(page, "Close this day")
        says(page, "Mon 29 Jun is closed. 3,700 items came")
        press(page, "Back to today")
        expect(page.get_by_text("Mon 29 Jun. Note, 13:30: Belt two squeaks")).to_be_visible()
        expect(page.get_by_role("button", name="Back to today")).to_have_count(0)
        settle(page)
        faults += faults_of_access(page) + faults_of_access(wall)
        no_faults(phone)
    assert not faults, "\n".join(map(str, faults))


def test_a_newcomer_lands_on_the_upload_form_and_can_try_a_day_under_way(tmp_path, visit):
    with ServerWithAClock(tmp_path / "home", clock(MONDAY, 19)) as server:
        page = visit(server.url)
        expect(page.get_by_role("button", name="Plan the day")).to_be_visible()
        press(page, "Try a sample day under way")
        expect(page.get_by_text("Odds from now")).to_be_visible()
        expect(page.get_by_text("Ask these people")).to_have_count(0)
        press(page, "Give a list of who is in")
        page.get_by_label("Type or paste who is in").fill("Early, 3\nLate, 2\nNight, 6")
        press(page, "Read the list")
        expect(page.get_by_text("People in today: 11.")).to_be_visible()
        press(page, "Use this list")
        says(page, "In trouble")
        press(page, "Drop the list")
        press(page, "Full result")
        expect(page.get_by_role("table", name="Plans")).to_contain_text("UKMC baseline")
        no_faults(page)
