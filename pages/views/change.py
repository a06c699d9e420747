"""The changes to a whole workbook's day, without going back to Excel. A saved centre has Today instead."""

import datetime as dt
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from core.domain import scenario
from core.domain.centre import Outage, Workbook
from core.domain.day import Day
from core.domain.problems import refusal
from core.domain.roster import Card
from core.editing.frames import backlog_table, deliveries_table, with_backlog, with_deliveries
from core.planning.replan.time_now import time_now
from core.report.people import could_leave, leavers
from core.runs import follow_ups
from pages.widgets import choices, outlooks, services
from pages.widgets.entered import for_run, is_as_it_was_seen
from pages.widgets.in_today import who_is_in
from pages.widgets.messages import showing_problems
from pages.widgets.services import Opened


def render(opened: Opened) -> None:
    name, plan, _ = choices.toolbar(opened)
    roster = outlooks.roster(opened, name) if opened.day.labour.is_rostered else []
    entered = for_run(opened.run.id)
    is_seen = is_as_it_was_seen(entered)
    job = opened.job
    today = who_is_in(job.workbook, opened.day.date, entered, opened.run.centre, job.workbook)
    was_counted = bool(opened.job.workbook.backlog)
    with st.form("changes", border=False, enter_to_submit=False):
        buttons = st.container(horizontal=True, vertical_alignment="bottom")
        problems = st.container()
        gone_by, has_leavers = _gone_home(opened.day, roster)
        changed = changes(opened, today or job.workbook)
        with st.expander("Backlog counted now, for a re-plan", expanded=was_counted):
            st.caption("It replaces the modelled queue at each area listed. Stream may be left blank.")
            if was_counted:
                st.caption("The earlier count is not carried over: enter those areas as they are now.")
            counted = st.data_editor(
                backlog_table(), column_config=_columns(opened.day), num_rows="dynamic", key="backlog"
            )
        with buttons:
            is_whole_day = st.form_submit_button(
                "Plan again",
                type="primary",
                disabled=not today,
                help="The whole day, as a new run. This one stays in History.",
            )
            typed = st.time_input(
                "Time now (blank is the clock's)",
                None,
                step=dt.timedelta(minutes=10),
                width=220,
                help="Leave it blank for the time at which you press the button.",
            )
            is_from_now = st.form_submit_button(
                "Re-plan from now",
                disabled=not today,
                help="The past stays, and the rest of this plan changes as little as it can.",
            )
        with problems, showing_problems():
            if is_whole_day and is_seen:
                if typed or has_leavers or len(counted.dropna(how="all")):
                    message = (
                        "It plans the whole day afresh, so it cannot use a time, "
                        "a count or who has gone home."
                    )
                    raise refusal("Plan again", message, "Press Re-plan from now, or clear those.")
                services.follow_up(
                    follow_ups.plan_again(job, changed(), opened.outcome.plans), opened.run, "changed"
                )
            if is_from_now and is_seen:
                now = time_now(
                    opened.day, opened.date, choices.minute(typed) if typed else None, dt.datetime.now()
                )
                job = follow_ups.replan_without(
                    job, plan, with_backlog(changed(), counted), now, gone_by(now)
                )
                services.follow_up(job, opened.run, "re-planned")


def _gone_home(day: Day, roster: Sequence[Card]) -> tuple[Callable[[int], list[str]], bool]:
    """Draws the fields, if anyone could leave. Gives who has gone by a clock time, and whether any has."""
    team_of = could_leave(roster)
    if not team_of:
        return lambda now: [], False
    with st.expander("Gone home, for a re-plan"):
        with st.container(horizontal=True):
            named = st.multiselect("By name", list(team_of), placeholder="Nobody")
            team = st.selectbox(
                "Or from a team", list(dict.fromkeys(team_of.values())), None, placeholder="None", width=300
            )
            count = st.number_input("How many", 0, len(team_of), 0, width=160)
        st.caption(
            "Then press Re-plan from now. Breaks already taken stay taken. "
            "With only a number, the last on the team's list are the ones to go."
        )
    return lambda now: leavers(day, roster, now, named, team, count), bool(named or team or count)


def _columns(day: Day) -> dict[str, Any]:
    return {
        "Stream": st.column_config.SelectboxColumn(options=day.streams),
        "Work area": st.column_config.SelectboxColumn(options=day.areas),
        "Time": st.column_config.TimeColumn(format="HH:mm", step=60),
        "Volume": st.column_config.NumberColumn(min_value=0, format="localized"),
    }


def changes(opened: Opened, workbook: Workbook) -> Callable[[], Workbook]:
    """Draws the fields. Calling the result checks them, and gives the day as changed."""
    day = opened.day
    left, right = st.columns([2, 3], gap="large")
    with left:
        percent = st.number_input("Volume (% of the forecast)", 1, 1000, 100, 5)
        st.markdown("**Staff available** :gray[(blank is no limit)]")
        staff = {}
        for shift in workbook.centre.shifts:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(shift.name, width=120)
                key = f"staff {opened.run.id} {shift.start}"
                st.session_state.setdefault(key, shift.staff_available)  # so that it can be cleared
                staff[shift.name] = st.number_input(
                    "Staff available", 0, 1_000_000, None, key=key, label_visibility="collapsed"
                )
        area = st.selectbox("Machine out", day.areas, None, placeholder="None")
        with st.container(horizontal=True):
            start = st.time_input("From", None, step=dt.timedelta(minutes=10))
            end = st.time_input("To", None, step=dt.timedelta(minutes=10))
            units = st.number_input("Units still working", 0, 10_000, 0)
    with right:
        st.markdown("**Deliveries**")
        table = st.data_editor(
            deliveries_table(workbook), column_config=_columns(day), num_rows="dynamic", height=380
        )

    def changed() -> Workbook:
        edited = scenario.with_staff_available(
            scenario.with_volume(with_deliveries(workbook, table), percent), staff
        )
        if not (area or start or end):
            return edited
        if not (area and start and end):
            raise refusal(
                "Machine out", "The area, From and To are not all filled in.", "Fill in all three, or none."
            )
        return scenario.with_outage(edited, Outage(area, choices.minute(start), choices.minute(end), units))

    return changed
