"""A new centre's targets: each work area is to be clear by the end of the last shift.

They are ordinary rows of Priorities, which appear as the areas are typed, and can be changed or deleted.
"""

from ..workbook.schema import AREAS, PRIORITIES, SHIFTS, Schema
from ..workbook.typed import Cells
from ..workbook.values.names import name_key
from .draft import Draft


def with_targets_following(before: Draft, after: Draft, schema: Schema) -> Draft:
    """After an edit of `schema`: a new area gets a target, and targets move to a new last shift."""
    if not after.gives_targets or schema not in (SHIFTS, AREAS):
        return after
    new_names = {rename.old: rename.new for rename in after.renames[len(before.renames) :]}
    was_last, last = _last_shift(before), _last_shift(after)
    had = before.names(AREAS) if was_last else []
    if schema is SHIFTS:
        was_last = new_names.get(was_last, was_last)
    else:
        had = [new_names.get(area, area) for area in had]
    rows = after.table(PRIORITIES).rows
    own = [row for row in rows if row != _target(row[0], was_last)]
    given = {row[0] for row in rows if row not in own}
    taken = set(map(_subject, own))
    targets = [
        _target(area, last) for area in after.names(AREAS) if last and (area in given or area not in had)
    ]
    followed = [*(row for row in targets if _subject(row) not in taken), *own]
    return after if sorted(followed) == sorted(rows) else after.with_rows(PRIORITIES, followed)


def not_replaced_by(draft: Draft, pasted: list[Cells]) -> list[Cells]:
    """The rows of Priorities, without the first targets for which the user now has rows of their own."""
    taken, last = set(map(_subject, pasted)), _last_shift(draft)
    return [
        row
        for row in draft.table(PRIORITIES).rows
        if not (draft.gives_targets and row == _target(row[0], last) and _subject(row) in taken)
    ]


def _last_shift(draft: Draft) -> str:
    return next(reversed(draft.names(SHIFTS)), "")


def _target(area: str, shift: str) -> Cells:
    cells = {"Work area": area, "Shift": shift, "Priority": "All"}
    return tuple(cells.get(heading, "") for heading in PRIORITIES.headings)


def _subject(row: Cells) -> Cells:
    """What a row is about. No two rows may be about the same."""
    return tuple(name_key(row[PRIORITIES.headings.index(name)]) for name in ("Work area", "Shift", "Date"))
