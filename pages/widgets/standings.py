"""A row of figures for each plan. Choosing a row puts that plan on show."""

from collections.abc import Mapping
from dataclasses import asdict

import streamlit as st

from core.report import words
from core.report.standings import Outlook, put_forward, rows_of, standings

from . import assets, choices, gate, in_force, services
from .messages import showing_problems
from .services import Opened


@st.fragment(run_every=0.5)
def live_plan_table(drawn: Opened) -> None:
    """It keeps up with the search, which the heatmaps do not."""
    gate.check_again()
    with showing_problems():
        run = services.history().get(drawn.run.id)
        latest = services.opened(run) if run and run.is_active else drawn
        plan_table(latest, {})
    if st.session_state.pop("has chosen", False):
        st.rerun()


def plan_table(opened: Opened, outlooks: Mapping[str, Outlook], key: str = "standings") -> None:
    def take() -> None:
        if name := st.session_state[key].chosen:
            st.query_params["plan"] = name
            st.session_state["has chosen"] = opened.is_searching

    marks = {"Recommended": put_forward(opened.day, opened.plans), "Chosen": in_force.chosen_plan(opened)}
    if opened.is_searching:
        marks = {}
    shown = choices.current_plan(opened)
    if in_force.why_out_of_date(opened, shown):
        del marks["Recommended"]
    rows = rows_of(opened.plans, [shown, *marks.values()])
    plans = {name: opened.plans[name] for name in rows}
    data = {
        "plans": [
            {
                "name": name,
                "names": names,
                "title": words.title(name, plans[name], names),
                "marks": [mark for mark, marked in marks.items() if marked in names],
            }
            for name, names in rows.items()
        ],
        "columns": [asdict(column) for column in standings(opened.day, plans, outlooks, opened.is_searching)],
        "shown": shown,
    }
    assets.component("standings")(data=data, key=key, on_chosen_change=take)
