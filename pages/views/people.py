"""Who stands where."""

import streamlit as st

from core.people.roster import make_roster
from core.report import people
from pages.widgets import choices, services
from pages.widgets.downloads import download
from pages.widgets.services import Opened


def render(opened: Opened) -> None:
    day = opened.day
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name, plan = choices.plan(opened)
        shift = st.selectbox("Shift", [s.name for s in day.shifts], width=200)
        roster = [line for line in make_roster(day, plan) if line.shift == shift]
        form = st.segmented_control("Show", ["Lines", "Moves", "Cards"], default="Lines", required=True)
        download(
            "Cards and moves to print",
            lambda: people.cards_page(day, name, roster).encode("utf-8"),
            "cards.html",
        )
    if not roster:
        st.info("Nobody is needed in this shift.")
        return
    st.text(people.roster_summary(day, roster))
    if form == "Lines":
        services.chart(people.roster_chart(day, roster), "roster")
    elif form == "Moves":
        services.table(people.moves_table(day, roster)[["Move", "Who"]])
    else:
        st.iframe(people.cards_page(day, name, roster), height=800)
