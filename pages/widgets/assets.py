"""The little that Streamlit has no widget or setting for. Users' text reaches these only as data."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

_FOLDER = Path(__file__).with_name("assets")


def apply_to_the_page() -> None:
    st.html(f"<style>{_text('page.css')}</style>")
    with st.container(key="unseen-script"):
        st.html(f"<script>{_text('one_click.js')}</script>", unsafe_allow_javascript=True)


def component(name: str) -> Any:
    """Made of the script of that name, and its style sheet if it has one."""
    return st.components.v2.component(name, js=_text(f"{name}.js"), css=_text(f"{name}.css") or None)


@cache
def _text(file_name: str) -> str:
    path = _FOLDER / file_name
    return path.read_text(encoding="utf-8") if path.exists() else ""
