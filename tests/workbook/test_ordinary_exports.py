"""Forecasts that differ from the clean one only in form: the same mail, and nothing to warn of."""

import datetime as dt

import pytest
from openpyxl.utils.datetime import to_excel

from core import read_workbook
from core.workbook.files.source import Upload
from tests.books import CLEAN, as_xlsx, assert_same, changed, essence, renamed, rezipped, small_sheets
from tests.workbook.forecasts import (
    DAY,
    MAIL,
    STREAMS,
    TIMES,
    TOTAL,
    listed,
    moment,
    read,
    streams_across,
    timed,
    times_across,
    with_column,
    without_dates,
)
from tests.workbook.formats import (
    EVERY_KIND,
    WORKBOOKS,
    Formatted,
    as_csv,
    as_marked_xlsx,
    as_web_page,
)

typed_or_text = pytest.mark.parametrize("save", [as_marked_xlsx, as_csv])


def cases(table):
    return pytest.mark.parametrize("case", table.values(), ids=list(table))


def assert_clean(workbook):
    assert essence(workbook) == essence(CLEAN)
    assert set(workbook.dates) <= {DAY, None}
    assert workbook.warnings == ()


def later(time, minutes=60):
    return moment(time) + dt.timedelta(minutes=minutes)


def counted_on(time):
    return time.hour + 24 * (time.hour < 6)


def twelve(time):
    return time.hour % 12 or 12


def half(time):
    return "AM" if time.hour < 12 else "PM"


SPELLINGS = {
    "range": lambda t: f"{t:%H%M}-{later(t, 150):%H%M}",
    "range with a dash": lambda t: f"{t:%H:%M} – {later(t):%H:%M}",
    "range with to": lambda t: f"{t.hour}:{t:%M} to {later(t):%H:%M}",
    "range with points": lambda t: f"{t:%H.%M}-{later(t):%H.%M}",
    "range to the last minute": lambda t: f"{t:%H:%M}-{later(t, 59):%H:%M}",
    "range with seconds": lambda t: f"{t:%H:%M:%S} - {later(t):%H:%M:%S}",
    "range with a slash": lambda t: f"{t:%H:%M}/{later(t):%H:%M}",
    "range in brackets": lambda t: f"[{t:%H:%M}, {later(t):%H:%M})",
    "range in hours": lambda t: f"{t:%H%M}-{later(t):%H%M} hrs",
    "range with PM": lambda t: f"{twelve(t)}:{t:%M} {half(t)} - {later(t):%I:%M} {half(later(t))}",
    "range past 24": lambda t: f"{counted_on(t)}:{t:%M}-{counted_on(t) + 1}:{t:%M}",
    "past 24": lambda t: f"{counted_on(t)}:{t:%M}:00",
    "past 24, run together": lambda t: 100 * counted_on(t) + t.minute,
    "past 24, with a point": lambda t: f"{counted_on(t):02}.{t:%M}",
    "the next day marked": lambda t: f"{t:%H:%M}" + (" (+1)" if t.hour < 6 else ""),
}


@typed_or_text
@pytest.mark.parametrize("shape", [timed, times_across])
@cases(SPELLINGS)
def test_times_in_cells_and_headings(case, shape, save):
    assert_clean(read(shape(case), save))


@pytest.mark.parametrize("save", WORKBOOKS)
@cases(
    {
        "1430": lambda t: 100 * t.hour + t.minute,
        "14.30": lambda t: t.hour + t.minute / 100,
        "24:20": lambda t: (60 * counted_on(t) + t.minute) / 1440,
        "only one": lambda t: 1430 if t == dt.time(14, 30) else (60 * t.hour + t.minute) / 1440,
        "only one, with a point": lambda t: 14.3 if t == dt.time(14, 30) else (60 * t.hour + t.minute) / 1440,
    }
)
def test_numbers_typed_into_time_cells(case, save):
    assert_same(read(timed(lambda time: Formatted(case(time), "hh:mm")), save))


