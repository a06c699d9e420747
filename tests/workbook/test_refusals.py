import contextlib
import datetime as dt
import io
import json
import random

import pytest
import xlsxwriter

from core import InputError, read_workbook
from core.planning.checks.day import open_day
from core.workbook import limits
from core.workbook.files.source import Upload
from tests.books import as_xlsx, forecast_text, problems, rezipped, small_sheets
from tests.stories import CASES, SMALL_CENTRE

EXPECTED = json.loads((CASES / "messy" / "expected.json").read_text(encoding="utf-8"))


def csv(text):
    return SMALL_CENTRE, Upload("day.csv", text.encode())


@pytest.mark.parametrize("name", EXPECTED)
def test_examples(name):
    said = "\n".join(problems(CASES / "messy" / name))
    assert [word for word in EXPECTED[name] if word not in said] == []


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "message"),
    [
        ("Forecast", 2, 4, -5, 'Forecast, E2: Volume "-5" is negative.'),
        ("Forecast", 2, 4, None, "Forecast, E2: Volume is blank."),
        ("Forecast", 2, 3, "25:75", 'Forecast, D2: Time "25:75" is not a time.'),
        ("Forecast", 2, 0, "31/02/2026", 'Forecast, A2: Date "31/02/2026" is not a date.'),
        ("Forecast", 2, 2, "Segregaton", 'Did you mean "Segregation"?'),
        (
            "Forecast",
            2,
            2,
            "Parcel sorter",
            '"Machine letters" arrives at "Parcel sorter", which is not on its route.',
        ),
        ("Forecast", 1, 4, "Volume (000s)", "Forecast, row 1: There is no column for Volume."),
        (
            "Shifts",
            3,
            1,
            dt.time(13),
            'Shifts, rows 2–3: "Late" (13:00–22:00) overlaps "Early" (06:00–14:00)',
        ),
        ("Shifts", 4, 2, dt.time(7), '"Night" (22:00–07:00) overlaps "Early"'),
        ("Work areas", 2, 1, 1.5, 'Work areas, B2: Crew "1.5" is not a whole number.'),
        ("Work areas", 2, 2, 0, 'Work areas, C2: Throughput per hour "0" is too small.'),
        ("Streams", 2, 1, "Pigeon", 'Streams, B2: Type "Pigeon" is neither Letter nor Parcel.'),
        ("Mappings", 3, 3, 0.615, "add up to 99%"),
        (
            "Mappings",
            9,
            2,
            "Sequencer",
            '"Machine letters" goes round a loop with no exit: "Despatch", "Sequencer".',
        ),
        ("Priorities", 2, 2, "most", "Type All, 0 for closed, or a number"),
        ("Priorities", 2, 3, dt.time(15), 'Priorities, D2: Opens 15:00 is outside the shift "Early"'),
        (
            "Priorities",
            3,
            1,
            "Early",
            'Priorities, rows 2–3: "Segregation" in the shift "Early" is listed more than once.',
        ),
    ],
)
def test_one_mistake_is_one_message(sheet, row, column, value, message):
    sheets = small_sheets()
    sheets[sheet][row - 1][column] = value
    (said,) = problems(as_xlsx(sheets))
    assert message in said


def test_a_duplicate_name_in_other_case():
    sheets = small_sheets()
    sheets["Work areas"].append(["DESPATCH ", 1, 1, 1])
    assert problems(as_xlsx(sheets)) == [
        'Work areas, rows 9–10: "Despatch" is listed more than once. Delete or change the duplicate.'
    ]


def test_a_cycle_of_tethers():
    tethers = [["First", "Then"], ["Sequencer", "Despatch"], ["Despatch", "Sequencer"]]
    (said,) = problems(as_xlsx(small_sheets() | {"Tethers": tethers}))
    assert said.startswith("Tethers, rows 2–3: The tethers form a cycle")


def test_a_missing_sheet_does_not_make_every_name_unknown():
    sheets = small_sheets()
    sheets["Wrok areas"] = sheets.pop("Work areas")
    assert problems(as_xlsx(sheets)) == [
        'book.xlsx: There is no Work areas sheet. If "Wrok areas" is that sheet, rename it.'
    ]


@pytest.mark.parametrize("row", ["Hand leters,06:00,{}", "Hand letters,06:00,-{}"])
def test_one_mistake_down_500_rows(row):
    (said,) = problems(*csv("\n".join(["Stream,Time,Volume", *(row.format(i + 1) for i in range(500))])))
    assert "2–" in said
    assert "501:" in said


def test_problems_in_the_centre_and_in_the_forecast_come_together():
    sheets = small_sheets()
    sheets["Work areas"][1][1] = "two"
    assert len(problems(as_xlsx(sheets), Upload("day.csv", b"Stream,Time,Volume\nPigeons,06:00,1"))) == 2


