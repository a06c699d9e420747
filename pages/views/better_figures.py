"""Each area's measured throughput beside the stated one. Nothing changes until it is accepted."""

import streamlit as st

from core.learn.throughput import throughputs
from core.report import learning
from pages.widgets import gate, services
from pages.widgets.messages import show_warnings


def render(centre_id: str) -> None:
    centres = services.centres()
    areas = throughputs(centres.load(centre_id).centre, services.actuals(centre_id).worked)
    if not areas:
        st.info("Record what each area got through, and its measured throughput will be here.")
        return
    if st.session_state.pop("just accepted", False):
        st.success("Saved as a new version of the centre. The earlier one can be restored under Centres.")
    for area in (one for one in areas if one.flagged):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", border=True):
            st.text(learning.suggestion(area), width="stretch")
            # The figure is in the key, so that a press never accepts one that has changed since it was drawn.
            if st.button(
                f"Use {area.suggested:,.10g}", key=f"use {area.area} {area.suggested}", type="primary"
            ):
                centres.set_throughput(centre_id, area.area, area.suggested, gate.user())
                st.session_state["just accepted"] = True
                st.rerun()
    show_warnings(learning.odd_days(area) for area in areas if area.odd_days)
    st.caption(f"Items an hour for one unit. {learning.IDLE_CAVEAT}")
    services.table(learning.areas_table(areas))