@cases({"1400": lambda t: 100 * t.hour + t.minute, "14.00": lambda t: t.hour + t.minute / 100})
def test_numbers_typed_into_the_time_cells_of_every_sheet(case):
    def typed(cell):
        return Formatted(case(cell), "hh:mm") if isinstance(cell, dt.time) else cell

    assert_same(read_workbook(as_marked_xlsx(changed(small_sheets(), typed))))


@pytest.mark.parametrize("heading", ["Time", "Date", "Date/Time", "Arrival (local)"])
@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.000+01:00",
        "%Y-%m-%d %H:%M:%S -0400",
        "%Y-%m-%d %H:%M BST",
        "%d/%m/%Y %H:%M",
        "%m/%d/%y %I:%M:%S %p",
        "%d.%m.%Y, %H:%M",
        "%d-%b-%y %I.%M.%S.000000 %p",
        "%a %d %b %Y %H:%M",
        "%A, %B %d, %Y %I:%M %p",
        "%d%b%Y:%H:%M:%S",
        "%Y%m%d %H%M",
        "%Y%m%dT%H%M%S",
        "%H:%M %d/%m/%Y",
    ],
)
def test_one_column_for_date_and_time(spelling, heading):
    rows = listed([heading, "Stream", "Volume"], lambda s, t, n: [moment(t).strftime(spelling), s, n])
    workbook = read(rows, as_csv)
    assert_same(workbook)
    assert workbook.warnings == ()


@typed_or_text
@pytest.mark.parametrize("heading", ["Time", "Date", "Timestamp", "Due in"])
@pytest.mark.parametrize("stamp", [moment, lambda time: to_excel(moment(time))], ids=["date", "serial"])
def test_a_spreadsheets_own_date_and_time(stamp, heading, save):
    assert_same(read(listed([heading, "Stream", "Volume"], lambda s, t, n: [stamp(t), s, n]), save))


def pivot_in_one_column(outer, inner, items):
    rows = [["Row Labels", "Sum of Volume"]]
    for group in outer:
        rows.append([group, sum(items(group, label) for label in inner)])
        rows += [[label, items(group, label)] for label in inner]
    return [*rows, ["Grand Total", TOTAL]]


def pivot_with_subtotals():
    rows = [["Stream", "Time", "Total"]]
    for stream in STREAMS:
        rows += [[stream if time == TIMES[0] else None, time, MAIL[stream, time]] for time in TIMES]
        rows.append([f"{stream} Total", None, sum(MAIL[stream, time] for time in TIMES)])
    return [["Sum of Volume"], *rows, ["Grand Total", None, TOTAL]]


def pivot_grid(rows, corner="Row Labels", total="Grand Total"):
    header, *body = without_dates(rows)
    body = [[*row, sum(row[1:])] for row in body]
    sums = [sum(column) for column in list(zip(*body, strict=True))[1:]]
    return [["Sum of Volume", "Column Labels"], [corner, *header[1:], total], *body, [total, *sums]]


def headed(*header):
    return listed(header)


def day_by_calendar(spell=str):
    return listed(row=lambda s, t, n: [spell(moment(t).date()), s, t, n])


