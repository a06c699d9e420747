"""Today's small forms and pages, each in a dialog of its own."""

import datetime as dt
import secrets
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from core.diary import on_the_day
from core.diary.actions import Action
from core.diary.events import Event, Happening
from core.diary.record import NOTES_KEPT_DAYS, Listed, Note
from core.domain.clock import clock_time
from core.domain.problems import refusal
from core.today import figures, people, sheets
from core.today.close import ClosingForm
from core.today.people import Name
from core.workbook.files.source import Upload
from pages.widgets import choices, diary, gate, pointing
from pages.widgets.downloads import download
from pages.widgets.in_today import HOW_TO_PASTE, read_list
from pages.widgets.messages import lines, show_warnings, showing_problems
from pages.widgets.today import Today
from pages.widgets.waiting import waiting_editor

OF_EVENTS = {
    Happening.LATE: "A delivery is late",
    Happening.COME: "Mail so far",
    Happening.MORE: "Expect more or less",
    Happening.WAITING: "Mail waiting",
    Happening.DOWN: "A machine is down",
}
NOTE, LATE, GONE, CLOSE = "A note", "Late until", "Gone home at", "Close the day"
LIST, AVAILABLE, CARDS, HANDOVER = "Give a list of who is in", "Staff available", "Cards", "Handover"
_OPEN = "the form that is open"
_MOST_ITEMS, _STEP = 10**9, dt.timedelta(minutes=10)


class _Open(NamedTuple):
    """`about` is what is being changed, and `time` when the form was opened."""

    day: tuple[str, dt.date]
    title: str
    about: Any
    time: int
    key: str


def offer(today: Today) -> None:
    has_mail = bool(today.record.forecast) and not today.record.close
    with st.container(horizontal=True, gap="xsmall"):
        for title in (*OF_EVENTS.values(), NOTE):
            st.button(title, disabled=not has_mail and title != NOTE, on_click=open_one, args=(today, title))
        if today.changed and today.floor:
            label = f"Print the changed cards ({len(today.changed):,})"
            st.button(label, icon=":material/print:", on_click=open_one, args=(today, CARDS, True))


def open_one(today: Today, title: str, about: object = None, date: dt.date | None = None) -> None:
    day = today.centre_id, date or today.date
    st.session_state[_OPEN] = _Open(day, title, about, today.moment.time, secrets.token_hex(4))


def is_open() -> bool:
    return _OPEN in st.session_state


def show_any(today: Today) -> None:
    if (one := st.session_state.get(_OPEN)) is None or one.day != (today.centre_id, today.date):
        _close()
    elif not diary.has_trouble():
        is_wide = one.title in (CARDS, HANDOVER, CLOSE, LIST)
        st.dialog(one.title, width="large" if is_wide else "small", on_dismiss=_close)(_draw)(today, one)


def _close() -> None:
    st.session_state.pop(_OPEN, None)


def _draw(today: Today, one: _Open) -> None:
    gate.check_again()
    forms: dict[str, Callable[[Today, _Open], Action | None]] = {
        **dict.fromkeys(OF_EVENTS.values(), _event),
        **{LATE: _late_or_gone, GONE: _late_or_gone, NOTE: _note, CLOSE: _closing},
        **{LIST: _list, AVAILABLE: _available, CARDS: _cards, HANDOVER: _handover},
    }
    with showing_problems():
        if action := forms[one.title](today, one):
            today.enter(action)
            _close()
            st.rerun()


def _form(one: _Open, enter_submits: bool = True) -> Any:
    return st.form(one.key, border=False, enter_to_submit=enter_submits)


def _is_saved(label: str = "Save") -> bool:
    return st.form_submit_button(label, type="primary")


def _time(label: str, minute: int | None) -> int | None:
    typed = st.time_input(label, None if minute is None else clock_time(minute), step=_STEP)
    return None if typed is None else choices.minute(typed)


def _event(today: Today, one: _Open) -> Action | None:
    what = next(what for what, title in OF_EVENTS.items() if title == one.title)
    was: Event | None = one.about
    time: int | None = was.time if was else one.time
    area, amount, until = (
        was.area if was else "",
        round(was.amount) if was else None,
        was.until if was else None,
    )
    areas = [area.name for area in today.diary.set_up.centre.areas]
    if what is Happening.LATE:
        due = figures.deliveries_due(today.diary, today.date)
        chosen = figures.likely_delivery(today.diary, list(due), (area, was.time) if was else None, one.time)
        area, time = st.selectbox("Delivery", list(due), chosen, due.__getitem__)
    if what in (Happening.WAITING, Happening.DOWN):
        area = st.selectbox("Work area", areas, areas.index(area) if area else 0)
    if what is Happening.WAITING and today.floor:
        st.caption(
            f"The plan expected {figures.waiting_by_the_plan(today.floor, area, time or 0):,} items there."
        )
    with _form(one):
        if what is Happening.LATE:
            amount = st.number_input("Minutes late", 1, 1440, amount or 60, 15)
        elif what is Happening.MORE:
            amount = st.number_input(
                "More than forecast (%), or less with a minus", -100, 900, amount or 10, 5
            )
            time = _time("From", time)
        elif what is Happening.DOWN:
            amount = st.number_input("Units still working", 0, 10_000, amount or 0)
            time, until = _time("From", time), _time("Until (blank if you do not know)", until)
        else:
            label = "Items that have come today, in all" if what is Happening.COME else "Items waiting"
            amount, time = st.number_input(label, 0, _MOST_ITEMS, amount), _time("Counted at", time)
        if not _is_saved():
            return None
    if amount is None or time is None:
        raise refusal(one.title, "A number or a time is blank.", "Fill it in.")
    return on_the_day.reporting(
        today.date, figures.checked(Event(what, time, amount, area, until), today.moment), was
    )


