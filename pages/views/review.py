"""How did we do? Plans against what happened, one day in full, and the forecast's error over time."""

import datetime as dt

import streamlit as st

from core.domain.actuals import PastDay
from core.domain.wording import counted
from core.learn.forecast import stream_errors
from core.report import learning, words
from core.report.calendar import Calendar
from core.report.charts.errors import error_chart
from core.runs.looking_back import Hindsight
from pages.widgets import choices, navigation, services
from pages.widgets.messages import lines, show_warnings, showing_problems


def render(centre_id: str, calendar: Calendar) -> None:
    services.table(calendar.planned_and_actual(), missing="")
    st.caption(
        "Hours are those worked at the areas. Actual cost is the rota's duties, "
        "the agreed overtime and the agency order. "
        "Left is as counted at the start of the next day."
    )
    if not (days := services.actuals(centre_id).days):
        st.info("No day has both a forecast and a record of what arrived.")
        st.page_link(navigation.page("past"), label="Record what arrived", query_params={"centre": centre_id})
        return
    left, right = st.columns([2, 3], gap="large")
    with right:
        _over_time(centre_id, days)
    with left:
        by_date = {day.date: day for day in reversed(days)}
        usual = next((i for i, date in enumerate(by_date) if date <= calendar.dates[-1]), 0)
        day = by_date[st.selectbox("One day", list(by_date), usual, choices.long_date)]
        st.text(learning.day_sentence(day))
        verdict = st.container()
        services.table(learning.day_table(day), missing="")
        with verdict, showing_problems():
            _the_plan(centre_id, day)


def _over_time(centre_id: str, days: tuple[PastDay, ...]) -> None:
    errors = stream_errors(services.centres().load(centre_id).centre, days)
    stream = st.selectbox(
        f"Over {counted(len(days), 'past day')}", [e.stream for e in errors], None, placeholder="All the mail"
    )
    services.chart(error_chart(days, stream), "errors")
    st.caption(
        "Bias is the middle error: above zero, more comes than was forecast. Usual error ignores the sign."
    )
    services.table(learning.streams_table(errors))
    show_warnings(learning.gaps(days))


def _the_plan(centre_id: str, day: PastDay) -> None:
    if not (found := _hindsight(centre_id, day.date, services.diaries(centre_id).stamp())):
        st.caption("No plan was chosen for this day.")
        return
    lines(learning.hindsight_sentence(one.name, one.planned, one.real) for one in found)
    st.caption(
        f"With the staffing as planned, and the mail served in the best order. {words.BASELINE_CAVEAT}"
    )


@st.cache_resource(show_spinner="Running the plan on the mail that came", max_entries=32)
def _hindsight(centre_id: str, date: dt.date, stamp: tuple[object, ...]) -> list[Hindsight]:
    return services.looking_back(centre_id).hindsight(date)
