"""The answer first: each plan's figures, then its heatmap beside the baseline."""

from collections.abc import Mapping

import streamlit as st

from core.domain.plan import Approach, Plan
from core.report import tables, teams, words
from core.report.charts.heatmaps import View, difference, heatmaps
from core.report.charts.lines import floor_chart
from pages.widgets import choices, services
from pages.widgets.cards import plan_cards
from pages.widgets.messages import lines, show_warnings
from pages.widgets.services import Opened

from .curve import pick_from_curve

KEY = (
    "Grey is closed, and blank is open but idle. Dotted lines part the shifts. "
    "Drag to zoom; double-click to go back."
)


def render(opened: Opened) -> None:
    plans, names, history = opened.plans, list(opened.plans), services.history()
    position = history.chosen().get(opened.run.id)
    carded = plans
    if any(plan.approach is Approach.TRADEOFF for plan in plans.values()):
        pick_from_curve(opened)
        current = choices.current_plan(opened)
        carded = {n: p for n, p in plans.items() if n == current or p.approach is not Approach.TRADEOFF}
    plan_cards(carded, None if position is None else names[position])
    _broken_rules(plans)
    show_warnings(opened.outcome.warnings)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        name, plan = choices.plan(opened)
        is_chosen = names.index(name) == position
        label = "This is the day's plan" if is_chosen else "Choose as the day's plan"
        if st.button(label, icon=":material/check:", disabled=is_chosen):
            history.choose(opened.run, names.index(name))
            st.rerun()
        st.caption(KEY)
    earlier = {n: p for n, p in plans.items() if p.approach is Approach.EARLIER}
    if earlier and plan.approach is Approach.REPLAN:
        lines(teams.comings_and_goings(plan))
        st.markdown("**What differs from the earlier plan**, in workers")
        services.table(tables.differences(opened.day, next(iter(earlier.values())), plan))
        services.chart(
            difference(View(opened.day, on_dark=services.is_dark()), {name: plan} | earlier), "differs"
        )
    shown = {name: plan} | {n: p for n, p in plans.items() if p.approach is Approach.UKMC}
    services.chart(heatmaps(View(opened.day, on_dark=services.is_dark()), shown), "heatmaps")
    services.chart(floor_chart(opened.day, shown), "floor")

    late = tables.late_by_area(opened.day, plan)
    if len(late):
        st.markdown(f"**Where {name} leaves mail**")
        services.table(late.round())
    explained = words.figures_explained(opened.day)
    st.caption(f"{explained} Arrows compare with the baseline. {words.BASELINE_CAVEAT}")


def _broken_rules(plans: Mapping[str, Plan]) -> None:
    """The baseline knows nothing of teams, and may overrun every one. That list starts shut."""
    apart = {name: plan for name, plan in plans.items() if plan.approach is Approach.UKMC and plan.booked}
    rules = [f"{name}: {rule}" for name, p in plans.items() if name not in apart for rule in p.broken_rules]
    show_warnings(rules, "Rules broken")
    for plan in apart.values():
        if plan.broken_rules:
            with st.expander(f"Rules that the baseline breaks ({len(plan.broken_rules)})"):
                lines(plan.broken_rules)
