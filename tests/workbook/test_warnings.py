import datetime as dt
from dataclasses import replace

import pytest

from core import read_workbook
from core.domain.centre import Priority, Stream
from core.editing.frames import deliveries_table, with_deliveries
from core.planning.checks.day import open_day, warnings_on_every_date
from core.planning.checks.unusual import unusual_total
from tests.books import as_xlsx, small_sheets
from tests.stories import SAMPLES, SMALL_CENTRE, area, at, clear, line, shift

TWO_SHIFTS = (shift("Early", 6, 10), shift("Late", 10, 14))


def warnings(workbook):
    return [problem.message for problem in open_day(workbook, None, 60).warnings]


@pytest.mark.parametrize(
    ("workbook", "words"),
    [
        (line(area("A", units=0)), '"A", which never opens'),
        (line(priorities=[]), 'Mail could stay at "A"'),
        (line(mail=[(11, 1)], shifts=TWO_SHIFTS, priorities=[clear("A", "Early")]), 'Mail could stay at "A"'),
        (
            line(shifts=TWO_SHIFTS, priorities=[Priority("A", "Early", min_items=900), clear("A", "Late")]),
            "more than can reach",
        ),
        (line(mail=[(6, 1), (20, 1)]), "at 20:00 cannot be worked today"),
        (line(mail=[]), "no mail"),
    ],
)
def test_legal_but_probably_unmeant(workbook, words):
    (said,) = warnings(workbook)
    assert words in said


@pytest.mark.parametrize(
    "workbook",
    [
        line(priorities=[], streams=[Stream("Post", due_by=at(12))]),
        line(area("A"), area("B"), shifts=TWO_SHIFTS, priorities=[clear("A", "Early"), clear("B", "Early")]),
    ],
)
def test_no_warning_where_a_target_does_cover_the_mail(workbook):
    assert warnings(workbook) == []


@pytest.mark.parametrize("name", ["mail_centre", "parcel_hub", "small_centre"])
def test_the_samples_raise_no_doubt(name):
    assert warnings_on_every_date(read_workbook(SAMPLES / f"{name}.xlsx"), 10) == ()


def test_a_misspelt_optional_sheet_or_column_is_not_dropped_silently():
    sheets = small_sheets() | {"Teathers": [["First", "Then"]]}
    sheets["Priorities"][0][3] = "Opns"
    said = " ".join(map(str, read_workbook(as_xlsx(sheets)).warnings))
    assert 'If "Teathers" is that sheet' in said
    assert 'If it is "Opens"' in said


def test_an_own_plan_count_that_is_no_whole_crew():
    workbook = read_workbook(
        as_xlsx(small_sheets() | {"Own plan": [["Work area", dt.time(6), dt.time(7)], ["Segregation", 2, 3]]})
    )
    assert str(workbook.warnings[0]).startswith('Own plan, C2: "Segregation" works in crews of 2')


def test_a_total_far_from_earlier_days():
    assert unusual_total(line(), None, {"2026-06-01": 790, "2026-06-02": 900}) is None
    assert "90% below this centre's usual 8,000" in unusual_total(line(), None, {"2026-06-01": 8000}).message


def test_a_corrected_forecast_is_not_compared_with_the_one_it_replaces():
    assert unusual_total(line(), dt.date(2026, 6, 1), {"2026-06-01": 8000}) is None


def test_edited_deliveries_are_read_back_as_they_stand():
    workbook = read_workbook(SMALL_CENTRE)
    table = deliveries_table(workbook)
    table.loc[0, "Volume"] = 30.25
    edited = with_deliveries(workbook, table).deliveries
    assert edited[0].items == 30.25
    assert edited[1:] == tuple(replace(d, date=None) for d in workbook.deliveries[1:])
