"""Who is there at the time of a re-plan, and which breaks they have had."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...domain.arrays import Ints
from ...domain.cover import covers
from ...domain.day import Day
from ...domain.labour import UNLIMITED, AlikeTeams, Group, Labour
from ...domain.latecomers import with_latecomers
from ...domain.plan import Plan
from ...domain.roster import Card, Past
from ...domain.staffing import shift_peaks
from ...evaluate.booking import booking_however_many, booking_of, describe_booking
from ...model.situation import Situation
from ...people.roster import make_roster
from ...system.deadline import Deadline
from .team_changes import Followed, follow_teams, unlisted_duties

_BOOKING_SECONDS = 2.0


class People(NamedTuple):
    labour: Labour  # from now on
    past: Past
    units: Ints  # those of the earlier plan that they still staff
    notes: tuple[str, ...] = ()  # on teams that have changed


def people_at(dawn: Situation, earlier: Plan, now: int, asked: int) -> People:
    """Anyone more is `asked` so many minutes into the day."""
    day, labour = dawn.day, dawn.day.labour
    if not labour.is_rostered:
        cards = make_roster(day, earlier)
        return People(
            labour.from_now(now, shift_peaks(day, earlier.table)), Past(now, tuple(cards)), earlier.table
        )
    followed = follow_teams(day, earlier, _own_cards(dawn, earlier))
    cards = _without_the_absent(labour, followed, now)
    paid = Counter(card.team for card in cards)
    notes = (*followed.notes, *(_deleted_note(team, paid[team]) for team in followed.deleted))
    deleted = tuple(duty for team, duty in followed.deleted.items() if paid[team])
    past = Past(now, tuple(cards), deleted, earlier.past.away if earlier.past else ())
    labour = with_latecomers(labour, day.grid, past, asked)
    units = still_staffed(day, earlier.table, followed.cards, cards)
    return People(labour.from_now(now, {}, _planned_breaks(labour, past)), past, units, notes)


def still_staffed(day: Day, units: Ints, before: Iterable[Card], after: Iterable[Card]) -> Ints:
    """Without those that lose any of their crew, when the cards are no longer as they were."""
    lost = np.zeros_like(units)
    for cards, sign in ((before, 1), (after, -1)):
        for spell in (spell for card in cards for spell in card.spells):
            lost[day.areas.index(spell.area), spell.start : spell.end] += sign
    return np.clip((day.workers(units) - lost) // day.crew[:, np.newaxis], 0, units)


def _planned_breaks(labour: Labour, past: Past) -> Ints:
    """[slot]: how many have it on their cards."""
    planned = np.zeros(len(labour.slots), dtype=np.int64)
    team_of = {g.late_for or (g.name, 0): j for j, team in enumerate(labour.teams) for g in team.groups}
    for card in (card for card in past.cards if card.left is None):
        resting = {t for start, end in card.breaks for t in range(start, end)}
        team = team_of[card.team or "", card.arrives if card.arrives > past.now else 0]
        for slots in labour.slots_by_break:
            if labour.slots[slots[0]].team == team:
                spans = ((i, range(labour.slots[i].start, labour.slots[i].end)) for i in slots)
                planned[[i for i, span in spans if all(t % labour.clock in resting for t in span)][:1]] += 1
    return planned


def _deleted_note(team: str, paid: int) -> str:
    if not paid:
        return f'The team "{team}" is no longer listed. It had not begun work, and is not paid.'
    return (
        f'The team "{team}" is no longer listed. Its people who had begun work, {paid:,} in all, '
        "are taken to have gone home, and still count in the people and the cost."
    )


def with_own_cards(day: Day, plan: Plan, always: bool = False) -> Plan:
    """So that a re-plan knows them, whatever becomes of the teams."""
    if not (day.labour.is_rostered or always):
        return plan
    cards = tuple(make_roster(day, plan))
    booked = plan.booked
    if booked and not booked.duties and not plan.past:  # a stored plan may lack them
        booked = replace(
            booked, duties=describe_booking(day, day.labour, booking_of(day.labour, plan)).duties
        )
    return replace(plan, past=replace(plan.past or Past(0, ()), cards=cards), booked=booked)


def with_cards(day: Day, plan: Plan, cards: Sequence[Card]) -> Plan:
    """In place of its own. A unit that loses any of its crew stands still."""
    assert plan.past
    rows = still_staffed(day, plan.table, plan.past.cards, cards).tolist()
    units = dict(zip(day.areas, map(tuple, rows), strict=True))
    return replace(plan, units=units, past=replace(plan.past, cards=tuple(cards)))


def _own_cards(dawn: Situation, earlier: Plan) -> list[Card]:
    """A plan's JSON may have no roster. Its people are then booked afresh, with no fewer than it had."""
    if earlier.past and all(card.team for card in earlier.past.cards):
        return list(earlier.past.cards)
    day = _with_its_own_teams(dawn.day, earlier)
    booking = booking_of(day.labour, earlier)
    if not (booking and covers(day.labour, day.workers(earlier.table), booking)):
        labour = day.labour.from_now(0, earlier.people_by_team or {})
        booking = booking_however_many(
            dawn.network.on(replace(day, labour=labour)), earlier.table, Deadline.after(_BOOKING_SECONDS)
        )
    booked = describe_booking(day, day.labour, booking)
    return make_roster(day, replace(earlier, booked=booked, past=None))


def _with_its_own_teams(day: Day, earlier: Plan) -> Day:
    """With the teams that the plan booked and the day no longer lists, in place of any that are new."""
    booked = earlier.people_by_team or {}
    breaks = {(team.start, team.end): team.breaks for team in day.labour.teams}
    former = []
    for name, duty in unlisted_duties(day, earlier).items():
        if duty.hours:
            group = Group(name, booked[name], booked[name])
            its_breaks = breaks.get(duty.hours, ())  # for it may only have been renamed
            former.append(AlikeTeams((group,), *duty.hours, duty.cost, frozenset(duty.skills), its_breaks))
    kept = (replace(t, groups=tuple(g for g in t.groups if g.name in booked)) for t in day.labour.teams)
    teams = (*(team for team in kept if team.groups), *former)
    return replace(day, labour=replace(day.labour, teams=teams)) if former else day


def _without_the_absent(labour: Labour, followed: Followed, now: int) -> list[Card]:
    """Where fewer are available than hold cards, the last on the list go home now, or never come."""
    to_come, room = replace(labour, now=now).on_duty.sum(axis=1), Counter[str | None]()
    has_begun = {
        name: labour.during(*duty.hours)[:now].any() for name, duty in followed.deleted.items() if duty.hours
    }
    for team, is_needed in zip(labour.teams, to_come, strict=True):
        for group in team.groups:
            room[group.name] = group.most if is_needed else UNLIMITED
            has_begun[group.name] = labour.during(team.start, team.end)[:now].any()
    kept = []
    for card in followed.cards:
        if card.left is None and room[card.team] > 0:
            room[card.team] -= 1
            kept.append(card)
        elif has_begun.get(card.team or "", any(spell.start < now for spell in card.spells)):
            kept.append(card.sent_home(now if card.left is None else card.left))
    return kept
