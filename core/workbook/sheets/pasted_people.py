"""Turn typed or pasted lines about who is in into a table, whether or not they have a header."""

import csv
import re
from collections.abc import Collection
from itertools import islice

from ..cells import Sheet, shown
from ..findings import Findings
from ..header import Header, find_header
from ..leftovers import unread_columns
from ..rows import TOTAL, select_rows
from ..schema import IN_TODAY, heading_key
from ..table import Table
from ..values.names import Names
from ..values.numbers import number_in
from ..values.times import looks_like_time
from ..values.words import NOTHING, is_away, names_a_person
from .free_lines import FORMS, Vocabulary, fill_from_lines, hours_in
from .listed_file import OUR_REMARKS, REMARK
from .person_names import join_name_parts

_LONGEST_LINE = 10_000  # characters
_LINES_SEARCHED = 20  # for the header
_MOST_LINES_IN_A_CELL = 10
_SEPARATOR_LINE = re.compile(r'"?sep=."?[,;\t]*', re.IGNORECASE)
_RULE = re.compile(r"[-=_*~+.–—─|:,;\s]*")


def pasted_table(text: str, known: Vocabulary, findings: Findings) -> Table:
    """Its rows are the lines' numbers. A line that is unclear is reported, and left out."""
    table = _empty_table(findings)
    lines = _lines(text, table)
    if header := _header_among(lines, known):
        return _under_header(lines, header, known, findings)
    rows = {number: _cells(line, _separator(line)) for number, line in lines.items()}
    fill_from_lines(table, {row: cells for row, cells in rows.items() if not _is_total(cells, known)}, known)
    return table


def _empty_table(findings: Findings) -> Table:
    return Table(Sheet(IN_TODAY.name), Header(IN_TODAY, 0), {}, findings)


def _lines(text: str, table: Table) -> dict[int, str]:
    """By number. A cell in quotation marks may run over several."""
    typed = text.splitlines()
    lines, joined_until = {}, 0
    for number, line in enumerate(typed, start=1):
        if number <= joined_until or _RULE.fullmatch(shown(line)) or _SEPARATOR_LINE.fullmatch(shown(line)):
            continue
        joined_until = number + _further_lines(typed, number)
        line = ", ".join(typed[number - 1 : joined_until])
        if len(line) > _LONGEST_LINE or "\0" in line:
            table.refuse_rows([number], "The row is too long, or is not text.", FORMS)
        elif line.startswith(f"{REMARK} "):
            ours = OUR_REMARKS.fullmatch(line[2:].strip())
            message = f"{ours[0]}." if ours else "A remark is not part of the list."
            table.warn(
                [] if ours else [(number, None)],
                message,
                "If it bears on who is in, change the list.",
                "remark",
            )
        else:
            lines[number] = line
    return lines


def _further_lines(typed: list[str], number: int) -> int:
    """How many more lines it takes to close a line's quotation marks."""
    below = typed[number : number + _MOST_LINES_IN_A_CELL] if typed[number - 1].count('"') % 2 else []
    return next((n for n, later in enumerate(below, start=1) if later.count('"') % 2), 0)


def _separator(line: str) -> str:
    """A comma comes last, as it may be part of a name or of a list of skills."""
    if "\t" in line.strip() or ("\t" in line and "," not in line):
        return "\t"
    for mark in ";|":
        if mark in line and line.partition(mark)[0].count(",") < 2:
            return mark
    return ","


