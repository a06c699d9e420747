"""A table to type in, as in a spreadsheet."""

import uuid
from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict

import streamlit as st
from pydantic import TypeAdapter

from core.editing.grids import Edits, GridColumn, Rows
from core.workbook.typed import FIRST_ROW, Cells

from . import assets

_EDITS = TypeAdapter(Edits)


class Grid:
    """One opening of a table. Keep it in the session, and make another to show other rows."""

    def __init__(self, rows: Sequence[Cells]) -> None:
        self.opened_with, self.key, self._edits = tuple(rows), uuid.uuid4().hex, Edits()

    def edits(self) -> Edits:
        """They are known before the grid is drawn, and outlast a visit to another page."""
        if reported := st.session_state.get(self.key, {}).get("edits"):
            self._edits = _EDITS.validate_python(reported)
        return self._edits

    @property
    def is_edited(self) -> bool:
        return self.edits() != Edits()

    def rows(self, width: int) -> tuple[Cells, ...]:
        """As they now are."""
        return tuple(self.edits().applied_to(self._numbered(), width).values())

    def draw(
        self,
        name: str,
        columns: Sequence[GridColumn],
        most_height: str,
        on_edit: Callable[[], object],
        on_show: Rows | None = None,
        faulty: Collection[int] = (),
    ) -> None:
        """It grows with its rows up to `most_height`, which is a CSS length.

        `on_edit` is called even if the user is already on the way to another page. Streamlit drops the
        call if its run is overtaken by the next, so look at the edits before drawing as well.
        """
        data = {
            "key": self.key,
            "name": name,
            "columns": [asdict(column) for column in columns],
            "rows": self._numbered() if on_show is None else on_show,
            "next": FIRST_ROW + len(self.opened_with),
            "edits": asdict(self.edits()),
            "faulty": list(faulty),
            "most_height": most_height,
        }
        assets.component("grid")(data=data, key=self.key, on_edits_change=on_edit)

    def _numbered(self) -> Rows:
        return dict(enumerate(self.opened_with, start=FIRST_ROW))
