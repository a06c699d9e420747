"""What the figures mean, and how much is proven of each plan."""

import streamlit as st

from core.report import tables, words
from pages.widgets import services, views
from pages.widgets.messages import lines, show_warnings
from pages.widgets.services import Opened


def render(opened: Opened) -> None:
    views.choose_within()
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
