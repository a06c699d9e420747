"""A run under way, or waiting its turn."""

import streamlit as st

from core.runs.history import Run, State

from . import services
from .cards import plan_cards
from .messages import show_problems, showing_problems


@st.fragment(run_every=0.5)
def wait_for(run_id: str) -> None:
    """Shows the plans so far, if it makes any. Redraws the whole page once the run has ended."""
    with showing_problems():
        run = services.history().get(run_id)
        if run is None or not run.is_active:
            st.rerun()
        if trouble := services.dispatcher().trouble:
            show_problems(trouble)
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container():
                _show_state(run)
            st.button(
                "Stop",
                icon=":material/stop:",
                disabled=bool(run.stop_asked),
                on_click=services.history().stop,
                args=(run_id,),
            )
        opened = services.opened(run)
        if opened.plans:
            st.caption("The best so far. You can close this page: the run goes on, and is kept in History.")
            plan_cards(opened.plans)


def _show_state(run: Run) -> None:
    if run.state == State.QUEUED:
        place = services.history().place_in_queue(run)
        st.progress(0.0, f"Waiting for a free core: number {place} in the queue")
    elif run.stop_asked:
        st.progress(1.0, "Stopping")
    else:
        amount = (
            f"{run.seconds_left / 60:.0f} minutes" if run.seconds_left > 3600 else f"{run.seconds_left:.0f} s"
        )
        left = f"at most {amount} left" if run.seconds_left >= 1 else "nearly done"
        st.text(f"{run.activity} · {left}")
        st.progress(1 - run.seconds_left / run.time_limit)


@st.fragment(run_every=0.5)
def await_exact_figures(run_id: str) -> None:
    """The estimates stay on show, and can be edited further, meanwhile."""
    run = services.history().get(run_id)
    if run is None or not run.is_active:
        st.rerun()
    st.caption("Delay is an estimate for now. The exact figure follows in a few seconds.")
