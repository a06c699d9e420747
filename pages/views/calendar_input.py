"""Give the calendar a forecast or a rota, and say what is waiting."""

import calendar as weekdays
from dataclasses import replace
from functools import partial

import streamlit as st

from core.diary.given import Given
from core.domain.clock import short_date
from core.report.calendar import Calendar
from pages.widgets import deleting, diary, gate, pointing, services
from pages.widgets.intake import forecast_for
from pages.widgets.messages import lines, show_warnings, showing_problems
from pages.widgets.rota import file_or_cells, new_rota
from pages.widgets.waiting import waiting_mail


def render(centre_id: str, calendar: Calendar) -> None:
    deleting.say_what_was_done()
    left, middle, right = st.columns(3, gap="large")
    with left, showing_problems():
        _forecast(centre_id, calendar)
    with middle, showing_problems():
        _rota(centre_id, calendar)
    with right, showing_problems():
        date = st.selectbox("Mail waiting at the start of", calendar.dates, format_func=short_date)
        waiting_mail(centre_id, calendar.diary, date)
        _first_weekday(centre_id, calendar.diary.set_up.centre.first_weekday)


def _forecast(centre_id: str, calendar: Calendar) -> None:
    label = "A new forecast, for one date or many (Excel, OpenDocument or CSV)"
    if not (upload := file_or_cells(label, "forecast", _turn(centre_id, "forecast"))):
        dates = [date for date in calendar.dates if not calendar.is_past(date)]
        if estimate := services.looking_back(centre_id).estimates(calendar.diary, dates):
            st.text(f"Some dates have no forecast. {estimate.source}. You can type over it afterwards.")
            _offer(centre_id, calendar, estimate, "estimate")
        return
    read, date = forecast_for(centre_id, calendar.diary.set_up, upload), calendar.dates[0]
    show_warnings(read.warnings)
    lines(read.assumptions)
    if not read.dates:
        label = "It has no dates. Which day is it for?"
        if not (chosen := st.selectbox(label, calendar.dates, None, format_func=short_date)):
            return
        date = chosen
    _offer(centre_id, calendar, Given.of(read, upload.name, date), "forecast")


def _rota(centre_id: str, calendar: Calendar) -> None:
    remember = pointing.for_good(centre_id)
    if read := new_rota(calendar.diary.set_up.centre, calendar.dates, _turn(centre_id, "rota"), remember):
        _offer(centre_id, calendar, Given(read[0], rota=read[1]), "rota")


def _offer(centre_id: str, calendar: Calendar, given: Given, what: str) -> None:
    def done() -> None:
        st.session_state[f"{what}s given"] = st.session_state.get(f"{what}s given", 0) + 1
        st.query_params.update({"from": str(given.date_to_show(calendar.dates)), "tab": "Forecast and rota"})
        deleting.say_next(f"The {what} is in the diary.")

    seen = services.diary(centre_id, *given.dates)
    lines(given.sentences(seen))
    st.button(
        f"Use this {what}",
        type="primary",
        on_click=partial(diary.enter, centre_id, seen, given.action(), done),
    )


def _turn(centre_id: str, what: str) -> str:
    return f"{centre_id} {st.session_state.get(f'{what}s given', 0)}"


def _first_weekday(centre_id: str, weekday: int) -> None:
    hint = "Weekly hours and weekly rest are counted from this day."
    names = list(weekdays.day_name)
    chosen = st.selectbox(
        "The centre's week starts on", names, weekday, help=hint, key=f"weekday {centre_id} {weekday}"
    )
    if chosen != names[weekday] and st.button("Start the week on that day"):
        change = partial(replace, first_weekday=names.index(chosen))
        services.centres().change(centre_id, change, f"Weeks start on {chosen}", gate.user())
        st.rerun()
