"""How safe is this plan?"""

import streamlit as st

from core.domain.scenario import Uncertainty
from core.planning.request import Protection
from core.report.risk import risk_chart, risk_sentences, weakest_table
from core.risk.replay import Risk, risk_of
from core.runs import follow_ups
from pages.widgets import choices, services
from pages.widgets.messages import lines
from pages.widgets.services import Opened


def render(opened: Opened) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name, plan = choices.plan(opened)
        error = st.number_input(
            "Forecast error (%)", 0, 100, 10, width=190, help="The standard deviation of a stream's volume."
        )
        late = st.number_input("Mean lateness (minutes)", 0, 600, 0, 5, width=190)
    uncertainty = Uncertainty(error, late)
    risk = _risk(opened, (opened.run.id, opened.run.revision), name, uncertainty)
    left, right = st.columns(2, gap="large")
    with left:
        lines(risk_sentences(risk))
        services.chart(risk_chart(risk), "risk")
    with right:
        services.table(weakest_table(risk))
    st.caption(" ".join(risk.assumptions))
    if opened.job.request.now is None:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            level = st.number_input("Hold on this share of days (%)", 50, 99, 90, width=240)
            if st.button("Make a protected plan", type="primary", icon=":material/shield:"):
                services.follow_up(
                    follow_ups.protect(opened.job, plan, Protection(level, uncertainty)),
                    opened.run,
                    f"aiming to hold on {level}% of days",
                )


@st.cache_resource(show_spinner="Replaying 500 days", max_entries=16)
def _risk(_opened: Opened, version: tuple[str, int], name: str, uncertainty: Uncertainty) -> Risk:
    plan = _opened.plans[name]
    return risk_of(follow_ups.situation_of(_opened.job, plan), plan, uncertainty)
