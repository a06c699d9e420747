"""Sort typed or pasted lines about who is in into the columns of a table."""

import csv

from ..cells import Cell, Sheet, shown
from ..findings import Findings
from ..header import Header
from ..limits import MOST_ROWS, too_many_rows
from ..schema import IN_TODAY, heading_key
from ..table import Table
from ..values.names import Names
from ..values.numbers import number_in
from ..values.times import RANGE

FORMS = 'Type "team, number of people", "name, team" or "name, start, end, skills, number of people".'
_LONGEST_LINE = 10_000  # characters
_CLOCK_DIGITS = 4  # as in 0600

Row = dict[str, str]  # by heading


class _UnclearRow(ValueError):
    """A line whose cells cannot be told apart. Its arguments are the message and the remedy."""


def pasted_table(text: str, teams: Names, findings: Findings) -> Table:
    """Its rows are the lines' numbers. A line that is unclear is reported, and left out."""
    table = Table(Sheet(IN_TODAY.name), Header(IN_TODAY, 0), {}, findings)
    lines = _split(text, table)
    headings = _take_headings(lines, table)
    for number, cells in lines.items():
        try:
            row = _under_headings(cells, headings) if headings else _by_position(cells, teams)
        except _UnclearRow as unclear:
            table.refuse_rows([number], *unclear.args)
        else:
            table.rows.append(number)
            values: dict[tuple[int, str], Cell] = {(number, name): cell or None for name, cell in row.items()}
            table.restated.update(values)
    return table


def _split(text: str, table: Table) -> dict[int, list[str]]:
    """The cells of each line that has any, without blanks at the end."""
    lines = {number: line for number, line in enumerate(text.splitlines(), start=1) if shown(line)}
    if len(lines) > MOST_ROWS:
        raise too_many_rows(IN_TODAY.name)
    rows = {}
    for number, line in lines.items():
        if len(line) > _LONGEST_LINE or "\0" in line:
            table.refuse_rows([number], "The row is too long, or is not text.", FORMS)
            continue
        cells = [
            shown(c) for c in next(csv.reader([line], delimiter=_separator(line), skipinitialspace=True))
        ]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows[number] = cells
    return rows


def _separator(line: str) -> str:
    """A comma comes last, as it may be part of a name or of a list of skills."""
    if "\t" in line.strip():
        return "\t"
    has_comma_separated_hours = line.partition(";")[0].count(",") > 1
    return ";" if ";" in line and not has_comma_separated_hours else ","


def _take_headings(lines: dict[int, list[str]], table: Table) -> list[str]:
    """Remove the first line if it is a header, and give its columns' proper names."""
    number, cells = next(iter(lines.items()), (0, []))
    columns = [IN_TODAY.by_key.get(heading_key(cell)) for cell in cells]
    headings = [column.name for column in columns if column]
    if len(headings) < 2:
        return []
    remedy = f"Use each of these at most once: {', '.join(c.name for c in IN_TODAY.columns)}."
    for cell, column in zip(cells, columns, strict=True):
        if column is None or headings.count(column.name) > 1:
            problem = "repeats another" if column else "is not known"
            table.refuse_rows([number], f'The heading "{cell}" {problem}.', remedy)
    table.findings.raise_errors()
    del lines[number]
    return headings


def _under_headings(cells: list[str], headings: list[str]) -> Row:
    extra = len(cells) - len(headings)
    if "Skills" in headings:  # a list of skills falls into several cells where commas also part the columns
        first = last = headings.index("Skills")
        while last + 1 < len(cells) and (
            last < first + extra or _is_word(cells[last + 1], headings[first + 1 :])
        ):
            last += 1
        cells = [*cells[:first], ", ".join(cells[first : last + 1]), *cells[last + 1 :]]
    if len(cells) > len(headings):
        raise _UnclearRow(
            "The row has more cells than the header.",
            "Put quotation marks round any value with a comma in it.",
        )
    return dict(zip(headings, cells, strict=False))


def _is_word(cell: str, later_headings: list[str]) -> bool:
    """Whether a cell must be another skill, because only numbers can follow."""
    return bool(cell) and number_in(cell) is None and set(later_headings) <= {"People", "Cost"}


def _by_position(cells: list[str], teams: Names) -> Row:
    name, *rest = cells
    if not rest:
        raise _UnclearRow(f'"{name[:60]}" has nothing after it.', FORMS)
    if rest[0] not in teams and (hours := RANGE.fullmatch(rest[0])):
        rest[:1] = hours.groups()
    elif len(rest) == 1:
        is_count = number_in(rest[0]) is not None and (name in teams or rest[0] not in teams)
        return {"Team": name, "People": rest[0]} if is_count else {"Name": name, "Team": rest[0]}
    elif name in teams and all(cell.isdigit() and len(cell) < _CLOCK_DIGITS for cell in rest[:2]):
        raise _UnclearRow(
            f'The numbers after "{name}" could be people or hours.',
            "Give one number of people, or type the hours like 06:00, 14:00.",
        )
    start, end, *others = rest
    numbers = [cell for cell in others if number_in(cell) is not None]
    if numbers[1:]:
        raise _UnclearRow("The row has more than one number after its hours.", FORMS)
    skills = ", ".join(cell for cell in others if cell and cell not in numbers)
    return {"Name": name, "Start": start, "End": end, "Skills": skills, "People": "".join(numbers)}
