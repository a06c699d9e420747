import datetime as dt

import pytest

from tests.workbook.forecasts import listed, warnings
from tests.workbook.formats import as_csv


def no_summer_time(_):
    return dt.timedelta(0)


def sydney(date):
    return dt.timedelta(hours=10 if dt.date(2026, 4, 5) <= date < dt.date(2026, 10, 4) else 11)


@pytest.fixture
def said_on(monkeypatch):
    """The warnings for a working day from 06:00 to 06:00, on a computer in a given time zone."""

    def said(date, zone):
        monkeypatch.setattr("core.planning.checks.day._local_offset", zone)
        return warnings(as_csv({"Export": listed(row=lambda s, t, n: [date, s, t, n])}))

    return said


@pytest.mark.parametrize(
    ("date", "zone", "words"),
    [
        ("2026-03-28", no_summer_time, "in Europe go forward early on 2026-03-29, so that day has 23 hours"),
        ("2026-10-24", no_summer_time, "in Europe go back early on 2026-10-25, so that day has 25 hours"),
        ("2027-03-13", no_summer_time, "in North America go forward early on 2027-03-14"),
        ("2026-10-31", no_summer_time, "in North America go back early on 2026-11-01"),
        ("2026-04-04", sydney, "The clocks go back early on 2026-04-05"),
        ("2026-10-03", sydney, "The clocks go forward early on 2026-10-04"),
    ],
)
def test_the_night_on_which_the_clocks_change_has_a_warning(said_on, date, zone, words):
    assert words in said_on(date, zone)


@pytest.mark.parametrize(
    ("date", "zone"), [("2026-03-29", no_summer_time), ("2026-03-21", no_summer_time), ("2026-03-28", sydney)]
)
def test_other_nights_have_none(said_on, date, zone):
    assert said_on(date, zone) == ""
