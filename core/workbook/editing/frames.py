"""One table of a draft on its way to the dashboard's grid, and back."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..cells import shown
from ..schema import Layout
from ..values.names import name_key
from .draft import Cells, Draft
from .references import LISTS, listed_names, with_renames

ROW = "Row"  # the grid's first column. It is empty in a row that has just been added.


@dataclass(frozen=True)
class OpenTable:
    """Edits count from the draft as it was opened, so a name may be cleared and then typed anew."""

    draft: Draft
    layout: Layout
    only: Collection[int] | None = None  # the rows on show

    @cached_property
    def rows(self) -> dict[int, Cells]:
        numbered = self.draft.table(self.layout).numbered
        return {n: row for n, row in numbered.items() if self.only is None or n in self.only}

    @cached_property
    def frame(self) -> pd.DataFrame:
        columns = {ROW: pd.Series(list(self.rows), dtype="Int64")}
        for i, name in enumerate(self.draft.table(self.layout).columns):
            texts = [row[i] for row in self.rows.values()]
            if (self.layout, name) in LISTS:
                lists = [listed_names(self.draft, (self.layout, name), text) for text in texts]
                columns[name] = pd.Series(lists, dtype=object)
            else:
                columns[name] = pd.Series([text or None for text in texts], dtype=str)
        return pd.DataFrame(columns)

    def edited(self, frame: pd.DataFrame) -> tuple[Draft, bool]:
        """The draft with the grid's content, and whether the grid is now out of step with it."""
        kept, added = {}, []
        for number, *cells in frame.itertuples(index=False):
            row = tuple(map(_text, cells))
            if pd.isna(number):
                added.append(row)
            else:
                kept[int(number)] = row
        before = self.draft.table(self.layout).numbered
        rows = [kept.get(n, row) for n, row in before.items() if n in kept or n not in self.rows]
        typed = self.draft.with_rows(self.layout, [*rows, *added])
        changed = {before[n][0]: row[0] for n, row in kept.items() if row[0] != before[n][0]}
        draft = with_renames(self.draft, typed, self.layout, changed)
        return draft, len(kept) < len(self.rows) or draft.table(self.layout) != typed.table(self.layout)


def rows_with(draft: Draft, layout: Layout, text: str) -> list[int]:
    """Those in which a cell contains the text."""
    numbered = draft.table(layout).numbered
    return [n for n, row in numbered.items() if any(name_key(text) in name_key(cell) for cell in row)]


def _text(cell: Any) -> str:
    if isinstance(cell, list | tuple | np.ndarray):
        return ", ".join(filter(None, map(shown, cell)))
    return "" if pd.isna(cell) else shown(cell)
