"""One table of a centre in a grid, with drop-downs, a search box and paste."""

import threading
from collections.abc import Collection

import streamlit as st

from core.domain.problems import InputError
from core.domain.wording import counted
from core.editing.draft import Draft, empty_draft
from core.editing.grids import Edits, OpenTable, rows_with
from core.editing.pasting import with_pasted
from core.runs.centres import Version
from core.runs.drafts import KeptDraft
from core.workbook.schema import BY_NAME, SHIFTS, Schema

from . import services
from .grid import Grid
from .messages import showing_problems

_MOST_HEIGHT = "max(14rem, 100vh - 21.5rem)"  # to the foot of the window


class Editing:
    """A window's hold on a draft, and on the table of it that is open."""

    def __init__(self, kept: KeptDraft, schema: Schema) -> None:
        self.kept = kept
        self.trouble: InputError | None = None
        self.clash: Version | None = None
        self._lock = threading.RLock()  # a quick typist starts the page's next run before its last has ended
        self._edits = Edits()  # those that have been kept
        self.grid: Grid
        self._show(schema)

    def catch_up(self) -> None:
        """Keep what has been typed, or else show what another window has done."""
        with self._lock:
            if (edits := self.grid.edits()) != self._edits:
                self._edits = edits
                self._keep(self.table.edited(edits), self.kept.name)
            elif (latest := services.drafts().get(self.kept.id)) and latest != self.kept:
                self.kept = latest
                self._show(self.table.schema)

    def open(self, schema: Schema, only: Collection[int] | None = None) -> None:
        with self._lock:
            self.catch_up()
            self._show(schema, only)

    def rename(self, name: str) -> None:
        with self._lock:
            self.catch_up()
            self._keep(self.kept.draft, name)

    def replace_with(self, draft: Draft, schema: Schema) -> None:
        """After a change that was not typed in the grid."""
        with self._lock:
            self._keep(draft, self.kept.name)
            self._show(schema)

    def _keep(self, draft: Draft, name: str) -> None:
        try:
            self.kept = services.drafts().keep(self.kept, draft, name)
        except InputError as error:
            self.trouble, self.kept = error, services.drafts().get(self.kept.id) or self.kept
            self._show(self.table.schema)

    def _show(self, schema: Schema, only: Collection[int] | None = None) -> None:
        self.table, self._edits = OpenTable(self.kept.draft, schema, only), Edits()
        self.grid = Grid(self.kept.draft.table(schema).rows)
        if _table_in_address() is not schema:
            st.query_params["table"] = schema.name


def editing_of(kept: KeptDraft) -> Editing:
    """The address says which table is open, so that Back and Forward change it."""
    editing: Editing | None = st.session_state.get("editing")
    schema = _table_in_address()
    if editing is None or editing.kept.id != kept.id:
        editing = st.session_state.editing = Editing(kept, schema)
    elif schema is not editing.table.schema:
        editing.open(schema)
    else:
        editing.catch_up()
    return editing


def _table_in_address() -> Schema:
    schema = BY_NAME.get(st.query_params.get("table", ""), SHIFTS)
    return schema if schema.name in empty_draft().tables else SHIFTS


def grid(editing: Editing, faulty: Collection[int]) -> None:
    table = editing.table
    st.caption(table.schema.sheet.note)
    _tools(editing)
    on_show = table.on_show(editing.grid.edits())
    editing.grid.draw(table.schema.name, table.columns, _MOST_HEIGHT, editing.catch_up, on_show, faulty)


def _tools(editing: Editing) -> None:
    table = editing.table
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Paste from Excel", icon=":material/content_paste:", key=f"paste {editing.grid.key}"):
            _paste(editing)
        st.text_input(
            "Find rows",
            key=f"find {table.schema.name}",
            on_change=lambda: editing.open(table.schema, _rows_found(editing)),
            placeholder="Find rows",
            label_visibility="collapsed",
            width=200,
        )
        if table.only is not None:
            st.text(f"{len(table.only):,} of {counted(len(table.rows), 'row')}")
            st.button("Show all rows", on_click=_show_all, args=(editing,))


def _paste(editing: Editing) -> None:
    schema = editing.table.schema
    with st.form(f"pasted {editing.grid.key}", border=False), showing_problems():
        text = st.text_area("Cells, with or without their headings", height=180, width=480)
        with st.container(horizontal=True):
            adding = st.form_submit_button("Add these rows", type="primary")
            replacing = st.form_submit_button("Replace the table")
        if adding or replacing:
            editing.replace_with(with_pasted(editing.kept.draft, schema, text, replacing), schema)
            st.rerun()


def _rows_found(editing: Editing) -> list[int] | None:
    editing.catch_up()
    schema = editing.table.schema
    text = st.session_state.get(f"find {schema.name}", "").strip()
    return rows_with(editing.kept.draft, schema, text) if text else None


def _show_all(editing: Editing) -> None:
    st.session_state[f"find {editing.table.schema.name}"] = ""
    editing.open(editing.table.schema)
