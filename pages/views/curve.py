"""A trade-off, or the price of safety: click a point to see that plan."""

import streamlit as st

from core.domain.plan import Approach
from core.report.charts.trade import curve_chart, safety_chart
from pages.widgets.choices import current_plan
from pages.widgets.services import Opened

_NO_TOOLBAR = {"displayModeBar": False}  # which would lie over the top point


def pick_from_curve(opened: Opened, height: int = 195) -> None:
    """Puts the plan that was clicked in the address, where the other widgets find it."""

    def take_click() -> None:
        for point in st.session_state.curve.selection.points:
            st.query_params["plan"] = point["customdata"]

    chart = curve_chart if opened.named(Approach.TRADEOFF) else safety_chart
    figure = chart(opened.plans, current_plan(opened)).update_layout(height=height)
    with st.container(key="points-to-click"):
        st.plotly_chart(
            figure, key="curve", on_select=take_click, selection_mode="points", config=_NO_TOOLBAR
        )
