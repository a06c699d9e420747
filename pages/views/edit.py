"""Change an area's staffing over a span, see what follows, and pin it or undo it."""

import datetime as dt

import streamlit as st

from core.domain.centre import Pin
from core.domain.plan import Approach, Plan
from core.domain.scenario import with_pins
from core.planning.checks.pins import describe_pin
from core.report import tables
from core.report.charts.board import Span
from core.runs import follow_ups
from pages.widgets import board, choices, navigation, outlooks, services
from pages.widgets.messages import lines, show_warnings, showing_problems
from pages.widgets.services import Opened
from pages.widgets.standings import plan_table


def render(opened: Opened) -> None:
    name, plan, row = choices.toolbar(opened)
    with row:
        shift = board.choose_shift(opened)
        if plan.approach is Approach.EDITED:
            _undo_or_pin(opened, plan)
    with st.container(key="unseen"):
        known = outlooks.so_far(opened, name)  # which also loads the replay, ready for the first edit
    if plan.approach is Approach.EDITED:
        plan_table(opened, known)
        lines(plan.notes)
        show_warnings(plan.broken_rules, "Rules broken")
    with showing_problems():
        edit_form(opened, plan, board.picked(opened))
    _pins(opened)
    board.draw(opened, (name,), shift)
    if plan.approach is Approach.EDITED and len(late := tables.late_by_area(opened.day, plan)):
        st.markdown("**Where mail would be delayed**" + (" (an estimate)" if plan.estimated else ""))
        services.table(late.round())


def edit_form(opened: Opened, plan: Plan, picked: Span | None) -> None:
    """Filled in with the span that was picked on the heatmap, or else with the first hour."""
    day = opened.day
    span = picked or Span(day.areas[0], 0, min(day.periods, max(1, 60 // day.grid.period_minutes)))
    step, row = dt.timedelta(minutes=min(day.grid.period_minutes, 60)), day.areas.index(span.area)
    crews = dict(zip(day.areas, day.crew.tolist(), strict=True))
    with st.form(f"edit {span}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        area = st.selectbox("Work area", day.areas, row, lambda a: f"{a} (crew of {crews[a]})", width=230)
        start = st.time_input("From", tables.clock(day, span.start), step=step, width=90)
        end = st.time_input("To", tables.clock(day, span.end), step=step, width=90)
        now, hint = int(plan.table[row, span.start]), "Machines or positions. Each takes the area's crew."
        units = st.number_input("Units", 0, max(now, 10_000), now, help=hint, width=130)
        if st.form_submit_button("Apply", type="primary"):
            change = Pin(area, choices.minute(start), choices.minute(end), units, units)
            job = follow_ups.edit(opened.job, opened.outcome.plans, plan, change)
            services.follow_up(job, opened.run, "edited", view="Edit")


def _undo_or_pin(opened: Opened, plan: Plan) -> None:
    if (
        st.button("Undo", key=f"undo {opened.run.id}", icon=":material/undo:", disabled=not opened.run.parent)
        and opened.run.parent
    ):
        navigation.open_run(opened.run.parent, view="Edit")
    if st.button("Pin the edits and optimise the rest", icon=":material/keep:"):
        services.follow_up(follow_ups.pin_edits(opened.job, opened.outcome.plans, plan), opened.run, "pinned")


def _pins(opened: Opened) -> None:
    if pins := opened.job.workbook.centre.pins:
        with st.expander(f"Pinned units ({len(pins)})"):
            lines(map(describe_pin, pins))
            if st.button("Plan again with no pins"):
                services.follow_up(
                    follow_ups.plan_again(opened.job, with_pins(opened.job.workbook, ())),
                    opened.run,
                    "unpinned",
                )
