"""Headings that are not plain are refused, until the manager has pointed at them. The centre remembers."""

from dataclasses import replace

import pytest

from core import read_workbook
from core.domain.rota import AWAY, OFF
from core.editing.checking import check_draft
from core.editing.draft import draft_of
from core.editing.grids import Edits, OpenTable
from core.report.blanks import centre_template
from core.workbook.files.source import Upload
from core.workbook.in_today.read import read_in_today
from core.workbook.layout import NOT_NEEDED
from core.workbook.read import read_centre, read_forecast_file
from core.workbook.records import read_records
from core.workbook.rota.meanings import with_answers
from core.workbook.schema import ARRIVED, FORECAST, IN_TODAY, TEAMS
from tests.books import CLEAN, as_xlsx, taught
from tests.weeks import MONDAY, week_sheets
from tests.workbook.forecasts import listed, times_across, with_column

POLISH = listed(("Dzień", "Strumień", "Godzina", "Ile"))
ROLES = dict(enumerate(("Date", "Stream", "Time", "Volume")))


def forecast(upload):
    return lambda centre: read_forecast_file(replace(CLEAN, centre=centre), upload)


def arrivals(upload):
    return lambda centre: read_records(centre, upload, ARRIVED)


@pytest.mark.parametrize(("reader", "rows"), [(forecast, "deliveries"), (arrivals, "arrived")])
def test_mail_under_other_headings(reader, rows):
    read = reader(as_xlsx({"Arkusz": POLISH}))
    assert read(CLEAN.centre).findings.errors
    centre = taught(read, CLEAN.centre, FORECAST.shape, 1, ROLES)
    again = reader(as_xlsx({"Next": [["Tomorrow"], [], *POLISH]}))(centre)
    assert set(getattr(again.checked(), rows)) == set(CLEAN.deliveries)
    assert again.summary == "20 deliveries, 213,750 items, Mon 29 Jun"


def test_a_column_of_numbers_is_refused_until_it_is_said_not_to_be_needed():
    read = forecast(as_xlsx({"Export": with_column(times_across(), "Spare", lambda n: 40 + 7 * n, 3)}))
    assert "would be left out" in str(read(CLEAN.centre).findings.problems())
    workbook = read(taught(read, CLEAN.centre, "A column for each time", 1, {3: NOT_NEEDED})).checked()
    assert (set(workbook.deliveries), workbook.warnings) == (set(CLEAN.deliveries), ())


def test_of_two_sheets_one_is_said_not_to_be_needed():
    read = forecast(as_xlsx({"Draft": listed()[:3], "Final": listed()}))
    assert "could each be Forecast" in str(read(CLEAN.centre).findings.problems())
    workbook = read(taught(read, CLEAN.centre, NOT_NEEDED, 0, {})).checked()
    assert (set(workbook.deliveries), workbook.warnings) == (set(CLEAN.deliveries), ())


def test_pointing_at_another_row_replaces_the_first_answer():
    read = forecast(as_xlsx({"Arkusz": [["Plan", "A", "B"], *POLISH]}))
    centre = taught(read, taught(read, CLEAN.centre, FORECAST.shape, 1, {}), FORECAST.shape, 2, ROLES)
    assert set(read(centre).checked().deliveries) == set(CLEAN.deliveries)


SHEETS = week_sheets({"Ann Lee": "EEEEE--"}, [400])
WEEK = read_workbook(as_xlsx(SHEETS))


def test_who_is_in_under_other_headings():
    def read(centre):
        return read_in_today(replace(WEEK, centre=centre), MONDAY, "Kto\tZespół\nBo Day\tLate")

    assert read(WEEK.centre).findings.errors
    today, _ = read(taught(read, WEEK.centre, IN_TODAY.shape, 1, {0: "Name", 1: "Team"})).checked()
    assert [(person.name, person.team) for person in today.centre.staff] == [("Bo Day", "Late")]


def test_a_centres_codes_are_a_table_that_follows_its_teams_and_has_no_reason_for_an_absence():
    centre = with_answers(WEEK.centre, {"X9": "Early", "Z": OFF, "Shingles": AWAY})
    workbook = replace(WEEK, centre=centre)
    downloaded = Upload("centre.xlsx", centre_template(workbook))
    assert read_centre(downloaded).centre.codes == (("X9", "Early"), ("Z", OFF))
    renamed = OpenTable(draft_of(workbook), TEAMS).edited(Edits({2: {0: "Dawn"}}))
    assert check_draft(renamed).workbook.centre.codes == (("X9", "Dawn"), ("Z", OFF))
