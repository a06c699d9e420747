"""Workbooks to fill in: a whole centre, or one day's forecast."""

from collections.abc import Sequence

import openpyxl
from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ..domain.centre import COMPLETION, Centre, Delivery, Workbook
from ..domain.clock import clock_time
from ..domain.routes import entry_points
from ..editing.centre_rows import centre_rows
from ..workbook.schema import (
    AREAS,
    BREAKS,
    FORECAST,
    MAPPINGS,
    PRIORITIES,
    RECORDS,
    ROTA,
    SCHEMAS,
    SHIFTS,
    STREAMS,
    TEAMS,
    Schema,
)
from .sheets import BOLD, WRAPPED, new_book, new_sheet, put, put_header, put_rows, to_bytes

_ROWS = 5000
_TIMES = {"Time", "Start", "End", "Opens", "Closes", "Due by", "From", "To"}
_NAMES = {"Work area", "Stream", "Shift", "First", "Then", "Team", "Skill", "Skills"}
_HOURS = {"Earliest", "Latest", "Duties over"}
# Where each comes from, and its Minutes, Earliest, Latest and Duties over.
COMMON_BREAKS = (
    ("United Kingdom", "20 minutes in a duty over 6 hours", (20, 2, 5, 6)),
    ("Germany", "30 minutes in a duty over 6 hours", (30, 3, 6, 6)),
    ("Germany", "A further 15 minutes in a duty over 9 hours", (15, 6.5, 8.5, 9)),
)


def centre_template(filled_from: Workbook | None = None) -> bytes:
    """Blank, or with a centre's tables filled in."""
    book, schemas = new_book(), SCHEMAS if filled_from else (*SCHEMAS, *RECORDS)
    _add_instructions(
        book,
        (*schemas, ROTA),
        "Fill in Shifts, Work areas, Streams and any Teams first: "
        "the other sheets offer their names in drop-downs.",
    )
    _add_common_breaks(book["Instructions"])
    sources = {"Shift": SHIFTS, "Stream": STREAMS, "Team": TEAMS}
    sources |= dict.fromkeys(("Work area", "First", "Then"), AREAS)
    for schema in schemas:
        lists = {
            column: f"'{source.name}'!$A$2:$A$1001"
            for column, source in sources.items()
            if source is not schema
        }
        if schema is MAPPINGS:
            lists |= {"From": lists["Work area"], "To": "Lists!$A$1:$A$1001"}
        if schema is BREAKS:
            lists["Team"] = "Lists!$B$1:$B$1000"
        _add_sheet(book, schema, lists | {"Type": '"Letter,Parcel"', "Priority": '"All,0"'})
    for schema, (headings, *rows) in centre_rows(filled_from).items() if filled_from else ():
        put_header(book[schema.name], 1, headings)
        put_rows(book[schema.name], 2, rows)
    rota = new_sheet(book, ROTA.name)
    put_header(rota, 1, ["Name"])
    for column in range(1, 9):
        rota.column_dimensions[get_column_letter(column)].width = 22
    lists_sheet = new_sheet(book, "Lists")
    lists_sheet.append([COMPLETION])
    for row in range(2, 1002):
        lists_sheet.append([f"='{AREAS.name}'!A{row}&\"\""])
    for row in range(2, 1002):  # with no Teams, a break may be for a shift
        team, shift = f"{TEAMS.name}!A{row}", f"{SHIFTS.name}!A{row}"
        lists_sheet.cell(row - 1, 2, f'=IF({TEAMS.name}!$A$2="",{shift},{team})&""')
    lists_sheet.sheet_state = "hidden"
    return to_bytes(book)


def forecast_template(centre: Centre) -> bytes:
    """A row for each stream at each of its entry points."""
    book = new_book()
    lists = {
        "Stream": f"Lists!$A$1:$A${len(centre.streams)}",
        "Work area": f"Lists!$B$1:$B${len(centre.areas)}",
    }
    sheet, entries = _add_sheet(book, FORECAST, lists), entry_points(centre)
    put_rows(sheet, 2, [(None, s.name, area) for s in centre.streams for area in entries.get(s.name, ())])
    _add_instructions(
        book,
        [FORECAST],
        "Copy a stream's row for each of its deliveries. Rows with no Time and no Volume are passed over.",
    )
    names = new_sheet(book, "Lists")
    put_rows(names, 1, [(stream.name,) for stream in centre.streams])
    put_rows(names, 1, [(None, area.name) for area in centre.areas])
    names.sheet_state = "hidden"
    return to_bytes(book)


