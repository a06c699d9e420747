"""A window's way into a centre's diary: read it, enter a step, and follow what other windows enter."""

import datetime as dt
from collections.abc import Callable, Collection
from functools import partial

import streamlit as st

from core.diary.actions import Action
from core.diary.diary import Diary
from core.domain.problems import InputError
from core.domain.teams import in_doubt, with_agencies
from core.runs.diaries import Entry, NeedsAYes

from . import gate, marking, services
from .messages import lines, show_problems

_TROUBLE = "trouble with the diary"
_SECONDS_BETWEEN_LOOKS = 2
_MOST_LISTED = 200
Attempt = Callable[[Collection[str]], object]  # it is given the questions that have had a yes


def enter(centre_id: str, seen: Diary, action: Action, then: Callable[[], object] = lambda: None) -> None:
    """`then` is done only once the step has been kept. That may be after a question."""

    def take(yes_to: Collection[str]) -> None:
        services.diaries(centre_id).take(action.step, action.dates, action.about, seen.seen, yes_to)
        then()

    _try(take)


def attempt(act: Callable[[], object]) -> None:
    """For a callback. A refusal is shown as that of a step is."""
    _try(lambda _: act())


def has_trouble() -> bool:
    return _TROUBLE in st.session_state


def show_any_trouble() -> None:
    """Call it last, once any step of this drawing has been tried."""
    if has_trouble():
        st.dialog("Nothing has changed yet", width="medium", on_dismiss=_forget)(_trouble)(
            *st.session_state[_TROUBLE]
        )


def follow(centre_id: str, is_stale: Callable[[], bool] = lambda: False) -> None:
    """Draws the page again when the diary changes, or it `is_stale`. Call it before reading the diary."""
    with st.container(key="unseen-following"):
        _follow(centre_id, services.diaries(centre_id).stamp(), is_stale)


def list_entries(centre_id: str, dates: Collection[dt.date], only: dt.date | None = None) -> None:
    """With `only`, taking one back leaves its other dates alone."""
    diaries = services.diaries(centre_id)

    def take_back(entry: Entry) -> marking.Press:
        action = partial(_try, partial(diaries.take_back, entry, only))
        return marking.Press("Take back", f"Take back entry {entry.step}: {entry.about}", action)

    if entries := diaries.entries(dates)[:_MOST_LISTED]:
        marking.table("Entries", ["Entry", "Undo"], [[str(entry), [take_back(entry)]] for entry in entries])
    else:
        st.caption("Nothing has been entered.")


def ask_about_agencies(centre_id: str, diary: Diary, date: dt.date) -> None:
    def answer(team: str, is_agency: bool) -> None:
        change, note = (
            partial(with_agencies, answers={team: is_agency}),
            f'Said whether "{team}" is an agency',
        )
        _try(lambda _: services.centres().change(centre_id, change, note, gate.user()))

    for team in in_doubt(diary.week(date).centre) if diary.on(date).rota else ():
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.text(
                f'The rota never names "{team}". Is it an agency, from which people can be ordered?',
                width="stretch",
            )
            st.button("It is an agency", key=f"agency {team}", on_click=answer, args=(team, True))
            st.button("It is our own team", key=f"own {team}", on_click=answer, args=(team, False))


def _try(attempt: Attempt, yes_to: Collection[str] = ()) -> None:
    """It may be in a callback, which has nowhere to show a refusal."""
    _forget()
    try:
        attempt(yes_to)
    except InputError as error:
        st.session_state[_TROUBLE] = error, attempt


def _forget() -> None:
    st.session_state.pop(_TROUBLE, None)


def _trouble(error: InputError, attempt: Attempt) -> None:
    gate.check_again()
    if not isinstance(error, NeedsAYes):
        show_problems(error)
    else:
        lines(error.questions)
    with st.container(horizontal=True):
        if isinstance(error, NeedsAYes) and st.button("Yes, go ahead", type="primary"):
            _try(attempt, error.questions)
            st.rerun()
        if st.button("Leave it as it is"):
            _forget()
            st.rerun()


@st.fragment(run_every=_SECONDS_BETWEEN_LOOKS)
def _follow(centre_id: str, drawn: tuple[int, int, int], is_stale: Callable[[], bool]) -> None:
    gate.check_again()
    if services.diaries(centre_id).stamp() != drawn or is_stale():
        st.rerun()
