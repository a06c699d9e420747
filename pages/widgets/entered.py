"""A window's hold on what has been entered for a day. Each change is kept, and its id is in the address."""

import secrets
from dataclasses import replace
from typing import Any

import streamlit as st

from core.runs.inputs import DayInput, Inputs

from . import gate, services
from .grid import Grid

_IN_ADDRESS = "input"


class Entered:
    def __init__(self, input_id: str, unless_kept: DayInput) -> None:
        kept = inputs().get(input_id)
        self.id, self.now, self.is_kept = input_id, kept or unless_kept, kept is not None
        self.grids: dict[tuple[object, ...], Grid] = {}  # those that show it
        self.refills = 0  # in the key of a box, so that it takes a text that was not typed in it

    def change(self, **parts: Any) -> None:
        changed = replace(self.now, **parts)
        if changed != self.now:
            inputs().keep(self.id, changed)
            self.now, self.is_kept = changed, True


def inputs() -> Inputs:
    return Inputs(services.history().database, gate.user())


def for_the_day() -> Entered:
    """That of the address, or else the one that this window had, or else a new one."""
    entered: Entered | None = st.session_state.get("entered")
    wanted = st.query_params.get(_IN_ADDRESS)
    if entered is None or wanted not in (None, entered.id):
        new = DayInput(centre=next(iter(services.centres().names()), None))
        entered = st.session_state.entered = Entered(wanted or secrets.token_hex(8), new)
    return entered


def put_in_address(entered: Entered) -> None:
    if entered.is_kept and st.query_params.get(_IN_ADDRESS) != entered.id:
        st.query_params[_IN_ADDRESS] = entered.id


def for_run(run_id: str) -> Entered:
    """What is entered under The day changes."""
    if (key := f"entered after {run_id}") not in st.session_state:
        st.session_state[key] = Entered(run_id, DayInput())
    return st.session_state[key]


def offer_unplanned(entered: Entered) -> None:
    if not entered.is_kept and (earlier := inputs().last_unplanned()):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.text(f"Not planned yet: {earlier}", width="stretch")
            if st.button("Carry on"):
                st.query_params[_IN_ADDRESS] = earlier.id
                st.rerun()
