"""The heatmaps that can be clicked and dragged on, with the time axis always in sight."""

import datetime as dt

import plotly.graph_objects as go
import streamlit as st

from core.domain.plan import Plan
from core.model.situation import Situation
from core.planning.day.given import baseline_to_draw
from core.planning.replan.time_now import shift_now
from core.report import words
from core.report.charts.board import Span, board, floor_strip, span_at
from core.report.charts.heatmaps import View

from . import assets, services
from .services import Opened

KEY = (
    "Stronger blue is more, amber is people waiting for mail, grey is closed, and blank is not staffed. "
    "Dotted lines part the shifts."
)
_NO_TOOLS = {"displayModeBar": False}
_WHOLE_DAY = -1


def choose_shift(opened: Opened) -> str | None:
    """On the plan's own day, it begins with the shift that is under way."""
    names = [shift.name for shift in opened.day.shifts]
    now = shift_now(opened.day, opened.date, dt.datetime.now())
    picked = st.selectbox(
        "Part of the day",
        [_WHOLE_DAY, *range(len(names))],
        1 + names.index(now) if now else 0,
        format_func=lambda i: "Whole day" if i == _WHOLE_DAY else names[i],
        key=f"shift {opened.day.date} {names}",
        persist_state="session",
        label_visibility="collapsed",
        width=150,
    )
    return None if picked == _WHOLE_DAY else names[picked]


def draw(opened: Opened, names: tuple[str, ...], shift: str | None) -> None:
    """A click or a drag is taken to be about the first of the plans."""
    view = View(opened.day, shift=shift, on_dark=services.is_dark())

    def take() -> None:
        if (pointed := st.session_state.pointing.pointed) and not opened.is_searching:
            pick(opened, span_at(view, opened.plans[names[0]], *pointed))

    heatmaps, floor = _figures(opened, opened.version, names, shift, view.on_dark, picked(opened))
    with st.container(gap=None):
        st.plotly_chart(
            heatmaps, key="heatmaps", config=_NO_TOOLS, alt="People at each work area over the day"
        )
        with st.container(key="time-axis"):
            st.plotly_chart(floor, key="floor", config=_NO_TOOLS, alt="People on the floor over the day")
        with st.container(key="unseen-pointing"):
            assets.component("pointing")(
                data={"rows": len(view.rows)}, key="pointing", on_pointed_change=take
            )
    st.caption(f"{KEY} Click an area to see its day, or drag along its row to change its staffing.")


def picked(opened: Opened) -> Span | None:
    run_id, span = st.session_state.get("picked", (None, None))
    return span if run_id == opened.run.id else None


def pick(opened: Opened, span: Span | None) -> None:
    st.session_state.picked = opened.run.id, span


@st.cache_resource(show_spinner=False, max_entries=16)
def _figures(
    _opened: Opened,
    version: tuple[str, int],
    names: tuple[str, ...],
    shift: str | None,
    on_dark: bool,
    marked: Span | None,
) -> tuple[go.Figure, go.Figure]:
    view = View(_opened.day, shift=shift, on_dark=on_dark)
    plans = {name: _opened.plans.get(name) or _baseline(_opened, _opened.run.id) for name in names}
    plans = {words.title(name, plan): plan for name, plan in plans.items()}
    return board(view, plans, marked), floor_strip(view, plans)


@st.cache_resource(show_spinner=False, max_entries=4)
def _baseline(_opened: Opened, run_id: str) -> Plan:
    """For a run that has not scored it yet."""
    return baseline_to_draw(Situation.at_dawn(_opened.job.workbook, _opened.day))
