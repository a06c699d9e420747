"""Free text about a person is cited by its cell. It is never quoted, and never part of what is stored."""

from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError, read_workbook
from core.workbook.files.source import Upload
from core.workbook.in_today.read import list_text, read_in_today
from core.workbook.read import with_forecast
from core.workbook.rota.read import read_rota
from tests.books import as_xlsx
from tests.weeks import MONDAY, week_sheets

SHEETS = week_sheets({"Ann Lee": "EEEEE--", "Bob Ray": "LLLLL--"}, [1200]) | {
    "Staff": [["Name", "Team", "Notes"], ["Ann Lee", "Early", None], ["Bob Ray", "Late", None]]
}
CENTRE = read_workbook(as_xlsx(SHEETS))
REMARKS = ("has cancer", "Cancer", "off with cancer", "cancer scan 3/7", "sick - cancer")


def all_that_is_said(read):
    try:
        return repr(read()).lower()
    except InputError as error:
        return str(error).lower()


def with_remark(sheet, row, column, remark):
    rows = deepcopy(SHEETS[sheet]) + [[None] * len(SHEETS[sheet][0])]
    rows[row] = [*rows[row], None]
    rows[row][column] = f"{rows[row][0]} ({remark})" if column == 0 and rows[row][0] else remark
    return rows


@pytest.mark.parametrize("remark", REMARKS)
@pytest.mark.parametrize("column", [0, 1, 2, -1])
@pytest.mark.parametrize(("sheet", "tab"), [("Staff", "Staff"), ("Rota", "Rota"), ("Rota", "Roster")])
def test_in_a_workbook(sheet, tab, column, remark):
    others = {name: rows for name, rows in SHEETS.items() if name != sheet}
    book = as_xlsx(others | {tab: with_remark(sheet, 1, column, remark)})
    assert "cancer" not in all_that_is_said(lambda: read_workbook(book))


@pytest.mark.parametrize("remark", REMARKS)
@pytest.mark.parametrize("column", [0, 1, -1])
def test_in_a_rota_whichever_box_it_is_dropped_in(column, remark):
    rows = with_remark("Rota", 1, column, remark)
    text = "\n".join("\t".join(str(cell or "") for cell in row) for row in rows)
    for file in (as_xlsx({"Sheet1": rows}), Upload("Pasted cells", text.encode())):
        assert "cancer" not in all_that_is_said(lambda: with_forecast(CENTRE, file))  # noqa: B023
        assert "cancer" not in all_that_is_said(lambda: read_workbook(file))  # noqa: B023
        reading = read_rota(file, CENTRE.centre)
        assert (
            "cancer"
            not in repr((reading.so_far, reading.findings.problems(), reading.findings.notes())).lower()
        )


@settings(max_examples=400)
@given(
    st.sampled_from(["", "Name, Team\n", "Name, Team, Status\n", "Name, Start, End, Skills\n"]),
    st.sampled_from(["Ann Lee", "Di Fox"]),
    st.sampled_from(["", ", Early", ", 09:00, 17:00", ", off", " - sick", ", Early, sick"]),
    st.sampled_from([", {}", " - {}", " ({})", "\t{}", "; {}", "\n# {}", ", {}, 2"]),
    st.sampled_from(REMARKS),
)
def test_in_a_list_of_who_is_in(header, name, duty, form, remark):
    text = f"{header}Bob Ray, Late\n{name}{duty}{form.format(remark)}"
    assert "cancer" not in all_that_is_said(lambda: read_in_today(CENTRE, MONDAY, text).checked())


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("Early: 3\nLEE, Ann - sick\nBob Ray, late", "Early, 3\nAnn Lee, away\nBob Ray, Late"),
        ("Agency 1, 18:00 to 22:00", "Agency 1, 18:00, 22:00"),
    ],
)
def test_what_was_understood_is_shown_as_it_could_be_typed(text, kept):
    assert list_text(CENTRE, MONDAY, read_in_today(CENTRE, MONDAY, text).checked()[1]) == kept
