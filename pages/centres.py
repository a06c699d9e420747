"""Describe a centre once, and save it under a name."""

from pathlib import PurePath

import streamlit as st

import app
from core.domain.wording import counted
from core.report.blanks import centre_template, forecast_template
from core.runs.database import moment_text
from core.samples import SAMPLE_FLOOR, SAMPLE_SMALL
from core.workbook.editing.draft import Draft, draft_of, empty_draft
from core.workbook.files.source import Upload
from core.workbook.read import read_centre
from pages.views import centre_editor
from pages.widgets import choices, gate, navigation, services
from pages.widgets.downloads import download
from pages.widgets.messages import lines, show_warnings, showing_problems

_SAMPLES = {"Start from a small sample": SAMPLE_SMALL, "Start from a large sample": SAMPLE_FLOOR}


def render() -> None:
    if "draft" in st.query_params:
        if kept := services.drafts().get(st.query_params["draft"]):
            centre_editor.render(kept)
            return
        st.info("That unfinished centre has been saved or discarded.")
    if saved := st.session_state.pop("just saved", None):
        st.success("Saved. Each day now needs only its forecast.")
        st.page_link(navigation.page("plan"), label="Go on to its forecast", icon=":material/arrow_forward:")
        st.session_state["saved centre"] = saved
    left, right = st.columns(2, gap="large")
    with left, showing_problems():
        _set_up()
        _unfinished()
    with right, showing_problems():
        _saved()


def _set_up() -> None:
    st.subheader("Set up a centre", anchor=False)
    with st.container(horizontal=True):
        if st.button("Start from nothing", type="primary", icon=":material/add:"):
            _start(empty_draft())
        for label, path in _SAMPLES.items():
            if st.button(label, help="The samples are synthetic: one has 8 areas, and the other 55."):
                _start(draft_of(read_centre(path)))
    file = st.file_uploader("Or upload a workbook that describes it. Any forecast in it is left out.")
    download("Blank template", centre_template, "sortplan-template.xlsx")
    if file:
        workbook = read_centre(Upload(file.name, file.getvalue()))
        show_warnings(workbook.warnings)
        lines(workbook.assumptions)
        if name := choices.save_centre(workbook, PurePath(file.name).stem):
            st.session_state["centre to plan"] = name


def _unfinished() -> None:
    if not (drafts := services.drafts().unfinished()):
        return
    st.subheader("Unfinished", anchor=False)
    for kept in drafts:
        with st.container(horizontal=True, vertical_alignment="center"):
            by = f" by {kept.owner}" if kept.owner else ""
            st.text(f"{kept.name or 'No name yet'}, edited {moment_text(kept.saved)}{by}", width="stretch")
            if st.button("Carry on", key=kept.id):
                _open(kept.id)


def _saved() -> None:
    centres = services.centres()
    st.subheader("Saved centres", anchor=False)
    names = centres.names()
    if st.session_state.get("saved centre") not in names:
        st.session_state["saved centre"] = next(iter(names), None)
    name = st.selectbox("Centre", names, placeholder="None yet", key="saved centre")
    if name is None:
        return
    workbook = centres.load(name)
    centre = workbook.centre
    st.caption(
        f"{counted(len(centre.areas), 'work area')}, {counted(len(centre.streams), 'stream')}, "
        f"{counted(len(centre.shifts), 'shift')}"
    )
    with st.container(horizontal=True):
        if st.button("Edit", icon=":material/edit:"):
            _open(services.drafts().start_editing(name, gate.user()))
        if centre.teams and st.button("Plan the week", icon=":material/date_range:"):
            st.session_state["centre to plan"] = name
            st.switch_page(navigation.page("week"))
        if st.button("Start from a copy", icon=":material/content_copy:"):
            _start(draft_of(workbook), f"{name} (copy)")
        with st.popover("Delete", icon=":material/delete:"):
            st.caption("Its versions and its past days go with it. Its runs stay in History.")
            if st.button("Delete this centre for good"):
                centres.delete(name)
                st.rerun()
    with st.container(horizontal=True):
        download("Download as a workbook", lambda: centre_template(workbook), "centre.xlsx")
        download("Forecast template", lambda: forecast_template(centre), "forecast.xlsx")
    _versions(name)


def _versions(name: str) -> None:
    latest, *earlier = services.centres().versions(name)
    st.text(str(latest))
    if earlier:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            version = st.selectbox("Earlier versions", earlier)
            if st.button("Restore", help="It becomes the next version, so nothing is lost."):
                services.centres().restore(name, version, gate.user())
                st.rerun()


def _start(draft: Draft, name: str = "") -> None:
    _open(services.drafts().start(draft, name, gate.user()))


def _open(draft_id: str) -> None:
    st.query_params["draft"] = draft_id
    st.rerun()


if __name__ == "__main__":
    app.main()
