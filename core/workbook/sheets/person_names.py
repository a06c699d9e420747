"""People's names: in two columns, or with the last name first."""

import re
from collections.abc import Collection

from ..cells import Cell, shown
from ..schema import NAME_PARTS
from ..table import Table
from ..values.names import name_key
from ..values.words import NOT_APPLICABLE, names_a_person, says_when_in

AFTER_A_NAME = re.compile(r"jn?r\.?|sn?r\.?|i{2,3}", re.IGNORECASE)
_WITH_A_REMARK = re.compile(r"(.+?)(?: ?\(| [-–—] )(?=.*[^\W\d_]{3})(.+)")  # more than initials or a number
REMARK_DROPPED = "A remark after a name is not read, and is not kept."


def full_name(table: Table, row: int, column: str = "Name") -> str:
    """Of a first and a last name, where either has a column of its own."""
    whole, given, family = (shown(table.cell(row, name)) for name in (column, *NAME_PARTS))
    words = name_key(whole).replace(",", " ").split()
    before, after = ("" if name_key(part) in words else part for part in (given, family))
    return " ".join((f"{given} {family}" if given and family else f"{before} {whole} {after}").split())


def join_name_parts(table: Table, column: str) -> None:
    if parts := [table.columns[name] for name in NAME_PARTS if name in table.columns]:
        table.restated |= {(row, column): full_name(table, row, column) or None for row in table.rows}
        table.columns.setdefault(column, parts[0])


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
