import io
import re

import openpyxl
from playwright.sync_api import expect

from core import plan_day, read_workbook
from core.report.printing import shift_sheets
from core.runs.backup import restore
from core.runs.centres import Centres
from core.runs.database import Database
from core.runs.history import History
from tests.books import CLEAN, as_xlsx, forecast_text, renamed
from tests.stories import CASES, SAMPLES, SMALL_CENTRE
from tests.workbook.forecasts import listed

from .dashboard import (
    choose,
    downloaded,
    figures,
    fill,
    finished,
    no_faults,
    press,
    settle,
    start_planning,
    upload,
    view,
)


def test_upload_to_export(server, visit, tmp_path):
    page, addresses = visit("about:blank"), []
    page.on("request", lambda request: addresses.append(request.url))
    page.goto(server.url)
    upload(page, "locked.xlsx", (CASES / "messy" / "bad_password.xlsx").read_bytes())
    expect(page.get_by_text("protected by a password")).to_be_visible()

    start_planning(page, CASES / "small" / "case05.xlsx", 600, period=60, balanced=True)
    finished(page)
    assert (figures(page, "Lex 1"), figures(page, "Lex 2")) == ([900, 11, 39], [900, 32, 11])
    expect(page.locator(".heatmaplayer image")).to_have_count(6)  # three layers in each
    summary = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))["Summary"]
    rows = list(summary.iter_rows(2, 7, values_only=True))
    assert [row[0] for row in rows] == ["Balanced", "Lex 1", "Lex 2", "MMWT", "MC", "UKMC baseline"]
    assert rows[0][1].startswith("On show")
    for row in rows:
        assert [round(row[2]), row[4], row[8]] == figures(page, row[0])
    press(page, "Choose as the day's plan")
    expect(page.get_by_text("Chosen", exact=True)).to_be_visible()

    view(page, "Why", "Delayed mail")
    press(page, "Find what would help most")
    expect(page.get_by_text(re.compile("One more unit at .* saves")).first).to_be_visible()

    view(page, "What if", "The day changes")
    fill(page, "Volume (% of the forecast)", "50")
    press(page, "Plan again")
    expect(page.get_by_text("case05, changed")).to_be_visible()
    finished(page)
    assert figures(page, "Lex 1")[0] == 0

    page.get_by_role("link", name="History").click()
    choose(page, "Choose a run", "case05, changed")
    page.keyboard.press("Escape")
    fill(page, "Name", "Half the mail")
    press(page, "Rename")
    settle(page)
    page.reload()
    for name in ("Half the mail", "case05 ·"):
        choose(page, "Choose a run", name)
        page.keyboard.press("Escape")
        settle(page)
    expect(page.get_by_text("A: Half the mail")).to_be_visible()
    (tmp_path / "backup.zip").write_bytes(downloaded(page, "Download a backup"))
    restore(elsewhere := Database(tmp_path / "elsewhere"), tmp_path / "backup.zip")
    assert [run.name for run in History(elsewhere).listed()] == ["Half the mail", "case05"]
    no_faults(page)
    assert [url for url in addresses if not url.startswith((server.url, "data:", "blob:"))] == []


def test_a_saved_centre_needs_only_pasted_cells(server, visit):
    page = visit(f"{server.url}/centres")
    upload(page, "North.xlsx", SMALL_CENTRE.read_bytes())
    press(page, "Save the centre")
    expect(page.get_by_text("8 work areas, 4 streams")).to_be_visible()
    page.get_by_role("link", name="Plan a day").click()
    press(page, "Paste from Excel")
    fill(page, "Cells, with their header row", forecast_text("\t").replace("30250", "30,250"))
    press(page, "Use these cells")
    expect(page.get_by_text("213,750")).to_be_visible()
    expect(page.get_by_text("is read as a thousands separator")).to_be_visible()
    expect(page.get_by_role("button", name="Plan the day")).to_be_enabled()


def test_names_stay_text_in_every_view(server, visit, tmp_path):
    names = {
        "Segregation": "<b>x</b>",
        "Despatch": "![a](b)",
        "Early": "![a](b) :smile:",
        "Hand letters": "<i>y</i> %{x}",
    }
    path = tmp_path / "odd.xlsx"
    path.write_bytes(as_xlsx(renamed(names)).data)
    page = visit(server.url)
    start_planning(page, path, 10, period=60)
    finished(page)
    assert {"<b>x</b>", "![a](b)"} <= set(page.locator(".ytick text").all_text_contents())
    expect(page.get_by_role("columnheader", name="![a](b) :smile:")).to_be_visible()
    why = (
        "Why",
        "Difference",
        "Gantt",
        "Heatmaps",
        "Mail waiting",
        "One area",
        "Flows",
        "Delayed mail",
    )
    for name in (
        *why,
        "The people",
        "Who stands where",
        "Shift sheets",
        "What if",
        "The day changes",
        "I edit the plan",
    ):
        view(page, name)
        no_faults(page)
        assert page.locator("img[alt=a]").count() == 0


def test_each_shift_prints_on_one_a4_page(visit):
    result, page = (
        plan_day(read_workbook(SAMPLES / "mail_centre.xlsx"), "ukmc", period_minutes=30),
        visit("about:blank"),
    )
    page.set_content(shift_sheets(result.day, "Baseline", result.plans[0]))
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 3
    assert re.search(rb"/MediaBox \[0 0 84[12]\S* 59[45]", pdf)


def test_a_forecast_under_other_headings_is_pointed_at_once(server, visit):
    Centres(server.history.database).save("North", CLEAN)
    rows = listed(("Dzień", "Strumień", "Godzina", "Ile"))
    page = visit(f"{server.url}/plan")
    upload(page, "monday.xlsx", as_xlsx({"Arkusz": [["Prognoza"], *rows]}).data)
    press(page, "Show how to read it")
    choose(page, "What it has", "A row for each delivery")
    for column, role in enumerate(("Date", "Stream", "Time", "Volume"), start=1):
        choose(page, f"Column {column}", role)
    expect(page.get_by_text("20 deliveries, 213,750 items")).to_be_visible()
    press(page, "Read it this way from now on")
    expect(page.get_by_text("Read from monday.xlsx")).to_be_visible()
    upload(page, "next.xlsx", as_xlsx({"Sheet1": rows[:2]}).data)
    expect(page.get_by_text("30,250", exact=True).first).to_be_visible()
    no_faults(page)
