"""Who is booked, and who stands where."""

from collections.abc import Callable

import streamlit as st

from core.domain.roster import Card
from core.report import people, teams, words
from core.report.charts.lines import floor_chart
from core.report.charts.people import headcount_chart, roster_chart
from pages.widgets import choices, in_force, outlooks, services
from pages.widgets.downloads import download
from pages.widgets.messages import lines, show_warnings
from pages.widgets.services import Opened

from .printing import page_heading

_SKILLS_ACROSS = 2


def numbers(opened: Opened) -> None:
    day = opened.day
    name, plan, row = choices.toolbar(opened)
    with row:
        roster = outlooks.roster(opened, name)
        if roster:
            _offer_cards(opened, name, people.Part("Everyone", roster))
    show_warnings(plan.broken_rules, "Rules broken")
    if not day.labour.is_rostered:
        st.text(teams.peaks_sentence(plan))
        services.chart(floor_chart(day, {name: plan}), "floor")
        return
    if plan.people_by_team is None:
        st.info(teams.NOBODY_COULD)
        return
    everyone, *by_skill = teams.headcounts(day, plan, roster)
    lines([teams.booking_sentence(plan)])
    table, chart = st.columns(2, gap="medium")
    with table:
        booked = teams.team_table(day, plan)
        services.table(booked if plan.past else booked.drop(columns="Gone home"), missing="")
    with chart:
        services.chart(headcount_chart(day, everyone, 330), "everyone")
        overlap = " A person counts under each skill that they have, wherever they stand." if by_skill else ""
        st.caption(f"At work is on duty and not on a break. Where it meets Needed, nobody is spare.{overlap}")
    for first in range(0, len(by_skill), _SKILLS_ACROSS):
        counts = by_skill[first : first + _SKILLS_ACROSS]
        for column, count in zip(st.columns(_SKILLS_ACROSS), counts, strict=False):
            with column:
                st.text(f"Skill: {count.skill}")
                services.chart(headcount_chart(day, count), f"skill {count.skill}")


def lines_of_work(opened: Opened) -> None:
    def draw(name: str, part: people.Part) -> None:
        if opened.day.labour.is_rostered:
            st.caption("Dark grey is a break, faint grey is standing by, and blank is off duty.")
        services.chart(roster_chart(opened.day, part.lines), "roster")
        services.table(people.moves_table(opened.day, part.lines, part.shift)[["Move", "Who"]])

    _for_a_part(opened, draw)


def cards(opened: Opened) -> None:
    def draw(name: str, part: people.Part) -> None:
        lines_of = {line.worker: line for line in part.lines}
        worker = st.selectbox(
            "One person's card",
            list(lines_of),
            None,
            placeholder="Everyone",
            width=330,
            key="card",
            bind="query-params",
        )
        day, heading = opened.day, _heading(opened, name)
        if worker is None:
            st.iframe(people.cards_page(day, heading, part.lines, part.shift), height=800)
        else:
            st.iframe(people.card_page(day, heading, lines_of[worker]))

    _for_a_part(opened, draw)


def _for_a_part(opened: Opened, draw: Callable[[str, people.Part], None]) -> None:
    """Of the roster: one shift, or one team."""
    day = opened.day
    name, plan, row = choices.toolbar(opened)
    with row:
        parts = {part.name: part for part in people.parts(day, _those_who_are_in(opened, name))}
        label = "Shift or team" if day.labour.is_priced else "Shift"
        part = parts[
            st.selectbox(
                label, list(parts), width=190, key="part", bind="query-params", label_visibility="collapsed"
            )
        ]
        if part.lines:
            _offer_cards(opened, name, part)
    if day.labour.is_rostered and plan.people_by_team is None:
        st.info(teams.NOBODY_COULD)
    elif part.lines:
        st.text(people.roster_summary(day, part.lines))
        draw(name, part)
    else:
        st.info("Nobody is needed in this shift.")


def _those_who_are_in(opened: Opened, name: str) -> list[Card]:
    """A plan that is out of date has no card for anyone who is known to have left since."""
    roster, stands = outlooks.roster(opened, name), in_force.standing(opened, name)
    absent = stands.diary.absent(opened.date) if stands and stands.changes else ()
    return [card for card in roster if card.left is not None or card.worker not in absent]


def _heading(opened: Opened, name: str) -> str:
    return page_heading(opened, name, words.for_a_card(name, opened.plans[name]))


def _offer_cards(opened: Opened, name: str, part: people.Part) -> None:
    heading = _heading(opened, name)
    download(
        "Cards and moves to print",
        lambda: people.cards_page(opened.day, heading, part.lines, part.shift).encode("utf-8"),
        "cards.html",
    )
