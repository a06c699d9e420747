"""Files that could be read as the wrong mail: each is refused, or has a warning that names the cause."""

import datetime as dt

import pytest
from openpyxl.utils.datetime import to_excel

from core import InputError, read_workbook
from core.workbook.files.source import Upload
from core.workbook.read import with_forecast
from core.workbook.values.dates import Dates
from tests.books import CLEAN, as_xlsx, assert_same, small_sheets
from tests.workbook.forecasts import (
    DAY,
    MAIL,
    NEXT_DAY,
    STREAMS,
    TIMES,
    listed,
    moment,
    read,
    streams_across,
    times_across,
    told,
    warnings,
    with_column,
    without_dates,
)
from tests.workbook.formats import WORKBOOKS, Formatted, Marks, as_csv, as_marked_xlsx, as_web_page

typed_or_text = pytest.mark.parametrize("save", [as_marked_xlsx, as_csv])
DAYS = (DAY, NEXT_DAY)
UNDATED = without_dates(listed())
HALVED = [[stream, time, items // 2] for stream, time, items in UNDATED[1:]]


def refusal(rows, save):
    with pytest.raises(InputError) as raised:
        warnings(save({"Export": rows}))
    return str(raised.value)


def two_days(header, row):
    """`row` is given each delivery's working day, stream, time and items."""
    return [header, *(row(day, s, t, n + day.day) for day in DAYS for (s, t), n in MAIL.items())]


def midnight(day):
    return dt.datetime.combine(day, dt.time())


DATE_SPELLINGS = {
    "date": midnight,
    "ISO": str,
    "short": "{:%d/%m/%y}".format,
    "in words": "{:%a %d %b %Y}".format,
    "serial": lambda day: int(to_excel(day)),
    "run together": lambda day: int(f"{day:%Y%m%d}"),
    "no year": "{:%d-%b}".format,
    "no year, in figures": "{:%d/%m}".format,
    "weekday": "{:%A}".format,
}
each_spelling = pytest.mark.parametrize("spell", DATE_SPELLINGS.values(), ids=list(DATE_SPELLINGS))


@typed_or_text
@each_spelling
@pytest.mark.parametrize("repeated", [True, False])
def test_dates_above_the_times_are_not_added_together(spell, repeated, save):
    above = [spell(day) if repeated or time == TIMES[0] else None for day in DAYS for time in TIMES]
    body = [[stream, *(MAIL[stream, time] for time in TIMES * 2)] for stream in STREAMS]
    assert "date" in refusal([[None, *above], ["Stream", *TIMES * 2], *body], save)


@typed_or_text
@each_spelling
@pytest.mark.parametrize("heading", ["Work date", "Posting date", None])
def test_dates_under_another_heading_are_not_added_together(heading, spell, save):
    rows = two_days([heading, "Stream", "Time", "Volume"], lambda day, s, t, n: [spell(day), s, t, n])
    assert "date" in refusal(rows, save).lower()


@typed_or_text
@pytest.mark.parametrize(
    "spell",
    [
        lambda at: f"{at.month}/{at.day}/{at:%y} {at.hour}:{at:%M}",
        "{:%d.%m.%y %H:%M}".format,
        "{:%d/%m %H:%M}".format,
        "{:%d %b %H:%M}".format,
        "{:%a %H:%M}".format,
        to_excel,
        lambda at: Formatted(to_excel(at), "hh:mm"),
    ],
)
def test_the_dates_in_short_stamps_are_not_added_together(spell, save):
    def row(day, stream, time, items):
        cell = spell(moment(time, day))
        return [stream, cell.number if save is as_csv and isinstance(cell, Formatted) else cell, items]

    assert "dates" in refusal(two_days(["Stream", "Time", "Volume"], row), save)


@typed_or_text
@pytest.mark.parametrize(
    "headings",
    [
        *([spell(day) for day in DAYS] for spell in DATE_SPELLINGS.values()),
        [2025, 2026],
        ["2024", "2025", "2026"],
        ["29.06", "30.06"],
        ["01.07", "02.07"],
        [midnight(DAY)],
        [2026],
    ],
    ids=str,
)
def test_dates_and_years_as_headings_are_not_times(headings, save):
    rows = [["Stream", *headings], *([stream, *[5000] * len(headings)] for stream in STREAMS)]
    assert "time" in refusal(rows, save)


@pytest.mark.parametrize("headings", [[2020, 2030], ["01.10", "02.10", "03.10"], [1, 2, 3]], ids=str)
def test_headings_that_could_as_well_be_times_are_refused(headings):
    rows = [["Stream", *headings], [STREAMS[0], *[5000] * len(headings)]]
    assert "could be dates, weeks or years" in refusal(rows, as_csv)


@typed_or_text
@pytest.mark.parametrize("column", [2, 4, 6])
@pytest.mark.parametrize("heading", [None, "Late", "TBC", "14:3O", "Column1", "after 6pm"])
def test_a_volume_column_with_no_time_is_refused(heading, column, save):
    rows = times_across()
    rows[0][column] = heading
    assert "time" in refusal(rows, save)


@pytest.mark.parametrize("heading", [None, "Machine leters", "Flats"])
def test_a_volume_column_with_no_stream_is_refused(heading):
    rows = streams_across()
    rows[0][2] = heading
    assert "Streams sheet" in refusal(rows, as_marked_xlsx)


@pytest.mark.parametrize(
    "lines",
    [
        ["Stream,Time,Volume", "Hand letters,06:30,45,375", "Hand letters,11:00,910"],
        ["Stream,Time,Volume", "Hand letters,06:30,1,045,375", "Hand letters,11:00,2,000"],
        ["Stream,Time,Volume,", "Hand letters,06:30,45,375", "Hand letters,11:00,910,"],
        ["Stream,Time,Volume,Notes", "Hand letters,06:30,45,375,late", "Hand letters,11:00,910,"],
        ["Stream,Time,Volume,Vehicle", "Hand letters,06:30,45,375", "Hand letters,11:00,910"],
        ["Stream,Time,Volume,Dock,Notes", "Hand letters,06:30,45,375,4", "Hand letters,11:00,910,2"],
        ["Stream,Volume,Time", "Hand letters,45,375,06:30", "Hand letters,910,11:00"],
        ["Stream,Time,Volume,Work area", "Hand letters,06:30,45,375", "Hand letters,11:00,910"],
        ["Stream,06:30,11:00", "Hand letters,45,375,910", "Hand parcels,820,365"],
        ["Stream,06:30,11:00,Notes", "Hand letters,45,375,910", "Hand parcels,820,365"],
        ["Stream,06:30,11:00,Notes", "Hand letters,45,375,90", "Hand parcels,820,365"],
    ],
    ids=lambda lines: f"{lines[0]} {lines[1]}",
)
def test_an_unquoted_comma_is_refused(lines):
    with pytest.raises(InputError, match="quotation"):
        with_forecast(CLEAN, Upload("day.csv", "\n".join(lines).encode("utf-8")))


@typed_or_text
@pytest.mark.parametrize("at", [0, 3])
@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("Site", ("North", "South")),
        ("Type", ("Forecast", "Actual")),
        ("Notes", ("first guess", "revised")),
        ("Version", (1, 2)),
        ("Depot no", (4101, 4102)),
        ("Actual?", (None, "Y")),
    ],
)
def test_a_column_that_tells_sets_apart_is_named(heading, labels, at, save):
    rows = with_column([*UNDATED, *HALVED], heading, lambda n: labels[n >= len(MAIL)], at)
    assert heading in told(save({"Export": rows}))


