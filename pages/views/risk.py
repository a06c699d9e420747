"""How safe is this plan?"""

import streamlit as st

from core.domain.plan import Plan
from core.domain.scenario import Uncertainty
from core.planning.request import Protection
from core.report.risk import risk_chart, risk_sentences, weakest_table
from core.runs import follow_ups
from pages.widgets import choices, outlooks, services
from pages.widgets.messages import lines
from pages.widgets.services import Opened


def render(opened: Opened) -> None:
    name, plan, _ = choices.toolbar(opened)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        error = st.number_input(
            "Forecast error (%)", 0, 100, 10, width=190, help="The standard deviation of a stream's volume."
        )
        late = st.number_input("Mean lateness (minutes)", 0, 600, 0, 5, width=190)
        uncertainty = Uncertainty(error, late)
        if opened.job.request.now is None:
            _offer_protection(opened, plan, uncertainty)
    risk = outlooks.risk(opened, name, uncertainty)
    left, right = st.columns(2, gap="large")
    with left:
        lines(risk_sentences(risk))
        services.chart(risk_chart(risk), "risk")
    with right:
        services.table(weakest_table(risk))
    st.caption(" ".join(risk.assumptions))


def _offer_protection(opened: Opened, plan: Plan, uncertainty: Uncertainty) -> None:
    level = st.number_input("Hold on this share of days (%)", 50, 99, 90, width=240)
    if st.button("Make a protected plan", type="primary", icon=":material/shield:"):
        job = follow_ups.protect(opened.job, plan, Protection(level, uncertainty))
        services.follow_up(job, opened.run, f"aiming to hold on {level}% of days")
