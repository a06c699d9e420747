"""Whatever is added to a clean forecast, the total is right or the user is told."""

import datetime as dt

from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError
from core.workbook.read import with_forecast
from tests.books import CLEAN
from tests.workbook.forecasts import (
    DAY,
    NEXT_DAY,
    STREAMS,
    TOTAL,
    listed,
    streams_across,
    times_across,
    with_column,
    without_dates,
)
from tests.workbook.formats import as_csv, as_marked_xlsx, as_web_page

SHAPES = [cut(shape()) for shape in (listed, times_across, streams_across) for cut in (list, without_dates)]
words = st.sampled_from(
    ["Total", "total to follow", "Notes", "Site", "Late", "Checked by:", "-----", "Actual"]
)
counts = st.integers(30, 99_999)
anything = st.one_of(words, counts, st.sampled_from([*STREAMS, dt.time(9, 15), "7:45", str(NEXT_DAY), None]))
labels = st.sampled_from(
    [
        ("North", "South"),
        ("Forecast", "Actual"),
        (1, 2),
        (None, "x"),
        (str(DAY), str(NEXT_DAY)),
        ("Mon", "Tue"),
    ]
)


def scaled(rows):
    return [[cell // 2 if isinstance(cell, int) else cell for cell in row] for row in rows]


@st.composite
def with_a_remark(draw, rows):
    """Words beside the rows, or a line of them among the rows."""
    rows, at = [list(row) for row in rows], draw(st.integers(0, len(rows) - 1))
    if draw(st.booleans()):
        rows[at] += draw(st.lists(st.none() | words, max_size=3))
    else:
        rows.insert(at + draw(st.integers(0, 1)), draw(st.lists(st.none() | words, max_size=3)))
    return rows


@st.composite
def with_cells_beside(draw, rows):
    at = draw(st.integers(1, len(rows) - 1))
    return [*rows[:at], [*rows[at], *draw(st.lists(anything, max_size=3))], *rows[at + 1 :]]


@st.composite
def with_another_set(draw, rows):
    """Told apart by a column, or by a title or a header of its own."""
    other = scaled(rows[1:])[: draw(st.integers(1, len(rows)))]
    if draw(st.booleans()):
        pair, at = draw(labels), draw(st.integers(0, len(rows[0])))
        return with_column([*rows, *other], draw(st.none() | words), lambda n: pair[n >= len(rows) - 1], at)
    title = [draw(st.sampled_from(["Tuesday", "Actual", "South site", str(NEXT_DAY)]))]
    return [*rows, *draw(st.sampled_from([[title], [[], title, rows[0]], [[], rows[0]]])), *other]


@st.composite
def with_mail_in_a_column(draw, rows):
    """Under a heading that is neither a time nor a stream."""
    items, at = draw(counts), draw(st.integers(0, len(rows[0])))
    return with_column(rows, draw(st.none() | words), lambda n: items + 7 * n, at)


@st.composite
def with_mail_in_a_row(draw, rows):
    """Under a label that is neither a time nor a stream."""
    at = draw(st.integers(1, len(rows)))
    row = [draw(counts) if isinstance(cell, int) else None for cell in rows[1]]
    row[0] = draw(words)
    return [*rows[:at], row, *rows[at:]]


def total_unless_told(rows, save):
    """None if there is a warning or a refusal. An assumption is neither."""
    try:
        workbook = with_forecast(CLEAN, save({"Export": rows}))
    except InputError:
        return None
    days = {delivery.date for delivery in workbook.deliveries}
    if workbook.warnings or len(days) > 1:  # with several dates, planning asks for one
        return None
    return sum(delivery.items for delivery in workbook.deliveries)


shapes, kinds_of_file = st.sampled_from(SHAPES), st.sampled_from([as_csv, as_web_page, as_marked_xlsx])


def test_the_clean_forecasts_need_no_telling():
    assert [total_unless_told(rows, as_csv) for rows in SHAPES] == [TOTAL] * len(SHAPES)


@settings(max_examples=200)
@given(st.data(), shapes, kinds_of_file)
def test_the_total_is_right_or_the_user_is_told(data, rows, save):
    addition = data.draw(st.sampled_from([with_a_remark, with_cells_beside, with_another_set]))
    rows = data.draw(addition(rows).flatmap(with_a_remark) | addition(rows))
    assert total_unless_told(rows, save) in (TOTAL, None), rows[-3:]


@settings(max_examples=100)
@given(st.data(), shapes, kinds_of_file)
def test_numbers_that_could_be_mail_are_never_passed_over_in_silence(data, rows, save):
    rows = data.draw(with_mail_in_a_column(rows) | with_mail_in_a_row(rows))
    assert total_unless_told(rows, save) is None
