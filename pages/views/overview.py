"""The answer first: the plans in one table, and the one on show beside the baseline."""

from collections.abc import Mapping

import streamlit as st

from core.domain.plan import REPLANS, Approach, Plan
from core.report import tables, teams, words
from core.report.charts.board import Span
from core.report.charts.heatmaps import View, difference
from core.report.charts.trade import has_levels
from core.report.odds import notes_to_show
from core.report.recommendation import recommended
from core.report.standings import Outlook, advice
from core.runs.progress import is_too_soon_to_draw
from pages.widgets import board, choices, gate, in_force, outlooks, services
from pages.widgets.messages import lines, show_warnings, showing_problems
from pages.widgets.services import Opened
from pages.widgets.standings import live_plan_table, plan_table

from . import edit, explain
from .curve import pick_from_curve


def render(opened: Opened) -> None:
    name, timer = choices.current_plan(opened), st.container(key="unseen")
    plan = opened.plans[name]
    with timer:
        known = outlooks.so_far(opened, name)
    if opened.is_searching:
        live_plan_table(opened)
    elif opened.named(Approach.TRADEOFF) or has_levels(opened.plans):
        table, curve = st.columns([3, 1])
        with table:
            plan_table(opened, known)
        with curve:
            pick_from_curve(opened)
    else:
        plan_table(opened, known)
    shift = _advice_and_choice(opened, name, known)
    if plan.approach is not Approach.UKMC:
        show_warnings(plan.broken_rules, "Rules broken")
    if opened.is_searching and is_too_soon_to_draw(opened.run):
        return
    baseline = words.SHORT_NAMES[Approach.UKMC]
    beside = recommended(opened.plans) if name == baseline else baseline
    board.draw(opened, (name, beside) if beside and not services.is_phone() else (name,), shift)
    if opened.is_searching:
        return
    _under_the_board(opened, name, plan)
    if span := board.picked(opened):
        panel = st.dialog(
            "One area", width="medium", position="right", on_dismiss=lambda: board.pick(opened, None)
        )
        panel(_area_panel)(opened, plan, span)


def _advice_and_choice(opened: Opened, name: str, known: Mapping[str, Outlook]) -> str | None:
    """Returns the shift to show."""
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="advice"):
        with st.container(gap=None):
            if opened.is_searching:
                st.text("The best so far. You can close this page: the run goes on, and is kept in History.")
            elif not in_force.why_out_of_date(opened, name):
                st.text(advice(opened.day, opened.plans, known))
            lines(notes_to_show(opened.plans, name))
        if warnings := opened.outcome.warnings:
            with st.popover(f"Worth checking ({len(warnings)})", icon=":material/warning:"):
                lines(warnings)
        shift = board.choose_shift(opened)
        if not opened.is_searching:
            is_chosen, stands = name == in_force.chosen_plan(opened), in_force.standing(opened, name)
            is_stale = bool(stands and stands.changes)
            label = "This is the day's plan" if is_chosen and not is_stale else "Choose as the day's plan"
            st.button(
                label,
                icon=":material/check:",
                disabled=is_chosen or is_stale,
                on_click=in_force.choose,
                args=(opened, name),
            )
    return shift


def _under_the_board(opened: Opened, name: str, plan: Plan) -> None:
    if plan.approach in REPLANS and (earlier := opened.named(Approach.EARLIER)):
        lines(teams.comings_and_goings(plan))
        st.markdown("**What differs from the earlier plan**, in people")
        services.table(tables.differences(opened.day, opened.plans[earlier], plan))
        both = {name: plan, earlier: opened.plans[earlier]}
        services.chart(difference(View(opened.day, on_dark=services.is_dark()), both), "differs")
    if plan.approach is Approach.UKMC:
        show_warnings(plan.broken_rules, "Rules that the baseline breaks")
    if len(late := tables.late_by_area(opened.day, plan)):
        st.markdown(f"**Where {name} leaves mail**")
        services.table(late.round())
    st.caption(words.BASELINE_CAVEAT)


def _area_panel(opened: Opened, plan: Plan, span: Span) -> None:
    gate.check_again()
    with showing_problems():
        edit.edit_form(opened, plan, span)
    if plan.mail:
        area = opened.day.areas.index(span.area)
        explain.area_day(opened, plan, plan.mail, area)
        services.table(tables.area_targets(opened.day, plan.mail, area))
