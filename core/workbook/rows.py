"""Tell a table's rows of data from its totals, notes, rules and repeated headers."""

import re

from .cells import Cell, Unreadable, shown
from .table import Table
from .values.names import Names
from .values.numbers import number_in
from .values.stamps import has_date
from .values.times import looks_like_time

_TOTAL_WORDS = "totals?|sum|summe|gesamt(ergebnis)?|ergebnis|totaal|totale|total général"
TOTAL = re.compile(
    rf"^((grand|sub|daily|day|row)[ -]?)?({_TOTAL_WORDS})\b:?|\b(sub)?({_TOTAL_WORDS})(?<!sum):?$",
    re.IGNORECASE,
)
_NOTE = re.compile(r"[#*]|(notes?|source)\b", re.IGNORECASE)
_SIGN_OFF = re.compile(
    r"(approved|signed(?! off "
    r"(sick|with))|signature|prepared|printed|issued|checked|updated|generated|exported"
    r"|version|confidential|end of|run (by|on|at|date)|(no |applied )filters|(row|record) count)\b"
    r"|page \d|\(?\d+ (rows?|records?)\b",
    re.IGNORECASE,
)
_LABEL = re.compile(r"\w[\w ]*ed (by|on|at)\b|.*:$|[^\W\d][\w ]*: ", re.IGNORECASE)
_RULE = re.compile(r"[-=_*~+.–—─|: ]+")
_CUT_SHORT = re.compile(r"exceeded|truncated|omitted|row limit", re.IGNORECASE)


def select_rows(table: Table, names: Names) -> None:
    """Sort the table's `rows` into those of data, `totals`, `notes` and `repeated_headers`."""
    sheet, used = table.sheet, table.used_columns
    heading = [shown(sheet.cell(table.layout.row, column)).casefold() for column in used]
    previous, rows, table.rows = table.layout.row, table.rows, []
    for row in rows:
        cells = [sheet.cell(row, column) for column in used]
        own = [c for column, c in zip(used, cells, strict=True) if (row, column) not in sheet.copies]
        filled: list[Cell] = [cell for cell in own if cell is not None]
        if not filled or all(isinstance(c, str) and _RULE.fullmatch(c) and c not in names for c in filled):
            continue
        if all(shown(cell).casefold() == text for cell, text in zip(cells, heading, strict=True)):
            table.repeated_headers.append(row)
        elif label := _total_label(table, row, filled, names):
            table.totals[row] = label
        elif label := _note(table, row, filled, names, after_gap=row > previous + 1):
            table.notes[row] = label
        else:
            table.rows.append(row)
            previous = row
    _report(table)


def _total_label(table: Table, row: int, filled: list[Cell], names: Names) -> str:
    for cell in table.sheet.rows[row]:
        if not isinstance(cell, str) or not TOTAL.search(text := shown(cell)) or cell in names:
            continue
        if cell in filled:
            if TOTAL.fullmatch(text) or table.layout.across or _lacks_a_value(table, row):
                return text
        elif _lacks_a_value(table, row) and table.cell(row, "Time") is None:
            return text  # a label beside the table, which cannot make a total of a whole row
    return ""


def _lacks_a_value(table: Table, row: int) -> bool:
    required = [column.name for column in table.schema.columns if column.required]
    for name in required:
        cell, is_copy = table.cell(row, name), table.spot(row, name) in table.sheet.copies
        if (cell is None and name in table.columns) or (is_copy and TOTAL.search(shown(cell))):
            return True
    return False


def _note(table: Table, row: int, filled: list[Cell], names: Names, after_gap: bool) -> str:
    """The text of a title, a remark or a sign-off. Such a row names nothing in the centre."""
    if any(cell in names or isinstance(cell, Unreadable) for cell in filled):
        return ""
    first = shown(next(cell for cell in table.sheet.rows[row] if cell is not None))
    is_sign_off = bool(_SIGN_OFF.match(first) or _LABEL.match(first))
    has_words = isinstance(filled[0], str) and bool(re.search(r"[^\W\d]", filled[0]))
    if table.is_forecast:
        volumes = [table.cell(row, column) for column in table.volume_columns]
        has_figures = any(map(_is_figure, (*volumes, table.cell(row, "Time"))))
        is_apart = after_gap or _is_last_to_name(table, row, names)
        is_marked = is_sign_off or bool(_NOTE.match(first))
        has_time = looks_like_time(time := table.cell(row, "Time")) and not has_date(time)
        is_note = (is_marked and not has_time) or (has_words and is_apart and not has_figures)
        if len(filled) == 1 and has_date(filled[0]) and number_in(filled[0]) is None:
            # A date alone heads a group of rows in a pivot table. Above a header, it is a title.
            is_note = _is_above_header(table, row) or (is_apart and table.cell(row, "Date") is None)
    elif len(filled) == 1:
        is_note = is_sign_off or (has_words and (after_gap or bool(_NOTE.match(shown(filled[0])))))
    else:
        is_note = is_sign_off and all(number_in(cell) is None for cell in filled)
    return " ".join(map(shown, filled)) if is_note else ""


def _is_above_header(table: Table, row: int) -> bool:
    below = (shown(table.sheet.cell(row + 1, column)) for column in table.used_columns)
    return list(below) == list(map(table.heading, table.used_columns))


def _is_figure(cell: Cell) -> bool:
    is_plain_date = has_date(cell) and number_in(cell) is None
    return bool(re.match(r"[-+~(]?\d", shown(cell))) and not is_plain_date


def _is_last_to_name(table: Table, row: int, names: Names) -> bool:
    """Whether the data seems to have ended, in that the next row has no stream and no volume."""
    below = [table.sheet.cell(row + 1, column) for column in table.used_columns]
    return not any(cell in names or number_in(cell) is not None for cell in below)


def leave_unread(table: Table, row: int) -> None:
    """A row of a table about people. Its cells are not quoted, since they may say why someone is away."""
    table.notes[row] = ""
    if not is_total_or_sign_off(table.sheet.rows[row]):
        table.warn([(row, None)], "This is not read.", "If it changes who works, put that in the table.")


def is_total_or_sign_off(cells: list[Cell]) -> bool:
    first, *rest = [shown(cell) for cell in cells if isinstance(cell, str)] or [""]
    return any(map(TOTAL.fullmatch, (first, *rest))) or bool(
        _SIGN_OFF.match(first) or (TOTAL.search(first) and not rest)
    )


def _report(table: Table) -> None:
    for row, label in sorted((table.totals | table.notes).items()):
        message = f'The row "{label}" is taken for a total or a note, and left out.'
        has_volume = any(number_in(table.cell(row, column)) for column in table.volume_columns)
        if table.schema.about_people:
            leave_unread(table, row)
        elif row in table.notes and table.is_forecast and has_volume:
            table.warn(
                [(row, None)], message, "If its number is mail, give it a stream and a time.", "left out"
            )
        elif row in table.notes and _CUT_SHORT.search(label):
            table.warn([(row, None)], f'The export may not be whole: "{label}".', "Export fewer dates.")
        else:
            table.assume([(row, None)], message, "left out")
