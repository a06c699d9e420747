"""What a manager can enter while a day is under way."""

import datetime as dt
import secrets
from dataclasses import replace

from ..domain.centre import Delivery
from ..domain.clock import clock_text, short_date
from ..domain.people import Attendance, Duty
from ..domain.problems import refusal
from ..domain.rota import AWAY
from . import steps
from .actions import Action
from .diary import Diary
from .events import Event, Happening
from .record import Answer, Close, Listed, Note
from .steps import Change, with_facts, with_subject


def reporting(date: dt.date, event: Event, in_place_of: Event | None = None) -> Action:
    """It replaces any event of its kind at the same area and time."""

    def step(diary: Diary) -> Change:
        if event.until is not None and not _is_later(diary, event.until, event.time):
            message = f"{clock_text(event.until)} is not after {clock_text(event.time)} in this working day."
            raise refusal("Machine down", message, "Give a later time, or leave it blank.")
        events = diary.on(date).events
        alike = (
            k for k, e in events.items() if (e.what, e.area, e.time) == (event.what, event.area, event.time)
        )
        same = list(dict.fromkeys((*(k for k, e in events.items() if e == in_place_of), *alike)))
        for key in same[1:]:
            diary = with_subject(diary, date, "events", key, None)
        key = same[0] if same else f"{event.what} {event.time} {event.area}"
        while key in events and not same:  # an event that has been changed keeps its key
            key += "'"
        return Change(with_subject(diary, date, "events", key, event))

    return Action("", f"{short_date(date)}: {event}", step, [date])


def mending(date: dt.date, down: Event, time: int) -> Action:
    """One that is mended within the minute was never down."""
    if time == down.time:
        return withdrawing(date, down)
    return reporting(date, replace(down, until=time), down)


def withdrawing(date: dt.date, event: Event) -> Action:
    def step(diary: Diary) -> Change:
        events = {key: one for key, one in diary.on(date).events.items() if one != event}
        return Change(with_facts(diary, date, events=events))

    return Action("", f"{short_date(date)}, taken back: {event}", step, [date])


def attending(date: dt.date, name: str, how: Attendance | None) -> Action:
    """`name` is the one on the card. The rota's own cell says that one of its people is away."""

    def step(diary: Diary) -> Change:
        record, kept = diary.on(date), how
        person_id = diary.on_the_rota(date).get(name)
        changed, questions = diary, tuple[str, ...]()
        if person_id and how and how.is_away:
            (changed, questions), kept = steps.mark(diary, person_id, [date], (AWAY,)), None
        elif person_id and record.marks.get(person_id) == (AWAY,):
            changed, questions = steps.mark(diary, person_id, [date], None)
        if how and how.left is not None:
            missed = [d for d in diary.settled if str(d.person) == name and _misses(diary, d, date, how.left)]
            changed = steps.answer(
                changed, [(date, diary.key_of(d)) for d in missed], Answer.CALLED_OFF
            ).diary
            questions += tuple(
                f"{name} was to work {steps.times_of(diary, d)} on {short_date(date)}. That is called off."
                for d in missed
            )
        return Change(with_subject(changed, date, "attendance", name, kept), questions)

    return Action("", f"{name}, {short_date(date)}: {how or 'as planned'}", step, [date])


def noting(date: dt.date, note: Note | None, key: str = "") -> Action:
    """With the `key` of a note, it replaces that. Its words stay out of the list of entries."""
    if note and not note.text.strip():
        raise refusal("Note", "It is blank.", "Type what the next shift should know.")
    subject, about = key or secrets.token_hex(4), "A note" if note else "Took a note back"
    return Action("", about, lambda diary: Change(with_subject(diary, date, "notes", subject, note)), [date])


def listing(date: dt.date, listed: Listed | None) -> Action:
    about = f"{'The' if listed else 'Dropped the'} list of who is in on {short_date(date)}"
    return Action("", about, lambda diary: Change(with_facts(diary, date, listed=listed)), [date])


def limiting(date: dt.date, by_shift: dict[str, int | None]) -> Action:
    about = f"The staff available on {short_date(date)}"
    return Action("", about, lambda diary: Change(with_facts(diary, date, staff_available=by_shift)), [date])


def closing(date: dt.date, close: Close, arrived: tuple[Delivery, ...]) -> Action:
    """`arrived` is empty unless the mail was counted."""

    def step(diary: Diary) -> Change:
        recorded = diary.on(date).arrived
        kept = replace(close, recorded=recorded)
        return Change(with_facts(diary, date, close=kept, arrived=arrived or recorded))

    return Action("", f"Closed {short_date(date)}", step, [date])


def reopening(date: dt.date) -> Action:
    def step(diary: Diary) -> Change:
        close = diary.on(date).close
        return Change(with_facts(diary, date, close=None, arrived=close.recorded) if close else diary)

    return Action("", f"Opened {short_date(date)} again", step, [date])


def is_still_down(diary: Diary, event: Event, time: int) -> bool:
    has_begun = event.what is Happening.DOWN and diary.grid.minutes_in(time) >= diary.grid.minutes_in(
        event.time
    )
    return has_begun and (event.until is None or _is_later(diary, event.until, time))


def _is_later(diary: Diary, end: int, start: int) -> bool:
    """The time at which the day starts is also that at which it ends."""
    return end == diary.grid.start != start or diary.grid.minutes_in(end) > diary.grid.minutes_in(start)


def _misses(diary: Diary, duty: Duty, date: dt.date, left: int) -> bool:
    start = diary.week(duty.date).teams_on(duty.date)[duty.team].start
    return duty.date == date and diary.grid.minutes_in(start) >= diary.grid.minutes_in(left)
