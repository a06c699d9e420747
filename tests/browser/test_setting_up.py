"""A centre set up and changed in the browser, with no file."""

import datetime as dt
import io

import openpyxl
from playwright.sync_api import expect

from core import read_workbook
from core.runs.centres import Centres
from core.runs.drafts import Drafts
from core.workbook.schema import MAPPINGS, STREAMS
from tests.finished_runs import id_of
from tests.stories import SAMPLES, SMALL_CENTRE, area, line
from tests.waiting import eventually

from .dashboard import (
    cell,
    downloaded,
    expect_row,
    figures,
    fill,
    finished,
    no_faults,
    press,
    set_options,
    settle,
    type_rows,
    view,
)

TABLES = {
    "Work areas": "Work area\tThroughput per hour\tCrew\tMax units\nSorting\t600\t1\t4",
    "Streams": "Letters\tLetter\nParcels\tParcel",
    "Mappings": "All\tSorting\tCompletion",
    "Priorities": "Sorting\tDay\tAll",
    "Teams": "Team\tStart\tEnd\tCost\nSorters\t06:00\t14:00\t100",
    "Breaks": "Team\tMinutes\tEarliest\tLatest\nSorters\t60\t2\t6",
}
PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", text);
    box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def paste(page, table, text, button="Add these rows"):
    view(page, table)
    press(page, "Paste from Excel")
    page.get_by_label("Cells, with or without their headings").fill(text)
    press(page, button)
    expect(page.get_by_role("button", name=button)).to_have_count(0)
    settle(page)


def open_table(page, name):
    view(page, name)
    expect(page.get_by_role("table", name=name)).to_be_visible()


def editor_of(server, visit, workbook, table):
    """Returns the page, and a function that reads the draft as it is kept."""
    drafts = Drafts(server.history.database)
    drafts.centres.save("North", workbook)
    draft_id = drafts.start_editing(id_of(server.history))
    page = visit(f"{server.url}/centres?draft={draft_id}&table={table}")
    expect(page.get_by_role("table", name=table)).to_be_visible()
    return page, lambda: drafts.get(draft_id).draft


def test_a_newcomer_types_a_centre_and_a_forecast_and_all_the_mail_is_sorted(server, visit):
    page = visit(server.url)
    page.get_by_role("link", name="Set up your centre").press("Enter")
    page.get_by_role("button", name="Start from nothing").press("Enter")
    fill(page, "Name for this centre", "Depot")
    type_rows(page, "Shift", 2, ("Early", "06:00", "10:00"), ("Late", "10:00", "14:00"))
    open_table(page, "Work areas")
    type_rows(page, "Work area", 2, ("Dock", "1", "12000", "2"), ("Sorter", "2", "15000", "2"))
    open_table(page, "Streams")
    type_rows(page, "Stream", 2, ("Letters", "l"), ("Parcels", "p"))
    open_table(page, "Mappings")
    type_rows(page, "Stream", 2, ("All", "Dock", "Sorter", "100%"), ("a", "s", "c"))
    expect_row(page, "Mappings", 2, ["All", "Dock", "Sorter", "100%"])
    expect_row(page, "Mappings", 3, ["All", "Sorter", "Completion", ""])
    open_table(page, "Priorities")
    expect_row(page, "Priorities", 2, ["Dock", "Late", "All"])
    expect_row(page, "Priorities", 3, ["Sorter", "Late", "All"])
    expect(page.get_by_text("Nothing needs mending.")).to_be_visible()
    page.get_by_role("button", name="Save the centre").press("Enter")

    page.get_by_role("link", name="Go on to its forecast").press("Enter")
    page.get_by_role("button", name="Type the forecast").press("Enter")
    expect_row(page, "Forecast", 3, ["Parcels", "Dock", "06:00", ""])
    type_rows(page, "Volume", 2, ("60,000",), ("8000",))
    expect(page.get_by_text("68,000", exact=True)).to_be_visible()
    page.get_by_role("button", name="Plan the day").press("Enter")
    finished(page)
    expect(page.get_by_text("We recommend Protected: it holds on")).to_be_visible()
    expect(page.get_by_text("unsorted")).to_have_count(0)
    expect(page.get_by_role("columnheader", name="Left over")).to_have_count(0)
    # The Dock takes 5.7 hours of work and the Sorter 9.1, and a person has four.
    assert figures(page, "Lex 1")[:2] == [0, 4]

    export = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))
    rows = list(export["Summary"].values)
    header = next(row for row in rows if "Uncompleted" in row)
    lex_1 = dict(zip(header, next(row for row in rows if row[0] == "Lex 1"), strict=True))
    assert [round(lex_1[name]) for name in ("Delayed", "Uncompleted", "Workers")] == [0, 0, 4]
    (run,) = server.history.listed()
    assert (run.name, run.items) == ("Depot", 68000)
    assert abs(dt.date.fromisoformat(run.date) - dt.date.today()).days <= 1  # midnight may have passed
    no_faults(page)


