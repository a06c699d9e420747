"""The dashboard's entry point: sign-in and navigation, nothing else."""

import streamlit as st

from pages.widgets import assets, diary, gate, navigation
from pages.widgets.messages import showing_problems


def main() -> None:
    # An emoji, because a Material icon would be fetched from the internet.
    st.set_page_config(page_title="Sortplan", page_icon="📮", layout="wide")
    assets.apply_to_the_page()
    page = st.navigation(navigation.pages(), position="top")
    if gate.admit():
        with showing_problems():
            page.run()
        diary.show_any_trouble()


if __name__ == "__main__":
    main()
