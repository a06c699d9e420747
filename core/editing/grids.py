"""A table on its way to the dashboard's grid, and what is typed there on its way back."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..workbook.cells import shown
from ..workbook.schema import Schema
from ..workbook.typed import Cells
from ..workbook.values.names import name_key
from .draft import Draft
from .first_targets import with_targets_following
from .references import drop_downs, with_renames

Rows = Mapping[int, Cells]  # by the number that each had when the grid was opened


@dataclass(frozen=True)
class GridColumn:
    """`choices` are offered as one types. If it `completes`, the first that fits is filled in."""

    name: str
    note: str = ""
    choices: Sequence[str] = ()
    completes: bool = False


@dataclass(frozen=True)
class Edits:
    """All that has been done in a grid since it was opened. A new row takes the next free number."""

    typed: Mapping[int, Mapping[int, str]] = field(default_factory=dict)  # by row and column
    deleted: tuple[int, ...] = ()

    def applied_to(self, rows: Rows, width: int) -> dict[int, Cells]:
        """A blank row keeps its place, so that the rows under it keep their numbers, unless it is last."""
        edited = dict(rows)
        for number, cells in self.typed.items():
            before = rows.get(number, ("",) * width)
            edited[number] = tuple(shown(cells.get(i, text)) for i, text in enumerate(before))
        kept = [number for number in sorted(edited) if number not in self.deleted]
        while kept and not any(edited[kept[-1]]):
            kept.pop()
        return {number: edited[number] for number in kept}


@dataclass(frozen=True)
class OpenTable:
    """Edits count from the draft as it was opened, so a name may be cleared and then typed anew."""

    draft: Draft
    schema: Schema
    only: Collection[int] | None = None  # the rows on show

    @cached_property
    def rows(self) -> dict[int, Cells]:
        return self.draft.table(self.schema).numbered

    @cached_property
    def columns(self) -> list[GridColumn]:
        notes = {column.name: column.note for column in self.schema.columns}
        choices = drop_downs(self.draft, self.schema)
        return [
            GridColumn(name, notes.get(name, ""), choices.get(name, ()), not name.startswith("Skill"))
            for name in self.draft.table(self.schema).columns
        ]

    def edited(self, edits: Edits) -> Draft:
        after = edits.applied_to(self.rows, len(self.columns))
        typed = self.draft.with_rows(self.schema, after.values())
        changed = {
            row[0]: after[n][0] for n, row in self.rows.items() if n in after and after[n][0] != row[0]
        }
        renamed = with_renames(self.draft, typed, self.schema, changed)
        return with_targets_following(self.draft, renamed, self.schema)

    def on_show(self, edits: Edits) -> dict[int, Cells]:
        """As they now read: a team's new name also reaches its rows for single dates."""
        numbers = edits.applied_to(self.rows, len(self.columns))
        now = dict(zip(numbers, self.edited(edits).table(self.schema).rows, strict=True))
        return {n: now.get(n, row) for n, row in self.rows.items() if self.only is None or n in self.only}


def rows_with(draft: Draft, schema: Schema, text: str) -> list[int]:
    """Those in which a cell contains the text."""
    numbered = draft.table(schema).numbered
    return [n for n, row in numbered.items() if any(name_key(text) in name_key(cell) for cell in row)]
