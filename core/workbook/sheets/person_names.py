"""People's names: in two columns, or with the last name first."""

import re
from collections.abc import Collection

from ..cells import Cell, shown
from ..leftovers import unread_columns
from ..schema import FAMILY_NAME, GIVEN_NAME
from ..table import Table
from ..values.names import name_key
from ..values.words import NOT_APPLICABLE, names_a_person, says_when_in

AFTER_A_NAME = re.compile(r"jn?r\.?|sn?r\.?|i{2,3}", re.IGNORECASE)
_WITH_A_REMARK = re.compile(r"(.+?)(?: ?\(| [-–—] )(?=.*[^\W\d_]{3})(.+)")  # more than initials or a number
REMARK_DROPPED = "A remark after a name is not read, and is not kept."


def join_name_parts(table: Table, column: str) -> None:
    """Make one name of a first and a last, where the other half has a column of its own."""
    if column not in table.columns:
        return
    for other in sorted(unread_columns(table)):
        part = next((p for p in (FAMILY_NAME, GIVEN_NAME) if p.fits_loosely(table.heading(other))), None)
        if part is None or part.name in table.columns:
            continue
        table.columns[part.name] = other
        for row in table.rows:
            name, rest = table.cell(row, column), shown(table.cell(row, other))
            if rest and f" {name_key(rest)} " not in f" {name_key(shown(name).replace(',', ' '))} ":
                halves = (shown(name), rest) if part is FAMILY_NAME else (rest, shown(name))
                table.restated[row, column] = " ".join(halves).strip()
        table.assume(
            [(table.header.row, other)], f'The column "{table.heading(other)}" is part of each name.'
        )


def without_remark(name: str, others: Collection[str] = ()) -> str:
    """Less any words in brackets or after a dash, unless they tell it from one of the `others`."""
    if not (match := _WITH_A_REMARK.fullmatch(name)):
        return name
    plain = name_key(match[1])
    namesakes = (other for other in others if other != name and name_key(without_remark(other)) == plain)
    return name if any(namesakes) and not says_when_in(match[2]) else match[1]


def staff_number(cell: Cell) -> str:
    """The same for 101 and "00101", since a spreadsheet may drop the zeros. A dash is none."""
    text = "" if cell in NOT_APPLICABLE else shown(cell).upper()
    return (text.lstrip("0") or "0") if text.isdecimal() else text


def first_name_first(name: str) -> str:
    """ "Lee, Ann" as "Ann Lee"."""
    last, _, first = map(str.strip, name.partition(","))
    is_turned = first and "," not in first and names_a_person(name) and not AFTER_A_NAME.fullmatch(first)
    return f"{first} {last}" if is_turned else name
