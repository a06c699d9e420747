"""The lines of a plan that books teams: everyone's breaks and places, within their hours and skills."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import Group, Labour, Team
from ..domain.plan import Plan
from ..domain.roster import Card, Past
from ..domain.staffing import blocks
from .lines import Line, further_names, spells_of
from .placing import IDLE
from .team_placing import ON_BREAK, place_people


@dataclass(frozen=True)
class _Person:
    name: str
    group: str
    team: int | None  # None if the team is no longer listed
    card: Card | None = None  # from before a re-plan


def team_roster(day: Day, plan: Plan) -> list[Line]:
    labour, past = day.labour, plan.past or Past(0, ())
    if not (plan.booked and plan.people_by_team):
        return []
    people = _people(labour, plan.people_by_team, past)
    here = [p for p in people if p.team is not None and not (p.card and p.card.left is not None)]
    team_of = np.array([p.team for p in here], dtype=np.int64)
    places = np.array([_places_on(p.card, day) for p in here], dtype=np.int64).reshape(-1, labour.clock)
    taken = {(name, start): count for name, start, count in plan.booked.breaks}
    taking = np.array(
        [taken.get((labour.teams[s.team].name, s.start), 0) for s in labour.slots], dtype=np.int64
    )
    places = place_people(replace(labour, now=past.now), day.workers(plan.table), team_of, taking, places)
    placed = dict(zip(here, places, strict=True))
    return [_line(day, p, placed[p] if p in placed else _places_on(p.card, day)) for p in people]


def _people(labour: Labour, booked: Mapping[str, int], past: Past) -> list[_Person]:
    """In the order of the teams. Those who hold cards come first in each."""
    groups = {group.name: (j, group) for j, team in enumerate(labour.teams) for group in team.groups}
    people, taken = [], {card.worker for card in past.cards}
    for name, count in booked.items():
        j, group = groups.get(name, (None, Group(name)))
        cards = [card for card in past.cards if card.team == name][:count]
        newcomers = further_names(group, taken, count - len(cards))
        taken.update(newcomers)
        people += [_Person(card.worker, name, j, card) for card in cards]
        people += [_Person(worker, name, j) for worker in newcomers]
    return people


def _places_on(card: Card | None, day: Day) -> Ints:
    places = np.full(day.labour.clock, IDLE)
    for start, end in card.breaks if card else ():
        places[start:end] = ON_BREAK
    for spell in card.spells if card else ():
        places[spell.start : spell.end] = day.areas.index(spell.area)
    return places


def _line(day: Day, person: _Person, places: Ints) -> Line:
    left = person.card.left if person.card else None
    if person.team is None:
        duty, shift = np.flatnonzero(places != IDLE), person.card.shift if person.card else ""
    else:
        team = day.labour.teams[person.team]
        duty, shift = np.arange(team.start, team.end) % day.labour.clock, _shift_of(day, team)
    if left is not None:
        duty = duty[duty < left]
    breaks = tuple((b.start, b.end) for b in blocks((places == ON_BREAK).astype(np.int64)))
    return Line(shift, person.name, tuple(duty.tolist()), spells_of(day, places), person.group, breaks, left)


def _shift_of(day: Day, team: Team) -> str:
    return next((shift for shift in day.shifts if team.start < shift.end), day.shifts[0]).name
