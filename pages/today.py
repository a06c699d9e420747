"""Run the shift: whether the day is on course, what happens now, and what to do."""

import datetime as dt

import streamlit as st

import app
from core.runs.centres import saved_key
from core.system import clocks
from core.today import people, sheets
from core.today.floor import Floor
from core.today.moment import date_to_show
from pages.views import today_forms, today_lists, today_step
from pages.widgets import choices, diary, in_force, navigation, services
from pages.widgets.messages import lines
from pages.widgets.today import Today, offer_the_sample

_MOVES_IN_SIGHT = 7


def render() -> None:
    if not services.centres().names():
        st.info("Today runs the shift of a saved centre, and there is none yet.")
        offer_the_sample()
        st.page_link(navigation.page("centres"), label="Set up your centre")
        return
    with (heading := st.container(horizontal=True, vertical_alignment="center", key="today-heading")):
        centre_id = choices.saved_centre(label_visibility="collapsed", width=260)
    assert centre_id
    clock = _follow(centre_id)
    with heading:
        today = Today.of(centre_id, _choose_the_date(centre_id, clock), clock)
        st.markdown(f"**{clock:%H:%M}**", width="stretch")
        _offer_pages(today)
    with st.container(gap="xsmall"):
        today_step.render(today)
        if today.floor:
            st.html(sheets.large_figures(today.floor))
        today_forms.offer(today)
    left, right = st.columns([3, 2], gap="medium")
    with left.container(gap="xsmall"):
        today_lists.what_has_happened(today)
        if today.floor:
            _the_plan(today, today.floor)
    with right:
        today_lists.who_is_in(today)
    today_forms.show_any(today)


def _follow(centre_id: str) -> dt.datetime:
    """The clock, the diary, and the runs that other windows start. It gives the time."""

    def state() -> tuple[dt.datetime, int]:
        return clocks.wall_clock(), services.history().count(saved_key(centre_id))

    drawn = state()
    diary.follow(centre_id, lambda: state() != drawn and not today_forms.is_open())
    return drawn[0]


def _choose_the_date(centre_id: str, clock: dt.datetime) -> dt.date:
    """Unless the address has one, it follows the clock."""
    usual = date_to_show(services.diary(centre_id, clock.date()), clock)
    date = choices.date_in_the_address("date") or usual
    key = f"day {date}"

    def follow_the_clock() -> None:
        st.query_params.pop("date", None)

    def take() -> None:
        if st.session_state[key] in (usual, None):
            follow_the_clock()
        else:
            st.query_params["date"] = str(st.session_state[key])

    st.session_state[key] = date
    st.date_input(
        "Day", key=key, on_change=take, format="DD/MM/YYYY", label_visibility="collapsed", width=135
    )
    if date != usual:
        st.button("Back to today", on_click=follow_the_clock)
    return date


def _offer_pages(today: Today) -> None:
    for label, icon in ((today_forms.CARDS, "badge"), (today_forms.HANDOVER, "swap_horiz")):
        st.button(
            label,
            icon=f":material/{icon}:",
            disabled=not today.floor,
            on_click=today_forms.open_one,
            args=(today, label),
        )
    st.link_button("Wall screen", navigation.wall_address(today.centre_id), icon=":material/tv:")
    plan = today.record.plan
    if st.button("Full result", icon=":material/grid_on:", disabled=not plan) and plan:
        in_force.open_the_plan(plan, today.date)


def _the_plan(today: Today, floor: Floor) -> None:
    assert today.record.plan
    if moves := people.next_moves(floor):
        with st.container(gap="xxsmall", key="small-moves"):
            st.markdown("**Next moves and breaks**")
            with st.container(height=170 if moves[_MOVES_IN_SIGHT:] else "content", border=False):
                st.text("\n".join(moves))
    st.plotly_chart(
        sheets.heatmap(floor, services.is_dark()),
        key="in force",
        config={"displayModeBar": False},
        alt="People at each work area over the day, with a line at the present",
    )
    with st.container(gap=None, key="small-plan"):
        lines([sheets.who_chose(today.record.plan), sheets.where_the_mail_is_from(floor)])


if __name__ == "__main__":
    app.main()
