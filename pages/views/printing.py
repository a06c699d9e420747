"""A sheet for each shift, to pin up."""

import streamlit as st

from core.report.printing import shift_sheets
from pages.widgets import choices
from pages.widgets.downloads import download
from pages.widgets.services import Opened


def render(opened: Opened) -> None:
    day = opened.day
    name, plan, row = choices.toolbar(opened)
    with row:
        shift = st.selectbox(
            "Shift",
            [s.name for s in day.shifts],
            None,
            placeholder="Every shift",
            width=190,
            label_visibility="collapsed",
        )
        page = shift_sheets(day, name, plan, shift)
        download("Download to print", lambda: page.encode("utf-8"), "shift-sheets.html")
    st.iframe(page, height=800)
