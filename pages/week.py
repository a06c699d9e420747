"""A saved centre's calendar, a week from a whole workbook, or a week's run."""

import streamlit as st

import app
from core.runs.job import Kind
from pages.views import calendar, week_form, week_result
from pages.widgets import services


def render() -> None:
    if "id" not in st.query_params:
        has_a_calendar = services.centres().names() and "whole" not in st.query_params
        (calendar if has_a_calendar else week_form).render()
    elif (run := services.history().get(st.query_params["id"])) and run.kind == Kind.WEEK:
        week_result.render(services.opened(run))
    else:
        st.info("There is no such week. It may have been deleted.")


if __name__ == "__main__":
    app.main()
