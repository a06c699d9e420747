"""A saved centre's calendar: a week at a time, with each date's mail, people and plan in force."""

import datetime as dt
from functools import partial

import streamlit as st

from core.domain.clock import short_date
from core.domain.past_days import usual_uncertainty
from core.domain.rota import DAYS_A_WEEK
from core.report.calendar import OUT_OF_DATE, PAST, SETTLED, Calendar, calendar_excel
from core.runs import weeks
from core.runs.centres import saved_key
from core.runs.listing import planned_at
from core.system import clocks
from pages.widgets import choices, diary, gate, in_force, navigation, services
from pages.widgets.downloads import download
from pages.widgets.entered import open_for
from pages.widgets.messages import lines, showing_problems

from . import calendar_input, calendar_people, review

_GIVE = "Forecast and rota"
_VIEWS = {
    "People": calendar_people.grid,
    "Whom to tell": calendar_people.whom_to_tell,
    "Agency order": calendar_people.agency,
    "How did we do?": review.render,
    _GIVE: calendar_input.render,
    "Entries": lambda centre_id, calendar: diary.list_entries(centre_id, calendar.dates),
}
_COLOURS = {SETTLED: "green", OUT_OF_DATE: "red", PAST: "gray"}


def render() -> None:
    heading = st.container(horizontal=True, vertical_alignment="center")
    with heading:
        centre_id = choices.saved_centre(label_visibility="collapsed", width=240)
    assert centre_id
    diary.follow(centre_id)
    date = choices.date_in_the_address("from") or services.looking_back(centre_id).nearest_forecast(
        clocks.wall_clock().date()
    )
    read = services.diary(centre_id, date)
    calendar, problems = Calendar(read, read.week_of(date), clocks.wall_clock().date()), st.container()
    with heading, showing_problems(problems):
        _turn_the_pages(calendar.dates[0])
        name = services.centres().names().get(centre_id, "")
        download(
            "Download Excel",
            partial(calendar_excel, calendar, name),
            f"sortplan-week-{calendar.dates[0]}.xlsx",
        )
        _offer_planning(centre_id, calendar, name)
    with st.container(gap="xsmall"):
        diary.ask_about_agencies(centre_id, read, calendar.first_with_a_rota)
        _offer_the_last_run(centre_id, calendar)
        for column, one in zip(
            st.columns(DAYS_A_WEEK, gap="xsmall", border=True), calendar.dates, strict=True
        ):
            with column, showing_problems(problems):
                _one_date(centre_id, calendar, one)
        lines([calendar.headline(), *calendar.troubles()])
    view = _choose_a_view(calendar)
    with showing_problems():
        _VIEWS[view](centre_id, calendar)


def _turn_the_pages(first: dt.date) -> None:
    def go_to(date: dt.date) -> None:
        st.query_params["from"] = str(date)

    week, key = dt.timedelta(days=DAYS_A_WEEK), f"week from {first}"
    go_to(first)
    st.button("Earlier", icon=":material/chevron_left:", on_click=go_to, args=(first - week,))
    st.date_input(
        "The week from",
        first,
        key=key,
        on_change=lambda: go_to(st.session_state[key] or first),
        format="DD/MM/YYYY",
        label_visibility="collapsed",
        width=130,
    )
    st.button("Later", icon=":material/chevron_right:", on_click=go_to, args=(first + week,))
    st.button("This week", type="tertiary", on_click=go_to, args=(clocks.wall_clock().date(),))
    st.space("stretch")


def _offer_planning(centre_id: str, calendar: Calendar, name: str) -> None:
    first, set_up = calendar.dates[0], calendar.diary.set_up
    against = usual_uncertainty(services.actuals(centre_id), set_up, first)
    with st.popover("More options"):
        period, is_protected = choices.week_options(set_up.centre, against)
        afresh = st.checkbox("Plan the whole week afresh", help="It keeps only what people have been told.")
        st.page_link(
            navigation.page("week"), label="Plan a week from a whole workbook", query_params={"whole": "1"}
        )
    if st.button("Plan the week", type="primary", disabled=not calendar.has_a_forecast_and_a_rota):
        job = weeks.diary_week_job(
            services.diaries(centre_id), first, period, against if is_protected else None, afresh
        )
        navigation.open_week(
            services.history().add(job, f"{name}, the week", saved_key(centre_id), gate.user())
        )


def _offer_the_last_run(centre_id: str, calendar: Calendar) -> None:
    if run := weeks.not_in_force_yet(
        services.history(), saved_key(centre_id), calendar.diary, calendar.dates[0]
    ):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(
                "This week is being planned."
                if run.is_active
                else f"The week that was planned at {planned_at(run)} is not in force."
            )
            if st.button("Open that week"):
                navigation.open_week(run.id)


def _one_date(centre_id: str, calendar: Calendar, date: dt.date) -> None:
    status, plan = calendar.status(date), calendar.diary.on(date).plan
    with st.container(gap="xxsmall", key=f"date-{date}"):
        is_opened = st.button(
            short_date(date), type="primary" if date == calendar.today else "secondary", width="stretch"
        )
        colour = _COLOURS.get(status, "orange" if calendar.diary.on(date).forecast else "gray")
        st.markdown(f":{colour}-badge[{status}]")
        st.text(
            "\n".join([*calendar.mail_lines(date), *calendar.people_lines(date), *calendar.plan_lines(date)])
        )
    if is_opened and plan:
        in_force.open_the_plan(plan, date)
    if is_opened:
        open_for(centre_id, date)


def _choose_a_view(calendar: Calendar) -> str:
    def take() -> None:
        st.query_params["tab"] = st.session_state["calendar view"]

    view = st.query_params.get("tab", "")
    view = view if view in _VIEWS else next(iter(_VIEWS)) if calendar.has_a_forecast_and_a_rota else _GIVE
    st.session_state["calendar view"] = view
    st.segmented_control(
        "View", list(_VIEWS), required=True, key="calendar view", on_change=take, label_visibility="collapsed"
    )
    return view