def test_a_new_row_has_a_number_that_errors_cite_and_the_table_grows(server, visit):
    page, draft = editor_of(server, visit, line(), "Streams")
    type_rows(page, "Stream", 3, *((f"Rc {n}", "Letter") for n in range(3, 11)), ("Odd", "Crate"))
    expect(page.get_by_text('Streams, row 11: Type "Crate"')).to_be_visible()
    expect(page.locator("tr.faulty th")).to_have_text(["11"])
    for row in (2, 12):
        expect(cell(page, "Stream", row)).to_be_in_viewport()
    press(page, "Delete row 3")
    expect(page.get_by_text('Streams, row 10: Type "Crate"')).to_be_visible()
    expect_row(page, "Streams", 10, ["Odd", "Crate"])
    press(page, "Put back the deleted row")
    expect(page.get_by_text('Streams, row 11: Type "Crate"')).to_be_visible()
    cell(page, "Stream", 11).evaluate(PASTE, "Odd\tParcel\r\nLast\tLetter\r\n")
    eventually(lambda: draft().table(STREAMS).rows[-2:] == (("Odd", "Parcel", ""), ("Last", "Letter", "")))
    assert draft().names(STREAMS)[:3] == ["Post", "Rc 3", "Rc 4"]


def test_back_and_forward_change_the_table_and_a_new_skill_stays(server, visit):
    page, _ = editor_of(server, visit, line(), "Shifts")
    open_table(page, "Work areas")
    cell(page, "Skill", 2).fill("Forklift")
    open_table(page, "Teams")
    page.go_back()
    expect(cell(page, "Skill", 2)).to_have_value("Forklift")
    page.go_back()
    expect(page.get_by_role("table", name="Shifts")).to_be_visible()
    page.go_forward()
    expect(page.get_by_role("radio", name="Work areas")).to_be_checked()
    press(page, "Save the centre")
    expect(page.get_by_text("Version 2, saved")).to_be_visible()
    assert Centres(server.history.database).load(id_of(server.history)).centre.areas[0].skill == "Forklift"


def test_the_last_cell_is_kept_on_leaving_a_long_table_for_another_page(server, visit):
    page, draft = editor_of(
        server, visit, read_workbook(SAMPLES / "mail_centre_shared_routes.xlsx"), "Mappings"
    )
    count = len(draft().table(MAPPINGS).rows)
    fill(page, "Find rows", "no such step")
    expect(page.get_by_text(f"0 of {count} rows")).to_be_visible()
    cell(page, "Stream", count + 2).fill("Typed last")
    page.get_by_role("link", name="History").click()
    eventually(lambda: draft().table(MAPPINGS).rows[count:] == (("Typed last", "", "", ""),))


def test_the_editor_offers_targets_to_a_centre_that_has_none(server, visit):
    page, _ = editor_of(server, visit, line(area("A"), area("B"), priorities=[]), "Shifts")
    expect(page.get_by_text("Some mail has no target")).to_be_visible()
    expect(page.get_by_text("Nothing needs mending.")).to_have_count(0)
    press(page, "Add the targets")
    expect_row(page, "Priorities", 3, ["B", "Day", "All"])
    expect(page.get_by_text("Nothing needs mending.")).to_be_visible()


def test_a_centre_with_teams_pasted_from_excel_to_an_exported_plan(server, visit):
    page = visit(server.url)
    page.get_by_role("link", name="Set up your centre").click()
    press(page, "Start from nothing")
    fill(page, "Name for this centre", "Depot")
    paste(page, "Shifts", "Day\t06:00\tteatime")
    expect(page.get_by_text("Shifts, row 2: End")).to_be_visible()
    expect(page.get_by_role("button", name="Save the centre")).to_be_disabled()
    type_rows(page, "End", 2, ("14:00",))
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
        type_rows(page, "Work area", 2, (name,))
        expect(page.get_by_test_id("stGraphVizChart").get_by_text(name).last).to_be_visible()
        expect(page.get_by_text("Nothing needs mending.")).to_be_visible()
    ann, ben = pages
    expect(ben.get_by_text("This centre has other unsaved edits")).to_be_visible()
    press(ann, "Save the centre")
    expect(ann.get_by_text("Version 2, saved")).to_be_visible()
    press(ben, "Save the centre")
    expect(ben.get_by_text("Somebody else has saved this centre")).to_be_visible()
    assert centres.load(id_of(server.history)).centre.areas[0].name == "Tipping"
    press(ben, "Save mine over theirs")
    expect(ben.get_by_text("Version 3, saved")).to_be_visible()
    press(ben, "Restore")
    expect(ben.get_by_text("Restored version 2")).to_be_visible()
    assert centres.load(id_of(server.history)).centre.areas[0].name == "Tipping"
