"""Show a file's own cells beside what was understood, and let the manager say how they are laid out."""

from collections.abc import Callable, Mapping
from functools import partial, reduce
from typing import Any, TypeVar

import streamlit as st

from core.domain.centre import Centre
from core.workbook.layout import NOT_NEEDED, is_needed, said_of_column, said_of_sheet
from core.workbook.preview import (
    columns_on_offer,
    fullest_row,
    marked_cells,
    role_of,
    roles_on_offer,
    rows_on_offer,
)
from core.workbook.reading import Reading, ReadSheet, with_layout_answers
from core.workbook.rota.meanings import STATUSES, status_key
from core.workbook.schema import Across, Schema

from . import gate, services
from .messages import lines, showing_problems

T = TypeVar("T")
Read = Callable[[Centre], Reading[T]]
Learning = Callable[[Centre], Centre]  # gives a centre the answers to questions about its files
Remember = Callable[[Learning], object]
_DRAFT = "layout answers"
_MOST_STATUSES, _MOST_PROBLEMS = 24, 3
_BOX_WIDTH = 170


def for_good(centre_id: str) -> Remember:
    return lambda learn: services.centres().change(centre_id, learn, "Learnt how to read a file", gate.user())


def for_this_window(centre: Centre, key: str) -> tuple[Centre, Remember]:
    """A centre that is not saved, with what it has been taught so far."""
    lessons = st.session_state.setdefault(f"lessons {key}", [])
    return reduce(lambda taught, learn: learn(taught), lessons, centre), lessons.append


def offer(read: Read[T], centre: Centre, remember: Remember, is_inline: bool = False) -> Reading[T]:
    """Gives the file as the centre reads it now. A dialog cannot open another, so there it `is_inline`."""
    reading = read(centre)
    needs_answers, key = bool(reading.findings.errors), f"point at {reading.kind.name}"
    label = "Show how to read it" if needs_answers else "See what was read"
    if is_inline:
        if st.toggle(
            label, key=f"{key} {hash(centre.layout_answers)}", on_change=_start_afresh
        ):  # shuts once taught
            _ask(read, centre, remember)
    elif st.button(
        label, key, icon=":material/table_view:", type="primary" if needs_answers else "secondary"
    ):
        _start_afresh()
        st.dialog("How the file is read", width="large")(_ask)(read, centre, remember)
    return reading


def _start_afresh() -> None:
    st.session_state[_DRAFT] = {}


def _ask(read: Read[Any], centre: Centre, remember: Remember) -> None:
    draft: dict[str, str] = st.session_state.setdefault(_DRAFT, {})

    def so_far() -> Reading[Any]:
        return read(with_layout_answers(centre, draft))

    with showing_problems():
        kind, sheets = so_far().kind, so_far().sheets
        names = {n: one.sheet.name for n, one in enumerate(sheets) if one.rows or not one.sheet.hidden}
        if not names:
            st.text("The file has no cells.")
            return
        understood, cells = st.container(), st.container()
        with st.container(horizontal=True):
            number = (
                st.selectbox("Sheet", names, format_func=names.__getitem__) if len(names) > 1 else min(names)
            )
            draft |= _shape_and_header(sheets[number], kind, number, dict(centre.layout_answers) | draft)
        draft |= _roles(so_far().sheets[number], kind, number)
        draft |= _statuses(so_far().statuses)
        reading = so_far()
        understood.text(reading.summary)
        cells.dataframe(marked_cells(reading.sheets[number]), height=215, row_height=26)
        lines(reading.findings.problems()[:_MOST_PROBLEMS])
        if st.button("Read it this way from now on", type="primary", disabled=not draft):
            remember(partial(with_layout_answers, answers=draft))
            _start_afresh()
            st.rerun()


def _shape_and_header(
    one: ReadSheet, kind: Schema, number: int, answers: Mapping[str, str]
) -> dict[str, str]:
    """Each of these three gives only the answers that change anything."""
    sheet, layout, rows = one.sheet, one.layout, rows_on_offer(one.sheet)
    shapes, was = [*kind.shapes, NOT_NEEDED], layout.schema.shape if layout and layout.row else None
    was = was if is_needed(sheet, kind, answers) else NOT_NEEDED
    shape = st.selectbox(
        "What it has", shapes, shapes.index(was) if was else None, key=f"layout shape {number}"
    )
    likeliest = row = layout.row if layout and layout.row else fullest_row(sheet)
    if shape not in (None, NOT_NEEDED):
        label, key = "Its headings are in row", f"layout row {number}"
        row = st.selectbox(label, rows, list(rows).index(likeliest), format_func=rows.__getitem__, key=key)
    return (
        said_of_sheet(sheet, kind, shape, row, layout) if shape and (shape, row) != (was, likeliest) else {}
    )


def _roles(one: ReadSheet, kind: Schema, number: int) -> dict[str, str]:
    sheet, layout, answers = one.sheet, one.layout, dict[str, str]()
    if not (layout and layout.row):
        return answers
    key, offered = f"layout role {number} {layout.schema.shape} {layout.row}", roles_on_offer(layout)
    unsaid = "A person" if layout.schema.across is Across.PEOPLE else "Not read"
    with st.container(horizontal=True):
        for column, heading in columns_on_offer(sheet, layout).items():
            now = role_of(layout, column)
            if said := _changed(heading, f"Column {column + 1}", offered, now, f"{key} {column}", unsaid):
                answers |= said_of_column(sheet, kind, layout, column, said)
    return answers


def _statuses(words: Mapping[str, str | None]) -> dict[str, str]:
    if not words:
        return {}
    st.markdown("**What does each status mean?** A row that is Off is left out.")
    with st.container(horizontal=True):
        return {
            status_key(word): said
            for number, (word, meant) in enumerate(list(words.items())[:_MOST_STATUSES], start=1)
            if (said := _changed(word, f"Status {number}", list(STATUSES), meant, f"status {word}", "Choose"))
        }


def _changed(text: str, label: str, offered: list[str], now: str | None, key: str, unsaid: str) -> str | None:
    with st.container(width=_BOX_WIDTH, gap=None):
        st.text(text)
        index = offered.index(now) if now else None
        said = st.selectbox(label, offered, index, key=key, placeholder=unsaid, label_visibility="collapsed")
    return said if said != now else None
