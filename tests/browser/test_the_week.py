import io

import openpyxl
from playwright.sync_api import expect

from core import read_workbook
from core.runs.centres import Centres
from tests.books import as_xlsx
from tests.finished_runs import id_of
from tests.weeks import DATES, week_sheets

from .dashboard import (
    choose,
    downloaded,
    fill,
    finished,
    no_faults,
    press,
    row_of,
    settle,
    type_rows,
    upload,
    view,
)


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
    expect(page.get_by_text("the week, planned again")).to_be_visible()
    finished(page)
    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))
    assert {cell for row in book["Overtime"].values for cell in row} & {"Ann", "Bob"} == {"Ann", "Bob"} - {
        asked
    }

    view(page, "At a glance")
    press(page, "Whom to tell")
    expect(page.get_by_text(f"{asked} no longer works 14:00–18:00")).to_be_visible()
    page.keyboard.press("Escape")
    press(page, "Open Mon 29 Jun")
    expect(row_of(page, "UKMC baseline")).to_be_visible()
    settle(page)
    no_faults(page)


def test_a_saved_centre_takes_a_rota_of_its_own_codes_and_is_asked_once(server, visit):
    centres, sheets = Centres(server.history.database), week_sheets(dict.fromkeys("ABC", "EEEEE--"), [280])
    centres.save("North", read_workbook(as_xlsx(sheets)))
    page = visit(f"{server.url}/centres")
    press(page, "Plan the week")
    expect(page.get_by_text("The week's forecast, with dates")).to_be_visible()
    upload(page, "forecast.xlsx", as_xlsx({"Forecast": sheets["Forecast"]}).data)
    expect(page.get_by_text("The rota has 3 people")).to_be_visible()
    rota = [["Name", *DATES[:3]], ["Ann", "X9", "Sick", "E"], ["Bob", "E", "E", "E"]]
    upload(page, "rota.xlsx", as_xlsx({"Week 27": rota}).data, box=1)
    choose(page, "Meaning 1", "Early")
    press(page, "Remember these")
    expect(page.get_by_text("This has 2 people and 5 duties")).to_be_visible()
    press(page, "Use this rota")
    expect(page.get_by_text("The rota has 2 people")).to_be_visible()
    centre = centres.load(id_of(server.history)).centre
    assert (centre.teams[0].codes, centre.rota.away) == (("E", "X9"), (("Ann", DATES[1]),))
    no_faults(page)


def test_a_rota_is_pasted_and_edited_and_the_week_takes_a_new_forecast(server, visit):
    page = visit(f"{server.url}/week")
    upload(page, "week.xlsx", as_xlsx(week_sheets({"Ann": "EEEEE--"}, [280])).data)
    expect(page.get_by_text("The rota has 1 person")).to_be_visible()
    press(page, "Paste a rota")
    fill(page, "The rota's cells, with their dates", "Name\t29/06/2026\t30/06/2026\nDi\t06-14\tE\nEd\tRD\tE")
    page.keyboard.press("Escape")
    press(page, "Use this rota")
    expect(page.get_by_text("The rota has 2 people")).to_be_visible()
    type_rows(page, "Mon 29 Jun", 3, ["Early"])
    expect(page.get_by_text("This has 2 people and 4 duties")).to_be_visible()
    press(page, "Use this rota")
    expect(page.get_by_text("This has")).to_have_count(0)
    press(page, "Plan the week")
    finished(page)

    view(page, "Something has changed")
    upload(page, "forecast.xlsx", as_xlsx({"Forecast": week_sheets({}, [560])["Forecast"]}).data)
    settle(page)
    press(page, "Plan again")
    expect(page.get_by_text("the week, planned again")).to_be_visible()
    view(page, "At a glance")
    expect(page.get_by_text("Add 8 hours of overtime and 0 agency duties")).to_be_visible()
    no_faults(page)


def test_an_order_that_is_placed_outlasts_a_quieter_forecast(server, visit):
    page = visit(f"{server.url}/week")
    upload(page, "week.xlsx", as_xlsx(week_sheets({"Cy": "LLLLL--"}, [1200])).data)
    expect(page.get_by_text("The rota has 1 person")).to_be_visible()
    press(page, "Plan the week")
    finished(page)
    expect(page.get_by_text("Add 0 hours of overtime and 1 agency duty ")).to_be_visible()

    view(page, "Something has changed")
    upload(page, "forecast.xlsx", as_xlsx({"Forecast": week_sheets({}, [280])["Forecast"]}).data)
    page.get_by_text("The agency order is placed").click()
    settle(page)
    press(page, "Plan again")
    expect(page.get_by_text("the week, planned again")).to_be_visible()
    finished(page)
    view(page, "At a glance")
    expect(page.get_by_text("The agency has an order for 1 duty already.")).to_be_visible()
    no_faults(page)