@typed_or_text
@pytest.mark.parametrize(
    "rows",
    [
        [["Monday"], *UNDATED, [], ["Tuesday"], UNDATED[0], *HALVED],
        [*UNDATED, ["Tuesday"], *HALVED],
        [*UNDATED, [], [], ["Forecast for Tuesday", None, "draft"], [], UNDATED[0], *HALVED],
        [*UNDATED, [], [None, None, None, None, "Tuesday"], [], UNDATED[0], *HALVED],
        [*without_dates(times_across()), [], ["Tuesday", *TIMES], [STREAMS[0], 1, 2, 3, 4, 5]],
        [*without_dates(times_across()), [], ["Tuesday"], ["Stream", dt.time(7)], [STREAMS[0], 900]],
        [["Monday", None, None, None, "Tuesday"], *([*row, None, *row] for row in UNDATED)],
        [*listed(), [], ["Tuesday"], listed()[0], *([None, *row] for row in HALVED)],
        [["Tuesday"], *without_dates(times_across()), [], ["Monday"], *UNDATED],
    ],
)
def test_a_second_table_is_named(rows, save):
    assert "Tuesday" in told(save({"Export": rows}))


@pytest.mark.parametrize("save", [*WORKBOOKS, as_web_page])
@pytest.mark.parametrize(
    ("marks", "words"),
    [
        (Marks(hidden_row=3), "row 3: Rows that are hidden"),
        (Marks(struck_row=4), "row 4: Rows with struck-out"),
        (Marks(hidden_column=3), "D1: Columns that are hidden"),
    ],
)
def test_what_cannot_be_seen_counts_with_a_warning(marks, words, save):
    upload = save({"Export": times_across()}, marks)
    assert_same(with_forecast(CLEAN, upload))
    assert ("hidden or struck-out" if save is as_web_page else words) in warnings(upload)


