"""Describe a centre once, and save it under a name."""

from pathlib import PurePath

import streamlit as st

import app
from core.report.blanks import centre_template, forecast_template
from core.workbook.files.source import Upload
from core.workbook.read import read_centre
from pages.widgets import choices, services
from pages.widgets.downloads import download
from pages.widgets.messages import lines, show_warnings, showing_problems


def render() -> None:
    left, right = st.columns(2, gap="large")
    with left, showing_problems():
        st.subheader("Add or replace a centre", anchor=False)
        file = st.file_uploader("Workbook that describes the centre. Any forecast in it is left out.")
        download("Blank template", centre_template, "sortplan-template.xlsx")
        if file:
            workbook = read_centre(Upload(file.name, file.getvalue()))
            show_warnings(workbook.warnings)
            lines(workbook.assumptions)
            choices.save_centre(workbook, PurePath(file.name).stem)
    with right:
        st.subheader("Saved centres", anchor=False)
        _saved()


def _saved() -> None:
    centres = services.centres()
    name = st.selectbox("Centre", centres.names(), placeholder="None yet")
    if name is None:
        return
    centre = centres.load(name).centre
    st.caption(f"{len(centre.areas)} work areas, {len(centre.streams)} streams, {len(centre.shifts)} shifts")
    with st.container(horizontal=True):
        download("Forecast template", lambda: forecast_template(centre), "forecast.xlsx")
        with st.popover("Delete", icon=":material/delete:"):
            if st.button("Delete this centre for good", help="Its runs stay in History."):
                centres.delete(name)
                st.rerun()


if __name__ == "__main__":
    app.main()
