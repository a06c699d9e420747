"""The pages, and links between them."""

from importlib import import_module
from typing import NoReturn
from urllib.parse import urlencode

import streamlit as st
from streamlit.navigation.page import StreamlitPage

_PAGES = {
    "home": ("Sortplan", None),
    "today": ("Today", ":material/schedule:"),
    "plan": ("Plan a day", ":material/event_note:"),
    "run": ("Result", ":material/grid_on:"),
    "week": ("The week", ":material/date_range:"),
    "history": ("History", ":material/history:"),
    "past": ("Past days", ":material/fact_check:"),
    "studies": ("Studies", ":material/science:"),
    "centres": ("Centres", ":material/warehouse:"),
    "wall": ("Wall screen", None),
}  # those with no icon are not in the menu


def page(name: str) -> StreamlitPage:
    title, icon = _PAGES[name]
    return st.Page(
        lambda: import_module(f"pages.{name}").render(),
        title=title,
        icon=icon,
        url_path=name,
        default=name == "home",
        visibility="visible" if icon else "hidden",
    )


def pages() -> list[StreamlitPage]:
    return [page(name) for name in _PAGES]


def open_run(run_id: str, view: str = "Plans") -> NoReturn:
    st.switch_page(page("run"), query_params={"id": run_id, "view": view})


def open_today(centre_id: str, date: object = "") -> NoReturn:
    st.switch_page(page("today"), query_params={"centre": centre_id, **({"date": str(date)} if date else {})})


def wall_address(centre_id: str) -> str:
    return f"wall?{urlencode({'centre': centre_id})}"


def open_week(run_id: str) -> NoReturn:
    st.switch_page(page("week"), query_params={"id": run_id})


def open_calendar(centre_id: str, date: object = "", tab: str = "") -> NoReturn:
    st.switch_page(page("week"), query_params={"centre": centre_id, "from": str(date), "tab": tab})
