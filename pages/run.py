"""One run, at its own address. Its plans are on show from the first that is found."""

import streamlit as st

import app
from core.planning.checks.targets import areas_to_target
from core.report.standings import unsorted_sentences
from core.report.words import DRAFT
from core.runs import follow_ups
from core.runs.centres import saved_id
from core.runs.history import State
from core.runs.job import Kind
from pages.views.printing import offer_excel
from pages.widgets import choices, diary, gate, in_force, navigation, services, views
from pages.widgets.messages import showing_problems
from pages.widgets.progress import await_exact_figures, wait_for
from pages.widgets.services import Opened


def render() -> None:
    history = services.history()
    latest = st.session_state.get("last run") or next(
        (r.id for r in history.listed() if r.kind != Kind.WEEK), ""
    )
    run = history.get(st.query_params.get("id", latest))
    if run is None:
        st.info(
            "There is no such run. It may have been deleted."
            if "id" in st.query_params
            else "Nothing has been planned yet."
        )
        st.page_link(navigation.page("plan"))
        return
    if run.kind == Kind.WEEK:
        navigation.open_week(run.id)
    st.session_state["last run"] = st.query_params["id"] = run.id
    opened = services.opened(run)
    if opened.centre_id:
        diary.follow(opened.centre_id)
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", key="run-heading"):
            view = views.choose_question(opened)
            date = choices.long_date(opened.day.date)
            corrected = ", corrected for bias" if opened.job.workbook.corrections else ""
            st.text(f"{run.name} · {date} · {run.items:,.0f} items{corrected}", width="stretch")
            if opened.plans and not run.is_active:
                _actions(opened)
        with st.container(
            key="news" if run.state != State.FINISHED or _shows_a_draft(opened) else "unseen-news"
        ):
            _say_how_it_stands(opened)
        if opened.plans:
            in_force.say_how_it_stands(opened, choices.current_plan(opened))
            warn_of_unsorted_mail(opened)
            views.draw(opened, view)


def _actions(opened: Opened) -> None:
    plans = opened.outcome.plans
    if follow_ups.can_improve(opened.job, plans) and st.button(
        "Keep improving", key=f"improve {opened.run.id}", icon=":material/trending_down:"
    ):
        with showing_problems():
            services.follow_up(follow_ups.keep_improving(opened.job, plans), opened.run, "improved")
    if opened.centre_id and st.button("Run the day", icon=":material/schedule:"):
        navigation.open_today(opened.centre_id, opened.date)
    if opened.centre_id and st.button("Calendar", icon=":material/date_range:"):
        navigation.open_calendar(opened.centre_id, opened.date)
    offer_excel(opened)


def _say_how_it_stands(opened: Opened) -> None:
    run = opened.run
    if opened.is_searching:
        wait_for(run, shows_plans=True)
    elif run.is_active:
        await_exact_figures(run.id)
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            _say_how_it_ended(opened)
        if _shows_a_draft(opened):
            can_improve = follow_ups.can_improve(opened.job, opened.outcome.plans)
            remedy = " Press **Keep improving** to finish it." if can_improve else ""
            st.warning(DRAFT + remedy, icon=":material/hourglass_top:")


def _shows_a_draft(opened: Opened) -> bool:
    return bool(opened.plans) and opened.plans[choices.current_plan(opened)].draft


def _say_how_it_ended(opened: Opened) -> None:
    run, plans = opened.run, opened.outcome.plans
    if run.state == State.FAILED:
        st.badge("This run did not finish.", icon=":material/warning:", color="red")
        st.text(run.activity)
    elif run.state == State.STOPPED:
        st.text(
            "Stopped, with the best plans found until then." if plans else "Stopped before it had a plan."
        )
    if not plans and st.button("Run it again", type="primary"):
        services.follow_up(opened.job, run, "again")
    if any(plan.estimated for plan in plans):
        st.text("Delayed mail is an estimate, and may be lower.")
        if st.button("Work out the exact figures"):
            services.follow_up(follow_ups.score_exactly(opened.job, plans), run, "scored")


def warn_of_unsorted_mail(opened: Opened) -> None:
    if not (said := unsorted_sentences(opened.day, opened.plans, choices.current_plan(opened))):
        st.container(key="unseen-unsorted")  # so that what follows keeps its place, and the keyboard's focus
        return
    headline, cause = said
    centre = saved_id(opened.run.centre)
    with st.container(border=True, gap="xsmall"):
        st.error(f"**{headline}**", icon=":material/error:")
        st.text(cause)
        with st.container(horizontal=True, vertical_alignment="center"):
            is_wanted = st.button(
                "Add the targets and plan again",
                type="primary",
                help="All mail must then be finished by the end of the day. This run stays in History.",
            )
            is_saved = centre in services.centres().names()
            saving = is_saved and st.checkbox("Add them to the saved centre too", value=True)
            if not is_saved:
                st.caption("Your workbook is not changed. Its Priorities sheet is where they belong.")
    if is_wanted:
        if centre and saving:
            services.centres().add_targets(centre, areas_to_target(opened.day), gate.user())
        services.history().stop(opened.run.id)
        services.follow_up(
            follow_ups.finish_all_mail(opened.job, opened.outcome.plans), opened.run, "with targets"
        )


if __name__ == "__main__":
    app.main()
