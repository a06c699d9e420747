"""How a run stands in its centre's diary, and the way to the plan in force."""

import datetime as dt
from collections.abc import Callable
from typing import NoReturn

import streamlit as st

from core.diary.record import InForce
from core.report.calendar import changes_sentence, in_force_sentence
from core.runs import follow_ups, in_force, weeks
from core.runs.in_force import Standing

from . import diary, gate, navigation, services
from .services import Opened


def standing(opened: Opened, name: str | None = None) -> Standing | None:
    """Of the plan with this name, or of a week. None if its centre has no diary."""
    if not (centre_id := opened.centre_id):
        return None
    place = list(opened.plans).index(name) if name else 0
    return _standing(opened, opened.version, place, services.diaries(centre_id).stamp(), gate.user())


def chosen_plan(opened: Opened) -> str | None:
    history, run = services.history(), opened.run
    if opened.centre_id:
        place = in_force.place_in_force(history, services.diary(opened.centre_id, opened.date), run)
    else:
        place = history.chosen().get(run.id)
    return None if place is None else list(opened.plans)[place]


def choose(opened: Opened, name: str | None = None, then: Callable[[], object] = lambda: None) -> None:
    if opened.centre_id and (stands := standing(opened, name)):
        diary.enter(opened.centre_id, stands.diary, stands.choosing(), then)
    elif name:
        services.history().choose(opened.run, list(opened.plans).index(name))


def why_out_of_date(opened: Opened, name: str | None = None) -> str:
    """Empty if its facts still hold, and no later plan has taken its place."""
    if name and opened.plans[name].people_by_team is None:  # it books nobody, so only its run can be judged
        name = None
    if opened.is_searching or not (stands := standing(opened, name)):
        return ""
    if stands.changes:
        return changes_sentence(stands.changes)
    return "A later plan is in force." if stands.is_superseded(opened.run) else ""


def say_how_it_stands(opened: Opened, name: str) -> None:
    """Of a day's plan, unless it is in force and right, or is the first for its date."""
    stands = None if opened.is_searching else standing(opened, name)
    plan = stands.diary.on(opened.date).plan if stands else None
    other, why = plan if plan and not chosen_plan(opened) else None, why_out_of_date(opened, name)
    if not (stands and (why or other)):
        st.container(key="unseen-standing")  # so that what follows keeps its place
        return
    with st.container(horizontal=True, vertical_alignment="center", key="standing"):
        if why:
            st.badge("Out of date", icon=":material/warning:", color="red")
        st.text(f"{why} {in_force_sentence(other) if other else ''}".strip(), width="stretch")
        if other and st.button("Open the plan in force"):
            open_the_plan(other, opened.date)
        if stands.changes and not stands.diary.on(opened.date).has_begun and st.button("Plan it again"):
            job = follow_ups.plan_again(opened.job, opened.job.workbook, opened.outcome.plans)
            services.follow_up(job, opened.run, "planned again")


def open_the_plan(plan: InForce, date: dt.date) -> NoReturn:
    navigation.open_run(weeks.open_the_plan(services.history(), plan, date, gate.user()))


@st.cache_resource(show_spinner=False, max_entries=8)
def _standing(
    _opened: Opened, version: tuple[str, int], place: int, stamp: tuple[int, int, int], user: str
) -> Standing:
    assert _opened.centre_id
    read = services.diary(_opened.centre_id, _opened.date)
    return in_force.standing(services.history(), read, _opened.run, _opened.job, _opened.outcome, place, user)
