"""Take the day's input: a whole workbook, or a forecast for a saved centre."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

import streamlit as st

from core.domain.centre import Workbook
from core.report.blanks import centre_template, forecast_template
from core.runs.centres import centre_key
from core.samples import SAMPLE_CENTRE, SAMPLE_FLOOR
from core.workbook.files.source import Upload, load
from core.workbook.read import read_workbook, with_forecast

from . import services
from .downloads import download

_WHOLE_WORKBOOK = "Described in the workbook that I upload"


@dataclass(frozen=True)
class Intake:
    workbook: Workbook
    name: str
    centre: str
    is_saved: bool
    digest: str  # the same for the same input

    @property
    def has_teams(self) -> bool:
        return bool(self.workbook.centre.teams)


@dataclass(frozen=True)
class Sample:
    path: Path
    about: str
    button: str = "Try the sample centre"
    name: str = "Sample centre (synthetic)"


_ONE_DAY = (
    Sample(SAMPLE_FLOOR, "A synthetic centre of 55 areas, with teams, breaks and start-up time."),
    Sample(
        SAMPLE_CENTRE,
        "The same centre as the paper plans it: no teams, no breaks and no start-up time.",
        "Try the plain centre",
        "Plain centre (synthetic)",
    ),
)


def intake(samples: Sequence[Sample] = _ONE_DAY) -> Intake | None:
    """Raises InputError, after the widgets are drawn, if the file cannot be used."""
    state, saved = st.session_state, services.centres().names()
    name = None
    if saved:
        options = [*saved, None]
        name = st.selectbox(
            "Centre",
            options,
            format_func=lambda n: n or _WHOLE_WORKBOOK,
            key="centre",
            on_change=_forget,
            persist_state="session",
        )
    centre = services.centres().load(name) if name else None
    label = (
        "Today's forecast (Excel, OpenDocument or CSV)"
        if centre
        else "Workbook with the centre and the day's forecast"
    )
    st.file_uploader(label, key="file", on_change=_take_file)
    with st.container(horizontal=True):
        if centre:
            with st.popover("Paste from Excel", icon=":material/content_paste:"):
                st.text_area("Cells, with their header row", key="pasted", height=200, width=480)
                st.button("Use these cells", on_click=_take_pasted)
            download("Forecast template", lambda: forecast_template(centre.centre), "forecast.xlsx")
        for sample in () if centre else samples:
            st.button(
                sample.button,
                on_click=_take_sample,
                args=(sample,),
                icon=":material/science:",
                help=sample.about,
            )
        if not centre:
            download("Blank template", centre_template, "sortplan-template.xlsx")
    upload: Upload | None = state.get("upload")
    if upload is None:
        return None
    workbook = _read(upload.name, upload.data, centre, repr(centre))
    digest = hashlib.sha256(upload.data + ascii(workbook.centre.teams).encode("ascii")).hexdigest()
    return Intake(
        workbook, name or PurePath(upload.name).stem, centre_key(workbook.centre, name), bool(name), digest
    )


@st.cache_resource(show_spinner="Reading the file", max_entries=4)
def _read(name: str, data: bytes, _centre: Workbook | None, described: str) -> Workbook:
    return with_forecast(_centre, Upload(name, data)) if _centre else read_workbook(Upload(name, data))


def _take_file() -> None:
    file = st.session_state.file
    st.session_state.upload = file and Upload(file.name, file.getvalue())


def _take_pasted() -> None:
    st.session_state.upload = Upload("Pasted cells", st.session_state.pasted.encode("utf-8", "replace"))


def _take_sample(sample: Sample) -> None:
    st.session_state.upload = Upload(f"{sample.name}.xlsx", load(sample.path).data)
    st.session_state.centre = None


def _forget() -> None:
    """A file that is still in the box is read again for the new centre."""
    _take_file()
