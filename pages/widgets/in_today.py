"""Who is in today: pasted, uploaded, or changed in a table."""

import datetime as dt
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from core.domain.centre import Centre, Workbook
from core.domain.problems import InputError
from core.editing.day_tables import teams_as_text, teams_columns, with_typed_teams
from core.runs.inputs import WhoIsIn
from core.workbook.files.source import Upload
from core.workbook.in_today.read import list_text, read_in_today
from core.workbook.reading import Reading
from core.workbook.typed import DraftTable

from . import choices, pointing
from .entered import Entered
from .grid import Grid
from .messages import show_warnings, showing_problems

HOW_TO_PASTE = (
    "On each line: *team, number*; or *name, team*; or *name, start, end, skills*. "
    "The list replaces all the teams, so anyone not on it is not in."
)
_HOW_TO_EDIT = (
    "A plan books from Contracted to Available people in each team. Make the two equal to say that "
    "those people are in. A blank Available is no limit."
)
_MOST_HEIGHT = "24rem"


def who_is_in(
    workbook: Workbook, date: dt.date | None, entered: Entered, centre: str, usual: Workbook
) -> Workbook | None:
    """The workbook with the teams as entered, or None while they need mending. `centre` is its key.

    A new list is read against the `usual` workbook, which is without any list that the diary has.
    """
    return _Section(entered, centre, date, usual).draw(workbook) if workbook.centre.teams else workbook


def read_list(
    usual: Workbook, date: dt.date | None, source: Upload | str, remember: pointing.Remember | None
) -> tuple[Workbook, DraftTable]:
    """A file, or cells from a spreadsheet, can be pointed at."""

    def read(taught: Centre) -> Reading[tuple[Workbook, DraftTable]]:
        return read_in_today(replace(usual, centre=taught), date, source)

    if remember and (isinstance(source, Upload) or "\t" in source):
        return pointing.offer(read, usual.centre, remember, is_inline=True).checked()
    return read(usual.centre).checked()


class _Section:
    def __init__(self, entered: Entered, centre: str, date: dt.date | None, usual: Workbook) -> None:
        self.entered, self.centre, self.date, self.usual = entered, centre, date, usual
        self.key = f"in today {entered.id} {centre}"

    @property
    def people(self) -> WhoIsIn:
        people = self.entered.now.people
        return people if people.centre == self.centre else WhoIsIn(self.centre)

    def draw(self, workbook: Workbook) -> Workbook | None:
        starts_open = st.session_state.setdefault(f"{self.key} open", self.people.is_entered)
        section, today = st.expander("Who is in today", expanded=starts_open), None
        with showing_problems(), section:  # problems go under it, to be seen even when it is shut
            today = self._table(self._list(workbook))
        if self.people.is_entered and self.people.date != self.date:
            self._ask_if_still_so()
        return today

    def _keep(self, **parts: Any) -> None:
        self.entered.change(people=replace(self.people, **{"date": self.date, **parts}))

    def _refill(self, text: str) -> None:
        """The table starts afresh too."""
        self.entered.refills += 1
        self._keep(listed=None, teams=None, by_hand=None)
        self.entered.list_texts[self.centre] = text

    def _ask_if_still_so(self) -> None:
        when = choices.long_date(self.people.date) if self.people.date else "a forecast with no date"
        st.warning(f"Who is in was entered for {when}, and is still in use.", icon=":material/warning:")
        with st.container(horizontal=True):
            st.button("The same people are in", on_click=self._keep)
            st.button("Use the usual teams", on_click=self._refill, args=("",))

    def _list(self, workbook: Workbook) -> Workbook:
        """The text stays in memory, and only what is understood of it is stored."""
        st.caption(HOW_TO_PASTE)
        left, right = st.columns([3, 2])
        texts, listed = self.entered.list_texts, self.people.listed
        if self.centre not in texts:
            texts[self.centre] = list_text(self.usual, self.date, listed) if listed else ""
        before = texts[self.centre]
        text = left.text_area("Type or paste who is in", before, key=f"{self.key} {self.entered.refills}")
        left.button("Use this list", help="Or click anywhere outside the box.")  # the click sends the text
        texts[self.centre] = text
        file = right.file_uploader("Or upload the list", key=f"{self.key} file")
        understood: DraftTable | None
        if file:
            with right:
                today, understood = self._read(Upload(file.name, file.getvalue()))
                show_warnings(warning for warning in today.warnings if warning not in self.usual.warnings)
            if (file.file_id, understood) != st.session_state.get(f"{self.key} taken"):
                self._refill(list_text(self.usual, self.date, understood))  # to be seen, and changed
                st.session_state[f"{self.key} taken"] = file.file_id, understood
                st.rerun()
        today, understood = self._read(text, not file) if text.strip() else (workbook, None)
        if understood != listed:
            self._keep(listed=understood, date=self.people.date if listed and text == before else self.date)
        return today

    def _read(self, source: Upload | str, may_ask: bool = True) -> tuple[Workbook, DraftTable]:
        centre, remember = pointing.for_this_window(self.usual.centre, self.centre)
        return read_list(replace(self.usual, centre=centre), self.date, source, remember if may_ask else None)

    def _table(self, workbook: Workbook) -> Workbook:
        teams = teams_as_text(workbook, self.date)
        by_hand = self.people.by_hand if self.people.teams == teams else None
        key = self.centre, self.entered.refills, teams
        grid = self.entered.grids.setdefault(key, Grid((by_hand or teams).rows))

        def read() -> Workbook:
            typed = replace(teams, rows=grid.rows(len(teams.columns)))
            today = workbook if typed == teams else with_typed_teams(workbook, typed, self.date)
            if grid.is_edited and (teams, typed) != (self.people.teams, self.people.by_hand):
                self._keep(teams=teams, by_hand=typed)
            return today

        def keep_if_understood() -> None:
            with suppress(InputError):
                read()

        st.caption(_HOW_TO_EDIT)
        grid.draw("Teams in today", teams_columns(teams), _MOST_HEIGHT, keep_if_understood)
        return read()
