"""Plans against each other."""

from collections.abc import Mapping

import streamlit as st

from core.domain.day import Day
from core.domain.plan import Plan
from core.report import tables, words
from core.report.charts.heatmaps import View, difference, gantt, heatmaps
from core.report.charts.lines import floor_chart
from core.report.charts.trade import trade_chart
from core.report.measures import measures_of
from core.report.recommendation import comparison, first_to_show
from core.report.words import BASELINE_CAVEAT
from pages.widgets import board, gate, services, views
from pages.widgets.messages import lines, show_warnings
from pages.widgets.services import Opened

_SHOWN_AT_FIRST, _SENTENCES_AT_FIRST = 3, 2


def render(opened: Opened) -> None:
    views.choose_within(opened)
    at_a_glance(opened.plans)
    with st.expander("Details"):
        _details(opened)
    side_by_side(opened.day, opened.plans)


def _details(opened: Opened) -> None:
    st.markdown("**How near the best**")
    st.caption(
        "Each plan minimises its objectives in turn. No plan can be under a proven bound, at the same "
        "figures for the objectives before it. A wide gap often means a weak bound, not a poor plan."
    )
    services.table(tables.stages(opened.result).round(1))
    st.caption(f"{words.figures_explained(opened.day)} {words.BASELINE_CAVEAT}")
    lines(f"{name}: {note}" for name, plan in opened.plans.items() for note in words.notes(plan))
    broken = [f"{name}: {rule}" for name, plan in opened.plans.items() for rule in plan.broken_rules]
    show_warnings(broken, "Rules broken")
    show_warnings(opened.outcome.warnings)


def at_a_glance(plans: Mapping[str, Plan]) -> None:
    left, right = st.columns(2, gap="large", vertical_alignment="center")
    with left:
        services.chart(trade_chart(plans), "trade")
    with right:
        first, *others = comparison(plans)
        lines([first, *others[:_SENTENCES_AT_FIRST]])
        if rest := others[_SENTENCES_AT_FIRST:]:
            with st.expander("The other plans"):
                lines(rest)
        st.caption(BASELINE_CAVEAT)


@st.fragment
def side_by_side(day: Day, plans: Mapping[str, Plan]) -> None:
    gate.check_again()
    with st.container(horizontal=True):
        names = st.multiselect("Plans", list(plans), first_to_show(plans)[:_SHOWN_AT_FIRST])
        areas = st.multiselect("Work areas", day.areas, placeholder="All areas", width=280)
        shift = st.selectbox("Shift", [s.name for s in day.shifts], None, placeholder="Whole day", width=170)
    shown, view = {name: plans[name] for name in names}, View(day, areas, shift, services.is_dark())
    with st.container(horizontal=True, gap="large"):
        style = st.segmented_control(
            "Draw as", ["Heatmaps", "Difference", "Gantt"], default="Heatmaps", required=True
        )
        measures = measures_of(list(shown.values()))
        what = st.segmented_control(
            "Show", measures, default=measures[0], required=True, disabled=style == "Gantt"
        )
    if not shown or (style == "Difference" and len(shown) < 2):
        st.info("Choose two plans to see their difference." if shown else "Choose a plan.")
        return
    if style == "Heatmaps":
        st.caption(f"{board.KEY} Drag to zoom, and double-click to go back.")
        services.chart(heatmaps(view, shown, what), "compared")
    elif style == "Difference":
        st.caption(
            "The first two plans chosen. Blue is more in the first, orange is more in the second, "
            "and blank is the same."
        )
        services.chart(difference(view, dict(list(shown.items())[:2]), what), "difference")
    else:
        for name, plan in shown.items():
            services.chart(gantt(view, name, plan), f"gantt {name}")
    services.chart(floor_chart(day, shown, view.window), "floors")
