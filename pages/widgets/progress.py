"""A run under way, or waiting its turn."""

import time
from functools import partial

import streamlit as st

from core.runs.history import Run
from core.runs.progress import is_time_to_redraw, progress_of

from . import gate, services
from .messages import show_problems, showing_problems


def wait_for(run: Run, shows_plans: bool = False) -> None:
    """Redraws the whole page once the run has ended, and now and then for its plans so far."""
    _progress(run, time.monotonic(), shows_plans)


@st.fragment(run_every=0.5)
def _progress(drawn: Run, drawn_at: float, shows_plans: bool) -> None:
    gate.check_again()
    with showing_problems():
        run = services.history().get(drawn.id)
        if run is None or not run.is_active:
            st.rerun()
        if shows_plans and is_time_to_redraw(drawn, run, time.monotonic() - drawn_at):
            st.rerun()
        if trouble := services.dispatcher().trouble:
            show_problems(trouble)
        text, share = progress_of(services.history(), run, services.job(run))
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap="xxsmall"):
                st.text(text)
                st.progress(share)
            # By a callback, since a press would be lost if the page were redrawn before this line.
            stop = partial(services.history().stop, run.id)
            st.button("Stop", icon=":material/stop:", disabled=bool(run.stop_asked), on_click=stop)


@st.fragment(run_every=0.5)
def await_exact_figures(run_id: str) -> None:
    """The estimates stay on show, and can be edited further, meanwhile."""
    gate.check_again()
    run = services.history().get(run_id)
    if run is None or not run.is_active:
        st.rerun()
    st.caption("Delay is an estimate for now. The exact figure follows in a few seconds.")
