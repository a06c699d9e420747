import contextlib
import datetime as dt
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.workbook.values.dates import Dates
from core.workbook.values.fault import Fault
from core.workbook.values.numbers import Counts
from core.workbook.values.times import Times


def column(reader, *cells):
    read = reader(cells)
    return [read(cell) for cell in cells]


@pytest.mark.parametrize(
    ("cells", "minutes"),
    [
        (
            ["6:00", "0600", "6.30", "2:30 PM", "24:00", "12:20 am", "6h30", "6pm", "noon"],
            [360, 360, 390, 870, 0, 20, 390, 1080, 720],
        ),
        ([0.25, 0.2708333333, 1, 1.0208333333], [360, 390, 0, 30]),
        ([630, 1430, 20, 2400], [390, 870, 20, 0]),
        ([6.3, 14, 0.2, 6.5], [390, 840, 20, 410]),
        ([6.75, 6.5, 0.5], [405, 390, 30]),
        ([6, 14, 22, 1], [360, 840, 1320, 60]),
        (
            [dt.time(13, 59, 59, 999000), dt.timedelta(days=1), dt.datetime(1900, 1, 1), dt.time(6, 0, 20)],
            [840, 0, 0, 361],
        ),
    ],
)
def test_times(cells, minutes):
    assert column(Times, *cells) == minutes


@pytest.mark.parametrize("cell", [6.5, "6:60", "24:01", "13:00 am", 670, -1, True, "soon", 25])
def test_what_is_not_a_time_or_could_be_two(cell):
    with pytest.raises(Fault):
        column(Times, cell)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["30,250", "30.250", "30 250", "30\u00a0250", "30'250", "1,23,456"], [30250] * 5 + [123456]),
        (["30,250", "12,5"], [30.25, 12.5]),
        (["30.250", "12,5"], [30250, 12.5]),
        (["1.234,5", "30.250", "0,250"], [1234.5, 30250, 0.25]),
        (["1,234,567.5", "1e3", "'12", 7], [1234567.5, 1000, 12, 7]),
    ],
)
def test_counts(cells, values):
    assert column(Counts, *cells) == values


@pytest.mark.parametrize(
    "cells",
    [["30,250", "1,5", "1,000,000"], ["30.250", 12.5], ["1,2,3"], ["nan"], [math.inf], [True], ["12k"]],
)
def test_what_is_not_a_count_or_could_be_two(cells):
    with pytest.raises(Fault):
        column(Counts, *cells)


@pytest.mark.parametrize(
    "cell",
    [
        "2026-06-29",
        "29/06/2026",
        "6/29/26",
        "29.06.2026",
        "29 June 2026",
        "Jun 29, 2026",
        "Mon 29-Jun-26",
        46202,
        20260629,
        "2026-06-29T00:00:00",
    ],
)
def test_dates(cell):
    assert column(Dates, cell) == [dt.date(2026, 6, 29)]


def test_the_rest_of_the_file_settles_day_and_month():
    assert column(Dates, "03/04/2026", "03/25/2026")[0] == dt.date(2026, 3, 4)
    assert column(Dates, "03/04/2026", "25/03/2026")[0] == dt.date(2026, 4, 3)
    with pytest.raises(Fault):
        column(Dates, "03/04/2026", "25/03/2026", "03/25/2026")


def test_a_date_that_nothing_settles_is_said_to_be_a_guess():
    dates = Dates(["03/04/2026"])
    assert dates("03/04/2026") == dt.date(2026, 4, 3)
    assert "3 April 2026" in dates.doubts["month"]


@given(st.integers(0, 1439), st.sampled_from(["%H:%M", "%H%M", "%H.%M", "%I:%M %p", "%H:%M:%S", "%Hh%M"]))
def test_any_time_reads_back(minute, style):
    typed = dt.time(*divmod(minute, 60)).strftime(style)
    assert column(Times, typed, dt.time(6, 30).strftime(style))[0] == minute


@given(st.integers(0, 10**9), st.sampled_from([",", ".", " ", "'", ""]))
def test_any_count_reads_back(count, mark):
    assert column(Counts, f"{count:,}".replace(",", mark)) == [count]


CELLS = st.one_of(
    st.text("0123456789.,:/- ehTapm%²٣", max_size=12),
    st.text(max_size=8),
    st.floats(),
    st.integers(),
    st.times(),
    st.dates(),
    st.timedeltas(),
)


@given(st.lists(CELLS, min_size=1, max_size=3))
def test_any_cell_gives_a_sound_value_or_a_fault(cells):
    for reader, is_sound in (
        (Times, range(1440).__contains__),
        (Counts, math.isfinite),
        (Dates, lambda d: d.year >= 1990),
    ):
        with contextlib.suppress(Fault):
            assert all(map(is_sound, column(reader, *cells)))
