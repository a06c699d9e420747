"""A screen for the wall: who stands where, now and next. It has no controls."""

import datetime as dt

import streamlit as st

import app
from core.system import clocks
from core.today import sheets
from core.today.moment import date_under_way
from pages.widgets import diary, gate, services
from pages.widgets.today import Today

_SECONDS_A_PAGE = 10


def render() -> None:
    names, clock = services.centres().names(), clocks.wall_clock()
    centre_id = st.query_params.get("centre", next(iter(names), ""))
    if centre_id not in names:
        st.info("There is no such centre. Open the wall screen from Today.")
        return
    diary.follow(centre_id, lambda: clocks.wall_clock() != clock)
    today = Today.of(centre_id, date_under_way(services.diary(centre_id, clock.date()), clock), clock)
    _show(today, clock)


@st.fragment(run_every=_SECONDS_A_PAGE)
def _show(today: Today, clock: dt.datetime) -> None:
    gate.check_again()
    turn = st.session_state["wall's turn"] = st.session_state.get("wall's turn", -1) + 1
    st.html(sheets.wall(today.floor, today.name, clock, turn))


if __name__ == "__main__":
    app.main()
