"""Choices that more than one page offers."""

import datetime as dt
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.domain.centre import Centre, Workbook
from core.domain.plan import Approach, Plan
from core.domain.scenario import Uncertainty
from core.domain.timetable import fitting_periods, usual_period
from core.domain.wording import counted
from core.report import words
from core.report.recommendation import recommended
from core.runs.diaries import save_with_a_diary

from . import gate, services, views
from .in_force import chosen_plan
from .messages import showing_problems
from .services import Opened

_FIRST_DATE, _LAST_DATE = dt.date(1970, 2, 1), dt.date(2999, 12, 1)


def approaches(
    has_teams: bool, preselected: tuple[Approach, ...], page: str = "plan"
) -> tuple[Approach, ...]:
    return tuple(
        approach
        for approach, line in words.explanations(has_teams).items()
        if st.checkbox(
            f"**{words.full_name(approach, has_teams)}**  \n:gray[{line}]",
            approach in preselected,
            key=f"{page} {approach}",
            persist_state="session",
        )
    )


def periods(centre: Centre) -> list[int]:
    return sorted({usual_period(centre), *fitting_periods(centre, (10, 30, 60))})


def date(workbook: Workbook) -> dt.date | None:
    """Today if the forecast has it. Otherwise, of several, the manager must choose."""
    dates = workbook.dates
    if len(dates) < 2:
        return next(iter(dates), None)
    today = dates.index(dt.date.today()) if dt.date.today() in dates else None
    return st.selectbox(
        "Date to plan",
        dates,
        today,
        format_func=long_date,
        placeholder=f"Choose one of {len(dates)} dates",
        key="date",
        bind="query-params",
    )


def saved_centre(**look: Any) -> str | None:
    """Its id, which is in the address, so that a refresh stays with it."""
    names = services.centres().names()
    wanted = (st.query_params.get("centre"), st.session_state.get("last centre"), *names)
    if (centre_id := next((one for one in wanted if one in names), None)) is None:
        st.query_params.pop("centre", None)
        return None
    st.query_params["centre"] = st.session_state["last centre"] = centre_id
    key = f"centre {centre_id} {names}"

    def take() -> None:
        st.query_params["centre"] = st.session_state[key]

    ids = list(names)
    st.selectbox("Centre", ids, ids.index(centre_id), names.__getitem__, key=key, on_change=take, **look)
    return centre_id


def date_in_the_address(key: str) -> dt.date | None:
    try:
        return min(max(dt.date.fromisoformat(st.query_params[key]), _FIRST_DATE), _LAST_DATE)
    except (KeyError, ValueError):
        return None


def long_date(day: dt.date | None) -> str:
    return f"{day:%a} {day.day} {day:%b %Y}" if day else "No date"


def minute(time: dt.time) -> int:
    return time.hour * 60 + time.minute


def toolbar(opened: Opened) -> tuple[str, Plan, DeltaGenerator]:
    """A row with the other views of the same question, and the choice of plan. A view may add to it."""
    names, name = list(opened.plans), current_plan(opened)
    key = f"plan {opened.run.id} {name}"

    def take() -> None:
        st.query_params["plan"] = st.session_state[key]

    with (row := st.container(horizontal=True, vertical_alignment="center")):
        views.choose_within(opened)
        st.selectbox(
            "Plan",
            names,
            names.index(name),
            format_func=lambda one: words.title(one, opened.plans[one]),
            key=key,
            on_change=take,
            label_visibility="collapsed",
            width=330,
        )
    return name, opened.plans[name], row


def current_plan(opened: Opened) -> str:
    """The plan in the address, or else the chosen one, the edited one, or the recommended one."""
    if (wanted := st.query_params.get("plan")) in opened.plans:
        return str(wanted)
    usual = recommended(opened.plans)
    if opened.is_searching:
        usual = opened.named(Approach.PROTECTED) or opened.named(Approach.BALANCED)
    return chosen_plan(opened) or opened.named(Approach.EDITED) or usual or next(iter(opened.plans))


def week_options(centre: Centre, against: Uncertainty) -> tuple[int, bool]:
    """The period, and whether the week is to be protected."""
    lengths = periods(centre)
    period = st.selectbox(
        "Period",
        lengths,
        lengths.index(usual_period(centre)),
        lambda m: counted(m, "minute"),
        key=f"week period {lengths}",
        persist_state="session",
    )
    label = f"Hold on {centre.service.percent:g}% of days, with {against}"
    return period, st.checkbox(label, True, key="week protected", persist_state="session")


def save_centre(workbook: Workbook, suggested: str) -> str | None:
    """Returns its id, once it has just been saved."""
    with st.form("save centre", border=False), showing_problems():
        name = st.text_input("Name for this centre", suggested)
        overwrite = st.checkbox("Replace a saved centre of that name")
        if st.form_submit_button("Save the centre"):
            centre_id = save_with_a_diary(services.history().database, name, workbook, overwrite, gate.user())
            st.success("Saved. From now on, each day needs only its forecast.")
            return centre_id
    return None
