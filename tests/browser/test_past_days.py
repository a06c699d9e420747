"""From recording past days to a plan that is protected by them."""

import re

from playwright.sync_api import expect

from core.runs.centres import Centres
from tests.books import as_xlsx
from tests.finished_runs import id_of
from tests.pasts import day, past_book, past_sheets

from .dashboard import (
    faults_of_access,
    fill,
    finished,
    no_faults,
    press,
    set_options,
    settle,
    upload,
    view,
)

RATIOS = [1.1, 1.12, 1.08, 1.1, 1.2, 1.05, 1.1, 1.15, 1.1, 1.09, 1.1, 1.11]
TODAY = day(len(RATIOS))


def delivery(items):
    return f"Date\tStream\tTime\tVolume\n{TODAY}\tPost\t06:00\t{items}"


def record(page, cells):
    fill(page, "Or paste from Excel, with the headings", cells)
    press(page, re.compile("^Record$"))
    expect(page.get_by_text("Recorded.")).to_be_visible()
    settle(page)


def test_record_correct_look_back_and_take_a_better_figure(server, visit):
    centres = Centres(server.history.database)
    centres.save("North", past_book(RATIOS))
    page, sheets = visit(f"{server.url}/past"), past_sheets(RATIOS, [(850, 10)] * 6)
    sheets["Forecast"].pop()  # today's is given when it is planned
    upload(page, "past.xlsx", as_xlsx(sheets).data)
    expect(page.get_by_text("Worked: 5,100 items on 6 dates")).to_be_visible()
    press(page, re.compile("^Record$"))
    expect(page.get_by_text("Entries, on 12 dates")).to_be_visible()
    faults = faults_of_access(page)

    page.goto(f"{server.url}/plan")
    upload(page, "today.txt", delivery(8000).encode())
    expect(page.get_by_text(re.compile(r"Over 12 past days.*Post \+10%"))).to_be_visible()
    page.get_by_text("Correct this forecast for that").click()
    expect(page.get_by_text("8,800", exact=True)).to_be_visible()
    set_options(page, 600, period=60)
    press(page, "Plan the day")
    finished(page)
    press(page, "Choose as the day's plan")
    settle(page)
    view(page, "What if")
    expect(page.get_by_text("This rests on the errors of 12 past days.")).to_be_visible()
    press(page, "Make a protected plan")
    expect(page.get_by_text("It would have held on 12 of those 12")).to_be_visible()

    page.goto(f"{server.url}/past")
    record(page, delivery(9000))
    record(page, delivery(90_000))
    page.get_by_role("button", name=re.compile("Take back.*90,000")).click()
    expect(page.get_by_text(re.compile(r"Took back.*90,000 items"))).to_be_visible()
    page.goto(f"{server.url}/week")
    view(page, "How did we do\\?")
    expect(page.get_by_text("9,000 items arrived, against a forecast of 8,000 (+12.5%).")).to_be_visible()
    expect(page.get_by_text("would have delayed 200 of those items, against 0").first).to_be_visible()
    faults += faults_of_access(page)

    page.goto(f"{server.url}/past")
    view(page, "Better figures")
    expect(page.get_by_text("Sorter is 15% slower than stated")).to_be_visible()
    faults += faults_of_access(page)
    assert len(centres.versions(id_of(server.history))) == 1
    press(page, "Use 85")
    expect(page.get_by_text("Saved as a new version")).to_be_visible()
    no_faults(page)
    assert centres.load(id_of(server.history)).centre.areas[0].items_per_unit_hour == 85
    assert not faults, "\n".join(map(str, faults))
