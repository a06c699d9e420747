"""The top of Today: how the day stands, the one thing to do next, and any plans to choose between."""

import datetime as dt
from collections.abc import Callable
from functools import partial

import streamlit as st

from core.diary import on_the_day
from core.domain.clock import short_date
from core.report.calendar import Calendar
from core.runs import in_force, sample_day
from core.runs import today as runs
from core.runs.centres import saved_key
from core.runs.history import Run, State
from core.runs.job import Kind
from core.today import figures, offers
from core.today.figures import Course, Step
from pages.widgets import diary, gate, marking, navigation, services
from pages.widgets.entered import open_for
from pages.widgets.marking import Press
from pages.widgets.progress import wait_for
from pages.widgets.today import SAMPLE_RUN, Today

from . import calendar_people, today_forms

_ICONS = {Course.GOOD: "check_circle", Course.AT_RISK: "warning", Course.BAD: "error"}


def render(today: Today) -> None:
    history = services.history()
    run = runs.undecided_run(history, saved_key(today.centre_id), today.diary, today.date)
    if (
        run
        and not run.is_active
        and st.session_state.get(SAMPLE_RUN) == run.id
        and run.state == State.FINISHED
    ):
        del st.session_state[SAMPLE_RUN]
        sample_day.settle(history, services.diaries(today.centre_id), run)
        st.rerun()
    if run and not (
        run.is_active
        or runs.is_still_on_offer(services.job(run), today.diary, today.moment, bool(today.floor))
    ):
        run = None
    on_offer = _offers(today, run) if run and not run.is_active else []
    course, reason = figures.verdict(today.diary, today.moment, today.floor)
    look = course.name.lower() if course else "plain"
    with st.container(horizontal=True, vertical_alignment="center", key=f"course-{look}"):
        if course:
            st.markdown(f"#### :material/{_ICONS[course]}: {course.value}", width="content")
        st.text(reason, width="stretch")
        step = figures.next_step(today.diary, today.moment, today.floor)
        if not (on_offer or (run and run.is_active)):
            _offer(today, step)
    with st.container(gap="xsmall", key="today-step"):
        _last_day(today)
        if run and run.is_active:
            wait_for(run)
        elif run and on_offer:
            _choose(today, run, on_offer)
        elif run:
            _say_what_became_of(run)
        if not on_offer:
            _tell(today, step)


def _offer(today: Today, step: Step) -> None:
    def replan() -> None:
        if today.floor:
            today.start(runs.choices_job(today.floor), "re-planned")

    def plan() -> None:
        today.start(runs.day_job(today.diary, today.date, services.actuals(today.centre_id)))

    if step is Step.FORECAST:
        if estimate := services.looking_back(today.centre_id).estimates(today.diary, [today.date]):
            st.button("Use an estimate", on_click=today.enter, args=(estimate.action(),))
        if st.button("Give the forecast", type="primary"):
            open_for(today.centre_id, today.date)
    if step is Step.PLAN:
        _button("Plan the day", plan)
    if step is Step.CLOSE:
        st.button(
            "Close the day", type="primary", on_click=today_forms.open_one, args=(today, today_forms.CLOSE)
        )
    if today.record.close:
        st.button("Open the day again", on_click=today.enter, args=(on_the_day.reopening(today.date),))
    elif today.floor and not today.moment.is_ending:
        _button("Re-plan", replan, is_next=step is Step.REPLAN)


def _button(label: str, act: Callable[[], None], is_next: bool = True) -> None:
    st.button(label, type="primary" if is_next else "secondary", on_click=diary.attempt, args=(act,))


def _last_day(today: Today) -> None:
    def close(date: dt.date) -> None:
        st.query_params["date"] = str(date)
        today_forms.open_one(today, today_forms.CLOSE, date=date)

    if date := figures.left_open(today.diary, today.moment):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"{short_date(date)} has not been closed, so what it leaves is taken from its plan.")
            st.button(f"Close {short_date(date)}", on_click=close, args=(date,))


def _offers(today: Today, run: Run) -> list[offers.Offer]:
    opened = services.opened(run)
    centre = opened.job.workbook.centre
    if run.kind == Kind.CHOICES:
        return offers.replans(centre, opened.day, opened.outcome.plans)
    return offers.whole_day(centre, opened.day, opened.plans) if opened.plans else []


def _choose(today: Today, run: Run, on_offer: list[offers.Offer]) -> None:
    opened = services.opened(run)

    def choose(place: int) -> None:
        stands = in_force.standing(
            services.history(), today.diary, run, opened.job, opened.outcome, place, gate.user()
        )
        today.enter(stands.choosing())

    rows: list[list[marking.Cell]] = []
    for one in on_offer:
        label, look = ("Do this (recommended)", "primary") if one.is_recommended else ("Do this", "")
        press = Press(label, f"{label}: {one.what}", partial(choose, one.place), look)
        rows.append([one.what, one.cost, one.late, one.odds, [press]])
    marking.table("Choices", ["Choice", "Cost", "Late items", "Odds", "Put in force"], rows)
    with st.container(horizontal=True, vertical_alignment="center", key="small-choices"):
        st.text(offers.explained(opened.outcome.plans, today.diary.set_up.centre), width="stretch")
        if opened.outcome.warnings:
            with st.popover(f"Worth checking ({len(opened.outcome.warnings)})", icon=":material/warning:"):
                st.text("\n".join(map(str, opened.outcome.warnings)))
        if st.button("See them in full", type="tertiary"):
            navigation.open_run(run.id)


def _say_what_became_of(run: Run) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(run.activity if run.state == State.FAILED else "The last run has no plan to recommend.")
        if st.button("Open that run"):
            navigation.open_run(run.id)


def _tell(today: Today, step: Step) -> None:
    calendar = Calendar(today.diary, today.date, today.date, days=1)
    if step is not Step.CLOSE and (calendar.messages or calendar.awaiting):
        with st.expander("Ask these people", expanded=step is Step.TELL, icon=":material/call:"):
            calendar_people.whom_to_tell(today.centre_id, calendar)
