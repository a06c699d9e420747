"""A window's hold on what has been entered for a day. Each change is kept, and its id is in the address."""

import datetime as dt
import secrets
import threading
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from core.domain.problems import InputError
from core.runs.inputs import ChangedElsewhere, DayInput, Inputs
from core.workbook.files.source import Upload

from . import gate, navigation, services
from .grid import Grid
from .messages import lines, show_problems

_IN_ADDRESS = "input"


class Entered:
    """`now` is what has been understood, and is stored. All that is as it was given stays in memory."""

    def __init__(self, input_id: str, unless_kept: DayInput) -> None:
        self.id = input_id
        self.trouble: InputError | None = None
        self.upload: Upload | None = None
        self.list_texts: dict[str, str] = {}  # of who is in, by the centre's key
        self.grids: dict[tuple[object, ...], Grid] = {}  # those that show it
        self.refills = 0  # in the key of a box, so that it takes a value that was not typed in it
        self._lock = threading.RLock()  # a quick typist starts the page's next run before its last has ended
        kept = inputs().latest(input_id)
        self.now = kept.entered if kept else unless_kept
        self._saved, self._version = inputs().stamp(input_id, self.now.centre)

    @property
    def is_kept(self) -> bool:
        return self._saved is not None

    def catch_up(self) -> bool:
        """With what another window has entered, and with new names in the centre. Says if there was any."""
        with self._lock:
            stamp = inputs().stamp(self.id, self.now.centre)
            if stamp == (self._saved, self._version):
                return False
            kept, is_by_another = inputs().get(self.id, self.now.centre), stamp[0] != self._saved
            self._saved, self._version = stamp
            if not kept or kept.entered == self.now:
                return False
            self.upload, self.trouble = None, ChangedElsewhere() if is_by_another else None
            self._show(kept.entered)
            return True

    def change(self, **parts: Any) -> None:
        with self._lock:
            changed = replace(self.now, **parts)
            if changed == self.now:
                return
            if self.catch_up():
                self.trouble = ChangedElsewhere()
            else:
                self._keep(changed)

    def choose(self, centre: str | None) -> None:
        """Each centre has its own input, so choosing another loses nothing."""
        with self._lock:
            kept = inputs().get(self.id, centre)
            self._saved, self._version = inputs().stamp(self.id, centre)
            self._show(kept.entered if kept else DayInput(centre))
            self._keep(self.now)

    def _keep(self, entered: DayInput) -> None:
        try:
            self._saved, self.now = inputs().keep(self.id, entered, self._saved), entered
        except InputError as error:  # this may be a callback, which has nowhere to show it
            self.trouble = error

    def _show(self, entered: DayInput) -> None:
        self.now = entered
        self.list_texts.clear()
        self.grids.clear()
        self.refills += 1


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


def open_for(centre_id: str, date: dt.date) -> NoReturn:
    """Go to Plan a day, with nothing entered yet but these."""
    input_id = secrets.token_hex(8)
    inputs().keep(input_id, DayInput(centre_id, date=date))
    st.switch_page(navigation.page("plan"), query_params={_IN_ADDRESS: input_id})


def ask_for_the_date(entered: Entered) -> dt.date:
    usual = entered.now.date or dt.date.today()
    date = st.date_input(
        "Date to plan",
        usual,
        key=f"date {entered.id} {entered.refills}",
        help="The day on which the first shift starts.",
        format="YYYY-MM-DD",
        width=170,
    )
    if date != usual or entered.now.is_typing:
        entered.change(date=date)
    return date


def put_in_address(entered: Entered) -> None:
    if entered.is_kept and st.query_params.get(_IN_ADDRESS) != entered.id:
        st.query_params[_IN_ADDRESS] = entered.id


def for_run(run_id: str) -> Entered:
    """What is entered under The day changes."""
    if (key := f"entered after {run_id}") not in st.session_state:
        st.session_state[key] = Entered(run_id, DayInput())
    return st.session_state[key]


def is_as_it_was_seen(entered: Entered) -> bool:
    """If not, it says so, and no button that was pressed meanwhile should act."""
    entered.catch_up()
    trouble, entered.trouble = entered.trouble, None
    if trouble:
        show_problems(trouble)
    return trouble is None


def offer_unplanned(entered: Entered) -> None:
    if notices := inputs().notices():
        with st.container(border=True):
            st.warning(
                "Sortplan now keeps only what it has read of a file or a list. These were dropped, "
                "so give them again if you need them.",
                icon=":material/warning:",
            )
            lines(notices)
            if st.button("I have read this"):
                inputs().dismiss_notices()
                st.rerun()
    if not entered.is_kept and (earlier := inputs().last_unplanned()):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.text(f"Not planned yet: {earlier}", width="stretch")
            if st.button("Carry on"):
                st.query_params[_IN_ADDRESS] = earlier.id
                st.rerun()
