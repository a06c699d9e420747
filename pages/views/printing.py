"""What goes on paper: a sheet for each shift, to pin up, and the Excel export."""

import streamlit as st

from core.report import words
from core.report.excel import excel_bytes
from core.report.printing import shift_sheets
from pages.widgets import choices, in_force, outlooks, services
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
        page = shift_sheets(day, page_heading(opened, name), plan, shift)
        download("Download to print", lambda: page.encode("utf-8"), "shift-sheets.html")
    st.iframe(page, height=800)


def offer_excel(opened: Opened) -> None:
    """It leads with the plan on show, as the cards and the shift sheets do."""
    lead, chosen, centre = (
        choices.current_plan(opened),
        in_force.chosen_plan(opened),
        services.centre_name(opened.run),
    )
    held, why = outlooks.held_later(opened, lead), in_force.why_out_of_date(opened, lead)
    download(
        "Download Excel",
        lambda: excel_bytes(opened.result, lead, chosen, centre, held(), why),
        f"sortplan-{opened.day.date or 'plan'}.xlsx",
        primary=True,
    )


def page_heading(opened: Opened, plan_name: str, shown: str = "") -> str:
    is_draft, why = opened.plans[plan_name].draft, in_force.why_out_of_date(opened, plan_name)
    return words.page_heading(
        services.centre_name(opened.run), opened.day, shown or plan_name, is_draft, bool(why)
    )
