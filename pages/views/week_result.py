"""A week's run: the week at a glance, whom to tell, and the step that puts it in force."""

from functools import partial

import streamlit as st

from core.domain.clock import short_date
from core.domain.week import Week
from core.report.calendar import Message, messages_on
from core.report.charts.people import cover_chart
from core.report.week import DRAFT_WEEK, WeekReport
from core.report.week_excel import week_excel_bytes
from core.runs import weeks
from core.runs.history import State
from pages.widgets import choices, diary, gate, in_force, navigation, services
from pages.widgets.downloads import download
from pages.widgets.messages import lines
from pages.widgets.progress import wait_for
from pages.widgets.services import Opened

_VIEWS = ("At a glance", "Overtime", "Agency order", "The rota")
_AGAIN = ", planned again"
_ROWS = 15  # that fit on a laptop's screen


def render(opened: Opened) -> None:
    run, report = opened.run, _report(opened, opened.version)
    is_ready = bool(report.plans) and not run.is_active
    if opened.centre_id:
        diary.follow(opened.centre_id)
    with (heading := st.container(horizontal=True, vertical_alignment="center")):
        view = st.segmented_control(
            "View",
            _VIEWS,
            default=_VIEWS[0],
            required=True,
            key="show",
            bind="query-params",
            disabled=not is_ready or report.is_draft,
            label_visibility="collapsed",
        )
        st.text(f"{run.name}: from {choices.long_date(report.week.first)}", width="stretch")
    messages = _whom_to_tell(opened, report) if is_ready and not report.is_draft else []
    if is_ready:
        centre, why = services.centre_name(run).partition(", the week")[0], in_force.why_out_of_date(opened)
        with heading:
            download(
                "Download Excel",
                partial(week_excel_bytes, report, centre, messages, why),
                f"sortplan-week-{report.week.first}.xlsx",
            )
            if not report.is_draft:
                _offer_the_diary(opened, report, centre)
        if why:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.badge("Out of date", icon=":material/warning:", color="red")
                st.text(f"{why} The calendar has the plans in force, and plans the week again.")
    if run.is_active:
        wait_for(run, shows_plans=True)
    elif run.state != State.FINISHED or report.is_draft:
        _offer_the_rest(opened, report)
    if report.is_draft or run.is_active or view == _VIEWS[0]:
        _at_a_glance(opened, report, messages)
    elif view == "Overtime":
        st.caption("Whom to ask. Share is of the week's overtime. Earlier hours count towards a fair share.")
        services.table_by_name(report.overtime(), _ROWS)
    elif view == "Agency order":
        st.caption("What to order, by day and hour." if len(report.agency()) else "Nobody has to be ordered.")
        services.table(report.agency(), rows=_ROWS)
    else:
        st.caption("Overtime comes after the plus sign.")
        services.table_by_name(report.rota(in_short=True), _ROWS)


def _offer_the_diary(opened: Opened, report: WeekReport, name: str) -> None:
    first, stands = report.week.first, in_force.standing(opened)
    if not (opened.centre_id and stands):
        with st.popover("Keep this week", type="primary"):
            st.caption("A saved centre has a calendar, where you mark who is away and who has agreed.")
            if centre_id := choices.save_centre(opened.job.workbook, name):
                weeks.keep(services.diaries(centre_id), opened.run, opened.job, opened.outcome)
                navigation.open_calendar(centre_id, first, "Whom to tell")
    elif stands.is_in_force or stands.changes:
        if st.button("Open the calendar", type="primary"):
            navigation.open_calendar(opened.centre_id, first)
    elif st.button("Put this week in force", type="primary", key=f"in force {opened.run.id}"):
        in_force.choose(
            opened, then=partial(navigation.open_calendar, opened.centre_id, first, "Whom to tell")
        )


def _offer_the_rest(opened: Opened, report: WeekReport) -> None:
    run = opened.run
    with st.container(horizontal=True, vertical_alignment="center"):
        if run.state != State.FINISHED:
            st.text(run.activity or "Stopped, with the days planned until then.")
        if st.button("Plan the rest", type="primary", key=f"the rest of {run.id}"):
            job = weeks.the_rest(
                opened.job, report.week, services.diaries(opened.centre_id) if opened.centre_id else None
            )
            navigation.open_week(services.submit(job, run, f"{run.name.removesuffix(_AGAIN)}{_AGAIN}"))


def _whom_to_tell(opened: Opened, report: WeekReport) -> list[Message]:
    if stands := in_force.standing(opened):
        return (
            []
            if stands.changes
            else [one for date in stands.plans for one in messages_on(stands.trial, date)]
        )
    return report.whom_to_tell


def _at_a_glance(opened: Opened, report: WeekReport, messages: list[Message]) -> None:
    if report.plans and report.is_draft and not opened.run.is_active:
        st.warning(DRAFT_WEEK, icon=":material/hourglass_top:")
    elif report.plans and not opened.run.is_active:
        st.text(report.headline())
    st.table(report.days(), hide_index=True, border="horizontal")
    if not report.plans:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        for date in () if opened.run.is_active else report.plans:
            if st.button(f"Open {short_date(date)}"):
                navigation.open_run(weeks.open_day(services.history(), opened.run, date, gate.user()))
        if warnings := report.week.warnings:
            with st.popover(f"Worth checking ({len(warnings)})", icon=":material/warning:"):
                lines(warnings)
    lines(report.troubles())
    left, right = st.columns([2, 3], gap="large") if messages else (None, st.container())
    if left:
        left.markdown(f"**Whom to tell ({len(messages)})**")
        left.container(height=320, border=False).text("\n".join(message.text for message in messages))
    with right:
        services.chart(cover_chart(report.cover()), "cover")
        st.caption(
            "People needed / people of the rota at work, "
            "on average over each shift. Orange is where overtime "
            "and agency staff fill the gap, and blue is where the rota has people to spare."
        )


@st.cache_resource(show_spinner=False, max_entries=4)
def _report(_opened: Opened, version: tuple[str, int]) -> WeekReport:
    job = _opened.job
    assert job.week and job.week.first
    week = _opened.outcome.week or Week(job.week.first)
    return WeekReport(job.workbook, job.request, week, dict(job.week.earlier_hours))
