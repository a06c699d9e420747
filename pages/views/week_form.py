"""A week from a whole workbook: its forecast and its rota in, and one button."""

import datetime as dt
from dataclasses import replace

import streamlit as st

from core.diary.given import Given
from core.domain.centre import Centre
from core.domain.past_days import usual_uncertainty
from core.domain.week import week_dates
from core.domain.wording import counted
from core.runs import weeks
from core.runs.listing import planned_at
from core.samples import SAMPLE_WEEK
from pages.widgets import choices, navigation, pointing, services
from pages.widgets.entered import inputs
from pages.widgets.intake import Intake, Sample, intake
from pages.widgets.messages import lines, show_warnings, showing_problems
from pages.widgets.rota import new_rota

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
    given = ready = None
    with left, showing_problems():
        given = intake((_SAMPLE,), is_whole=True)
    if given:
        with right, showing_problems():
            if (centre := _with_a_rota(given)).rota.people:
                ready = replace(given, workbook=replace(given.workbook, centre=centre))
                _offer_saving(ready)
    with left:
        with showing_problems():
            _plan(ready)
        _earlier_weeks()


def _with_a_rota(given: Intake) -> Centre:
    """The workbook's own, unless another is given."""
    centre, remember = pointing.for_this_window(given.workbook.centre, given.centre)
    if read := new_rota(centre, given.workbook.dates, given.centre, remember):
        centre = replace(centre, rota=read[1])
    lines(Given("", rota=centre.rota).sentences() or ["This workbook has no rota."])
    return centre


def _offer_saving(given: Intake) -> None:
    with st.expander("Save this centre, and keep its calendar"):
        if centre_id := choices.save_centre(given.workbook, given.name):
            inputs().mark_saved(given.entered.id, centre_id)
            navigation.open_calendar(centre_id)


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
        period, is_protected = choices.week_options(workbook.centre, against)
    if planned and given.is_as_it_was_seen:
        job = weeks.week_job(workbook, first, period, against if is_protected else None)
        navigation.open_week(given.start(job, f"{given.name}, the week"))


def _earlier_weeks() -> None:
    for run in services.history().weeks()[:_MOST_LISTED]:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.text(f"{run.name} · {run.date} · planned {planned_at(run)}", width="stretch")
            if st.button("Open", key=run.id):
                navigation.open_week(run.id)
