"""Set up a study."""

import datetime as dt
import math

import streamlit as st

from core.domain.plan import Approach
from core.domain.wording import counted
from core.planning.request import ALL, Request
from core.runs.job import study_job
from core.samples import SAMPLE_QUARTER
from core.studies.design import make_design
from core.studies.executors import usual_jobs
from pages.widgets import choices, services
from pages.widgets.intake import Intake, Sample, intake
from pages.widgets.messages import lines, show_warnings, showing_problems

_SAMPLE = Sample(SAMPLE_QUARTER, "A synthetic centre of 55 areas.")


def render() -> None:
    left, right = st.columns([3, 2], gap="large")
    given = None
    with left, showing_problems():
        given = intake([_SAMPLE])
    with right:
        approaches = choices.approaches(bool(given and given.has_teams), ALL, "study")
        if st.checkbox("**The whole trade-off**  \n:gray[For the cost of caps. It needs more time a day.]"):
            approaches += (Approach.TRADEOFF,)
    with left, showing_problems():
        if given and given.source:
            show_warnings(given.workbook.warnings)
            lines(given.workbook.assumptions)
            _scenarios(given, approaches)


def _scenarios(given: Intake, approaches: tuple[Approach, ...]) -> None:
    workbook = given.workbook
    if given.saved_id and workbook.dates and not workbook.centre.rota.people:
        workbook = services.diary(given.saved_id, *workbook.dates).with_its_rota(workbook)
    dates: list[dt.date] = list(workbook.dates)
    if len(dates) > 1:
        first, last = st.select_slider("Days", dates, (dates[0], dates[-1]), format_func=choices.long_date)
        dates = [date for date in dates if first <= date <= last]
    with st.container(horizontal=True):
        volumes = st.text_input(
            "Volume (% of the forecast)", "100", help="Several with commas: 100, 110, 120"
        )
        letters = st.text_input(
            "Letters (% of the mail)", placeholder="As forecast", help="Such as 80, 50, 20"
        )
        periods = st.text_input(
            "Periods (minutes)", str(choices.periods(workbook.centre)[0]), help="Such as 10, 30, 60"
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = st.number_input("Seconds for each day and scenario", 5, 3600, 60, 30, width=240)
        scale = st.checkbox(
            "Shift targets follow the mail", help="Scales each area's r targets with the mail through it."
        )
    design = make_design(
        workbook, Request(approaches, time_limit=seconds), dates, volumes, letters, periods, scale
    )
    jobs = usual_jobs(workbook, design)
    st.caption(
        f"{counted(design.size, 'case')}, {jobs} at a time: "
        f"up to about {counted(math.ceil(design.seconds(jobs) / 60), 'minute')}."
    )
    if st.button("Start the study", type="primary", disabled=not approaches) and given.is_as_it_was_seen:
        name = f"{given.name}, {counted(design.size, 'case')}, {dt.datetime.now():%Y-%m-%d %H:%M:%S}"
        st.query_params["id"] = given.start(study_job(workbook, design, jobs), name)
        st.rerun()
