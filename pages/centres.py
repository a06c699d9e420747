"""Describe a centre once, and save it under a name."""

from pathlib import PurePath

import streamlit as st

import app
from core.domain.wording import counted
from core.editing.draft import Draft, draft_of, empty_draft
from core.report.blanks import centre_template, forecast_template
from core.runs.database import moment_text
from core.samples import SAMPLE_FLOOR, SAMPLE_SMALL
from core.workbook.files.source import Upload
from core.workbook.read import read_centre
from pages.views import centre_editor
from pages.widgets import choices, deleting, gate, navigation, services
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
        st.query_params["centre"] = saved
    deleting.say_what_was_done()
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
    file = st.file_uploader("Or upload a workbook that describes it. Any rota in it goes in its diary.")
    download("Blank template", centre_template, "sortplan-template.xlsx")
    if file:
        workbook = read_centre(Upload(file.name, file.getvalue()))
        show_warnings(workbook.warnings)
        lines(workbook.assumptions)
        if centre_id := choices.save_centre(workbook, PurePath(file.name).stem):
            st.session_state["centre to plan"] = st.query_params["centre"] = centre_id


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
    if (centre_id := choices.saved_centre()) is None:
        st.caption("There is none yet.")
        return
    name, workbook = centres.names().get(centre_id, ""), centres.load(centre_id)
    centre = workbook.centre
    st.caption(
        f"{counted(len(centre.areas), 'work area')}, {counted(len(centre.streams), 'stream')}, "
        f"{counted(len(centre.shifts), 'shift')}"
    )
    with st.container(horizontal=True):
        if st.button("Edit", icon=":material/edit:"):
            _open(services.drafts().start_editing(centre_id, gate.user()))
        if st.button("Open its calendar", icon=":material/date_range:"):
            navigation.open_calendar(centre_id)
        if st.button("Start from a copy", icon=":material/content_copy:"):
            _start(draft_of(workbook), f"{name} (copy)")
        _offer_renaming(centre_id, name)
        going = f"Its {centres.belongings(centre_id)} go with it."
        if deleting.is_confirmed("centre", centre_id, name, going):
            centres.delete(centre_id)
            deleting.say_next(f'"{name}" has been deleted.')
            st.rerun()
    with st.container(horizontal=True):
        download("Download as a workbook", lambda: centre_template(workbook), "centre.xlsx")
        download("Forecast template", lambda: forecast_template(centre), "forecast.xlsx")
    _versions(centre_id)


def _offer_renaming(centre_id: str, name: str) -> None:
    key = f"rename {centre_id} {name}"
    with st.popover("Rename", icon=":material/label:", key=key), st.form(f"{key} form", border=False):
        new = st.text_input("New name", name)
        if st.form_submit_button("Rename the centre"):
            with showing_problems():
                services.centres().rename(centre_id, new)
                deleting.say_next(f'"{name}" is now called "{new.strip()}".')
                st.rerun()


def _versions(centre_id: str) -> None:
    latest, *earlier = services.centres().versions(centre_id)
    st.text(str(latest))
    if earlier:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            version = st.selectbox("Earlier versions", earlier)
            if st.button(
                "Restore",
                key=f"restore over {latest.id}",
                help="It becomes the next version, so nothing is lost.",
            ):
                services.centres().restore(centre_id, version, gate.user())
                st.rerun()


def _start(draft: Draft, name: str = "") -> None:
    _open(services.drafts().start(draft, name, gate.user()))


def _open(draft_id: str) -> None:
    st.query_params["draft"] = draft_id
    st.rerun()


if __name__ == "__main__":
    app.main()
