"""Show a rota's own cells beside what was understood, and let the manager say how they are laid out."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import streamlit as st

from core.domain.centre import Centre
from core.workbook.rota.layout import Shape, SheetLayout, as_answers, laid_out
from core.workbook.rota.meanings import STATUSES, status_key, with_layout_answers
from core.workbook.rota.preview import (
    columns_on_offer,
    fullest_row,
    marked_cells,
    roles_on_offer,
    rows_on_offer,
)
from core.workbook.rota.read import Reading, ReadSheet

from .messages import lines, showing_problems

_DRAFT = "rota layout answers"
_MOST_STATUSES, _MOST_PROBLEMS = 24, 3
_BOX_WIDTH = 170


def offer(
    read: Callable[[Centre], Reading], centre: Centre, keep: Callable[[Mapping[str, str]], object]
) -> None:
    needs_answers = bool(read(centre).errors)
    label = "Show how to read it" if needs_answers else "See what was read"
    if st.button(label, icon=":material/table_view:", type="primary" if needs_answers else "secondary"):
        st.session_state[_DRAFT] = {}
        _dialog(read, centre, keep)


@st.dialog("How the rota is read", width="large")
def _dialog(
    read: Callable[[Centre], Reading], centre: Centre, keep: Callable[[Mapping[str, str]], object]
) -> None:
    draft: dict[str, str] = st.session_state[_DRAFT]

    def so_far() -> Reading:
        return read(with_layout_answers(centre, draft))

    with showing_problems():
        names = {
            n: one.sheet.name for n, one in enumerate(so_far().sheets) if one.found or not one.sheet.hidden
        }
        if not names:
            st.text("The file has no cells.")
            return
        understood, cells = st.container(), st.container()
        with st.container(horizontal=True):
            number = (
                st.selectbox("Sheet", names, format_func=names.__getitem__) if len(names) > 1 else min(names)
            )
            one = so_far().sheets[number]
            layout = _shape_and_header(one, number, dict(centre.rota_answers) | draft)
        if layout and (layout := _with_roles(one, number, layout)) != _as_read(one):
            draft |= as_answers(one.sheet, layout)
        draft |= _statuses(so_far().sheets[number])
        reading = so_far()
        understood.text(reading.summary)
        cells.dataframe(marked_cells(reading.sheets[number]), height=215, row_height=26)
        lines(reading.errors[:_MOST_PROBLEMS])
        if st.button("Read it this way from now on", type="primary", disabled=not draft):
            keep(draft)
            st.rerun()


def _as_read(one: ReadSheet) -> SheetLayout | None:
    is_in_use = one.layout and (one.found or one.layout.is_answered)
    return replace(one.layout, is_answered=False) if one.layout and is_in_use else None


def _shape_and_header(one: ReadSheet, number: int, answers: Mapping[str, str]) -> SheetLayout | None:
    now, rows = _as_read(one), rows_on_offer(one.sheet)
    shapes = list(Shape)  # given the class itself, Streamlit would hand back plain text
    index = shapes.index(now.shape) if now else None
    shape = st.selectbox("What it has", shapes, index, key=f"rota shape {number}")
    if shape in (None, Shape.UNUSED):
        return SheetLayout(shape) if shape else None
    likeliest = one.layout.header if one.layout and one.layout.header else fullest_row(one.sheet)
    header = st.selectbox(
        "Its headings are in row",
        rows,
        list(rows).index(likeliest),
        format_func=rows.__getitem__,
        key=f"rota header {number}",
    )
    return laid_out(one.sheet, shape, header, answers)


def _with_roles(one: ReadSheet, number: int, layout: SheetLayout) -> SheetLayout:
    if layout.shape is Shape.UNUSED:
        return layout
    roles, offered = dict(layout.roles), roles_on_offer(layout.shape)
    with st.container(horizontal=True):
        for column, heading in columns_on_offer(one.sheet, layout).items():
            with st.container(width=_BOX_WIDTH, gap=None):
                st.text(heading)
                if role := st.selectbox(
                    f"Column {column + 1}",
                    offered,
                    offered.index(roles[column]) if roles.get(column) in offered else None,
                    key=f"rota role {number} {layout.shape} {layout.header} {column}",
                    placeholder="A person" if layout.shape is Shape.DOWN else "Not read",
                    label_visibility="collapsed",
                ):
                    roles[column] = role
    return replace(layout, roles=roles)


def _statuses(one: ReadSheet) -> dict[str, str]:
    """Only the answers that change anything."""
    if not (words := one.found.statuses if one.found else {}):
        return {}
    st.markdown("**What does each status mean?** A row that is Off is left out.")
    answers = {}
    with st.container(horizontal=True):
        for number, (word, meant) in enumerate(list(words.items())[:_MOST_STATUSES]):
            with st.container(width=_BOX_WIDTH, gap=None):
                st.text(word)
                said = st.selectbox(
                    f"Status {number + 1}",
                    STATUSES,
                    STATUSES.index(meant) if meant else None,
                    key=f"rota status {word}",
                    placeholder="Choose",
                    label_visibility="collapsed",
                )
            if said and said != meant:
                answers[status_key(word)] = said
    return answers
