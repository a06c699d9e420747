"""A card of figures for each plan, against the baseline."""

from collections.abc import Mapping

import streamlit as st

from core.domain.plan import Approach, Plan, whole_items
from core.report import words
from core.report.cost import cost_change, cost_text, is_priced


def plan_cards(plans: Mapping[str, Plan], chosen: str | None = None) -> None:
    baseline = next((plan for plan in plans.values() if plan.approach is Approach.UKMC), None)
    has_uncompleted = any(whole_items(plan.uncompleted) for plan in plans.values())
    listed, across = list(plans.items()), 2 if len(plans) in (2, 4) else 3
    for first in range(0, len(listed), across):
        for column, (name, plan) in zip(st.columns(across), listed[first : first + across], strict=False):
            with column.container(border=True, height="stretch", gap="xsmall", key=f"card {name}"):
                aim = words.aim(plan.approach, is_priced(plan))
                badge = ":green-badge[Chosen]" if name == chosen else ""
                st.markdown(f"**{name}** {badge} :gray[{aim}]" if aim else f"**{name}** {badge}")
                _figures(plan, None if plan is baseline else baseline, has_uncompleted)


def _figures(plan: Plan, baseline: Plan | None, has_uncompleted: bool) -> None:
    figures = {
        "Delayed": lambda p: whole_items(p.delayed),
        "Workers": lambda p: p.workers,
        "Changes": lambda p: p.changes,
    }
    with st.container(horizontal=True, gap="medium"):
        for label, figure in figures.items():
            if label == "Workers" and is_priced(plan):
                _cost(plan, baseline)
                continue
            difference = figure(plan) - figure(baseline) if baseline else 0
            estimate = "≤ " if label == "Delayed" and plan.estimated and figure(plan) else ""
            change = f"{difference:+,}" if difference else None
            st.metric(label, f"{estimate}{figure(plan):,}", change, "inverse", width="content")
    st.text(words.people_line(plan))
    left = f"Uncompleted: {whole_items(plan.uncompleted):,} items. " if has_uncompleted else ""
    doubt = (
        " The delay is an estimate, and may be lower." if plan.estimated and whole_items(plan.delayed) else ""
    )
    st.caption(f"{left}{words.nearness(plan)}.{doubt}")
    if plan.booked and plan.broken_rules:
        st.caption(f":orange[It cannot be worked as it stands. Rules broken: {len(plan.broken_rules)}.]")
    for note in plan.notes:
        st.text(note)


def _cost(plan: Plan, baseline: Plan | None) -> None:
    dearer = cost_change(plan, baseline) if baseline else None
    change = f"{'+' if dearer > 0 else '-'}{cost_text(abs(dearer))}" if dearer else None
    st.metric("Cost", cost_text(plan.cost), change, "inverse", width="content")
