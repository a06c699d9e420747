"""Turn a plan's headcounts into a line for each worker. A shift uses exactly its peak, until a re-plan."""

from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import MOST_ON_A_DAY, UNLIMITED, Team
from ..domain.plan import Plan
from ..domain.problems import InputError, Problem
from ..domain.roster import Card, Past
from .lines import Line, further_names, spells_of
from .placing import IDLE, place_workers
from .team_roster import team_roster


def make_roster(day: Day, plan: Plan) -> list[Line]:
    """Empty if no number of people could work the plan."""
    if too_many := too_many_to_roster(plan):
        raise InputError([too_many])
    if day.labour.is_rostered:
        return team_roster(day, plan)
    lines = []
    for team in day.labour.teams:
        needed = day.workers(plan.table)[:, team.start : team.end]
        names, places = _carry_on(day, team, needed, plan.past or Past(0, ()))
        names += further_names(replace(team.groups[0], most=UNLIMITED), {*names}, len(places) - len(names))
        for name, row in zip(names, places, strict=True):
            spells = spells_of(day, np.append(np.full(team.start, IDLE), row))
            lines.append(Line(team.name, name, tuple(range(team.start, team.end)), spells))
    return lines


def too_many_to_roster(plan: Plan) -> Problem | None:
    if plan.workers <= MOST_ON_A_DAY:
        return None
    message = f"The plan has {plan.workers:,} people, and a roster can have at most {MOST_ON_A_DAY:,}."
    return Problem(
        "Roster", "", message, "Check the Forecast's volumes, and each area's Crew and Throughput."
    )


def _carry_on(day: Day, team: Team, needed: Ints, past: Past) -> tuple[list[str], Ints]:
    """The names on the cards that are kept, and everyone's places: theirs first, then any newcomers'.

    Cards hold until the staffing first differs from them. If fewer are available than
    hold cards, they hold until now, and those who are not needed then go home.
    """
    cards = [card for card in past.cards if card.shift == team.name]
    given = _places_on(cards, day)[:, team.start : team.end]
    covered = (given == np.arange(len(day.areas)).reshape(-1, 1, 1)).sum(axis=1)
    cut = int(np.flatnonzero((covered != needed).any(axis=0)).min(initial=needed.shape[1]))
    peak, peak_to_come = (
        int(needed.sum(axis=0).max()),
        int(needed[:, max(0, past.now - team.start) :].sum(axis=0).max(initial=0)),
    )
    available = max(len(cards), peak)
    if max(team.most, peak_to_come) < len(cards):
        cut = min(cut, max(0, past.now - team.start))
        available = max(team.most, peak_to_come)
    if cut == needed.shape[1]:
        return [card.worker for card in cards], given

    has_worked = (given[:, :cut] != IDLE).any(axis=1)
    still_needed = max(0, peak - int(has_worked.sum()))
    kept = np.sort(np.append(np.flatnonzero(has_worked), np.flatnonzero(~has_worked)[:still_needed]))
    places = np.full((max(peak, len(kept)), needed.shape[1]), IDLE)
    places[: len(kept), :cut] = given[kept, :cut]
    staying = _best_placed(places, needed, cut)[:available]
    places[staying] = place_workers(needed, places[staying, :cut])
    return [cards[i].worker for i in kept], places


def _places_on(cards: list[Card], day: Day) -> Ints:
    """The area, or IDLE, by [worker, period]."""
    places = np.full((len(cards), day.periods), IDLE)
    for row, card in zip(places, cards, strict=True):
        for spell in card.spells:
            row[spell.start : spell.end] = day.areas.index(spell.area)
    return places


def _best_placed(places: Ints, needed: Ints, t: int) -> list[int]:
    """The workers in order, those first who can stay where they are in period `t`."""
    room, can_stay, others = needed[:, t].copy(), [], []
    for worker, area in enumerate(places[:, t - 1].tolist()):
        if area != IDLE and room[area]:
            room[area] -= 1
            can_stay.append(worker)
        else:
            others.append(worker)
    return can_stay + others
