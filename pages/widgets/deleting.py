"""Ask before something is deleted for good, and then say that it is done."""

import streamlit as st

_DONE = "just done"


def is_confirmed(what: str, identity: str, name: str, consequences: str = "") -> bool:
    """The buttons belong to this `identity` alone, so a late click cannot delete whatever is shown next."""
    with st.popover("Delete", icon=":material/delete:", key=f"delete {identity}"):
        st.text(f'Delete "{name}"? {consequences} This cannot be undone.')
        return st.button(f"Delete this {what} for good", key=f"delete {identity} for good")


def say_next(sentence: str) -> None:
    """On the page's next drawing."""
    st.session_state[_DONE] = sentence


def say_what_was_done() -> None:
    if sentence := st.session_state.pop(_DONE, None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.badge("Done", icon=":material/check:", color="green")
            st.text(sentence)
