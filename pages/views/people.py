"""Who is booked, and who stands where."""

from collections.abc import Sequence

import streamlit as st

from core.domain.day import Day
from core.domain.plan import Plan
from core.people.lines import Line
from core.report import people, teams
from core.report.charts.people import headcount_chart, roster_chart
from pages.widgets import choices, services
from pages.widgets.downloads import download
from pages.widgets.messages import lines, show_warnings
from pages.widgets.services import Opened

_NUMBERS = "Needed and at work"
_SKILLS_ACROSS = 2


def render(opened: Opened) -> None:
    day = opened.day
    forms = [_NUMBERS, "Lines", "Moves", "Cards"] if day.labour.is_rostered else ["Lines", "Moves", "Cards"]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name, plan = choices.plan(opened)
        roster = services.roster(opened, name)
        if day.labour.is_rostered:
            form = _choose_form(forms)
            part = people.Part("Everyone", roster) if form == _NUMBERS else _choose_part(day, roster)
        else:
            part, form = _choose_part(day, roster), _choose_form(forms)
        if roster or not day.labour.is_rostered:
            download(
                "Cards and moves to print",
                lambda: people.cards_page(day, name, part.lines, part.shift).encode("utf-8"),
                "cards.html",
            )
    if day.labour.is_rostered:
        show_warnings(plan.broken_rules, "Rules broken")
    if day.labour.is_rostered and plan.people_by_team is None:
        st.info(teams.NOBODY_COULD)
    elif form == _NUMBERS:
        _numbers(day, plan, roster)
    elif part.lines:
        _roster(day, name, part, form)
    else:
        st.info("Nobody is needed in this shift.")


def _choose_form(forms: list[str]) -> str:
    return st.segmented_control("Show", forms, default=forms[0], required=True)


def _choose_part(day: Day, roster: Sequence[Line]) -> people.Part:
    parts = {part.name: part for part in people.parts(day, roster)}
    label, width = ("Shift or team", 260) if day.labour.is_priced else ("Shift", 200)
    return parts[st.selectbox(label, list(parts), width=width, key="part")]


def _numbers(day: Day, plan: Plan, roster: Sequence[Line]) -> None:
    everyone, *by_skill = teams.headcounts(day, plan, roster)
    lines([teams.booking_sentence(plan)])
    services.chart(headcount_chart(day, everyone, 260), "everyone")
    for first in range(0, len(by_skill), _SKILLS_ACROSS):
        row = by_skill[first : first + _SKILLS_ACROSS]
        for column, count in zip(st.columns(_SKILLS_ACROSS), row, strict=False):
            with column:
                st.text(f"Skill: {count.skill}")
                services.chart(headcount_chart(day, count), f"skill {count.skill}")
    overlap = " A person counts under each skill that they have, wherever they stand." if by_skill else ""
    st.caption(f"At work is on duty and not on a break. Where it meets Needed, nobody is spare.{overlap}")
    st.markdown("**People and cost by team**" if day.labour.is_priced else "**People by shift**")
    services.table(teams.team_table(day, plan), missing="")


def _roster(day: Day, name: str, part: people.Part, form: str) -> None:
    st.text(people.roster_summary(day, part.lines))
    if form == "Lines":
        if day.labour.is_rostered:
            st.caption("Dark grey is a break, faint grey is standing by, and blank is off duty.")
        services.chart(roster_chart(day, part.lines), "roster")
    elif form == "Moves":
        services.table(people.moves_table(day, part.lines, part.shift)[["Move", "Who"]])
    else:
        st.iframe(people.cards_page(day, name, part.lines, part.shift), height=800)
