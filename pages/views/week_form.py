"""A week's forecast and the rota in, and one button."""

import datetime as dt
from dataclasses import replace

import streamlit as st

from core.domain.past_days import usual_uncertainty
from core.domain.timetable import usual_period
from core.domain.week import week_dates
from core.domain.wording import counted
from core.runs import weeks
from core.runs.listing import planned_at
from core.samples import SAMPLE_WEEK
from pages.widgets import choices, navigation, services
from pages.widgets.intake import Intake, Sample, intake
from pages.widgets.messages import show_warnings, showing_problems
from pages.widgets.rota import rota_in

_SAMPLE = Sample(
    SAMPLE_WEEK,
    "The synthetic centre, with a rota of 180 people and six days of mail.",
    "Try the sample week",
)
_MOST_LISTED = 5


def render() -> None:
    st.subheader("The week", anchor=False)
    st.markdown(
        "Give the forecast and the rota, and see whom to ask for overtime and what to order from the agency."
    )
    left, right = st.columns([2, 3], gap="large")
    given = None
    with left, showing_problems():
        given = intake((_SAMPLE,), "The week's forecast, with dates")
    if given:
        with right, showing_problems():
            centre = rota_in(given)
            given = replace(given, workbook=replace(given.workbook, centre=centre)) if centre else None
    with left:
        with showing_problems():
            _plan(given)
        _earlier_weeks()


def _plan(given: Intake | None) -> None:
    if not given:
        st.button("Plan the week", type="primary", width="stretch", disabled=True)
        return
    workbook = given.workbook
    show_warnings(workbook.warnings)
    usual = next(
        (date for date in workbook.dates if date >= dt.date.today()), next(iter(workbook.dates), None)
    )
    first = st.date_input("The seven days from", usual, format="DD/MM/YYYY", width=200) if usual else None
    first, dates = week_dates(workbook, first)
    items = sum(d.items for d in workbook.deliveries if d.date in dates)
    st.text(
        f"{counted(len(dates), 'day')} with a forecast, "
        f"from {choices.long_date(dates[0])}: {items:,.0f} items."
    )
    planned = st.button("Plan the week", type="primary", width="stretch")
    against = usual_uncertainty(given.actuals, workbook, dates[0])
    with st.expander("More options"):
        lengths = choices.periods(workbook.centre)
        period = st.selectbox(
            "Period",
            lengths,
            lengths.index(usual_period(workbook.centre)),
            format_func=lambda m: counted(m, "minute"),
        )
        label = f"Hold on {workbook.centre.service.percent:g}% of days, with {against}"
        is_protected = st.checkbox(label, True, key="week protected")
    if planned and given.is_as_it_was_seen:
        history = services.history()
        job = weeks.week_job(
            history, given.centre, workbook, first, period, against if is_protected else None
        )
        navigation.open_week(given.start(job, f"{given.name}, the week"))


def _earlier_weeks() -> None:
    for run in services.history().weeks()[:_MOST_LISTED]:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.text(f"{run.name} · {run.date} · planned {planned_at(run)}", width="stretch")
            if st.button("Open", key=run.id):
                navigation.open_week(run.id)
