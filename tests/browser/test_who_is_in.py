import io

import openpyxl
from playwright.sync_api import expect

from tests.stories import CASES

from .dashboard import choose, downloaded, fill, finished, no_faults, press, set_options, settle, upload, view

CASE = CASES / "teams" / "skills.xlsx"  # Days cost 100 each, Lates 105, Nights 130 and Trained 141.50


def test_paste_who_is_in_and_re_plan_when_two_go_home(server, visit):
    page = visit(server.url)
    upload(page, CASE.name, CASE.read_bytes())
    page.get_by_text("Who is in today").click()
    fill(page, "Type or paste who is in", "Daze, 3")
    expect(page.get_by_text("One thing needs mending")).to_be_visible()
    expect(page.get_by_role("button", name="Plan the day")).to_be_disabled()
    fill(page, "Type or paste who is in", "Days, 6\nLates, 10\nNights, 10\nTrained, 4")
    expect(page.get_by_text("People in today: 30.")).to_be_visible()
    set_options(page, 600, period=60)
    expect(page.get_by_text("Lowest cost, then fewest changes")).to_be_visible()
    press(page, "Plan the day")
    finished(page)

    view(page, "The people")
    expect(page.get_by_text("30 people are booked, at a cost of 3,516.")).to_be_visible()
    expect(page.get_by_text("Skill: Trained")).to_be_visible()

    view(page, "What if", "The day changes")
    page.get_by_text("Gone home, for a re-plan").click()
    settle(page)
    choose(page, "Or from a team", "Trained")
    fill(page, "How many", "2")
    page.get_by_test_id("stTimeInput").first.get_by_role("spinbutton").first.click()
    page.keyboard.type("2000")
    press(page, "Re-plan from now")
    expect(page.get_by_text("What differs from the earlier plan")).to_be_visible()
    finished(page)
    header, *rows = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))[
        "People by team"
    ].values
    gone = {row[1]: row[header.index("Gone home")] for row in rows if row[0] == "Re-plan"}
    assert gone == {"Days": 0, "Lates": 0, "Nights": 0, "Trained": 2}
    no_faults(page)


def test_a_list_under_other_headings_is_pointed_at(server, visit):
    page = visit(server.url)
    upload(page, CASE.name, CASE.read_bytes())
    page.get_by_text("Who is in today").click()
    upload(page, "in.csv", "Zespół;Ile\nDays;6\nTrained;4".encode(), box=1)
    page.get_by_text("Show how to read it").click()
    choose(page, "What it has", "A row for each person or team")
    choose(page, "Column 1", "Team")
    choose(page, "Column 2", "People")
    press(page, "Read it this way from now on")
    expect(page.get_by_text("People in today: 10.")).to_be_visible()
    no_faults(page)
