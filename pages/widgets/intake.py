"""Take the day's input: a whole workbook, or a forecast for a saved centre."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

import streamlit as st

from core.domain.actuals import Actuals
from core.domain.centre import Centre, Workbook
from core.report.blanks import centre_template, forecast_template
from core.runs.centres import centre_key, saved_key
from core.runs.inputs import ReadFile
from core.runs.job import Job
from core.samples import SAMPLE_CENTRE, SAMPLE_FLOOR
from core.workbook.files.source import Upload, load
from core.workbook.read import read_forecast_file, read_workbook
from core.workbook.reading import Reading

from . import gate, pointing, services
from .downloads import download
from .entered import Entered, for_the_day, inputs, is_as_it_was_seen, offer_unplanned, put_in_address
from .typed_forecast import typed_forecast

_WHOLE_WORKBOOK = " whole workbook"  # in place of an id, which never begins with a space


@dataclass(frozen=True)
class Intake:
    workbook: Workbook
    name: str
    centre: str  # its key in the history
    source: str  # such as "Read from Monday.xlsx", or empty if nothing has been given
    entered: Entered
    is_as_it_was_seen: bool  # or else another window has changed it, and it must not be planned yet

    @property
    def saved_id(self) -> str | None:
        return self.entered.now.centre

    @property
    def actuals(self) -> Actuals:
        return services.actuals(self.saved_id) if self.saved_id else self.workbook.actuals

    def start(self, job: Job, name: str) -> str:
        """Gives the run's id."""
        run_id = services.history().add(job, name, self.centre, gate.user())
        inputs().mark_planned(self.entered.id, self.saved_id, run_id)
        return run_id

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


def intake(samples: Sequence[Sample] = _ONE_DAY, is_whole: bool = False) -> Intake | None:
    """Raises InputError, after the widgets are drawn, if the forecast cannot be used.

    A saved centre needs no file, since its diary may have the forecast. `is_whole` offers no saved centre.
    """
    entered = for_the_day()
    offer_unplanned(entered)
    if is_whole and entered.now.centre:
        entered.choose(None)
    centre_id, name = (None, "") if is_whole else _choose_centre(entered)
    centre = services.centres().load(centre_id) if centre_id else None
    is_seen = is_as_it_was_seen(entered)
    put_in_address(entered)
    if centre_id and centre and entered.now.is_typing:
        workbook = typed_forecast(entered, centre_id, centre)
        return (
            Intake(workbook, name, saved_key(centre_id), "Typed in", entered, is_seen) if workbook else None
        )
    _offer_ways_in(entered, centre, samples)
    if upload := entered.upload:
        read = (
            forecast_for(centre_id, centre, upload)
            if centre_id and centre
            else _whole(upload.name, upload.data)
        )
        entered.change(file=ReadFile.of(upload.name, read, is_whole=centre is None))
        put_in_address(entered)
    if (file := entered.now.file) is None:
        return (
            Intake(centre, name, saved_key(centre_id), "", entered, is_seen) if centre and centre_id else None
        )
    workbook = file.workbook(centre)
    key, source = centre_key(workbook.centre, centre_id), f"Read from {file.name}"
    return Intake(workbook, name or PurePath(file.name).stem, key, source, entered, is_seen)


def _choose_centre(entered: Entered) -> tuple[str | None, str]:
    """Its id and its name, if it is a saved one."""

    def choose(centre_id: str | None, upload: Upload | None = None) -> None:
        entered.choose(centre_id)
        entered.upload = upload

    def take() -> None:
        """A file that is still in the box is read again for the new centre."""
        choose(
            None if st.session_state.centre == _WHOLE_WORKBOOK else st.session_state.centre, _file(entered)
        )

    saved = services.centres().names()
    if (just_saved := st.session_state.pop("centre to plan", None)) in saved.keys() - {entered.now.centre}:
        choose(just_saved)
    if entered.now.centre not in (*saved, None):  # it has been deleted
        choose(next(iter(saved), None))
    if saved:
        st.session_state.centre = entered.now.centre or _WHOLE_WORKBOOK
        labels = saved | {_WHOLE_WORKBOOK: "Described in the workbook that I upload"}
        st.selectbox("Centre", list(labels), format_func=labels.__getitem__, key="centre", on_change=take)
    return entered.now.centre, saved.get(entered.now.centre or "", "")


def _offer_ways_in(entered: Entered, centre: Workbook | None, samples: Sequence[Sample]) -> None:
    label = (
        "Today's forecast (Excel, OpenDocument or CSV)"
        if centre
        else "Workbook with the centre and its forecast"
    )
    st.file_uploader(label, key=f"file {entered.id}", on_change=lambda: _take(entered, _file(entered)))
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
    text = st.text_area(label, key=key, height=200, width=480, persist_state="session")
    if st.button("Use these cells"):
        _take(entered, Upload("Pasted cells", text.encode("utf-8", "replace")))


def _take(entered: Entered, upload: Upload | None) -> None:
    """It is stored only once it has been read."""
    entered.change(file=None)
    entered.upload = upload


def forecast_for(centre_id: str, saved: Workbook, upload: Upload) -> Workbook:
    """With the file's rota too, if it has one."""

    def read(taught: Centre) -> Reading[Workbook]:
        workbook = replace(saved, centre=taught)
        return _forecast(upload.name, upload.data, workbook, repr(workbook))

    return pointing.offer(read, saved.centre, pointing.for_good(centre_id)).checked()


@st.cache_resource(show_spinner="Reading the file", max_entries=4)
def _forecast(name: str, data: bytes, _saved: Workbook, described: str) -> Reading[Workbook]:
    return read_forecast_file(_saved, Upload(name, data), with_rota=True)


@st.cache_resource(show_spinner="Reading the file", max_entries=4)
def _whole(name: str, data: bytes) -> Workbook:
    return read_workbook(Upload(name, data))


def _file(entered: Entered) -> Upload | None:
    file = st.session_state.get(f"file {entered.id}")
    return Upload(file.name, file.getvalue()) if file else None


def _take_sample(entered: Entered, sample: Sample) -> None:
    _take(entered, Upload(f"{sample.name}.xlsx", load(sample.path).data))
