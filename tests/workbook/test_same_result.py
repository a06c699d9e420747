"""Files as people really save them read like the clean one."""

import datetime as dt
import re
from dataclasses import replace

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import MAC_EPOCH

from core import read_workbook
from tests.books import (
    CLEAN,
    as_xlsx,
    assert_same,
    changed,
    essence,
    forecast_text,
    problems,
    renamed,
    rezipped,
    small_sheets,
    with_text,
)
from tests.stories import CASES, SMALL_CENTRE
from tests.workbook.formats import as_ods, as_xls


@pytest.mark.parametrize("path", sorted((CASES / "messy").glob("same_*")), ids=lambda path: path.stem)
def test_examples(path):
    workbook = read_workbook(SMALL_CENTRE, path) if "forecast_" in path.name else read_workbook(path)
    assert essence(workbook) == essence(CLEAN)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t")
def test_text_files(encoding, separator):
    assert_same(with_text(f"Forecast für Montag\r\n\r\n{forecast_text(separator)}\r\n", encoding))


def test_a_separator_line():
    assert_same(with_text(f"sep=|\n{forecast_text('|')}"))


@pytest.mark.parametrize(
    ("name", "page"),
    [("Pré-tri", "cp1252"), ("Łódź", "cp1250"), ("Сортировка", "cp1251"), ("分拣", "gb18030")],
)
def test_the_centres_names_settle_the_code_page(name, page):
    centre = as_xlsx(renamed({"Segregation": name, "Pré-tri": "Other"}))
    assert with_text(forecast_text().replace("Segregation", name), page, centre).deliveries[0].area == name


def test_work_area_may_be_left_out():
    workbook = with_text(forecast_text().replace("Work area,", "").replace("Segregation,", ""))
    assert_same(workbook)
    assert 'only entry point, "Segregation"' in str(workbook.assumptions[0])


def test_reordered_and_extra_columns_and_synonyms():
    sheets = {title: [["x", *reversed(row)] for row in rows] for title, rows in small_sheets().items()}
    sheets["Deliveries"], sheets["work_areas"] = sheets.pop("Forecast"), sheets.pop("Work areas")
    sheets["Deliveries"][0] = ["Comment", "Quantity (items)", "Arrival\u00a0time ", "AREA", "Product", "Day"]
    assert_same(read_workbook(as_xlsx(sheets)))


@pytest.mark.parametrize(
    "total",
    [["Total", None, None, None, 1], [None, "Hand parcels Total", None, None, 1], [None] * 4 + [213_750]],
)
def test_total_rows(total):
    sheets = small_sheets()
    sheets["Forecast"].append(total)
    assert_same(read_workbook(as_xlsx(sheets)))


@pytest.mark.parametrize("name", ["NA", "007", "Total", "1E3", "=SUM(A1)", "bell\x07", "TRUE"])
def test_awkward_names_stay_as_typed(name):
    workbook = read_workbook(as_xlsx(renamed({"Segregation": name})))
    assert workbook.centre.areas[0].name == name
    assert [replace(d, area="Segregation") for d in workbook.deliveries] == list(CLEAN.deliveries)


def test_a_name_that_excel_turned_into_a_number():
    sheets = renamed({"Segregation": "007"})
    sheets["Forecast"][1][2] = 7
    assert read_workbook(as_xlsx(sheets)).deliveries[0].area == "007"


def test_rounded_thirds_are_scaled_and_said_to_be():
    sheets = small_sheets()
    for row in sheets["Mappings"][2:5]:
        row[3] = "33,3 %"
    workbook = read_workbook(as_xlsx(sheets))
    assert [m.share for m in workbook.centre.mappings[1:4]] == pytest.approx([1 / 3] * 3)
    assert "99.9%" in str(workbook.assumptions[0])


def test_the_1904_date_system():
    assert_same(read_workbook(as_xlsx(small_sheets(), lambda book: setattr(book, "epoch", MAC_EPOCH))))


def test_formatted_but_empty_rows_and_far_cells():
    empty = b"".join(b'<row r="%d"><c r="A%d" s="1"/></row>' % (r, r) for r in range(100, 300_000))

    def far_cell(book):
        book["Shifts"]["XFD1048576"].font = Font(bold=True)

    def pad(name, content):
        return (
            content.replace(b"</sheetData>", empty + b"</sheetData>")
            if name.endswith("sheet1.xml")
            else content
        )

    assert_same(read_workbook(rezipped(as_xlsx(small_sheets(), far_cell), pad)))


@pytest.mark.parametrize(
    "change",
    [
        lambda name, xml: xml.replace(b"<v>30250</v>", b"<f>30000+250</f><v>30250</v>"),
        lambda name, xml: b"<broken" if name.endswith("styles.xml") else xml,
        lambda name, xml: xml.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
        ),
        lambda name, xml: (
            re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
            if "worksheets/" in name
            else xml
        ),
    ],
    ids=["formula with a result", "damaged styles", "strict", "prefixed"],
)
def test_other_writers(change):
    assert_same(read_workbook(rezipped(as_xlsx(small_sheets()), change)))


@pytest.mark.parametrize("save", [as_xls, as_ods])
def test_other_formats(save):
    assert_same(read_workbook(save(small_sheets())))


def test_an_error_cell_is_never_taken_for_a_blank():
    sheets = small_sheets()
    sheets["Mappings"][1][3] = "#DIV/0!"
    in_xls = as_xls(
        small_sheets(), spoil=lambda book: book.get_sheet("Mappings").row(1).set_cell_error(3, "#DIV/0!")
    )
    in_xlsx = as_xlsx(sheets, lambda book: setattr(book["Mappings"]["D2"], "data_type", "e"))
    for upload in (in_xls, in_xlsx, as_ods(sheets)):
        assert problems(upload) == [
            "Mappings, D2: Share shows the error #DIV/0!. Mend the formula, or type the value."
        ]


@pytest.mark.parametrize(
    "typed",
    [
        lambda t: t.hour * 100 + t.minute,
        lambda t: t.hour + t.minute / 100,
        lambda t: f"{t:%H.%M}",
        lambda t: (t.hour + t.minute / 60) / 24,
    ],
)
def test_times_typed_in_one_style_throughout(typed):
    assert_same(
        read_workbook(
            as_xlsx(changed(small_sheets(), lambda cell: typed(cell) if isinstance(cell, dt.time) else cell))
        )
    )


def test_times_that_carry_their_calendar_date():
    workbook = with_text(
        "Stream,Time,Volume\nHand letters,2026-06-29 18:00,1\nHand letters,2026-06-30 01:30,2"
    )
    assert [(d.date, d.time) for d in workbook.deliveries] == [
        (dt.date(2026, 6, 29), 1080),
        (dt.date(2026, 6, 29), 90),
    ]


def test_a_forecast_file_may_call_its_sheet_anything():
    sheets = {"Notes": [["Hello"]], "Sheet1": small_sheets()["Forecast"]}
    assert_same(read_workbook(SMALL_CENTRE, as_xlsx(sheets)))


def test_a_macro_workbook(tmp_path):
    openpyxl.load_workbook(SMALL_CENTRE).save(tmp_path / "book.xlsm")
    assert_same(read_workbook(tmp_path / "book.xlsm"))
