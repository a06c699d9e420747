import datetime as dt
import io
from dataclasses import replace

import openpyxl
import pytest

from core import InputError, plan_day, read_workbook
from core.report import words
from core.report.blanks import centre_template, forecast_template
from core.report.charts.centre_map import centre_map
from core.report.charts.heatmaps import View, difference, gantt, heatmaps
from core.report.charts.lines import deliveries_chart
from core.report.excel import excel_bytes
from core.report.measures import Measure
from core.report.printing import shift_sheets
from core.report.recommendation import comparison
from core.workbook.files.source import Upload
from tests.books import as_xlsx, renamed, small_sheets
from tests.stories import SMALL_CENTRE

AWKWARD = {"Segregation": "=SUM(A1)", "Despatch": "<b>x</b>", "Sequencer": "bell\x07\ufffe", "Pré-tri": "101"}


@pytest.fixture(scope="module")
def result():
    """It is no draft, however slow the computer."""
    quick = plan_day(read_workbook(as_xlsx(renamed(AWKWARD))), "lex2", period_minutes=30, time_limit=2)
    return replace(quick, plans=tuple(replace(plan, share_searched=1) for plan in quick.plans))


@pytest.fixture(scope="module")
def book(result):
    return openpyxl.load_workbook(io.BytesIO(excel_bytes(result)))


def rows(sheet):
    return [list(row) for row in sheet.iter_rows(values_only=True)]


def named(result):
    return dict(zip(words.plan_names(result), result.plans, strict=True))


def test_the_summary_has_the_plans_figures(result, book):
    header, first, *_ = rows(book["Summary"])
    summary, plan = dict(zip(header, first, strict=True)), result.plans[0]
    assert [summary[k] for k in ("Plan", "Delayed", "Workers", "Changes")] == [
        "Lex 2",
        plan.delayed,
        plan.workers,
        plan.changes,
    ]


def test_blocks_of_work_add_up_to_the_grid(book):
    hours = 0.0
    for plan, _, start, end, workers, _ in rows(book["Blocks of work"])[1:]:
        minutes = ((end.hour - start.hour) * 60 + end.minute - start.minute) % 1440 or 1440
        hours += workers * minutes / 60 * (plan == "Lex 2")
    grid = rows(book["Lex 2"])
    assert (book["Lex 2"].freeze_panes, grid[0][1]) == ("B2", dt.time(6))
    assert hours == sum(grid[-1][1:]) / 2


def test_the_gantt_the_cards_and_the_moves_name_the_same_workers(result, book):
    plan = result.plans[0]
    name = book["Who stands where"]["A2"].value
    in_gantt, on_cards = (
        [row[2] for row in book[title].iter_rows(values_only=True) if row[0] == name]
        for title in ("Who stands where", "Cards")
    )
    moves = [row for row in book["Moves"].iter_rows(values_only=True) if row[0] == name]
    assert (len(in_gantt), on_cards) == (plan.workers, in_gantt)
    assert {worker for row in moves for worker in row[-1].split(", ")} == set(in_gantt)


def test_a_pasted_grid_scores_the_same(result, book):
    pasted = [
        [openpyxl.utils.escape.unescape(c) if isinstance(c, str) else c for c in row]
        for row in rows(book["Lex 2"])
    ]
    own = plan_day(
        read_workbook(as_xlsx(renamed(AWKWARD) | {"Own plan": pasted})), "ukmc", period_minutes=30
    ).plan("own")
    plan = result.plans[0]
    assert (own.units, own.workers, own.changes, own.broken_rules) == (
        plan.units,
        plan.workers,
        plan.changes,
        (),
    )
    assert own.delayed == pytest.approx(plan.delayed, abs=0.5)