SHAPES = {
    "hour and minute": listed(
        ["Stream", "Hour", "Minute", "Volume"], lambda s, t, n: [s, t.hour, t.minute, n]
    ),
    "hr and min": listed(["Stream", "Hr", "Min", "Qty"], lambda s, t, n: [s, f"{t:%H}", f"{t:%M}", n]),
    "HH and MM": listed(["Stream", "HH", "MM", "Qty"], lambda s, t, n: [s, f"{t:%H}", f"{t:%M}", n]),
    "arrival hour and minute": listed(
        ["Stream", "Arrival hour", "Arrival minute", "Qty"], lambda s, t, n: [s, t.hour, t.minute, n]
    ),
    "hour, minute and PM": listed(
        ["Stream", "Hour", "Minute", "AM/PM", "Volume"], lambda s, t, n: [s, twelve(t), t.minute, half(t), n]
    ),
    "PM with no heading": listed(
        ["Stream", "Time", None, "Volume"], lambda s, t, n: [s, t.replace(hour=twelve(t)), half(t).lower(), n]
    ),
    "PM under Period": listed(
        ["Stream", "Time", "Period", "Volume"], lambda s, t, n: [s, f"{twelve(t)}.{t:%M}", half(t), n]
    ),
    "streams across": streams_across(),
    "streams across, in capitals": without_dates(streams_across(str.upper)),
    "streams across, summed": streams_across("Sum of {}".format),
    "streams across, with totals": pivot_grid(streams_across(), "Time", "Total")[1:],
    "streams across, with an area": with_column(streams_across(), "Work area", lambda _: "Segregation", 2),
    "streams across, with stamps": [
        ["Arrival", *STREAMS],
        *([moment(t), *(MAIL[s, t] for s in STREAMS)] for t in TIMES),
    ],
    "pivot of streams by times": pivot_grid(times_across()),
    "pivot of times by streams": pivot_grid(streams_across()),
    "pivot with a filter": [["Date", str(DAY)], ["Site", "(All)"], [], *pivot_grid(times_across())],
    "pivot in one column": pivot_in_one_column(STREAMS, TIMES, lambda s, t: MAIL[s, t]),
    "pivot in one column, by time": pivot_in_one_column(TIMES, STREAMS, lambda t, s: MAIL[s, t]),
    "pivot with subtotals": pivot_with_subtotals(),
    "Power BI": [
        ["Applied filters:\nSite is North"],
        [],
        *headed("Date", "Stream", "Time", "Sum of Volume"),
    ],
    "Power BI, filters last": [
        *headed("Date", "Stream", "Time", "Total Volume"),
        ["Total", None, None, TOTAL],
        [],
        ["Applied filters:\nDate is 29/06/2026"],
    ],
    "Power BI, with tables": headed("Calendar[Date]", "Mail[Stream]", "Mail[Time]", "[SumVolume]"),
    "Power BI, with a date hierarchy": listed(
        ["Year", "Quarter", "Month", "Day", "Stream", "Time", "Sum of Volume"],
        lambda s, t, n: [DAY.year, "Qtr 2", "June", DAY.day, s, t, n],
    ),
    "year, month and day": listed(
        ["Year", "Month", "Day", "Stream", "Time", "Volume"],
        lambda s, t, n: [DAY.year, DAY.month, DAY.day, s, t, n],
    ),
    "a weekday beside the date": with_column(listed(), "Day", lambda _: "Monday", 0),
    "dashes under the header": [listed()[0], ["----", "------", "----", "------"], *listed()[1:]],
    "a count of rows": [*listed(), [], ["(20 rows affected)"], ["Completion time: 2026-06-28T17:00:00"]],
    "a sign-off": [*listed(), ["=========="], ["Approved by", "J. Smith"], ["Date:", "28/06/2026"]],
    "a farewell": [*listed(), [], ["Kind regards,"], ["Jo Smith"], ["Planning, ext. 4411"]],
    "a page number": [
        *listed(),
        ["*** END OF REPORT ***"],
        ["Printed 28/06/2026 17:02", None, None, "Page 1 of 1"],
    ],
    "a page break": [*listed()[:11], [], listed()[0], *listed()[11:]],
    "total in a comment": with_column(listed(), "Comment", lambda n: "Total" if n == 3 else None),
    "total beside the table": [
        [*row, None, "Total so far" if n == 2 else None] for n, row in enumerate(times_across())
    ],
    "subtotal in a note": with_column(
        times_across(), "Notes", lambda n: "see the sub-total" if n else None, 0
    ),
    "the day's total beside the table": [
        [*row, None, "Total", TOTAL] if n == 2 else row for n, row in enumerate(times_across())
    ],
    "one site": with_column(listed(), "Site", lambda _: "North", 0),
    "numbered rows": with_column(listed(), "#", lambda n: n + 1, 0),
}


@typed_or_text
@cases(SHAPES)
def test_shapes_of_table(case, save):
    assert_clean(read(case, save))


