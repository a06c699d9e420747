"""Change an area's staffing over a span, see what follows, and pin it or undo it."""

import datetime as dt
from dataclasses import replace

import streamlit as st

from core.domain.centre import Pin
from core.domain.plan import Approach, Plan
from core.domain.scenario import with_pins
from core.report import tables
from core.report.charts.heatmaps import View, heatmaps
from core.runs import follow_ups
from core.runs.job import Job, Outcome
from core.solve.warm_up import warm_up
from core.workbook.pin_conflicts import describe_pin
from pages.widgets import choices, navigation, services
from pages.widgets.cards import plan_cards
from pages.widgets.messages import lines, show_warnings
from pages.widgets.services import Opened


def render(opened: Opened) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name, plan = choices.plan(opened)
        if plan.approach is Approach.EDITED:
            _undo_or_pin(opened, plan)
    if job := _form(opened, plan):
        _effects(replace(opened, outcome=Outcome(job.plans)))  # at once; saving the version takes longer
        services.follow_up(job, opened.run, "edited", view="Edit")
    if plan.approach is Approach.EDITED:
        _effects(opened)
    _pins(opened)
    services.chart(heatmaps(View(opened.day, on_dark=services.is_dark()), {name: plan}), "edited")
    warm_up()  # so that the first edit is as quick as the rest


def _effects(opened: Opened) -> None:
    plan = opened.outcome.plans[0]
    plan_cards(dict(list(opened.plans.items())[:2]))
    show_warnings(plan.broken_rules, "Rules broken")
    if len(late := tables.late_by_area(opened.day, plan)):
        st.markdown("**Where mail would be late**" + (" (an estimate)" if plan.estimated else ""))
        services.table(late.round())


def _form(opened: Opened, plan: Plan) -> Job | None:
    day = opened.day
    step = dt.timedelta(minutes=min(day.grid.period_minutes, 60))
    with st.form("edit"), st.container(horizontal=True, vertical_alignment="bottom"):
        crews = dict(zip(day.areas, day.crew.tolist(), strict=True))
        area = st.selectbox(
            "Work area", day.areas, format_func=lambda a: f"{a} (crew of {crews[a]})", width=320
        )
        start = st.time_input("From", tables.clock(day, 0), step=step)
        end = st.time_input(
            "To", tables.clock(day, min(day.periods, max(1, 60 // day.grid.period_minutes))), step=step
        )
        units = st.number_input(
            "Units", 0, 10_000, 1, help="Machines or positions. Each takes the area's crew."
        )
        if st.form_submit_button("Apply", type="primary"):
            change = Pin(area, choices.minute(start), choices.minute(end), units, units)
            return follow_ups.edit(opened.job, opened.outcome.plans, plan, change)
    return None


def _undo_or_pin(opened: Opened, plan: Plan) -> None:
    if st.button("Undo", icon=":material/undo:", disabled=not opened.run.parent) and opened.run.parent:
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