def _cells(line: str, separator: str) -> list[str]:
    return [shown(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def _row_cells(line: str, headers_separator: str) -> list[str]:
    return _cells(line, headers_separator if headers_separator in line else _separator(line))


def _is_total(cells: list[str], known: Vocabulary) -> bool:
    first, *rest = [cell for cell in cells if cell] or [""]
    is_name = first in known.teams or not all(number_in(cell) is not None for cell in rest)
    return bool(TOTAL.fullmatch(re.sub(r"( in)?[ :]*\d*$", "", first))) and not is_name


def _header_among(lines: dict[int, str], known: Vocabulary) -> Header | None:
    """The first line with two of our headings, or only Name, and with no team or time in it."""
    for number, line in islice(lines.items(), _LINES_SEARCHED):
        cells, sheet = _cells(line, _separator(line)), Sheet(IN_TODAY.name)
        sheet.add_row(number, cells)
        header = find_header(sheet, IN_TODAY)
        if header is None or any(cell in known.teams or looks_like_time(cell) for cell in cells):
            continue
        is_duty = any(hours_in(cell) or is_away(cell) for cell in cells)
        if len(header.matches) > 1 or (
            "Name" in header.matches and not is_duty and (cells[1:] or "Name" not in header.guessed)
        ):
            return header
    return None


def _under_header(lines: dict[int, str], header: Header, known: Vocabulary, findings: Findings) -> Table:
    sheet, separator = Sheet(IN_TODAY.name), _separator(lines[header.row])
    table = Table(sheet, header, {name: columns[0] for name, columns in header.matches.items()}, findings)
    headings = _cells(lines[header.row], separator)
    for name, columns in header.matches.items():
        exact = [column for column in columns if heading_key(headings[column]) == heading_key(name)]
        if exact[1:] and name != "Skills":
            table.refuse_rows([header.row], f"More than one column could be {name}.", "Rename all but one.")
        table.columns[name] = (exact or columns)[0]
    findings.raise_errors()
    for number, line in lines.items():
        cells = _row_cells(line, separator)
        if number > header.row:
            cells = _fitted(cells, headings, table.columns, known)
        if number > header.row and any(cells[len(headings) :]):
            remedy = "Put quotation marks round any value with a comma in it."
            table.refuse_rows([number], "The row has more cells than the header.", remedy)
        elif number >= header.row:
            sheet.add_row(number, cells)
        elif any(cell in known.teams or hours_in(cell) for cell in cells) or known.member(cells[0]):
            table.warn([(number, None)], "Rows above the header are not read.", "Move them below it.")
    names = [shown(cell) for cell in sheet.filled_below(header.row, table.columns.get("Name", 0))]
    people = [
        name for name in names if known.member(name) or (names_a_person(name) and not TOTAL.search(name))
    ]
    select_rows(table, Names([*known.teams.names, *people], ""))
    join_name_parts(table, "Name")
    _settle_columns(table, known)
    return table


def _fitted(cells: list[str], headings: list[str], columns: dict[str, int], known: Vocabulary) -> list[str]:
    """Where commas also part the columns, "Lee, Ann" and a list of skills fall into several cells."""
    extra = len(cells) - len(headings)
    name, team = columns.get("Name", -1), columns.get("Team", -1)
    if extra > 0 and name >= 0:
        whole = f"{cells[name]}, {cells[name + 1]}"
        is_unknown_team = team == name + 1 and cells[team + 1] and cells[team + 1] not in known.teams
        is_other = cells[name + 1] in known.teams or cells[name + 1] in known.skills
        if names_a_person(whole) and not (is_unknown_team or is_other):
            cells, extra = [*cells[:name], whole, *cells[name + 2 :]], extra - 1
    if (first := columns.get("Skills", len(cells))) >= len(cells):
        return cells
    numeric = {columns.get("People"), columns.get("Cost")}
    only_numbers_follow, last = set(range(first + 1, len(headings))) <= numeric, first
    while last + 1 < len(cells) and (
        last < first + extra or (only_numbers_follow and cells[last + 1] in known.skills)
    ):
        last += 1
    return [*cells[:first], ", ".join(filter(None, cells[first : last + 1])), *cells[last + 1 :]]


def _settle_columns(table: Table, known: Vocabulary) -> None:
    """Go by what is in the columns where their headings leave it open."""
    columns = table.columns
    if {"Name", "People"} <= columns.keys() and heading_key(table.heading(columns["People"])) == "number":
        columns["Number"] = columns.pop("People")  # perhaps a staff number
    of_hours, of_teams = [], []
    for column, cells in sorted(unread_columns(table).items()):
        texts = [shown(cell) for cell in cells.values() if not (is_away(cell) or cell in NOTHING)]
        if "Start" not in columns and texts and all(map(hours_in, texts)):
            of_hours.append(column)
        elif _are_teams(texts, known) and not any(cell in known.teams for cell in table.cells("Team")):
            of_teams.append(column)
        elif heading_key(table.heading(column)) == "enddate":
            columns["End date"] = column  # which follows from the times
    for name, found in (("Start", of_hours), ("Team", of_teams)):
        if found[1:]:
            message = f'"{table.heading(found[0])}" and "{table.heading(found[1])}" could each be the duties.'
            table.refuse_rows([table.header.row], message, "Keep only the column of the day that is planned.")
            table.findings.raise_errors()
        elif found:
            columns[name] = found[0]
    for row in table.rows:
        for name in ("Start", "Team"):
            cell = table.cell(row, name)
            hours = None if cell in known.teams else hours_in(shown(cell))
            if hours and table.cell(row, "End") is None:
                table.restated[row, name] = None
                table.restated[row, "Start"], table.restated[row, "End"] = hours


def _are_teams(texts: Collection[str], known: Vocabulary) -> bool:
    return 2 * sum(text in known.teams and not text.isdigit() for text in texts) > len(texts)
