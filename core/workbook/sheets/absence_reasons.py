"""Take the reason for an absence out of a row of who is in, so that nothing quotes or stores it."""

import re
from collections.abc import Mapping, Sequence

from ..people_leftovers import REMARKS
from ..values.words import CROSS, NOT_APPLICABLE, NOTHING, PRESENT, TICK, is_away
from .free_lines import Vocabulary, cells_apart, is_telling

_OF_ABSENCE = re.compile(r"absen|sickness|illness", re.IGNORECASE)
_AWAY = "away"


def line_without_reason(cells: list[str], known: Vocabulary) -> list[str]:
    """With no header, the reason is the words that follow a name and its absence, unless they may be people.

    They may in "Late: Ann, off, Bo", in "Ann (off), Bo" and in "Ann, off, Bo, Late".
    """
    pieces = cells_apart(cells, known)
    place = next((place for place, piece in enumerate(pieces) if is_away(piece)), 0)
    if not place or is_telling(pieces[0], known):
        return cells
    rest = pieces[place + 1 :]
    is_own_cell = any(cell.startswith(pieces[place]) for cell in cells[1:])
    if any(later in known.teams or known.member(later) for later in rest) or not is_own_cell:
        return cells
    kept = [later for later in rest if is_telling(later, known)]
    return cells if kept == rest else [*pieces[: place + 1], *kept]


def row_without_reason(
    cells: list[str], headings: Sequence[str], columns: Mapping[str, int], known: Vocabulary
) -> list[str]:
    """Under a header, it is in the Status, or in a column of remarks that is not one of our `columns`."""
    kept, status = list(cells), columns.get("Status")
    is_marked_away = any(is_away(cell) for column, cell in enumerate(cells) if column in columns.values())
    if status is not None and status < len(cells):
        if _is_a_reason(cells[status], headings[status], known):
            kept[status], is_marked_away = _AWAY, True
        elif cells[status] in (TICK if _OF_ABSENCE.match(headings[status]) else CROSS):
            is_marked_away = True
    for column, cell in enumerate(cells):
        heading = headings[min(column, len(headings) - 1)]  # a comma in the last cell makes more cells
        if column not in columns.values() and (REMARKS.search(heading) or _OF_ABSENCE.search(heading)):
            if is_marked_away and _is_free_text(cell, known):
                kept[column] = ""
            elif _is_a_reason(cell, heading, known):
                kept[column] = _AWAY
    return kept


def _is_a_reason(cell: str, heading: str, known: Vocabulary) -> bool:
    """Such as "Off - migraine", or any words under Absence."""
    if not _is_free_text(cell, known):
        return False
    first, *rest = cells_apart([cell], known)
    follows_absence = is_away(first) and not any(is_telling(piece, known) for piece in rest)
    return follows_absence or bool(_OF_ABSENCE.match(heading))


def _is_free_text(cell: str, known: Vocabulary) -> bool:
    is_a_mark = any(cell in marks for marks in (NOTHING, NOT_APPLICABLE, PRESENT, CROSS))
    return any(map(str.isalpha, cell)) and not (is_a_mark or is_telling(cell, known))
