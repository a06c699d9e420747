"""Take a rota, uploaded or pasted. Only what has been read is kept, and never the file itself."""

import datetime as dt
from collections.abc import Collection
from functools import partial

import streamlit as st

from core.domain.centre import Centre
from core.domain.rota import Rota
from core.workbook.files.source import Upload
from core.workbook.reading import Reading
from core.workbook.rota.meanings import meanings_on_offer, with_answers
from core.workbook.rota.read import read_rota

from . import pointing
from .messages import lines, show_warnings

_MOST_ASKED = 12  # words at a time


def file_or_cells(label: str, what: str, turn: object) -> Upload | None:
    """Another `turn` empties the boxes."""
    file = st.file_uploader(label, key=f"{what} file {turn}")
    with st.popover(f"Paste a {what}", icon=":material/content_paste:", key=f"{what} panel {turn}"):
        text = st.text_area(
            f"The {what}'s cells, with their dates", key=f"{what} text {turn}", height=200, width=480
        )
        st.button("Read these cells", key=f"read the {what}")  # leaving the box is all that it takes
    if file:
        return Upload(file.name, file.getvalue())
    return Upload(f"Pasted {what}", text.encode("utf-8", "replace")) if text.strip() else None


def new_rota(
    centre: Centre, dates: Collection[dt.date], turn: object, remember: pointing.Remember
) -> tuple[str, Rota] | None:
    """With its file's name. A faulty one raises InputError."""
    if not centre.teams:
        st.info("A rota puts people in teams, and this centre has none. Add its Teams under Centres.")
        return None
    if not (upload := file_or_cells("A new rota (Excel, CSV, or an export from Teams Shifts)", "rota", turn)):
        return None

    def read(taught: Centre) -> Reading[Rota]:
        return _read(upload.name, upload.data, taught, repr(taught), tuple(dates))

    reading = pointing.offer(read, centre, remember)
    if answers := _ask_about(reading, centre):
        remember(partial(with_answers, answers=answers))
        st.rerun()
    rota, (warnings, assumptions) = reading.checked(), reading.findings.notes()
    show_warnings(warnings)
    lines(assumptions)
    return upload.name, rota


@st.cache_resource(show_spinner="Reading the rota", max_entries=4)
def _read(
    name: str, data: bytes, _centre: Centre, described: str, dates: tuple[dt.date, ...]
) -> Reading[Rota]:
    return read_rota(Upload(name, data), _centre, dates)


def _ask_about(reading: Reading[Rota], centre: Centre) -> dict[str, str]:
    if not reading.unknown:
        return {}
    with st.form("rota words"):
        st.markdown("**What do these mean?** You are asked once. Of an absence, only that it is one is kept.")
        answers = {}
        for number, word in enumerate(reading.unknown[:_MOST_ASKED]):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(word, width=220)
                answers[word] = st.selectbox(
                    f"Meaning {number + 1}",
                    meanings_on_offer(centre.teams),
                    None,
                    key=f"meaning {word}",
                    placeholder="Choose",
                    label_visibility="collapsed",
                )
        is_sent = st.form_submit_button("Remember these")
    return {word: meant for word, meant in answers.items() if meant and is_sent}
