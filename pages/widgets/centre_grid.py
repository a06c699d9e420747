"""One table of a centre in a grid, with drop-downs, a search box and paste."""

import uuid
from collections.abc import Collection
from typing import Any

import streamlit as st

from core.domain.problems import InputError
from core.runs.centres import Version
from core.runs.drafts import KeptDraft
from core.workbook.editing.draft import Draft
from core.workbook.editing.frames import ROW, OpenTable, rows_with
from core.workbook.editing.pasting import with_pasted
from core.workbook.editing.references import LISTS, drop_downs
from core.workbook.schema import BY_NAME, SHIFTS, Layout

from . import services
from .messages import showing_problems


class Editing:
    """A window's hold on a draft.

    Streamlit's grid starts afresh, and scrolls to its top, whenever it is given other data. So it keeps
    the table as it was opened, and is opened again only once it is out of step.
    """

    def __init__(self, kept: KeptDraft, layout: Layout) -> None:
        self.kept = kept
        self.trouble: InputError | None = None
        self.clash: Version | None = None
        self.open(layout)

    def open(self, layout: Layout, only: Collection[int] | None = None) -> None:
        self.table, self.key = OpenTable(self.kept.draft, layout, only), uuid.uuid4().hex
        self.is_drawn = False
        st.query_params["table"] = layout.name

    def keep(self, draft: Draft, name: str | None = None) -> None:
        try:
            self.kept = services.drafts().keep(self.kept, draft, self.kept.name if name is None else name)
        except InputError as error:
            self.trouble, self.kept = error, services.drafts().get(self.kept.id) or self.kept
            self.open(self.table.layout)


def editing_of(kept: KeptDraft) -> Editing:
    editing: Editing | None = st.session_state.get("editing")
    if editing is None or editing.kept.id != kept.id:
        editing = st.session_state.editing = Editing(
            kept, BY_NAME.get(st.query_params.get("table", ""), SHIFTS)
        )
    elif editing.is_drawn and editing.key not in st.session_state:  # another page has been on show
        editing.kept = kept
        editing.open(editing.table.layout)
    return editing


def grid(editing: Editing) -> None:
    table = editing.table
    st.caption(table.layout.sheet.note)
    _tools(editing)
    frame = st.data_editor(
        table.frame,
        column_config=_columns(table),
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=28,
        height=min(330, 94 + 28 * max(3, len(table.rows))),
        key=editing.key,
        alt=table.layout.name,
    )
    editing.is_drawn = True
    draft, is_out_of_step = table.edited(frame)
    if draft != editing.kept.draft:
        editing.keep(draft)
    if is_out_of_step:
        editing.open(table.layout, _rows_found(editing))
    if not editing.is_drawn:
        st.rerun()


def _tools(editing: Editing) -> None:
    table = editing.table
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Paste from Excel", icon=":material/content_paste:", key=f"paste {editing.key}"):
            _paste(editing)
        st.text_input(
            "Find rows",
            key=f"find {table.layout.name}",
            on_change=lambda: editing.open(table.layout, _rows_found(editing)),
            placeholder="Find rows",
            label_visibility="collapsed",
            width=200,
        )
        if table.only is not None:
            st.text(f"{len(table.rows):,} of {len(table.draft.table(table.layout).rows):,} rows")
            st.button("Show all rows", on_click=_show_all, args=(editing,))


def _paste(editing: Editing) -> None:
    layout = editing.table.layout
    with st.form(f"pasted {editing.key}", border=False), showing_problems():
        text = st.text_area("Cells, with or without their headings", height=180, width=480)
        with st.container(horizontal=True):
            adding = st.form_submit_button("Add these rows", type="primary")
            replacing = st.form_submit_button("Replace the table")
        if adding or replacing:
            editing.keep(with_pasted(editing.kept.draft, layout, text, replacing))
            editing.open(layout)
            st.rerun()


def _rows_found(editing: Editing) -> list[int] | None:
    layout = editing.table.layout
    text = st.session_state.get(f"find {layout.name}", "").strip()
    return rows_with(editing.kept.draft, layout, text) if text else None


def _show_all(editing: Editing) -> None:
    st.session_state[f"find {editing.table.layout.name}"] = ""
    editing.open(editing.table.layout)


def _columns(table: OpenTable) -> dict[str, Any]:
    config, choices = st.column_config, drop_downs(table.draft, table.layout)
    columns: dict[str, Any] = {ROW: config.NumberColumn(disabled=True, width=48)}
    for column in table.layout.columns:
        name, note = column.name, column.note
        if (table.layout, name) in LISTS:
            columns[name] = config.MultiselectColumn(
                help=note, options=choices[name], accept_new_options=True, color="gray", width=240
            )
        elif name in choices:
            columns[name] = config.SelectboxColumn(help=note, options=choices[name])
        else:
            columns[name] = config.TextColumn(help=note)
    return columns
