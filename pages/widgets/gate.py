"""Sign-in. No page is drawn until `admit` says so."""

import logging
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import streamlit as st

from core.access import (
    SECRETS,
    SECRETS_IN_USE,
    Access,
    Door,
    check_door,
    hand_over,
    is_allowed,
    is_vouched_for,
)
from core.runs.database import home


def admit() -> bool:
    door = _door()
    if door.access is Access.OPEN:
        return True
    if door.access is Access.REFUSED:
        _log_once(f"Nobody can get in. {_secrets_file()}: {door.fault}")
        st.error(
            "Sortplan cannot be used here until sign-in is set up. "
            "Whoever runs it will find the reason in the window or log where it was started."
        )
        return False
    with suppress(OSError):  # Streamlit goes on with the settings that it has
        hand_over(door, home() / SECRETS_IN_USE)
    claims = st.user.to_dict()
    if not claims.get("is_logged_in"):
        st.title("Sortplan")
        st.button("Sign in", type="primary", on_click=st.login)
        return False
    allowed = is_allowed(claims, door.secrets)
    if not is_vouched_for(claims, door.secrets):
        st.error(
            "This account may not use Sortplan, because the sign-in service did not confirm its e-mail "
            'address. Ask whoever runs Sortplan to see "Who gets in" in docs/serving.md.'
        )
    elif not allowed:
        st.error("This account may not use Sortplan. Ask whoever runs it to add you.")
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        st.text(user())
        st.button("Sign out", type="tertiary", on_click=st.logout)
    return allowed


def check_again() -> None:
    """For a fragment, which is drawn again without passing `admit`."""
    door = _door()
    if door.access is not Access.OPEN and not is_allowed(st.user.to_dict(), door.secrets):
        st.rerun()


def mode() -> Access:
    return _door().access


def user() -> str:
    return str(st.user.get("email", "")) if mode() is Access.SIGN_IN else ""


def _door() -> Door:
    return check_door(st.get_option("server.address"), _secrets_file())


def _secrets_file() -> Path:
    """The data folder's, unless a plain `streamlit run` has found one in a place of its own."""
    streamlits = [Path(name) for name in st.get_option("secrets.files") if Path(name).name != SECRETS_IN_USE]
    return next((file for file in reversed(streamlits) if file.exists()), home() / SECRETS)


@lru_cache(maxsize=1)
def _log_once(message: str) -> None:
    logging.getLogger(__name__).error(message)