def test_no_name_becomes_a_formula(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "=SUM(A1)" in [cell.value for cell in cells]
    assert [cell for cell in cells if cell.data_type == "f"] == []


def test_no_name_becomes_markup(result):
    plans, view, plan = named(result), View(result.day), result.plans[0]
    for figure in (
        heatmaps(view, plans),
        difference(view, plans),
        gantt(view, "", plan),
        centre_map(result.day, plan.mail),
    ):
        assert "<b>x" not in str(figure.to_dict())
        assert "&lt;b&gt;x" in str(figure.to_dict())
    assert "<b>x" not in shift_sheets(result.day, "", plan)


@pytest.mark.parametrize("what", Measure)
def test_heatmaps_share_a_scale_and_a_zoom(result, what):
    figure = heatmaps(View(result.day, ["101"], "Late"), named(result), what)
    shown = [trace for trace in figure.data if trace.coloraxis == "coloraxis"]
    assert [(trace.y, trace.z.shape) for trace in shown] == [(("101",), (1, 16))] * 2
    assert (figure.layout.xaxis2.matches, figure.layout.yaxis.type) == ("x", "category")


def test_the_deliveries_chart_has_all_the_mail(result):
    assert sum(deliveries_chart(result.day).data[0].marker.size) == result.day.total_items


def test_a_difference_in_delay_is_told_first():
    plans = named(
        plan_day(
            read_workbook(SMALL_CENTRE.parents[1] / "tests/cases/small/case06.xlsx"), "mc", period_minutes=60
        )
    )
    assert comparison(plans)[0].startswith("The least delay here is 0 items; UKMC baseline delays")


def test_the_blank_template_asks_to_be_filled_and_then_reads():
    with pytest.raises(InputError, match="no rows under its header"):
        read_workbook(Upload("t.xlsx", centre_template()))
    template, file = openpyxl.load_workbook(io.BytesIO(centre_template())), io.BytesIO()
    for title, (header, *body) in small_sheets().items():
        assert [cell.value for cell in template[title][1]][: len(header)] == header
        for row in body:
            template[title].append(row)
    template.save(file)
    assert read_workbook(Upload("t.xlsx", file.getvalue())) == read_workbook(SMALL_CENTRE)
    assert len(template["Mappings"].data_validations.dataValidation) == 3


def test_the_forecast_template_lists_the_centres_streams():
    template, file = (
        openpyxl.load_workbook(io.BytesIO(forecast_template(read_workbook(SMALL_CENTRE).centre))),
        io.BytesIO(),
    )
    template["Forecast"]["D3"], template["Forecast"]["E3"] = dt.time(7), 500
    template.save(file)
    (delivery,) = read_workbook(SMALL_CENTRE, Upload("f.xlsx", file.getvalue())).deliveries
    assert (delivery.stream, delivery.area, delivery.items) == ("Hand letters", "Segregation", 500)


def test_the_export_leads_with_the_chosen_plan_and_has_only_its_cards(result):
    book = openpyxl.load_workbook(
        io.BytesIO(excel_bytes(result, "UKMC baseline", "UKMC baseline", "R&D depot"))
    )
    summary = rows(book["Summary"])
    assert [row[:2] for row in summary[:3]] == [
        ["Plan", "Choice"],
        ["UKMC baseline", "Chosen"],
        ["Lex 2", None],
    ]
    assert summary[4][0].startswith("UKMC baseline was chosen as the day's plan.")
    assert book.sheetnames[:3] == ["Summary", "UKMC baseline", "Lex 2"]
    for title in ("Who stands where", "Moves"):
        assert {row[0] for row in rows(book[title])} & set(named(result)) == {"UKMC baseline"}
    assert {row[0] for row in rows(book["Cards"]) if isinstance(row[0], str)} == {"Usual method"}
    page = "R&&D depot · Monday 29 June 2026 · "
    assert book["Cards"].oddHeader.left.text == page + "UKMC baseline (chosen)"
    assert book["Lex 2"].oddHeader.left.text == page + "Lex 2"
    assert all(sheet.oddHeader.left.text.startswith(page) for sheet in book)


def test_a_plan_that_is_only_on_show_is_not_called_chosen(result):
    summary = rows(openpyxl.load_workbook(io.BytesIO(excel_bytes(result, "Lex 2")))["Summary"])
    assert summary[1][:2] == ["Lex 2", "On show"]
    assert summary[4][0].startswith("No plan has been chosen for the day.")