@typed_or_text
@pytest.mark.parametrize("spell", [str, "{:%d/%m/%Y}".format, "{:%a %d %b %Y}".format])
def test_the_calendars_date_after_midnight_is_the_same_working_day(spell, save):
    assert_same(read(day_by_calendar(spell), save))


@pytest.mark.parametrize("save", EVERY_KIND)
@pytest.mark.parametrize("shape", [listed, times_across, streams_across])
def test_each_kind_of_file(shape, save):
    assert_clean(read(shape(), save))


@cases(
    {
        "UTF-16": lambda page: page.encode("utf-16"),
        "capitals": lambda page: page.upper().encode("utf-8"),
        "no page round it": lambda page: page[page.index("<table") :].encode("utf-8-sig"),
        "a title in plain text": lambda page: f"Daily forecast<br>{page}".encode(),
        "hard spaces": lambda page: page.replace("<td>", "<td>&nbsp;").encode("utf-8"),
        "a table within a table": lambda page: page.replace("<table>", "<table><tr><td><table>").encode(
            "utf-8"
        ),
    }
)
def test_web_pages(case):
    def save(sheets):
        page = as_web_page(sheets)
        return Upload(page.name, case(page.data.decode("utf-8")))

    assert_clean(read(listed(), save))


@pytest.mark.parametrize(
    "headings",
    [("Start time", "End time"), ("From time", "Until"), ("Open", "Close"), ("Starts", "Finishes")],
)
def test_opening_hours_under_other_headings(headings):
    sheets = small_sheets()
    sheets["Priorities"][1][3:5] = dt.time(7), dt.time(13)
    usual = read_workbook(as_xlsx(sheets))
    sheets["Priorities"][0][3:5] = headings
    assert read_workbook(as_xlsx(sheets)).centre == usual.centre != CLEAN.centre


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"</sheetData>", b'</sheetData><autoFilter ref="A:A"><filterColumn colId="x"/></autoFilter>'),
        (b"</sheetData>", b'</sheetData><conditionalFormatting><cfRule type="new"/></conditionalFormatting>'),
        (b"</sheetData>", b'</sheetData><extLst><ext xmlns:m="urn:m"><m:row>7</m:row></ext></extLst>'),
        (b"</sheetData>", b'</sheetData><mergeCells><mergeCell ref="A1"/></mergeCells>'),
        (b"<sheetData>", b'<cols><col min="20.0" max="30.0" hidden="1"/></cols><sheetData>'),
        (b"<sheets>", b'<sheets><sheet name="Macro" sheetId="99" r:id="" xmlns:r="urn:r"/>'),
        (b"<sheets>", b'<sheets><sheet name="Gone" sheetId="99" r:id="rId99" xmlns:r="urn:r"/>'),
        (b"<fills", b'<extra colour="none"/><fills'),
    ],
)
def test_markup_that_is_never_used(old, new):
    book = as_xlsx(small_sheets())
    marked = rezipped(book, lambda _, content: content.replace(old, new))
    assert marked.data != rezipped(book, lambda _, content: content).data
    assert_clean(read_workbook(marked))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("workbook.xml", "book2.xml"),
        ("sharedStrings.xml", "Texts.xml"),
        ("styles.xml", "Styles1.xml"),
        ("worksheets/sheet", "Tabs/Tab"),
        ("xl/", "excel/"),
    ],
)
def test_parts_with_other_names(old, new):
    moved = rezipped(
        as_xlsx(small_sheets()),
        lambda _, content: content.replace(old.encode(), new.encode()),
        rename=lambda name: name.replace(old, new),
    )
    assert_clean(read_workbook(moved))


def test_a_stray_byte_in_a_comment_does_not_garble_the_names():
    centre = as_xlsx(renamed({"Hand letters": "Lettres à trier"}))
    text = "Stream,Time,Volume,Notes\nLettres à trier,06:30,500,"
    forecast = Upload("day.csv", text.encode("utf-8") + "café".encode("cp1252"))
    (delivery,) = read_workbook(centre, forecast).deliveries
    assert (delivery.stream, delivery.items) == ("Lettres à trier", 500)
