"""The first screen: upload, choose, plan."""

import datetime as dt
from dataclasses import replace

import streamlit as st

import app
from core.domain.centre import Workbook
from core.domain.plan import Approach
from core.domain.timetable import usual_period
from core.planning.day_checks import open_day
from core.planning.request import Request, parse_caps
from core.report.charts.lines import deliveries_chart
from core.report.teams import choice_sentence
from core.runs.job import planning_job
from core.workbook.unusual import unusual_total
from pages.widgets import choices, gate, navigation, services
from pages.widgets.in_today import who_is_in
from pages.widgets.intake import Intake, intake
from pages.widgets.messages import lines, show_warnings, showing_problems


def render() -> None:
    left, right = st.columns([3, 2], gap="large")
    given, ready, date, warnings = None, None, None, 0
    with left, showing_problems():
        st.subheader("1. Upload", anchor=False)
        if given := intake():
            date = choices.date(given.workbook)
            is_dated = date or not given.workbook.dates
            if is_dated and (today := who_is_in(given.workbook, date, f"{given.digest} {date}")):
                warnings = _show_understood(given, today, date)
                ready = replace(given, workbook=today)
    with right, showing_problems():
        st.subheader("2. Choose", anchor=False)
        _choose_and_plan(ready, date, warnings, bool(given and given.has_teams))


def _show_understood(given: Intake, workbook: Workbook, date: dt.date | None) -> int:
    """`workbook` has who is in today. Returns how many warnings there are."""
    dawn = open_day(workbook, date, usual_period(workbook.centre))
    day, warnings = dawn.day, dawn.warnings
    with st.container(border=True):
        st.text(f"Read from {st.session_state.upload.name}")
        with st.container(horizontal=True, gap="large"):
            st.metric("Date", choices.long_date(date), width="content")
            st.metric("Items", f"{day.total_items:,.0f}", width="content")
            st.metric("Work areas", len(day.areas), width="content")
        if day.labour.is_priced:
            st.text(choice_sentence(day))
        unusual = unusual_total(workbook, date, services.history().earlier_totals(given.centre))
        warnings = (unusual, *warnings) if unusual else warnings
        show_warnings(warnings)
        if workbook.assumptions:
            with st.expander(f"How it was read ({len(workbook.assumptions)})", expanded=True):
                lines(workbook.assumptions)
        st.caption("Deliveries by stream, with each stream's total")
        services.chart(deliveries_chart(day), "deliveries")
    if not given.is_saved:
        with st.expander("Save this centre, and upload only a forecast next time"):
            choices.save_centre(given.workbook, given.name)
    return len(warnings)


def _choose_and_plan(given: Intake | None, date: dt.date | None, warnings: int, has_teams: bool) -> None:
    st.caption("Every plan first delays as little mail as it can. Then it aims for:")
    approaches = choices.approaches(has_teams)
    with st.container(horizontal=True):
        lengths = choices.periods(given.workbook.centre) if given else [10, 30, 60]
        period = st.selectbox("Period", lengths, format_func=lambda minutes: f"{minutes} minutes")
        seconds = st.number_input(
            "Time limit (seconds)", 5, 3600, 60, 30, key="seconds", persist_state="session"
        )
    if warnings:
        count = "is a warning" if warnings == 1 else f"are {warnings} warnings"
        st.warning(f"There {count} to read first, under Upload.", icon=":material/warning:")
    planned = st.button("Plan the day", type="primary", width="stretch", disabled=not (given and approaches))
    with st.expander("More options"):
        with st.container(horizontal=True):
            hint = "A number such as 180, or a percentage above the fewest, such as 50%."
            most = [
                st.text_input(f"Most {figure}", placeholder="No cap", help=hint)
                for figure in ("workers", "changes")
            ]
            hint = "A number such as 21000, or a percentage above the lowest, such as 10%."
            most.append(st.text_input("Most cost", placeholder="No cap", help=hint) if has_teams else "")
            hint = "Allow this many late items, or a percentage above the least, for a cheaper or calmer day."
            most.append(st.text_input("Most delayed", placeholder="The least", help=hint))
        whole_curve = st.button(
            "Show the whole trade-off",
            disabled=not given,
            help="Plans from Lex 1 to Lex 2, with no cap. It takes three minutes or more.",
        )
    if given and (planned or whole_curve):
        request = Request(approaches, date, period, seconds, caps=parse_caps(*most), offers_calmer=True)
        if whole_curve:
            request = Request((Approach.TRADEOFF,), date, period, max(180, seconds))
        job = planning_job(given.workbook, request)
        navigation.open_run(services.history().add(job, given.name, given.centre, gate.user()))


if __name__ == "__main__":
    app.main()
