"""What really happened at a saved centre, and what can be learnt from it."""

import streamlit as st

import app
from pages.views import better_figures, recording
from pages.widgets import choices, navigation, services
from pages.widgets.messages import showing_problems

_VIEWS = {"Record a day": recording, "Better figures": better_figures}


def render() -> None:
    if not services.centres().names():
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
        centre_id = choices.saved_centre(label_visibility="collapsed", width=300)
    if centre_id:
        with showing_problems():
            _VIEWS[view].render(centre_id)


if __name__ == "__main__":
    app.main()
