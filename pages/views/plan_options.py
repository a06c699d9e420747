"""The first screen's settings, for the few who want them."""

import datetime as dt

import streamlit as st

from core.domain.centre import Service, Workbook
from core.domain.plan import Approach
from core.domain.problems import refusal
from core.domain.scenario import Uncertainty
from core.domain.wording import counted
from core.planning.request import ALL, Protection, Request, parse_caps
from pages.widgets import choices


def options(
    workbook: Workbook | None, date: dt.date | None, has_teams: bool, planned: bool, against: Uncertainty
) -> Request | None:
    """What is asked for, once Plan the day or the button here has been pressed."""
    with st.container(horizontal=True):
        lengths = choices.periods(workbook.centre) if workbook else [10, 30, 60]
        period = st.selectbox("Period", lengths, format_func=lambda minutes: counted(minutes, "minute"))
        seconds = st.number_input(
            "Time limit (seconds)", 5, 3600, 60, 30, key="seconds", persist_state="session"
        )
    protection = _protection(workbook, against)
    st.caption("Every plan first delays as little mail as it can. Then it aims for:")
    approaches = choices.approaches(has_teams, (*ALL, Approach.BALANCED))
    approaches = (Approach.PROTECTED,) * bool(protection) + approaches
    most = _caps(has_teams)
    hint = "Plans from Lex 1 to Lex 2, with no cap. It takes three minutes or more."
    if st.button("Show the whole trade-off", disabled=not workbook, help=hint):
        return Request((Approach.TRADEOFF,), date, period, max(180, seconds))
    if planned and not approaches:
        raise refusal("More options", "No aim is ticked.", "Tick at least one.")
    if planned:
        return Request(
            approaches,
            date,
            period,
            seconds,
            caps=parse_caps(*most),
            protection=protection,
            offers_calmer=True,
        )
    return None


def _protection(workbook: Workbook | None, against: Uncertainty) -> Protection | None:
    label = f"**Recommend a plan that holds (Protected)**  \n:gray[It allows for {against}.]"
    with st.container(horizontal=True, vertical_alignment="center"):
        is_wanted = st.checkbox(label, True, key="protected", persist_state="session")
        usual = workbook.centre.service.percent if workbook else Service().percent
        hint = "To change it for every day, edit the centre's Service level."
        level = st.number_input(
            "On this share of days (%)", 50.0, 99.5, usual, 1.0, "%g", help=hint, width=190
        )
    return Protection(level, against) if is_wanted else None


def _caps(has_teams: bool) -> list[str]:
    with st.container(horizontal=True):
        hint = "A number such as 180, or a percentage above the fewest, such as 50%."
        most = [
            st.text_input(f"Most {figure}", placeholder="No cap", help=hint)
            for figure in ("people", "changes")
        ]
        hint = "A number such as 21000, or a percentage above the lowest, such as 10%. Hours, with no Cost."
        most.append(st.text_input("Most cost", placeholder="No cap", help=hint) if has_teams else "")
        hint = "Allow this many delayed items, or a percentage above the least, for a cheaper or calmer day."
        most.append(st.text_input("Most delayed", placeholder="The least", help=hint))
    return most
