"""The Arrived and Worked sheets, and files of past days."""

import datetime as dt
import io

import openpyxl
import pytest

from core import InputError, read_workbook
from core.domain.actuals import Worked
from core.report.blanks import centre_template
from core.workbook.files.source import Upload
from core.workbook.records import read_records
from core.workbook.schema import ARRIVED, FORECAST, WORKED
from tests.books import CLEAN, as_xlsx
from tests.pasts import SMALL_HISTORY, WORKED_HEADINGS, day, past_book, past_sheets
from tests.workbook.forecasts import DAY, listed, streams_across, times_across, without_dates


def pasted(text, kind):
    return read_records(CLEAN.centre, Upload("Pasted cells", text.encode("utf-8")), kind).checked()


def worked(*rows):
    return pasted("\n".join(["\t".join(WORKED_HEADINGS), *rows]), WORKED)


def test_a_past_day_has_both_a_forecast_and_what_arrived():
    sheets = past_sheets([1.1, 0.9], [(800, 9.5)])
    sheets["Arrived"] += [[day(9), "Post", "06:00", 5], [day(0), "Post", "09:00", 200]]
    workbook = read_workbook(as_xlsx(sheets))
    assert [(past.date, past.totals) for past in workbook.actuals.days] == [
        (day(0), (8000, 9000)),
        (day(1), (8000, 7200)),
    ]
    assert workbook.actuals.worked == (Worked(day(0), "Sorter", 800, 9.5),)
    assert workbook.deliveries == past_book([1, 1]).deliveries


@pytest.mark.parametrize(
    "rows",
    [listed(), times_across(), streams_across(), listed(("Date", "Stream", "Time", "Actual"))],
    ids=["listed", "times across", "streams across", "headed Actual"],
)
def test_what_arrived_may_be_laid_out_as_any_forecast(rows):
    records = read_records(CLEAN.centre, as_xlsx({"Export": rows}), ARRIVED).checked()
    assert set(records.arrived) == set(CLEAN.deliveries)
    assert records.forecast == ()


def test_beside_a_forecast_column_the_actual_one_is_what_arrived():
    records = pasted("Date,Stream,Time,Forecast,Actual\n2026-06-29,Hand letters,06:30,100,130", ARRIVED)
    assert [delivery.items for delivery in records.arrived] == [130]


def test_rows_with_no_date_wait_for_one():
    records = read_records(CLEAN.centre, as_xlsx({"Export": without_dates(listed())}), ARRIVED).checked()
    assert not records.is_dated
    assert set(records.dated(DAY).arrived) == set(CLEAN.deliveries)


def test_a_workbook_with_those_sheets_is_read_whole_whatever_it_was_said_to_be():
    records = read_records(CLEAN.centre, SMALL_HISTORY, FORECAST).checked()
    assert [len(rows) for rows in records.by_kind.values()] == [90 * 20, 90 * 20, 90 * 8]


@pytest.mark.parametrize(("typed", "hours"), [("7.5", 7.5), ("7,5", 7.5), ("7:30", 7.5), ("37:30", 37.5)])
def test_worker_hours_are_a_number_or_a_duration(typed, hours):
    assert worked(f"2026-06-29\tDespatch\t1,200\t{typed}").worked == (Worked(DAY, "Despatch", 1200, hours),)


def test_worker_hours_in_a_duration_cell():
    sheets = past_sheets([1], [(800, dt.timedelta(hours=37.5)), (800, dt.time(7, 30))])
    assert [row.worker_hours for row in read_workbook(as_xlsx(sheets)).actuals.worked] == [37.5, 7.5]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2026-06-29\tDespach\t100\t8", 'Did you mean "Despatch"'),
        ("2026-06-29\tDespatch\t-100\t8", "C2"),
        ("2026-06-29\tDespatch\t100\t", "D2"),
        ("2026-06-29\tDespatch\t100\tall day", "D2"),
        ("\tDespatch\t100\t8", "A2"),
    ],
)
def test_a_bad_row_of_worked_is_refused_by_its_cell(row, words):
    with pytest.raises(InputError, match=words):
        worked(row)


def test_an_area_listed_twice_for_a_date_has_a_warning():
    text = "\t".join(WORKED_HEADINGS) + "\n2026-06-29\tDespatch\t100\t8" * 2
    reading = read_records(CLEAN.centre, Upload("Pasted cells", text.encode()), WORKED)
    assert "more than once" in str(reading.findings.warnings.problems())


def test_headings_alone_are_refused():
    with pytest.raises(InputError, match="no rows to record"):
        worked()


def test_a_fault_in_past_days_does_not_stop_today_being_planned():
    sheets = past_sheets([1.1])
    sheets["Arrived"][1][1] = "Psot"
    workbook = read_workbook(as_xlsx(sheets))
    assert (workbook.actuals.days, len(workbook.actuals.faults)) == ((), 1)
    assert any("Past days cannot be used" in warning.message for warning in workbook.warnings)


def test_a_sheet_called_worked_without_its_headings_is_refused():
    with pytest.raises(InputError, match="Worked, row 1: There is no column for Work area"):
        read_workbook(as_xlsx(past_sheets([1.1]) | {"Worked": [["Date", "Overtime"], ["Ann", 2]]}))


def test_the_forecasts_dates_settle_the_order_of_day_and_month_in_arrived():
    sheets = past_sheets([1.1])
    sheets["Forecast"][1][0], sheets["Forecast"][2][0] = "02/03/2026", "02/13/2026"
    sheets["Arrived"][1][0] = "02/03/2026"
    assert [past.date for past in read_workbook(as_xlsx(sheets)).actuals.days] == [dt.date(2026, 2, 3)]


def test_a_forecast_file_for_today_leaves_the_workbooks_past_days():
    today = Upload("today.csv", f"Date,Stream,Time,Volume\n{day(5)},Post,06:00,70".encode())
    workbook = read_workbook(as_xlsx(past_sheets([1.1, 0.9])), today)
    assert (list(workbook.dates), len(workbook.actuals.days)) == ([day(5)], 2)


def test_the_blank_templates_sheets_are_the_ones_that_are_read():
    book, file = openpyxl.load_workbook(io.BytesIO(centre_template())), io.BytesIO()
    for title, row in {
        "Arrived": [DAY, "Hand letters", "Segregation", "06:30", 130],
        "Worked": [DAY, "Despatch", 1200, 7.5],
    }.items():
        for column, value in enumerate(row, start=1):
            book[title].cell(2, column, value)
    book.save(file)
    records = read_records(CLEAN.centre, Upload("template.xlsx", file.getvalue()), WORKED).checked()
    assert ([d.items for d in records.arrived], records.worked) == (
        [130],
        (Worked(DAY, "Despatch", 1200, 7.5),),
    )
