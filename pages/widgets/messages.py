"""Messages that quote the user's own names.

Alerts, labels and captions render Markdown, so such text only ever goes to `st.text`,
data frames, select boxes and escaped chart labels.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.domain.problems import InputError


def lines(texts: Iterable[object]) -> None:
    for text in texts:
        st.text(str(text))


def show_problems(error: InputError) -> None:
    count = len(error.problems)
    with st.container(border=True):
        st.error(
            "One thing needs mending." if count == 1 else f"{count} things need mending.",
            icon=":material/error:",
        )
        lines(error.problems)


def show_warnings(warnings: Iterable[object], title: str = "Worth checking") -> None:
    """Always open, however many there are: any one may say that mail is lost or counted twice."""
    if listed := list(warnings):
        with st.expander(f":orange[{title} ({len(listed)})]", expanded=True, icon=":material/warning:"):
            lines(listed)


@contextmanager
def showing_problems(place: DeltaGenerator | None = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        with place or st.container():
            show_problems(error)
