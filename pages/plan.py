"""The first screen: today's forecast in, and one button."""

import datetime as dt
from dataclasses import replace

import streamlit as st

import app
from core.domain.centre import Workbook
from core.domain.past_days import usual_uncertainty
from core.domain.scenario import Uncertainty, with_biases_corrected
from core.domain.timetable import usual_period
from core.domain.wording import counted
from core.learn.forecast import steady_biases
from core.planning.checks.day import open_day
from core.planning.checks.unusual import unusual_total
from core.planning.request import Request
from core.report.charts.lines import deliveries_chart
from core.report.learning import correction_sentence
from core.report.teams import choice_sentence
from core.runs.job import planning_job
from pages.views.plan_options import options
from pages.widgets import choices, navigation, services
from pages.widgets.diary_day import DiaryDay
from pages.widgets.entered import ask_for_the_date, for_the_day, inputs, put_in_address
from pages.widgets.in_today import who_is_in
from pages.widgets.intake import Intake, intake
from pages.widgets.messages import lines, show_warnings, showing_problems
from pages.widgets.today import offer_the_sample


def render() -> None:
    st.title("Sortplan", anchor=False)
    st.markdown("Today's mail forecast in, and a staff plan for every work area out, within a minute.")
    left, right = st.columns(2, gap="large")
    given, ready, date, warnings, into_the_diary = None, None, None, 0, None
    with right:
        understood = st.container()
    with showing_problems(understood), left:
        if given := intake():
            date = (
                choices.date(given.workbook)
                if given.workbook.dates or not given.saved_id
                else ask_for_the_date(given.entered)
            )
        if given and given.saved_id and date:
            into_the_diary = DiaryDay(given, given.saved_id, date)
            given = into_the_diary.with_all_that_is_known(understood)
        if not given:
            with understood:
                _welcome()
        elif date or not given.workbook.dates:
            forecast = corrected_if_wanted(given, date)
            usual = into_the_diary.without_a_list(forecast) if into_the_diary else forecast
            # A diary's people are marked on Today. A list from before there were diaries still opens here.
            has_a_box = not into_the_diary or given.entered.now.people.is_entered
            if (
                today := who_is_in(forecast, date, given.entered, given.centre, usual)
                if has_a_box
                else forecast
            ):
                with understood:
                    warnings = _show_understood(given, today, date)
                ready = replace(given, workbook=today)
    put_in_address(for_the_day())
    with left, showing_problems():
        request = _ask(ready, date, warnings, bool(given and given.has_teams))
        if ready and request and ready.is_as_it_was_seen:
            name = f"{ready.name}, corrected for bias" if ready.workbook.corrections else ready.name
            job = planning_job(ready.workbook, request)
            if into_the_diary:
                into_the_diary.start(ready, job, name)
            else:
                navigation.open_run(ready.start(job, name))


def _welcome() -> None:
    if not services.centres().names():
        with st.container(border=True):
            st.markdown(
                "**New here?** Try a sample, to see a plan. Then describe your own centre once: "
                "after that, each day needs only its forecast."
            )
            offer_the_sample()
            st.page_link(navigation.page("centres"), label="Set up your centre")


def _show_understood(given: Intake, workbook: Workbook, date: dt.date | None) -> int:
    """`workbook` has who is in today. Returns how many warnings there are."""
    dawn = open_day(workbook, date, usual_period(workbook.centre))
    day, warnings = dawn.day, dawn.warnings
    with st.container(border=True, gap="xsmall"):
        st.text(given.source)
        with st.container(horizontal=True, gap="large"):
            st.metric("Date", choices.long_date(date), width="content")
            st.metric("Items", f"{day.total_items:,.0f}", width="content")
        if day.labour.is_priced:
            st.text(choice_sentence(day))
        unusual = unusual_total(workbook, date, services.history().earlier_totals(given.centre))
        warnings = (unusual, *warnings) if unusual else warnings
        show_warnings(warnings)
        if workbook.assumptions:
            with st.expander(f"How it was read ({len(workbook.assumptions)})", expanded=True):
                lines(workbook.assumptions)
        st.caption(
            "Deliveries by stream, with each stream's total. "
            f"The centre has {counted(len(day.areas), 'work area')}."
        )
        services.chart(deliveries_chart(day), "deliveries")
    if not given.saved_id:
        with st.expander("Save this centre, and upload only a forecast next time"):
            if centre_id := choices.save_centre(given.workbook, given.name):
                inputs().mark_saved(given.entered.id, centre_id)
    return len(warnings)


def _uncertainty(given: Intake | None, date: dt.date | None) -> Uncertainty:
    if not given:
        return Uncertainty()
    return usual_uncertainty(given.actuals, given.workbook, date)


def _ask(given: Intake | None, date: dt.date | None, warnings: int, has_teams: bool) -> Request | None:
    if warnings:
        count = "is a warning" if warnings == 1 else f"are {warnings} warnings"
        st.warning(f"There {count} to read first, under Worth checking.", icon=":material/warning:")
    planned = st.button("Plan the day", type="primary", width="stretch", disabled=not given)
    with st.expander("More options"):
        return options(given.workbook if given else None, date, has_teams, planned, _uncertainty(given, date))


def corrected_if_wanted(given: Intake, date: dt.date | None) -> Workbook:
    workbook = given.workbook
    days = given.actuals.before(date or dt.date.today())
    if not (biases := steady_biases(workbook.centre, days)):
        return workbook
    st.text(correction_sentence(biases, len(days)))
    entered, this = given.entered, f"{given.source} for {date}"
    key = f"correct {entered.refills} {this}"
    is_wanted = st.checkbox("Correct this forecast for that", entered.now.corrected == this, key=key)
    if is_wanted != (entered.now.corrected == this):
        entered.change(corrected=this if is_wanted else "")
    return with_biases_corrected(workbook, biases) if is_wanted else workbook


if __name__ == "__main__":
    app.main()
