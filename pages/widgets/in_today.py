"""Who is in today: pasted, or changed in a table."""

import datetime as dt

import streamlit as st

from core.domain.centre import Workbook
from core.workbook.in_today import teams_table, with_in_today, with_teams_table

from .messages import showing_problems

_HOW_TO_PASTE = (
    "On each line: *team, number*; or *name, team*; or *name, start, end, skills*. "
    "The list replaces all the teams, so anyone not on it is not in."
)
_HOW_TO_EDIT = (
    "A plan books from Contracted to Available people in each team. Make the two equal to say that "
    "those people are in. A blank Available is no limit."
)


def who_is_in(workbook: Workbook, date: dt.date | None, key: str) -> Workbook | None:
    """The workbook with the teams as entered, or None while they need mending. `key` tells inputs apart."""
    if not workbook.centre.teams:
        return workbook
    section = st.expander("Who is in today")
    with showing_problems(), section:  # problems go under it, to be seen even when it is shut
        st.caption(_HOW_TO_PASTE)
        text = st.text_area("Type or paste who is in", key=f"in today {key}", persist_state="session")
        st.button("Use this list", help="Or click anywhere outside the box.")  # the click sends the text
        listed = with_in_today(workbook, date, text) if text.strip() else workbook
        return _edited(listed, date, f"teams {key} {text}")
    return None


def _edited(workbook: Workbook, date: dt.date | None, key: str) -> Workbook:
    st.caption(_HOW_TO_EDIT)
    time = st.column_config.TimeColumn(format="HH:mm", step=60)
    people = st.column_config.NumberColumn(min_value=0, step=1)
    columns = {"Start": time, "End": time, "Contracted": people, "Available": people}
    before = teams_table(workbook, date)
    after = st.data_editor(
        before, column_config=columns, num_rows="dynamic", hide_index=True, placeholder="", key=key
    )
    return workbook if after.equals(before) else with_teams_table(workbook, after)
