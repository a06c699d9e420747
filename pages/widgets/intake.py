"""Take the day's input: a whole workbook, or a forecast for a saved centre."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

import streamlit as st

from core.domain.centre import Workbook
from core.report.blanks import centre_template, forecast_template
from core.runs.centres import centre_key, saved_key
from core.samples import SAMPLE_CENTRE, SAMPLE_FLOOR
from core.workbook.files.source import Upload, load
from core.workbook.read import read_workbook, with_forecast

from . import services
from .downloads import download
from .entered import Entered, for_the_day, offer_unplanned, put_in_address
from .typed_forecast import typed_forecast

_WHOLE_WORKBOOK = "Described in the workbook that I upload"


@dataclass(frozen=True)
class Intake:
    workbook: Workbook
    name: str
    centre: str
    is_saved: bool
    source: str  # such as "Read from Monday.xlsx"
    entered: Entered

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


def intake(samples: Sequence[Sample] = _ONE_DAY, forecast: str = "Today's forecast") -> Intake | None:
    """Raises InputError, after the widgets are drawn, if the forecast cannot be used."""
    entered = for_the_day()
    offer_unplanned(entered)
    name = _choose_centre(entered)
    centre = services.centres().load(name) if name else None
    put_in_address(entered)
    if name and centre and entered.now.is_typing:
        workbook = typed_forecast(entered, name, centre)
        return Intake(workbook, name, saved_key(name), True, "Typed in", entered) if workbook else None
    _offer_ways_in(entered, centre, samples, forecast)
    if (upload := entered.now.upload) is None:
        return None
    workbook = _read(upload.name, upload.data, centre, repr(centre))
    key, source = centre_key(workbook.centre, name), f"Read from {upload.name}"
    return Intake(workbook, name or PurePath(upload.name).stem, key, bool(name), source, entered)


def _choose_centre(entered: Entered) -> str | None:
    def take() -> None:
        """A file that is still in the box is read again for the new centre."""
        entered.change(centre=st.session_state.centre, upload=_file(entered))

    saved = services.centres().names()
    if (just_saved := st.session_state.pop("centre to plan", None)) not in (None, entered.now.centre):
        entered.change(centre=just_saved, upload=None)
    if entered.now.centre not in (*saved, None):  # it has been deleted
        entered.change(centre=next(iter(saved), None), upload=None)
    if saved:
        st.session_state.centre = entered.now.centre
        st.selectbox(
            "Centre", [*saved, None], format_func=lambda n: n or _WHOLE_WORKBOOK, key="centre", on_change=take
        )
    return entered.now.centre


def _offer_ways_in(
    entered: Entered, centre: Workbook | None, samples: Sequence[Sample], forecast: str
) -> None:
    label = (
        f"{forecast} (Excel, OpenDocument or CSV)" if centre else "Workbook with the centre and its forecast"
    )
    st.file_uploader(label, key=f"file {entered.id}", on_change=lambda: entered.change(upload=_file(entered)))
    with st.container(horizontal=True):
        if centre:
            st.button(
                "Type the forecast",
                icon=":material/keyboard:",
                on_click=lambda: entered.change(is_typing=True),
            )
            with st.popover("Paste from Excel", icon=":material/content_paste:"):
                _paste(entered)
            download("Forecast template", lambda: forecast_template(centre.centre), "forecast.xlsx")
            return
        for sample in samples:
            st.button(
                sample.button,
                on_click=_take_sample,
                args=(entered, sample),
                icon=":material/science:",
                help=sample.about,
            )
        download("Blank template", centre_template, "sortplan-template.xlsx")


def _paste(entered: Entered) -> None:
    label, key = "Cells, with their header row", f"pasted {entered.id}"
    text = st.text_area(label, entered.now.pasted, key=key, height=200, width=480)
    entered.change(pasted=text)
    if st.button("Use these cells"):
        entered.change(upload=Upload("Pasted cells", text.encode("utf-8", "replace")))


@st.cache_resource(show_spinner="Reading the file", max_entries=4)
def _read(name: str, data: bytes, _centre: Workbook | None, described: str) -> Workbook:
    return with_forecast(_centre, Upload(name, data)) if _centre else read_workbook(Upload(name, data))


def _file(entered: Entered) -> Upload | None:
    file = st.session_state.get(f"file {entered.id}")
    return Upload(file.name, file.getvalue()) if file else None


def _take_sample(entered: Entered, sample: Sample) -> None:
    entered.change(centre=None, upload=Upload(f"{sample.name}.xlsx", load(sample.path).data))
