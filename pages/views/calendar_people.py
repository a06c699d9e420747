"""The calendar's people: the grid of names by date, whom to tell, and the agency's order."""

import datetime as dt
from collections.abc import Callable, Iterable
from functools import partial

import streamlit as st

from core.diary import actions
from core.diary.actions import Action
from core.diary.record import Answer
from core.domain.clock import short_date
from core.domain.people import Duty
from core.domain.rota import AWAY
from core.report.calendar import Calendar
from pages.widgets import diary, gate, marking
from pages.widgets.marking import Press

_PICKED = "picked person"


def grid(centre_id: str, calendar: Calendar) -> None:
    if not calendar.people:
        st.info("This week has no rota. Give one under Forecast and rota.")
        return

    def cell(person_id: str, date: dt.date) -> list[Press]:
        text = "\n".join(calendar.cell_lines(person_id, date))
        name = f"{calendar.diary.person[person_id]}, {short_date(date)}: {text}"
        pick = partial(st.session_state.update, {_PICKED: (centre_id, person_id, date)})
        return [Press(text, name, pick, f"day {calendar.look_of(person_id, date)}")]

    rows: list[list[marking.Cell]] = [
        [str(calendar.diary.person[i]), *(cell(i, date) for date in calendar.dates)] for i in calendar.people
    ]
    marking.table("People", ["Name", *map(short_date, calendar.dates)], rows)
    st.caption("Click someone's day to mark them away, change their duty or note their answer.")
    centre, person_id, date = st.session_state.get(_PICKED, (None, None, None))
    if (
        centre == centre_id
        and person_id in calendar.people
        and date in calendar.dates
        and not diary.has_trouble()
    ):
        st.dialog("One person's day", on_dismiss=_close)(_one_day)(centre_id, calendar, person_id, date)


def whom_to_tell(centre_id: str, calendar: Calendar) -> None:
    presses = partial(_presses, centre_id, calendar)
    messages = [*calendar.messages, *calendar.awaiting]
    if not messages:
        st.info("Nobody has to be told anything.")
        return
    with st.container(horizontal=True):
        for label, action in calendar.for_everyone():
            st.button(label, on_click=partial(diary.enter, centre_id, calendar.diary, action))
    rows: list[list[marking.Cell]] = [
        [m.text, presses(actions.dealing_with(calendar.diary, m.about), m.text)] for m in messages
    ]
    marking.table("Whom to tell", ["Whom to tell", "Done"], rows)


def agency(centre_id: str, calendar: Calendar) -> None:
    rows: list[list[marking.Cell]] = []
    for needed, ordered in calendar.agency():
        line = f"{short_date(needed.date)}, {needed.team}"
        presses = _presses(centre_id, calendar, actions.placing(needed, ordered), line)
        rows.append([line, calendar.hours_of(needed), f"{needed.people:,}", f"{ordered:,}", presses])
    if rows:
        marking.table("Agency order", ["Day and team", "Hours", "Needed", "Ordered", "Mark"], rows)
        st.caption("A new plan may add to what has been ordered, and cancels nobody.")
    else:
        st.info("Nobody has to be ordered.")


def _presses(centre_id: str, calendar: Calendar, offered: Iterable[Action], about: str) -> list[Press]:
    return [
        Press(one.label, f"{one.label}: {about}", partial(diary.enter, centre_id, calendar.diary, one))
        for one in offered
    ]


def _close() -> None:
    st.session_state.pop(_PICKED, None)


def _one_day(centre_id: str, calendar: Calendar, person_id: str, date: dt.date) -> None:
    gate.check_again()
    read, record = calendar.diary, calendar.diary.on(date)

    def offer(action: Action, label: str = "", key: str | None = None) -> None:
        if st.button(label or action.label, key=key, on_click=partial(diary.enter, centre_id, read, action)):
            _close()
            st.rerun()

    st.text(
        "\n".join([f"{read.person[person_id]}, {short_date(date)}", *calendar.cell_lines(person_id, date)])
    )
    overtime = [duty for duty, _ in calendar.overtime_of(person_id, date)]
    for duty in overtime:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(duty.team or "Any overtime")
            for action in actions.answers_to(read, duty):
                offer(action, key=f"{action.label} {duty.team}")
    if record.rota is not None:
        _offer_marks(calendar, person_id, date, offer)
    if not overtime:
        offer(
            actions.answering(read, [Duty(read.person[person_id], date)], Answer.REFUSED),
            "No overtime that day",
        )


def _offer_marks(
    calendar: Calendar, person_id: str, date: dt.date, offer: Callable[[Action, str], None]
) -> None:
    read, cells = calendar.diary, actions.cells_on_offer(calendar.diary, date)
    days = [day for day in sorted(read.records) if day >= date and read.on(day).rota is not None]
    last = st.selectbox("Until", days, format_func=short_date, key=f"until {person_id} {date}", width=200)
    mark = partial(actions.marking, read, person_id, [day for day in days if day <= last])
    with st.container(horizontal=True):
        offer(mark((AWAY,)), "Away")
        if person_id in read.on(date).marks:
            offer(mark(None), "As the rota says")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        duty = st.selectbox(
            "Another duty", list(cells), None, key=f"duty {person_id} {date}", placeholder="Choose", width=260
        )
        if duty:
            offer(mark(cells[duty]), "Change it")
