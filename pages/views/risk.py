"""How safe is this plan?"""

import streamlit as st

from core.domain.plan import Plan
from core.domain.scenario import Uncertainty
from core.planning.request import Protection
from core.report.risk import risk_chart, risk_sentences, too_few_for, weakest_table
from core.runs import follow_ups
from pages.widgets import choices, outlooks, services
from pages.widgets.messages import lines
from pages.widgets.services import Opened


def render(opened: Opened) -> None:
    name, plan, _ = choices.toolbar(opened)
    controls, caution = st.container(horizontal=True, vertical_alignment="bottom"), st.container()
    with controls:
        uncertainty = _choose_uncertainty(outlooks.own_past(opened))
        if opened.job.request.now is None:
            level = _offer_protection(opened, plan, uncertainty)
            with caution:
                lines(too_few_for(level, uncertainty))
    risk = outlooks.risk(opened, name, uncertainty)
    left, right = st.columns(2, gap="large")
    with left:
        lines(risk_sentences(risk))
        services.chart(risk_chart(risk), "risk")
    with right:
        services.table(weakest_table(risk))
    st.caption(" ".join(risk.assumptions))


def _choose_uncertainty(own: Uncertainty | None) -> Uncertainty:
    if own and own.past:
        sources = [f"This centre's {own.past.days} past days", "An error that I give"]
        usual = 0 if own.past.is_enough else 1
        if st.selectbox("Sample days from", sources, usual, width=250) == sources[0]:
            return own
    hint = "The standard deviation of a stream's volume. Record past days, and it is measured instead."
    error = st.number_input("Forecast error (%)", 0, 100, 10, width=190, help=hint)
    return Uncertainty(error, st.number_input("Mean lateness (minutes)", 0, 600, 0, 5, width=190))


def _offer_protection(opened: Opened, plan: Plan, uncertainty: Uncertainty) -> int:
    """Returns the level that is asked for."""
    level = st.number_input("Hold on this share of days (%)", 50, 99, 90, width=240)
    if st.button("Make a protected plan", type="primary", icon=":material/shield:"):
        job = follow_ups.protect(opened.job, plan, Protection(level, uncertainty))
        services.follow_up(job, opened.run, f"aiming to hold on {level}% of days")
    return level
