"""One run, at its own address: its progress while it lasts, and then its plans."""

from importlib import import_module

import streamlit as st

import app
from core.report.excel import excel_bytes
from core.runs import follow_ups
from core.runs.history import State
from core.runs.job import Kind
from pages.widgets import choices, navigation, services
from pages.widgets.downloads import download
from pages.widgets.progress import await_exact_figures, wait_for
from pages.widgets.services import Opened

_VIEWS = {
    "Plans": "overview",
    "Compare": "compare",
    "Explain": "explain",
    "People": "people",
    "Print": "printing",
    "Edit": "edit",
    "Change the day": "change",
    "Risk": "risk",
}


def render() -> None:
    history = services.history()
    latest = st.session_state.get("last run") or next((run.id for run in history.listed()), "")
    run = history.get(st.query_params.get("id", latest))
    if run is None:
        st.info(
            "There is no such run. It may have been deleted."
            if "id" in st.query_params
            else "Nothing has been planned yet."
        )
        st.page_link(navigation.page("plan"))
        return
    st.session_state["last run"] = st.query_params["id"] = run.id
    opened = services.opened(run)
    with st.container(horizontal=True, vertical_alignment="center"):
        date = choices.long_date(opened.day.date)
        st.text(f"{run.name} · {date} · {run.items:,.0f} items", width="stretch")
        if opened.plans and not run.is_active:
            _actions(opened)
    if run.is_active and run.kind != Kind.SCORE:
        wait_for(run.id)
        return
    if run.is_active:
        await_exact_figures(run.id)
    else:
        _say_how_it_ended(opened)
    if opened.plans:
        wanted = (
            st.session_state.pop("next view", None)
            or st.session_state.get("view")
            or st.query_params.get("view")
        )
        st.session_state.view = wanted if wanted in _VIEWS else "Plans"
        view = (
            st.segmented_control(
                "View",
                list(_VIEWS),
                required=True,
                key="view",
                bind="query-params",
                label_visibility="collapsed",
            )
            or "Plans"
        )
        import_module(f"pages.views.{_VIEWS[view]}").render(opened)  # some are slow to import


def _actions(opened: Opened) -> None:
    plans, shown = opened.outcome.plans, choices.current_plan(opened)
    if follow_ups.can_improve(opened.job, plans) and st.button(
        "Keep improving", icon=":material/trending_down:"
    ):
        services.follow_up(follow_ups.keep_improving(opened.job, plans), opened.run, "improved")
    download(
        "Download Excel",
        lambda: excel_bytes(opened.result, shown),
        f"sortplan-{opened.day.date or 'plan'}.xlsx",
        primary=True,
    )


def _say_how_it_ended(opened: Opened) -> None:
    run, plans = opened.run, opened.outcome.plans
    if run.state == State.FAILED:
        st.warning("This run did not finish.", icon=":material/warning:")
        st.text(run.activity)
    elif run.state == State.STOPPED:
        st.info(
            "Stopped. These are the best plans found until then."
            if plans
            else "Stopped before it had a plan."
        )
    if not plans and st.button("Run it again", type="primary"):
        services.follow_up(opened.job, run, "again")
    if any(plan.estimated for plan in plans):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(
                "Workers and changes are exact. Delayed and uncompleted mail are estimates, "
                "and delay may be lower.",
                width="content",
            )
            if st.button("Work out the exact figures"):
                services.follow_up(follow_ups.score_exactly(opened.job, plans), run, "scored")


if __name__ == "__main__":
    app.main()
