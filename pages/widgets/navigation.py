"""The pages, and links between them."""

from importlib import import_module
from typing import NoReturn

import streamlit as st
from streamlit.navigation.page import StreamlitPage

_PAGES = {
    "plan": ("Plan a day", ":material/event_note:"),
    "run": ("Result", ":material/grid_on:"),
    "week": ("The week", ":material/date_range:"),
    "history": ("History", ":material/history:"),
    "past": ("Past days", ":material/fact_check:"),
    "studies": ("Studies", ":material/science:"),
    "centres": ("Centres", ":material/warehouse:"),
}


def page(name: str) -> StreamlitPage:
    title, icon = _PAGES[name]
    return st.Page(
        lambda: import_module(f"pages.{name}").render(),
        title=title,
        icon=icon,
        url_path=name,
        default=name == "plan",
    )


def pages() -> list[StreamlitPage]:
    return [page(name) for name in _PAGES]


def open_run(run_id: str, view: str = "Plans") -> NoReturn:
    st.switch_page(page("run"), query_params={"id": run_id, "view": view})


def open_week(run_id: str) -> NoReturn:
    st.switch_page(page("week"), query_params={"id": run_id})


def open_calendar(centre_id: str, date: object = "", tab: str = "") -> NoReturn:
    st.switch_page(page("week"), query_params={"centre": centre_id, "from": str(date), "tab": tab})
