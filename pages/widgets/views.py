"""A result's views, grouped by the manager's question. Each has its own `view=` in the address."""

from importlib import import_module
from typing import NamedTuple

import streamlit as st

from .services import Opened


class View(NamedTuple):
    question: str
    label: str
    drawn_by: str  # a module of pages.views, and its function


FIRST, _CHANGES = "Plans", "Change the day"
VIEWS = {
    FIRST: View("The plan", "The plan", "overview.render"),
    "People": View("The people", "Whom to book", "people.numbers"),
    "Lines": View("The people", "Who stands where", "people.lines_of_work"),
    "Cards": View("The people", "Cards", "people.cards"),
    "Print": View("The people", "Shift sheets", "printing.render"),
    "Compare": View("Why", "Compare plans", "compare.render"),
    "Explain": View("Why", "One area", "explain.one_area"),
    "Late mail": View("Why", "Delayed mail", "explain.late_mail"),
    "Flows": View("Why", "Flows", "explain.flows"),
    "Risk": View("What if", "The forecast is wrong", "risk.render"),
    _CHANGES: View("What if", "The day changes", "change.render"),
    "Edit": View("What if", "I edit the plan", "edit.render"),
}


def choose_question(opened: Opened) -> str:
    """Returns the view to draw."""
    asked = st.query_params.get("view", FIRST)
    view = asked if asked in _of(opened) and not opened.is_searching else FIRST
    firsts = {one.question: key for key, one in reversed(VIEWS.items())}
    questions = {firsts[one.question]: one.question for one in VIEWS.values()}
    _control("Question", questions, firsts[VIEWS[view].question], opened.is_searching)
    return view


def draw(opened: Opened, view: str) -> None:
    module, function = VIEWS[view].drawn_by.split(".")
    getattr(import_module(f"pages.views.{module}"), function)(opened)  # some are slow to import


def choose_within(opened: Opened) -> None:
    """Among the views that answer the same question."""
    view = st.query_params["view"]
    labels = {key: one.label for key, one in _of(opened).items() if one.question == VIEWS[view].question}
    _control(VIEWS[view].question, labels, view)


def _of(opened: Opened) -> dict[str, View]:
    """A saved centre's day changes on Today."""
    return {key: view for key, view in VIEWS.items() if not (opened.centre_id and key == _CHANGES)}


def _control(name: str, labels: dict[str, str], shown: str, disabled: bool = False) -> None:
    def take() -> None:
        st.query_params["view"] = st.session_state[name]

    st.session_state[name] = shown
    st.segmented_control(
        name,
        list(labels),
        format_func=labels.__getitem__,
        required=True,
        key=name,
        on_change=take,
        disabled=disabled,
        label_visibility="collapsed",
    )
