"""Turn a plan's headcounts into a line for each person: breaks and places, within their hours and skills."""

from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import MOST_ON_A_DAY, UNLIMITED, AlikeTeams
from ..domain.latecomers import with_latecomers
from ..domain.plan import Plan
from ..domain.problems import InputError, Problem
from ..domain.roster import Card, Past, Spell, blank_cards, further_names
from ..domain.staffing import blocks
from .placing import IDLE, ON_BREAK, place_people


def make_roster(day: Day, plan: Plan) -> list[Card]:
    """A card for each duty. Empty if no number of people could work the plan."""
    if too_many := too_many_to_roster(plan):
        raise InputError([too_many])
    labour, past = day.labour, plan.past or Past(0, ())
    if not labour.is_rostered:
        cards = [card for team in labour.teams for card in _cards_of_shift(day, plan, team, past)]
    elif plan.booked and plan.people_by_team:
        cards = blank_cards(labour, plan.booked, past)
        labour = with_latecomers(labour, day.grid, replace(past, cards=tuple(cards)))
    else:
        return []
    number_of = {g.late_for or (g.name, 0): j for j, team in enumerate(labour.teams) for g in team.groups}
    teams = [number_of.get((card.team or card.shift, 0)) for card in cards]  # None if it is no longer listed
    here = [i for i, card in enumerate(cards) if teams[i] is not None and card.left is None]
    team_of = np.array(
        [number_of.get((cards[i].team or "", cards[i].arrives), teams[i]) for i in here], dtype=np.int64
    )
    places = np.array([_places_on(card, day) for card in cards], dtype=np.int64).reshape(-1, labour.clock)
    taken = {(name, start): count for name, start, count in (plan.booked.breaks if plan.booked else ())}
    taking = np.array(
        [taken.get((labour.teams[s.team].name, s.start), 0) for s in labour.slots], dtype=np.int64
    )
    places[here] = place_people(
        replace(labour, now=past.now), day.workers(plan.table), team_of, taking, places[here]
    )
    return [_filled_in(day, *one) for one in zip(cards, teams, places, strict=True)]


def too_many_to_roster(plan: Plan) -> Problem | None:
    if plan.workers <= MOST_ON_A_DAY:
        return None
    message = f"The plan has {plan.workers:,} people, and a roster can have at most {MOST_ON_A_DAY:,}."
    return Problem(
        "Roster", "", message, "Check the Forecast's volumes, and each area's Crew and Throughput."
    )


def _cards_of_shift(day: Day, plan: Plan, team: AlikeTeams, past: Past) -> list[Card]:
    """With no Teams or Breaks, a shift has exactly its peak, and after a re-plan any who have begun work.

    If fewer are available than that, those who are not needed where they stand go home.
    """
    workers = day.workers(plan.table)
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
    return [*(replace(card, team=None) for card in cards), *(Card(team.name, name, ()) for name in names)]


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


def _places_on(card: Card, day: Day) -> Ints:
    places = np.full(day.labour.clock, IDLE)
    for start, end in card.breaks:
        places[start:end] = ON_BREAK
    for spell in card.spells:
        places[spell.start : spell.end] = day.areas.index(spell.area)
    return places


def _filled_in(day: Day, card: Card, team_number: int | None, places: Ints) -> Card:
    left = card.left if card.team else None
    if team_number is None:
        duty, shift = np.flatnonzero(places != IDLE), card.shift
    else:
        team = day.labour.teams[team_number]
        duty, shift = np.arange(team.start, team.end) % day.labour.clock, _shift_of(day, team)
        duty = duty[duty >= card.arrives]
        for one in team.breaks:  # one that a latecomer has missed stands at its earliest time
            window = places[one.starts[0] : one.starts[-1] + one.length]
            if one.starts[0] + one.length <= card.arrives and ON_BREAK not in window:
                window[: one.length] = ON_BREAK
    if left is not None:
        duty = duty[duty < left]
    spells = tuple(Spell(day.areas[b.value - 1], b.start, b.end) for b in blocks(np.maximum(0, places + 1)))
    breaks = tuple((b.start, b.end) for b in blocks((places == ON_BREAK).astype(np.int64)))
    return replace(card, shift=shift, spells=spells, breaks=breaks, left=left, duty=tuple(duty.tolist()))


def _shift_of(day: Day, team: AlikeTeams) -> str:
    return next((shift for shift in day.shifts if team.start < shift.end), day.shifts[0]).name
