"""The small sample centre as plain rows, to spoil and to save in each kind of file."""

import datetime as dt
import io
import zipfile

import openpyxl
import pytest

from core import InputError, read_workbook
from core.report.sheets import put_rows
from core.workbook.files.source import Upload
from core.workbook.in_today.read import read_in_today
from core.workbook.layout import said_of_column, said_of_sheet
from core.workbook.reading import with_layout_answers

from .stories import SMALL_CENTRE

CLEAN = read_workbook(SMALL_CENTRE)


def essence(workbook):
    deliveries = sorted((d.stream, d.area, d.time, d.items) for d in workbook.deliveries)
    return repr((workbook.centre, deliveries)).casefold()


def assert_same(workbook):
    assert essence(workbook) == essence(CLEAN)
    assert workbook.dates == CLEAN.dates


def small_sheets():
    return {
        ws.title: [list(row) for row in ws.iter_rows(values_only=True)]
        for ws in openpyxl.load_workbook(SMALL_CENTRE)
    }


def as_xlsx(sheets, finish=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        put_rows(book.create_sheet(title), 1, rows)
    if finish:
        finish(book)
    file = io.BytesIO()
    book.save(file)
    return Upload("book.xlsx", file.getvalue())


def rezipped(upload, change, rename=str):
    """`change(name, content)` gives each part's new content."""
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(upload.data)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(rename(name), change(name, old.read(name)))
    return Upload(upload.name, file.getvalue())


def changed(sheets, change):
    return {
        title: [rows[0]] + [[change(cell) for cell in row] for row in rows[1:]]
        for title, rows in sheets.items()
    }


def renamed(names):
    return changed(small_sheets(), lambda cell: names.get(cell, cell))


def forecast_text(separator=","):
    def text(cell):
        return f"{cell:%Y-%m-%d}" if isinstance(cell, dt.datetime) else str(cell)

    return "\r\n".join(separator.join(map(text, row)) for row in small_sheets()["Forecast"])


def with_text(text, encoding="utf-8", workbook=SMALL_CENTRE):
    return read_workbook(workbook, Upload("forecast.csv", text.encode(encoding)))


def problems(*sources):
    with pytest.raises(InputError) as raised:
        read_workbook(*sources)
    assert all(problem.sheet and problem.remedy for problem in raised.value.problems)
    return [str(problem) for problem in raised.value.problems]


TEAM_HEADINGS = ["Team", "Start", "End", "Contracted", "Available", "Cost", "Skills", "Date"]
BREAK_HEADINGS = ["Minutes", "Earliest", "Latest", "Duties over", "Team"]


def people_sheets(teams=(), breaks=(), staff=(), skill=None):
    """One shift, "Day", from 06:00 to 14:00, and one area, "Sorter". Only `staff` comes with its header."""
    sheets = {
        "Forecast": [["Stream", "Time", "Volume"], ["Post", "06:00", 800]],
        "Shifts": [["Shift", "Start", "End"], ["Day", "06:00", "14:00"]],
        "Work areas": [
            ["Work area", "Crew", "Throughput per hour", "Max units", "Skill"],
            ["Sorter", 1, 100, 10, skill],
        ],
        "Streams": [["Stream", "Type"], ["Post", "Letter"]],
        "Mappings": [["Stream", "From", "To"], ["Post", "Sorter", "Completion"]],
        "Priorities": [["Work area", "Shift", "Priority"], ["Sorter", "Day", "All"]],
    }
    return sheets | {
        "Teams": [TEAM_HEADINGS, *teams],
        "Breaks": [BREAK_HEADINGS, *breaks],
        "Staff": list(staff),
    }


def people_book(**parts):
    return as_xlsx(people_sheets(**parts))


def listed_in(workbook, date, source):
    """The workbook with a list of who is in."""
    return read_in_today(workbook, date, source).checked()[0]


def taught(read, centre, shape, header, roles, sheet=0):
    """The centre, once the manager has pointed at the file that `read` reads for it."""
    reading = read(centre)
    cells, was, *_ = reading.sheets[sheet]
    centre = with_layout_answers(centre, said_of_sheet(cells, reading.kind, shape, header, was))
    for column, role in roles.items():
        layout = read(centre).sheets[sheet].layout
        centre = with_layout_answers(centre, said_of_column(cells, reading.kind, layout, column, role))
    return centre
