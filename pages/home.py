"""The first screen: Today for a saved centre, and the upload form for a newcomer."""

import streamlit as st

import app
from pages.widgets import navigation, services


def render() -> None:
    is_for_today = services.centres().names() and "input" not in st.query_params
    st.switch_page(
        navigation.page("today" if is_for_today else "plan"), query_params=st.query_params.to_dict()
    )


if __name__ == "__main__":
    app.main()