def test_an_unquoted_thousands_comma_is_not_read_as_30():
    (said,) = problems(*csv(forecast_text().replace("30250", "30,250")))
    assert said.startswith("day.csv, row 2: The row has more cells than the header.")


def test_an_unclosed_quotation_mark():
    (said,) = problems(*csv(forecast_text().replace(",22688", ',"22688')))
    assert said.startswith("day.csv, row 3: A quotation mark")


def test_a_merged_volume_is_not_counted_twice():
    (said,) = problems(as_xlsx(small_sheets(), lambda book: book["Forecast"].merge_cells("E2:E3")))
    assert said.startswith("Forecast, E3: A volume is merged")


def test_a_mistyped_time_heading_does_not_lose_its_column():
    (said,) = problems(*csv("Stream,06:00,7:3O\nHand letters,1,2"))
    assert said.startswith('day.csv, C1: The heading "7:3O" is not a time.')


def test_a_formula_that_xlsxwriter_saved_as_zero():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Stream", "Time", "Volume"])
        sheet.write_row(1, 0, ["Hand letters", "06:00", "=1+1"])
    assert (
        "C2: Volume is a formula that was never calculated"
        in problems(SMALL_CENTRE, Upload("x", file.getvalue()))[0]
    )


@pytest.mark.parametrize(
    ("data", "word"),
    [
        (b"", "empty"),
        (SMALL_CENTRE.read_bytes()[:4000], "damaged"),
        (b"%PDF-1.7 hello \x00 there", "not a spreadsheet"),
        (b"Stream,Volume\r\nLetters,1\x002\r\n" + b"Letters,3\r\n" * 20, "line 2: There is a null character"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "not a spreadsheet"),
        (b'<?xml version="1.0"?><Workbook><Table><Row><Cell/></Row></Table></Workbook>', "Open it in Excel"),
        (b"MIME-Version: 1.0\n\n<table><tr><td class=3Dx>Stream", "Open it in Excel"),
        (b"Stream,Time,Volume\n", "does not describe a centre"),
        (b"x" * (limits.MOST_FILE_BYTES + 1), "20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_files(data, word):
    (said,) = problems(Upload("book.xlsx", data))
    assert word in said


def test_a_file_that_unpacks_to_too_much():
    bomb = rezipped(
        as_xlsx(small_sheets()),
        lambda name, xml: xml + b" " * limits.MOST_UNPACKED_BYTES * name.endswith("sheet1.xml"),
    )
    assert "200 MB" in problems(bomb)[0]


def test_too_many_rows():
    rows = b"".join(b'<row r="%d"><c r="E%d"><v>1</v></c></row>' % (r, r) for r in range(30, 200_030))
    long = rezipped(
        as_xlsx(small_sheets()), lambda name, xml: xml.replace(b"</sheetData>", rows + b"</sheetData>")
    )
    assert "200,000 rows" in problems(long)[0]
    assert "200,000 rows" in problems(*csv("Stream,Time,Volume\n" + "a,1,1\n" * 200_001))[0]


def test_too_many_areas():
    sheets = small_sheets()
    sheets["Work areas"] += [[f"Area {i}", 1, 1, 1] for i in range(1000)]
    assert "the limit is 1,000" in problems(as_xlsx(sheets))[0]


def test_too_large_a_model():
    sheets = small_sheets()
    sheets["Work areas"] += [[f"Area {i}", 1, 1, 1] for i in range(400)]
    with pytest.raises(InputError, match="The model is too large"):
        open_day(read_workbook(as_xlsx(sheets)), None, 1)


def test_no_spoilt_table_or_file_raises_anything_else():
    rng, outcomes = random.Random(1), set()
    junk = [
        None,
        "",
        "Total",
        "All",
        -1,
        0,
        1e308,
        0.5,
        True,
        "1,2,3",
        "24:00",
        "Completion",
        "Despatch",
        dt.time(5),
        dt.datetime(1900, 1, 1),
    ]
    original = SMALL_CENTRE.read_bytes()
    for _ in range(120):
        sheets = small_sheets()
        for _ in range(rng.randint(1, 3)):
            row = rng.choice(sheets[rng.choice(list(sheets))])
            row[rng.randrange(len(row))] = rng.choice(junk)
        cut = rng.randrange(len(original))
        for upload in (as_xlsx(sheets), Upload("x", original[:cut] + rng.randbytes(3) + original[cut + 3 :])):
            read = None
            with contextlib.suppress(InputError):
                read = read_workbook(upload)
            outcomes.add(read is None)
    assert outcomes == {True, False}
