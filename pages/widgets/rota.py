"""Take the rota: uploaded, pasted or edited. Only what has been read is kept, and never the file itself."""

from dataclasses import replace

import streamlit as st

from core.domain.centre import Centre
from core.domain.problems import InputError
from core.domain.wording import counted
from core.workbook.editing.grids import GridColumn
from core.workbook.files.source import Upload
from core.workbook.rota.meanings import AWAY, DAY_OFF, with_answers
from core.workbook.rota.read import Reading, read_rota, read_typed_rota, rota_rows

from . import gate, services
from .grid import Grid
from .intake import Intake
from .messages import lines, show_warnings

_MOST_ASKED = 12  # words at a time
_MOST_EDITED_CELLS = 6000


def rota_in(given: Intake) -> Centre | None:
    """The centre with its rota, or None while a new one waits to be used. A faulty one raises InputError."""
    key = f"centre with rota {given.centre} {given.source}"
    centre: Centre = (
        given.workbook.centre if given.saved_id else st.session_state.get(key, given.workbook.centre)
    )

    def keep(changed: Centre, note: str, is_done: bool = True) -> None:
        if given.saved_id:
            services.centres().set_rota(given.saved_id, changed, note, gate.user())
        st.session_state[key] = changed
        st.session_state["rotas taken"] = taken + is_done
        st.rerun()

    if not centre.teams:
        st.info("A rota puts people in teams, and this centre has none. Add its Teams under Centres.")
        return None
    taken = st.session_state.setdefault("rotas taken", 0)  # in the boxes' keys, to empty them
    rota = centre.rota
    st.text(
        f"The rota has {counted(len(rota.names), 'person')}, from {rota.dates[0]} to {rota.dates[-1]}."
        if rota.names
        else "This centre has no rota yet."
    )
    upload = _offer_ways_in(taken)
    reading = read_rota(upload, centre, given.workbook.dates) if upload else _edited(centre, taken)
    if reading is None:
        return centre if rota.names else None
    if answers := _ask_about(reading, centre):
        keep(with_answers(centre, answers), "Learnt what some of the rota's words mean", is_done=False)
    if reading.errors:
        raise InputError(reading.errors)
    show_warnings(reading.warnings)
    lines(reading.assumptions)
    new = reading.rota
    st.text(
        f"This has {counted(len(new.names), 'person')} and {counted(len(new.duties), 'duty')}, "
        f"from {new.dates[0]} to {new.dates[-1]}."
    )
    if st.button("Use this rota", type="primary"):
        keep(replace(centre, rota=new), "Changed Rota")
    return None


def _offer_ways_in(taken: int) -> Upload | None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        file = st.file_uploader(
            "A new rota (Excel, CSV, or an export from Teams Shifts)", key=f"rota file {taken}"
        )
        with st.popover("Paste a rota", icon=":material/content_paste:"):
            text = st.text_area(
                "The rota's cells, with their dates", key=f"rota text {taken}", height=200, width=480
            )
            st.button("Read these cells")
    if file:
        return Upload(file.name, file.getvalue())
    return Upload("Pasted rota", text.encode("utf-8", "replace")) if text.strip() else None


def _edited(centre: Centre, taken: int) -> Reading | None:
    """None until something has been typed."""
    (name, *dates), *rows = rota_rows(centre.rota)
    if not rows or len(rows) * len(dates) > _MOST_EDITED_CELLS:
        return None
    key = f"rota grid {taken} {hash(centre.rota)}"
    grid: Grid = st.session_state.setdefault(key, Grid([tuple(map(str, row)) for row in rows]))
    duties = [*dict.fromkeys(team.name for team in centre.teams), "OFF", AWAY]
    columns = [GridColumn("Name"), *(GridColumn(f"{date:%a %d %b}", "", duties) for date in dates)]
    grid.draw("Rota", columns, "19rem", lambda: None)
    return read_typed_rota([(name, *dates), *grid.rows(len(columns))], centre) if grid.is_edited else None


def _ask_about(reading: Reading, centre: Centre) -> dict[str, str]:
    if not reading.unknown:
        return {}
    meanings = [*dict.fromkeys(team.name for team in centre.teams), DAY_OFF, AWAY]
    with st.form("rota words"):
        st.markdown("**What do these mean?** You are asked once. Of an absence, only that it is one is kept.")
        answers = {}
        for number, word in enumerate(reading.unknown[:_MOST_ASKED]):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(word, width=220)
                answers[word] = st.selectbox(
                    f"Meaning {number + 1}",
                    meanings,
                    None,
                    key=f"meaning {word}",
                    placeholder="Choose",
                    label_visibility="collapsed",
                )
        is_sent = st.form_submit_button("Remember these")
    return {word: meant for word, meant in answers.items() if meant and is_sent}
