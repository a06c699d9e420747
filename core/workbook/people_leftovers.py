"""Words about people are used, or warned of: in a sheet, a column or a row that is not read.

A new sheet has this rule by being `about_people` in the schema.
"""

import re
from collections.abc import Collection

from .cells import Cell, Sheet, shown
from .header import find_header
from .schema import AREAS, ARRIVED, BREAKS, SHIFTS, STAFF, TEAMS, WORKED, Layout
from .table import Table
from .values.lists import names_listed
from .values.names import Names
from .values.words import ABOUT_PEOPLE, says_when_in

REMARKS = re.compile(r"\b(notes?|comments?|remarks?|description|details?|info|reason|memo)\b", re.IGNORECASE)
# Headings of what says who someone is, and nothing of when they are in or what they can do.
_ONLY_IDENTIFIES = re.compile(
    r"e-?mail|phone|mobile|\b(tel|id|badge|payroll|address|colou?r|shared|manager|leader|supervisor|contact)\b"
    r"|\b(staff|employee|pay|clock) ?(no|nr|number|ref|#)",
    re.IGNORECASE,
)
_OF_PAST_DAYS = re.compile(r"\b(actuals?|arrived|received|worked|time ?sheets?|hours)\b", re.IGNORECASE)


def only_identifies(table: Table, column: int) -> bool:
    return table.header.layout.about_people and bool(_ONLY_IDENTIFIES.search(table.heading(column)))


def is_about_people(table: Table, column: int, cells: Collection[Cell], people_words: Names) -> bool:
    """Of a column that is not read. `people_words` are the names of the teams and the skills."""
    layout, heading = table.header.layout, table.heading(column)
    if not cells or not (layout.about_people or layout in (AREAS, SHIFTS)):
        return False
    texts = {cell for cell in cells if isinstance(cell, str)}
    has_names = any(name in people_words for text in texts for name in names_listed(text, people_words))
    if REMARKS.search(heading) or not layout.about_people:
        says_so = any(ABOUT_PEOPLE.search(text) or says_when_in(text) for text in texts)
        return has_names or bool(ABOUT_PEOPLE.search(heading)) or (layout.about_people and says_so)
    return not only_identifies(table, column)


def warn_of_words_in_names(table: Table) -> None:
    """Such as "Ann Lee (sick)", who would be booked like anyone else."""
    column = "Name" if "Name" in table.columns else "Team"
    for row in table.rows if table.header.layout.about_people else ():
        if (remark := re.search(r"(?:\(| [-–] )(.+)", shown(table.cell(row, column)))) and says_when_in(
            remark[1]
        ):
            message = "A remark in a name seems to say who is in, or when, and is not acted on."
            table.warn([table.spot(row, column)], message, "Delete the row of anyone who is not in.")


def has_a_people_title(sheet: Sheet) -> bool:
    title = re.sub(r"[_\d]|(?<=[a-z])(?=[A-Z])", " ", sheet.name)
    return bool(ABOUT_PEOPLE.search(title) or _OF_PAST_DAYS.search(title))


def likely_layout(sheet: Sheet, absent: Collection[Layout]) -> Layout | None:
    """The table that a sheet with an unknown name has the headings of, among those that are `absent`."""
    for layout in (BREAKS, TEAMS, WORKED, STAFF, ARRIVED):
        header = find_header(sheet, layout) if layout in absent else None
        if header is None or header.missing or len(header.matches) < 2:
            continue
        has_date = "Date" in header.matches
        if layout is not ARRIVED or (has_date and (has_a_people_title(sheet) or WORKED not in absent)):
            return layout
    return None
