"""Today's two lists: the people, each with their marks, and what has happened."""

from dataclasses import replace
from functools import partial

import streamlit as st

from core.diary import on_the_day
from core.diary.actions import Action
from core.domain.clock import short_date
from core.domain.people import Attendance
from core.today import figures, people, sheets
from core.today.people import Name
from pages.widgets import marking
from pages.widgets.marking import Press
from pages.widgets.today import Today

from . import today_forms


def who_is_in(today: Today) -> None:
    rows: list[list[marking.Cell]] = [
        [f"{one.name}\n{one.about}", _marks(today, one)]
        for one in people.names(today.diary, today.moment, today.floor)
    ]
    if rows:
        marking.table("People", ["Who is in", "Mark"], rows)
    label = today_forms.LIST if today.diary.set_up.centre.teams else today_forms.AVAILABLE
    with st.container(horizontal=True):
        st.button(label, on_click=today_forms.open_one, args=(today, label))
        if today.record.listed:
            st.button("Drop the list", on_click=today.enter, args=(on_the_day.listing(today.date, None),))


def what_has_happened(today: Today) -> None:
    rows: list[list[marking.Cell]] = []

    def entering(label: str, text: str, action: Action) -> Press:
        return Press(label, f"{label}: {text}", partial(today.enter, action))

    def changing(text: str, form: str, about: object) -> Press:
        return Press("Change", f"Change: {text}", partial(today_forms.open_one, today, form, about))

    for event in reversed(today.diary.events(today.date).all):
        text, presses = figures.event_sentence(event, today.floor), []
        if on_the_day.is_still_down(today.diary, event, today.moment.time):
            presses.append(entering("Mended", text, on_the_day.mending(today.date, event, today.moment.time)))
        presses.append(changing(text, today_forms.OF_EVENTS[event.what], event))
        rows.append(
            [text, [*presses, entering("Take back", text, on_the_day.withdrawing(today.date, event))]]
        )
    for date, key, note in reversed(sheets.notes_for(today.diary, today.date)):
        text, about = str(note) if date == today.date else f"{short_date(date)}. {note}", f"note {key}"
        taking_back = entering("Take back", about, on_the_day.noting(date, None, key))
        rows.append([text, [changing(about, today_forms.NOTE, (date, key, note)), taking_back]])
    if rows:
        marking.table("What has happened", ["What has happened", "Mend or undo"], rows, most_rows=4)


def _marks(today: Today, one: Name) -> list[Press]:
    """Pressing one that is on takes it back. Late and Gone home ask for their time."""

    def mark(how: Attendance | None) -> None:
        today.enter(on_the_day.attending(today.date, one.name, how and replace(how, team=one.team)))

    how, ask = one.how, partial(today_forms.open_one, today)
    marks = {
        "In": (how.is_in and not how.is_missing, partial(mark, people.once_in(one, today.moment))),
        "Away": (how.is_away, partial(mark, None if how.is_away else Attendance(is_away=True))),
        "Late": (how.arrives is not None, partial(ask, today_forms.LATE, one)),
        "Gone home": (how.left is not None, partial(ask, today_forms.GONE, one)),
    }
    return [Press(label, f"{one.name}: {label}", act, "on" * is_on) for label, (is_on, act) in marks.items()]
