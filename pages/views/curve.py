"""The whole trade-off: click a point to see that plan."""

import streamlit as st

from core.report.charts.trade import curve_chart
from pages.widgets.choices import current_plan
from pages.widgets.services import CHART_CONFIG, Opened


def pick_from_curve(opened: Opened) -> None:
    """Puts the plan that was clicked in the address, where the other widgets find it."""

    def take_click() -> None:
        for point in st.session_state.curve.selection.points:
            st.query_params["plan"] = point["customdata"]

    figure = curve_chart(opened.plans, current_plan(opened))
    st.plotly_chart(figure, key="curve", on_select=take_click, selection_mode="points", config=CHART_CONFIG)