def _late_or_gone(today: Today, one: _Open) -> Action | None:
    person: Name = one.about
    field, how = (
        "arrives" if one.title == LATE else "left",
        replace(person.how, team=person.team, is_away=False),
    )
    st.text(f"{person.name}, {person.duty}")
    with _form(one):
        time = _time(
            one.title, people.likely_time(today.diary.grid, person, one.time, is_late=one.title == LATE)
        )
        with st.container(horizontal=True):
            is_saved = _is_saved()
            is_taken_back = getattr(how, field) is not None and st.form_submit_button("Take back")
    if not (is_saved or is_taken_back):
        return None
    said: dict[str, Any] = {field: people.checked_time(today.diary.grid, person, time) if is_saved else None}
    return on_the_day.attending(today.date, person.name, replace(how, **said))


def _note(today: Today, one: _Open) -> Action | None:
    date, key, was = one.about or (today.date, "", None)
    with _form(one):
        text = st.text_area("For the next shift", was.text if was else "", max_chars=1000)
        st.caption(f"It is kept for {NOTES_KEPT_DAYS} days. Do not say why anyone is away.")
        return (
            on_the_day.noting(date, Note(text.strip(), one.time, gate.user()), key) if _is_saved() else None
        )


def _closing(today: Today, one: _Open) -> Action | None:
    form = st.session_state.setdefault(
        f"closing {one.key}", ClosingForm.of(today.diary, today.date, today.floor)
    )
    with _form(one, enter_submits=False):
        st.caption("These are the plan's figures. Type over any that you know better.")
        left, right = st.columns([2, 3])
        with left:
            st.markdown("**What came**")
            items = st.column_config.NumberColumn(min_value=0, max_value=_MOST_ITEMS, format="localized")
            came = st.data_editor(
                form.came, hide_index=True, disabled=["Stream"], column_config={"Items": items}
            )
            hours = st.number_input("Hours worked at the areas", 0.0, 1e6, form.hours, 1.0, "%g")
        with right:
            st.markdown("**What is left**, which the next day starts with")
            waiting = waiting_editor(today.diary.set_up.centre, form.waiting, f"left {one.key}")
        return form.action(came, hours, waiting) if _is_saved("Close this day") else None


def _list(today: Today, one: _Open) -> Action | None:
    usual = today.diary.workbook([today.date], is_listed=False)
    st.caption(HOW_TO_PASTE)
    left, right = st.columns([3, 2])
    file = right.file_uploader("Or upload the list", key=f"{one.key} file")
    text = "" if file else left.text_area("Type or paste who is in", key=one.key, height=200)
    if not (file or text.strip()):
        st.button("Read the list")  # leaving the box is all that it takes
        return None
    source = Upload(file.name, file.getvalue()) if file else text
    read, _ = read_list(usual, today.date, source, pointing.for_good(today.centre_id))
    show_warnings(warning for warning in read.warnings if warning not in usual.warnings)
    lines([*read.assumptions, f"People in today: {sum(team.contracted for team in read.centre.teams):,}."])
    is_used = st.button("Use this list", type="primary")
    return on_the_day.listing(today.date, Listed.if_changed(usual.centre, read.centre)) if is_used else None


def _available(today: Today, one: _Open) -> Action | None:
    by_shift = {}
    with _form(one):
        st.caption("The most people that each shift can have on this day. Blank is no limit.")
        for shift in today.diary.workbook([today.date]).centre.shifts:
            st.text(shift.name)
            key = f"{one.key} {shift.start}"
            st.session_state.setdefault(key, shift.staff_available)  # so that it can be cleared
            by_shift[shift.name] = st.number_input(
                AVAILABLE, 0, 10**6, None, key=key, label_visibility="collapsed"
            )
        return on_the_day.limiting(today.date, by_shift) if _is_saved() else None


def _cards(today: Today, one: _Open) -> None:
    if floor := today.floor:
        _show_page(
            sheets.cards_to_print(floor, today.name, today.changed if one.about else None), "cards.html"
        )


def _handover(today: Today, one: _Open) -> None:
    if today.floor:
        _show_page(sheets.handover(today.floor, today.name), f"handover-{today.date}.html")


def _show_page(page: str, file_name: str) -> None:
    st.iframe(page, height=520)
    download("Download to print", lambda: page.encode("utf-8"), file_name)
