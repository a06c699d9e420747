"""Turn a plan's headcounts into a line for each person: breaks and places, within their hours and skills."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import MOST_ON_A_DAY, UNLIMITED, Group, Labour, Team
from ..domain.plan import Plan
from ..domain.problems import InputError, Problem
from ..domain.roster import Card, Past
from ..domain.staffing import blocks
from .lines import Line, further_names, spells_of
from .placing import IDLE, ON_BREAK, place_people


@dataclass(frozen=True)
class _Person:
    name: str
    group: str | None  # None with no Teams or Breaks
    team: int | None  # None if the team is no longer listed
    card: Card | None = None  # from before a re-plan


def make_roster(day: Day, plan: Plan) -> list[Line]:
    """Empty if no number of people could work the plan."""
    if too_many := too_many_to_roster(plan):
        raise InputError([too_many])
    labour, past = day.labour, plan.past or Past(0, ())
    if not labour.is_rostered:
        people = [person for j in range(len(labour.teams)) for person in _people_of_shift(day, plan, j, past)]
    elif plan.people_by_team:
        people = _people_booked(labour, plan.people_by_team, past)
    else:
        return []
    here = [p for p in people if p.team is not None and not (p.card and p.card.left is not None)]
    team_of = np.array([p.team for p in here], dtype=np.int64)
    places = np.array([_places_on(p.card, day) for p in here], dtype=np.int64).reshape(-1, labour.clock)
    taken = {(name, start): count for name, start, count in (plan.booked.breaks if plan.booked else ())}
    taking = np.array(
        [taken.get((labour.teams[s.team].name, s.start), 0) for s in labour.slots], dtype=np.int64
    )
    places = place_people(replace(labour, now=past.now), day.workers(plan.table), team_of, taking, places)
    placed = dict(zip(here, places, strict=True))
    return [_line(day, p, placed[p] if p in placed else _places_on(p.card, day)) for p in people]


def too_many_to_roster(plan: Plan) -> Problem | None:
    if plan.workers <= MOST_ON_A_DAY:
        return None
    message = f"The plan has {plan.workers:,} people, and a roster can have at most {MOST_ON_A_DAY:,}."
    return Problem(
        "Roster", "", message, "Check the Forecast's volumes, and each area's Crew and Throughput."
    )


def _people_booked(labour: Labour, booked: Mapping[str, int], past: Past) -> list[_Person]:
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


def _people_of_shift(day: Day, plan: Plan, j: int, past: Past) -> list[_Person]:
    """With no Teams or Breaks, a shift has exactly its peak, and after a re-plan any who have begun work.

    If fewer are available than that, those who are not needed where they stand go home.
    """
    team, workers = day.labour.teams[j], day.workers(plan.table)
    on_floor = workers.sum(axis=0) * day.labour.during(team.start, team.end)
    cards = [card for card in past.cards if card.shift == team.name]
    begun = [card for card in cards if any(spell.start < past.now for spell in card.spells)]
    waiting = [card for card in cards if card not in begun][: max(0, on_floor.max() - len(begun))]
    cards = [card for card in cards if card in begun or card in waiting]
    staying = max(team.most, on_floor[past.now :].max(initial=0))
    if staying < len(cards) and past.now < team.end:
        going = _best_placed(day, cards, workers[:, past.now], past.now)[staying:]
        cards = [card.sent_home(past.now) if card in going else card for card in cards]
    names = further_names(
        replace(team.groups[0], most=UNLIMITED),
        {c.worker for c in cards},
        max(0, on_floor.max() - len(cards)),
    )
    return [*(_Person(c.worker, None, j, c) for c in cards), *(_Person(name, None, j) for name in names)]


def _best_placed(day: Day, cards: list[Card], needed: Ints, t: int) -> list[Card]:
    """In order, with those first who can stay where they are in period `t`."""
    room, can_stay, others = needed.copy(), [], []
    for card in cards:
        if (area := _places_on(card, day)[t - 1]) != IDLE and room[area]:
            room[area] -= 1
            can_stay.append(card)
        else:
            others.append(card)
    return can_stay + others


def _places_on(card: Card | None, day: Day) -> Ints:
    places = np.full(day.labour.clock, IDLE)
    for start, end in card.breaks if card else ():
        places[start:end] = ON_BREAK
    for spell in card.spells if card else ():
        places[spell.start : spell.end] = day.areas.index(spell.area)
    return places


def _line(day: Day, person: _Person, places: Ints) -> Line:
    left = person.card.left if person.card and person.group else None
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
