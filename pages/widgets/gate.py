"""Sign-in. No page is drawn until `admit` says so."""

from typing import Any

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from core.access import Access, access, is_allowed


def admit() -> bool:
    if mode() is Access.OPEN:
        return True
    if mode() is Access.REFUSED:
        st.error("Sortplan cannot be used here until sign-in is set up. See docs/serving.md.")
        return False
    if not st.user.is_logged_in:
        st.title("Sortplan")
        st.button("Sign in", type="primary", on_click=st.login)
        return False
    allowed = is_allowed(st.user.to_dict(), _secrets())
    if not allowed:
        st.error("This account may not use Sortplan. Ask whoever runs it to add you.")
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        st.text(user())
        st.button("Sign out", type="tertiary", on_click=st.logout)
    return allowed


def mode() -> Access:
    return access(st.get_option("server.address"), _secrets())


def user() -> str:
    return str(st.user.get("email", "")) if mode() is Access.SIGN_IN else ""


def _secrets() -> dict[str, Any]:
    try:
        return st.secrets.to_dict()
    except StreamlitSecretNotFoundError:
        return {}
