"""How safe is this plan, and what does more safety cost?"""

import streamlit as st

from core.domain.plan import Plan
from core.domain.scenario import Uncertainty
from core.domain.wording import counted
from core.planning.request import Protection
from core.report.odds import bad_days, risk_chart, risk_sentences, too_few_for, weakest_table
from core.runs import follow_ups
from pages.widgets import choices, outlooks, services
from pages.widgets.messages import lines
from pages.widgets.services import Opened

from .curve import pick_from_curve


def render(opened: Opened) -> None:
    name, plan, _ = choices.toolbar(opened)
    controls, caution = st.container(horizontal=True, vertical_alignment="bottom"), st.container()
    with controls:
        uncertainty = _choose_uncertainty(opened)
        if opened.job.request.now is None:
            level = _offer_protection(opened, plan, uncertainty)
            with caution:
                lines(too_few_for(level, uncertainty))
    if plan.draft:
        st.info("A draft has no odds. They are measured once the plan is worked out.")
        return
    risk = outlooks.risk(opened, name, uncertainty)
    left, right = st.columns(2, gap="large")
    with left:
        odds = plan.odds if plan.odds and plan.odds.against == str(uncertainty) else risk.odds
        lines(filter(None, (" ".join(risk_sentences(risk)), " ".join(bad_days(odds)))))
        services.chart(risk_chart(risk), "risk")
    with right:
        if any(one.odds for one in opened.plans.values()):
            st.markdown("**The price of safety.** Click a point to show that plan, and to export it.")
            pick_from_curve(opened, height=260)
        services.table(weakest_table(risk))
    st.caption(" ".join(risk.assumptions))


def _choose_uncertainty(opened: Opened) -> Uncertainty:
    own, usual = outlooks.own_past(opened), outlooks.usual_uncertainty_of(opened)
    if own and own.past:
        sources = [f"This centre's {counted(own.past.days, 'past day')}", "An error that I give"]
        if st.selectbox("Sample days from", sources, 0 if usual.past else 1, width=230) == sources[0]:
            return own
    usual = Uncertainty(opened.job.workbook.centre.service.error_percent) if usual.past else usual
    hint = "The standard deviation of a stream's volume. Record past days, and it is measured instead."
    error = st.number_input("Forecast error (%)", 0, 100, round(usual.error_percent), width=160, help=hint)
    late = st.number_input("Mean lateness (minutes)", 0, 600, round(usual.late_minutes), 5, width=180)
    return Uncertainty(error, late)


def _offer_protection(opened: Opened, plan: Plan, uncertainty: Uncertainty) -> int:
    """Returns the level that is asked for."""
    asked = opened.job.request.protection
    usual = asked.percent if asked else opened.job.workbook.centre.service.percent
    level = st.number_input(
        "Hold on this share of days (%)", 50, 99, min(99, max(50, round(usual))), width=210
    )
    if st.button("Make a protected plan", type="primary", icon=":material/shield:"):
        job = follow_ups.protect(opened.job, plan, Protection(level, uncertainty), opened.outcome.plans)
        services.follow_up(job, opened.run, f"aiming to hold on {level}% of days")
    if st.button(
        "Price other levels", help="A plan for each of several levels. It takes up to three minutes."
    ):
        job = follow_ups.price_safety(opened.job, Protection(level, uncertainty), opened.outcome.plans)
        services.follow_up(job, opened.run, "at several levels")
    return level
