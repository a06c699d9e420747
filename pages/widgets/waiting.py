"""The mail that is waiting at the start of a date, which can be typed over."""

import datetime as dt
from functools import partial

import pandas as pd
import streamlit as st

from core.diary.actions import counting
from core.diary.diary import Diary
from core.domain.centre import Centre
from core.editing.frames import read_waiting, waiting_table
from core.report.calendar import waiting_sentence

from .diary import enter
from .messages import showing_problems


def waiting_editor(centre: Centre, waiting: pd.DataFrame, key: str) -> pd.DataFrame:
    columns = {
        "Stream": st.column_config.SelectboxColumn(options=[stream.name for stream in centre.streams]),
        "Work area": st.column_config.SelectboxColumn(options=[area.name for area in centre.areas]),
        "Volume": st.column_config.NumberColumn(min_value=0, format="localized"),
    }
    return st.data_editor(waiting, column_config=columns, num_rows="dynamic", width=520, key=key)


def waiting_mail(centre_id: str, diary: Diary, date: dt.date) -> None:
    centre, waiting = diary.set_up.centre, diary.waiting(date)
    key = f"waiting {centre_id} {date} {hash(waiting)} {diary.on(date).waiting is None}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(waiting_sentence(diary, date), width="stretch")
        panel = st.popover("Type over it", key=f"{key} panel")
    with panel, st.form(f"{key} form", border=False, enter_to_submit=False), showing_problems():
        table = waiting_editor(centre, waiting_table(waiting), key)
        with st.container(horizontal=True):
            is_counted = st.form_submit_button("This is what is waiting", type="primary")
            st.form_submit_button(
                "Nothing is waiting", on_click=partial(enter, centre_id, diary, counting(date, ()))
            )
            if diary.on(date).waiting is not None:
                st.form_submit_button(
                    "Go by the last plan", on_click=partial(enter, centre_id, diary, counting(date, None))
                )
        if is_counted:
            enter(centre_id, diary, counting(date, read_waiting(diary.set_up, table, date)))
            st.rerun()