@pytest.mark.parametrize("marks", [Marks(hidden_row=2), Marks(struck_row=2)])
@pytest.mark.parametrize("sheet", ["Priorities", "Mappings", "Work areas"])
def test_the_same_holds_on_the_centres_sheets(sheet, marks):
    (warning,) = read_workbook(as_marked_xlsx({sheet: []} | small_sheets(), marks)).warnings
    assert str(warning).startswith(f"{sheet}, row 2")


@pytest.mark.parametrize("save", WORKBOOKS)
@pytest.mark.parametrize("names", [("Forecast", "Today"), ("Old", "Sheet2"), ("Forecast", "Arrivals")])
def test_a_visible_sheet_comes_before_a_hidden_one(names, save):
    upload = save({names[0]: [UNDATED[0], *HALVED], names[1]: listed()}, Marks(hidden_sheet=True))
    assert_same(with_forecast(CLEAN, upload))
    assert f'hidden sheet "{names[0]}" is ignored' in warnings(upload)


@pytest.mark.parametrize("name", ["Forecast (2)", "New forecast"])
def test_a_second_forecast_sheet_is_named(name):
    assert name in told(as_xlsx({"Forecast": listed(), name: [UNDATED[0], *HALVED]}))


@pytest.mark.parametrize(
    "typed", ["Mon 2026-07-06", "Monday, 2026/07/06", "2026-07-06 (Mon)", "Mon 6 Jul 26"]
)
def test_a_weekday_does_not_turn_a_date_round(typed):
    assert read(listed(row=lambda s, t, n: [typed, s, t, n])).dates == (dt.date(2026, 7, 6),)


@pytest.mark.parametrize("typed", ["06/07/2026", "Mon 7/6/26", "06.07.2026"])
def test_a_date_that_could_be_two_is_called_ambiguous(typed):
    rows = listed(row=lambda s, t, n: [typed, s, t, n])
    assert "ambiguous" in warnings(as_csv({"Export": rows}))


@pytest.mark.parametrize("typed", ["26-06-29", "26/06/29", "26.06.29", "29-06-26"])
def test_a_year_that_could_be_at_either_end_is_the_one_near_today(typed):
    dates = Dates([typed], today=dt.date(2026, 6, 28))
    assert dates(typed) == dt.date(2026, 6, 29)
    assert "ambiguous" in dates.doubts["year"]


def test_the_hour_after_a_day_and_month_is_no_year():
    rows = [["Stream", "Time", "Volume"], [STREAMS[0], "29 Jun 14:10", 5000]]
    assert "only part of a date" in refusal(rows, as_csv)


@pytest.mark.parametrize("last", [dt.time(13, 59), "13:59", 1359])
def test_a_shift_that_names_its_last_minute_ends_on_the_hour(last):
    sheets = small_sheets()
    sheets["Shifts"][1][2] = last
    workbook = read_workbook(as_xlsx(sheets))
    assert workbook.centre == CLEAN.centre
    assert "13:59" in " ".join(map(str, workbook.warnings))


@pytest.mark.parametrize("save", WORKBOOKS)
@pytest.mark.parametrize("share", [Formatted(1, "0%"), Formatted(0.8, "0.0%"), "100%", "80 %", 0.8])
def test_a_priority_is_no_percentage(share, save):
    sheets = small_sheets()
    sheets["Priorities"][1][2] = share
    with pytest.raises(InputError, match="C2: Priority"):
        read_workbook(save(sheets))


@pytest.mark.parametrize(("sheet", "what"), [("Outages", "outage"), ("Pins", "pin")])
def test_from_equal_to_to_is_the_whole_day_with_a_warning(sheet, what):
    def book(end):
        rows = [["Work area", "From", "To", "Max units"], ["Segregation", dt.time(9), end, 1]]
        return read_workbook(as_xlsx(small_sheets() | {sheet: rows}))

    workbook = book(dt.time(9))
    (span,) = workbook.centre.outages + workbook.centre.pins
    assert (span.start, span.end) == (540, 540)
    assert f'the {what} of "Segregation" covers the whole day' in workbook.warnings[0].message
    assert book(dt.time(10)).warnings == ()
