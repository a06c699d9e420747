"""A week at a glance, the two lists for the meeting, and what to do when life intervenes."""

from functools import partial

import streamlit as st

from core.domain.rota import PersonDay
from core.domain.week import Week
from core.report.charts.week import cover_chart
from core.report.week import DRAFT_WEEK, WeekReport, short_date
from core.report.week_excel import week_excel_bytes
from core.runs import weeks
from core.runs.centres import saved_id
from core.runs.history import State
from core.runs.job import Job
from core.workbook.files.source import Upload
from core.workbook.read import with_forecast
from pages.widgets import choices, gate, navigation, services
from pages.widgets.downloads import download
from pages.widgets.messages import lines, showing_problems
from pages.widgets.progress import wait_for
from pages.widgets.services import Opened

_VIEWS = ("At a glance", "Overtime", "Agency order", "The rota", "Something has changed")
_AGAIN = ", planned again"
_ROWS = 15  # that fit on a laptop's screen


def render(opened: Opened) -> None:
    run, job = opened.run, opened.job
    report = _report(opened, opened.version)
    is_ready = bool(report.plans) and not run.is_active
    with st.container(horizontal=True, vertical_alignment="center"):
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
        if is_ready:
            centre = services.centre_name(run).partition(", the week")[0]
            download(
                "Download Excel",
                partial(week_excel_bytes, report, centre),
                f"sortplan-week-{report.week.first}.xlsx",
                primary=True,
            )
    if run.is_active:
        wait_for(run, shows_plans=True)
    elif run.state != State.FINISHED or report.is_draft:
        with st.container(horizontal=True, vertical_alignment="center"):
            if run.state != State.FINISHED:
                st.text(run.activity or "Stopped, with the days planned until then.")
            if st.button("Plan the rest", type="primary", key=f"the rest of {run.id}"):
                _follow_up(opened, weeks.the_rest(job, report.week))
    if report.is_draft or run.is_active:
        view = _VIEWS[0]
    if view == "Overtime":
        st.caption("Whom to ask. Share is of the week's overtime. Earlier hours count towards a fair share.")
        services.table_by_name(report.overtime(), _ROWS)
    elif view == "Agency order":
        st.caption("What to order, by day and hour." if len(report.agency()) else "Nobody has to be ordered.")
        services.table(report.agency(), rows=_ROWS)
    elif view == "The rota":
        st.caption("Overtime comes after the plus sign.")
        services.table_by_name(report.rota_in_short(), _ROWS)
    elif view == "Something has changed":
        with showing_problems():
            _changes(opened, report)
    else:
        _at_a_glance(opened, report)


def _at_a_glance(opened: Opened, report: WeekReport) -> None:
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
                name = f"{opened.run.name.partition(', the week')[0]}, from the week"
                navigation.open_run(
                    services.submit(weeks.day_job(opened.job, report.week, date), opened.run, name)
                )
        before = None if opened.run.is_active or report.is_draft else opened.job.week_before
        if changes := list(report.changes_since(before)) if before else []:
            with st.popover(f"Whom to tell ({len(changes)})", icon=":material/campaign:"):
                lines(changes)
        if warnings := report.week.warnings:
            with st.popover(f"Worth checking ({len(warnings)})", icon=":material/warning:"):
                lines(warnings)
    lines(report.troubles())
    services.chart(cover_chart(report.cover()), "cover")
    st.caption(
        "People needed / people of the rota at work, on average over each shift. Orange is where overtime "
        "and agency staff fill the gap, and blue is where the rota has people to spare."
    )


def _changes(opened: Opened, report: WeekReport) -> None:
    job, week = opened.job, report.week
    everyone = [PersonDay(name, date) for name in job.workbook.centre.rota.names for date in report.dates]
    asked = list(dict.fromkeys(PersonDay(work.name, work.date) for work in week.overtime))

    def label(day: PersonDay) -> str:
        return f"{day.name}, {short_date(day.date)}"

    with st.form("week changes", border=False, enter_to_submit=False):
        left, right = st.columns(2, gap="large")
        away = left.multiselect("Now away", everyone, format_func=label, placeholder="Type a name")
        declined = left.multiselect("Has said no to overtime", asked, format_func=label, placeholder="Nobody")
        agreed = right.multiselect("Has agreed", asked, format_func=label, placeholder="Nobody yet")
        all_agreed = right.checkbox("Everyone else has agreed")
        is_placed = right.checkbox(
            "The agency order is placed",
            bool(job.week and job.week.placed),
            help="More people may be added to it, and nobody is cancelled.",
        )
        file = left.file_uploader("A new forecast for the week")
        with st.container(horizontal=True):
            is_mended = st.form_submit_button(
                "Plan again", type="primary", help="It plans only the days that must change."
            )
            is_afresh = st.form_submit_button(
                "Plan the whole week afresh", help="It keeps only what has been agreed."
            )
    if is_mended or is_afresh:
        workbook = with_forecast(job.workbook, Upload(file.name, file.getvalue())) if file else job.workbook
        said_yes = set(asked).difference(declined) if all_agreed else set(agreed)
        fixed = [work for work in week.overtime if (work.name, work.date) in said_yes]
        changed = weeks.again(weeks.with_order(job, week, is_placed), week, workbook, fixed, away, declined)
        if centre_id := saved_id(opened.run.centre):
            services.centres().note_on_rota(centre_id, fixed, away, declined, gate.user())
        _follow_up(opened, weeks.afresh(changed) if is_afresh else changed)


def _follow_up(opened: Opened, job: Job) -> None:
    navigation.open_week(services.submit(job, opened.run, f"{opened.run.name.removesuffix(_AGAIN)}{_AGAIN}"))


@st.cache_resource(show_spinner=False, max_entries=4)
def _report(_opened: Opened, version: tuple[str, int]) -> WeekReport:
    job = _opened.job
    assert job.week and job.week.first
    week = _opened.outcome.week or Week(job.week.first)
    return WeekReport(job.workbook, job.request, week, dict(job.week.earlier_hours), job.week.placed)
