"""A run under way, or waiting its turn."""

import streamlit as st

from core.runs.progress import progress_of

from . import gate, services
from .cards import plan_cards
from .messages import show_problems, showing_problems


@st.fragment(run_every=0.5)
def wait_for(run_id: str) -> None:
    """Shows the plans so far, if it makes any. Redraws the whole page once the run has ended."""
    gate.check_again()
    with showing_problems():
        run = services.history().get(run_id)
        if run is None or not run.is_active:
            st.rerun()
        if trouble := services.dispatcher().trouble:
            show_problems(trouble)
        opened = services.opened(run)
        text, share = progress_of(services.history(), run, opened.job)
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container():
                st.text(text)
                st.progress(share)
            if st.button("Stop", icon=":material/stop:", disabled=bool(run.stop_asked)):
                services.history().stop(run_id)
        if opened.plans:
            st.caption("The best so far. You can close this page: the run goes on, and is kept in History.")
            plan_cards(opened.plans)


@st.fragment(run_every=0.5)
def await_exact_figures(run_id: str) -> None:
    """The estimates stay on show, and can be edited further, meanwhile."""
    gate.check_again()
    run = services.history().get(run_id)
    if run is None or not run.is_active:
        st.rerun()
    st.caption("Delay is an estimate for now. The exact figure follows in a few seconds.")
