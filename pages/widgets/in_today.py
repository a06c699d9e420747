"""Who is in today: pasted, uploaded, or changed in a table."""

import datetime as dt
from dataclasses import replace
from typing import Any

import streamlit as st

from core.domain.centre import Workbook
from core.runs.inputs import WhoIsIn
from core.workbook.editing.day_tables import teams_as_text, teams_columns, with_typed_teams
from core.workbook.editing.draft import DraftTable
from core.workbook.files.source import Upload
from core.workbook.in_today import in_today_text, in_today_to_keep, with_in_today

from . import choices
from .entered import Entered
from .grid import Grid
from .messages import showing_problems

_HOW_TO_PASTE = (
    "On each line: *team, number*; or *name, team*; or *name, start, end, skills*. "
    "The list replaces all the teams, so anyone not on it is not in."
)
_HOW_TO_EDIT = (
    "A plan books from Contracted to Available people in each team. Make the two equal to say that "
    "those people are in. A blank Available is no limit."
)
_MOST_HEIGHT = "24rem"


def who_is_in(workbook: Workbook, date: dt.date | None, entered: Entered, centre: str) -> Workbook | None:
    """The workbook with the teams as entered, or None while they need mending. `centre` is its key."""
    return _Section(entered, centre, date).draw(workbook) if workbook.centre.teams else workbook


class _Section:
    def __init__(self, entered: Entered, centre: str, date: dt.date | None) -> None:
        self.entered, self.centre, self.date = entered, centre, date
        self.key = f"in today {entered.id} {centre}"

    @property
    def people(self) -> WhoIsIn:
        return self.entered.now.people.get(self.centre, WhoIsIn())

    def draw(self, workbook: Workbook) -> Workbook | None:
        starts_open = st.session_state.setdefault(f"{self.key} open", self.people.is_entered)
        section, today = st.expander("Who is in today", expanded=starts_open), None
        with showing_problems(), section:  # problems go under it, to be seen even when it is shut
            text = self._list(workbook)
            today = self._table(with_in_today(workbook, self.date, text) if text.strip() else workbook)
        if self.people.is_entered and self.people.date != self.date:
            self._ask_if_still_so()
        return today

    def _keep(self, **parts: Any) -> None:
        people = replace(self.people, date=self.date, **parts)
        self.entered.change(people={**self.entered.now.people, self.centre: people})

    def _refill(self, text: str) -> None:
        """The table starts afresh too."""
        self.entered.refills += 1
        self._keep(text=text, listed=None, teams=None)

    def _ask_if_still_so(self) -> None:
        when = choices.long_date(self.people.date) if self.people.date else "a forecast with no date"
        st.warning(f"Who is in was entered for {when}, and is still in use.", icon=":material/warning:")
        with st.container(horizontal=True):
            st.button("The same people are in", on_click=self._keep)
            st.button("Use the usual teams", on_click=self._refill, args=("",))

    def _list(self, workbook: Workbook) -> str:
        st.caption(_HOW_TO_PASTE)
        left, right = st.columns([3, 2])
        text = left.text_area(
            "Type or paste who is in", self.people.text, key=f"{self.key} {self.entered.refills}"
        )
        left.button("Use this list", help="Or click anywhere outside the box.")  # the click sends the text
        text = in_today_to_keep(workbook, self.date, text)
        if text != self.people.text:
            self._keep(text=text)
        file = right.file_uploader("Or upload the list", key=f"{self.key} file")
        if file and file.file_id != st.session_state.get(f"{self.key} taken"):
            known = [team.name for team in workbook.centre.teams]
            listed = in_today_text(Upload(file.name, file.getvalue()), known)
            self._refill(in_today_to_keep(workbook, self.date, listed))  # to be seen, and changed
            st.session_state[f"{self.key} taken"] = file.file_id
            st.rerun()
        return text

    def _table(self, workbook: Workbook) -> Workbook:
        listed = teams_as_text(workbook, self.date)
        by_hand = self.people.teams if self.people.listed == listed else None
        key = self.centre, self.entered.refills, listed
        grid = self.entered.grids.setdefault(key, Grid((by_hand or listed).rows))

        def keep() -> DraftTable:
            teams = replace(listed, rows=grid.rows(len(listed.columns)))
            if grid.is_edited and (listed, teams) != (self.people.listed, self.people.teams):
                self._keep(listed=listed, teams=teams)
            return teams

        teams = keep()
        st.caption(_HOW_TO_EDIT)
        grid.draw("Teams in today", teams_columns(listed), _MOST_HEIGHT, keep)
        return workbook if teams == listed else with_typed_teams(workbook, teams, self.date)
