"""A centre set up and changed in the browser, with no file."""

import io

import openpyxl
from playwright.sync_api import expect

from core import read_workbook
from core.runs.centres import Centres
from tests.stories import SMALL_CENTRE

from .dashboard import downloaded, figures, fill, finished, no_faults, press, set_options, settle, view

ROW_PIXELS, HEADING_PIXELS = 28, 35
TABLES = {
    "Work areas": "Work area\tThroughput per hour\tCrew\tMax units\nSorting\t600\t1\t4",
    "Streams": "Letters\tLetter\nParcels\tParcel",
    "Mappings": "All\tSorting\tCompletion",
    "Priorities": "Sorting\tDay\tAll",
    "Teams": "Team\tStart\tEnd\tCost\nSorters\t06:00\t14:00\t100",
    "Breaks": "Team\tMinutes\tEarliest\tLatest\nSorters\t60\t2\t6",
}


def paste(page, table, text, button="Add these rows"):
    view(page, table)
    press(page, "Paste from Excel")
    page.get_by_label("Cells, with or without their headings").fill(text)
    press(page, button)
    expect(page.get_by_role("button", name=button)).to_have_count(0)
    settle(page)


def type_in(page, row, column, text):
    """The grid is a canvas. Its first column is the row's number."""
    grid = page.get_by_test_id("stDataFrame").locator(".dvn-scroller")
    grid.click(position={"x": 50, "y": HEADING_PIXELS + ROW_PIXELS * (row + 0.5)})
    settle(page)
    for number in range(column + 1):
        page.keyboard.press("ArrowRight")
        expect(page.get_by_test_id(f"glide-cell-{number + 2}-{row}")).to_have_attribute(
            "aria-selected", "true"
        )
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill(text)
    page.keyboard.press("Enter")
    settle(page)


def test_from_nothing_to_an_exported_plan(server, visit):
    page = visit(server.url)
    page.get_by_role("link", name="Set up your centre").click()
    press(page, "Start from nothing")
    fill(page, "Name for this centre", "Depot")
    paste(page, "Shifts", "Day\t06:00\tteatime")
    expect(page.get_by_text("Shifts, row 2: End")).to_be_visible()
    expect(page.get_by_role("button", name="Save the centre")).to_be_disabled()
    type_in(page, 0, 2, "14:00")
    expect(page.get_by_text("Shifts, row 2: End")).to_have_count(0)
    page.reload()
    expect(page.get_by_label("Name for this centre")).to_have_value("Depot")
    for table, text in TABLES.items():
        paste(page, table, text)
    expect(page.get_by_text("Nothing needs mending.")).to_be_visible()
    expect(page.get_by_test_id("stGraphVizChart").locator(".node")).to_have_count(2)
    press(page, "Save the centre")
    expect(page.get_by_text("Version 1, saved")).to_be_visible()

    page.get_by_role("link", name="Plan a day").click()
    press(page, "Paste from Excel")
    fill(
        page, "Cells, with their header row", "Stream\tWork area\tTime\tVolume\nLetters\tSorting\t06:00\t4500"
    )
    press(page, "Use these cells")
    page.keyboard.press("Escape")
    expect(page.get_by_text("Read from Pasted cells")).to_be_visible()
    set_options(page, 600, period=60)
    press(page, "Plan the day")
    finished(page)
    assert figures(page, "Lex 1")[:2] == [0, 2]  # 7.5 hours' work, and a break leaves a person seven
    header, first, *_ = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))[
        "Summary"
    ].values
    assert first[header.index("Cost")] == 200
    no_faults(page)


def test_a_rename_two_editors_and_a_restored_version(server, visit):
    centres, first = Centres(server.history.database), read_workbook(SMALL_CENTRE)
    centres.save("North", first)
    pages = [visit(f"{server.url}/centres") for _ in range(2)]
    for page, name in zip(pages, ("Tipping", "Opening"), strict=True):
        press(page, "Edit")
        view(page, "Work areas")
        type_in(page, 0, 0, name)
        expect(page.get_by_test_id("stGraphVizChart").get_by_text(name).last).to_be_visible()
        expect(page.get_by_text("Nothing needs mending.")).to_be_visible()
    ann, ben = pages
    expect(ben.get_by_text("This centre has other unsaved edits")).to_be_visible()
    press(ann, "Save the centre")
    expect(ann.get_by_text("Version 2, saved")).to_be_visible()
    press(ben, "Save the centre")
    expect(ben.get_by_text("Somebody else has saved this centre")).to_be_visible()
    assert centres.load("North").centre.areas[0].name == "Tipping"
    press(ben, "Save mine over theirs")
    expect(ben.get_by_text("Version 3, saved")).to_be_visible()
    press(ben, "Restore")
    expect(ben.get_by_text("Restored version 2")).to_be_visible()
    assert centres.load("North").centre.areas[0].name == "Tipping"
