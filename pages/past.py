"""What really happened at a saved centre, and what can be learnt from it."""

import streamlit as st

import app
from pages.views import better_figures, recording, review
from pages.widgets import navigation, services
from pages.widgets.messages import showing_problems

_VIEWS = {"Record a day": recording, "How did we do?": review, "Better figures": better_figures}


def render() -> None:
    if not (names := services.centres().names()):
        st.info("Past days are kept for a saved centre, and there is none yet.")
        st.page_link(navigation.page("centres"), label="Set up your centre")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        view = st.segmented_control(
            "Past days",
            list(_VIEWS),
            default=next(iter(_VIEWS)),
            required=True,
            key="show",
            bind="query-params",
            label_visibility="collapsed",
        )
        name = st.selectbox("Centre", names, label_visibility="collapsed", width=300, key="past centre")
    with showing_problems():
        _VIEWS[view].render(name)


if __name__ == "__main__":
    app.main()
