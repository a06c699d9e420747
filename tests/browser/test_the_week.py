import io

import openpyxl
from playwright.sync_api import expect

from tests.books import as_xlsx
from tests.weeks import week_sheets

from .dashboard import choose, downloaded, finished, no_faults, press, row_of, settle, upload, view


def test_a_week_from_its_workbook_to_the_lists_and_a_refusal(server, visit):
    page = visit(f"{server.url}/week")
    upload(page, "week.xlsx", as_xlsx(week_sheets({"Ann": "EEEEE--", "Bob": "EEEEE--"}, [280])).data)
    expect(page.get_by_text("The rota has 2 people")).to_be_visible()
    press(page, "Plan the week")
    finished(page)
    page.reload()
    expect(page.get_by_text("Add 4 hours of overtime and 0 agency duties")).to_be_visible()
    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))
    (asked,) = {cell for row in book["Overtime"].values for cell in row} & {"Ann", "Bob"}

    view(page, "Something has changed")
    choose(page, "Has said no to overtime", asked)
    page.keyboard.press("Escape")
    press(page, "Plan again")
    expect(page.get_by_text("the week, again")).to_be_visible()
    finished(page)
    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))
    assert {cell for row in book["Overtime"].values for cell in row} & {"Ann", "Bob"} == {"Ann", "Bob"} - {
        asked
    }

    view(page, "At a glance")
    press(page, "Open Mon 29 Jun")
    expect(row_of(page, "UKMC baseline")).to_be_visible()
    settle(page)
    no_faults(page)