def forecast_workbook(deliveries: Sequence[Delivery]) -> bytes:
    book = new_book()
    rows = [(d.date, d.stream, d.area, clock_time(d.time), round(d.items, 1)) for d in deliveries]
    put_rows(_add_sheet(book, FORECAST, {}), 2, rows)
    return to_bytes(book)


def _add_instructions(book: openpyxl.Workbook, schemas: Sequence[Schema], opening: str) -> None:
    sheet = new_sheet(book, "Instructions")
    put(sheet, 1, 1, opening).font = BOLD
    row = 3
    for schema in schemas:
        put_header(sheet, row, [schema.name, "" if schema.sheet.required else "Optional", schema.sheet.note])
        put_rows(
            sheet, row + 1, [(c.name, None if c.required else "Optional", c.note) for c in schema.columns]
        )
        row += len(schema.columns) + 2
    for letter, width in zip("ABC", (22, 10, 110), strict=True):
        sheet.column_dimensions[letter].width = width
    for cell in sheet["C"]:
        cell.alignment = WRAPPED


def _add_common_breaks(sheet: Worksheet) -> None:
    row = sheet.max_row + 2
    caution = (
        "Starting points for the Breaks sheet. Local law and agreements decide. The windows are examples."
    )
    put_header(sheet, row, ["Common break rules", "", caution])
    for place, rule, values in COMMON_BREAKS:
        row += 1
        cells = ", ".join(f"{c.name} {value}" for c, value in zip(BREAKS.columns, values, strict=False))
        put_rows(sheet, row, [(place, None, f"{rule}: {cells}.")])


def _add_sheet(book: openpyxl.Workbook, schema: Schema, lists: dict[str, str]) -> Worksheet:
    sheet = new_sheet(book, schema.name)
    put_header(sheet, 1, [column.name for column in schema.columns])
    sheet.freeze_panes = "A2"
    for number, column in enumerate(schema.columns, start=1):
        letter, name = get_column_letter(number), column.name
        is_name = name in _NAMES or (schema is MAPPINGS and name in ("From", "To"))
        sheet.cell(1, number).comment = Comment(column.note, "Sortplan", height=110, width=280)
        style = sheet.column_dimensions[letter]
        style.width = 28 if is_name else max(12, len(name) + 3)
        if is_name or name in _TIMES or name == "Date":
            style.number_format = "@" if is_name else "hh:mm" if name in _TIMES else "yyyy-mm-dd"
        if name in _TIMES and not is_name:
            sheet.add_data_validation(_times_only(f"{letter}2:{letter}{_ROWS}"))
        if name in _HOURS:
            sheet.add_data_validation(_hours_only(f"{letter}2:{letter}{_ROWS}"))
        if name in lists:
            choices = DataValidation(
                type="list", formula1=lists[name], allow_blank=True, errorStyle="warning"
            )
            choices.showErrorMessage = (schema, name) not in ((PRIORITIES, "Priority"), (MAPPINGS, "Stream"))
            choices.add(f"{letter}2:{letter}{_ROWS}")
            sheet.add_data_validation(choices)
    return sheet


def _hours_only(cells: str) -> DataValidation:
    rule = DataValidation(type="decimal", operator="between", formula1="0", formula2="24", allow_blank=True)
    rule.showErrorMessage, rule.errorStyle = True, "warning"
    rule.errorTitle, rule.error = "Not a number of hours", "Type hours from the start of the duty, like 3.5."
    rule.add(cells)
    return rule


def _times_only(cells: str) -> DataValidation:
    """Excel would show 1430 as 00:00, and 14.30 as 07:12."""
    rule = DataValidation(type="decimal", operator="between", formula1="0", formula2="1", allow_blank=True)
    rule.showErrorMessage, rule.errorStyle = True, "warning"
    rule.errorTitle, rule.error = "Not a time of day", "Type the time with a colon, like 14:30."
    rule.add(cells)
    return rule
