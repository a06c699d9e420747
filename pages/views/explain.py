"""Why the plan is as it is: delayed mail, one area's day, and the flows."""

import streamlit as st

from core.domain.plan import MailFlows, Plan, whole_items
from core.domain.wording import counted
from core.explain.causes import late_causes
from core.report import tables
from core.report.charts.centre_map import centre_map
from core.report.charts.lines import area_charts
from core.runs import follow_ups
from core.runs.job import Kind
from pages.widgets import choices, services
from pages.widgets.messages import lines
from pages.widgets.progress import wait_for
from pages.widgets.services import Opened

_NO_FLOW = "Work out the exact figures first."


def one_area(opened: Opened) -> None:
    day = opened.day
    _, plan, row = choices.toolbar(opened)
    with row:
        area = day.areas.index(st.selectbox("Work area", day.areas, label_visibility="collapsed", width=300))
    if plan.mail is None:
        st.info(_NO_FLOW)
        return
    left, right = st.columns([2, 3], gap="large")
    with left:
        services.table(tables.area_targets(day, plan.mail, area))
        st.caption("This is one way to run the mail that reaches the plan's figures. There may be others.")
    with right:
        area_day(opened, plan, plan.mail, area)


def area_day(opened: Opened, plan: Plan, mail: MailFlows, area: int) -> None:
    with st.container(gap=None):
        for i, figure in enumerate(area_charts(opened.day, plan, mail, area)):
            services.chart(figure, f"area {i}")


def flows(opened: Opened) -> None:
    _, plan, row = choices.toolbar(opened)
    with row:
        stream = st.selectbox(
            "Stream",
            opened.day.streams,
            None,
            placeholder="All streams",
            label_visibility="collapsed",
            width=300,
        )
    if plan.mail is None:
        st.info(_NO_FLOW)
        return
    st.caption("Items processed at each area. Point at a band for its volume.")
    services.chart(centre_map(opened.day, plan.mail, stream), "map")


def late_mail(opened: Opened) -> None:
    name, plan, _ = choices.toolbar(opened)
    if plan.mail is None:
        st.info(_NO_FLOW)
        return
    if plan.draft:
        st.info("A draft may delay mail only for want of time, so no other cause is given.")
        return
    causes = late_causes(opened.job.workbook, opened.day, plan)
    if causes.empty:
        st.success("No mail is delayed, and all of it is completed.")
        return
    st.markdown(
        f"**{counted(whole_items(plan.delayed), 'item')} delayed, "
        f"{whole_items(plan.uncompleted):,} uncompleted**"
    )
    services.table(causes)
    if not whole_items(plan.delayed):
        return
    asked = [run for run in services.history().children(opened.run.id, Kind.ADVICE) if run.name == name]
    advice = services.opened(asked[-1]).outcome.advice if asked else ()
    if advice:
        st.markdown("**What would help most**")
        lines(advice)
        st.caption("Each saving was checked by solving the day again with that one change.")
    elif asked and asked[-1].is_active:
        wait_for(asked[-1])
    elif st.button("Find what would help most", type="primary"):
        services.submit(follow_ups.ask_advice(opened.job, plan), opened.run, name)
        st.rerun()
