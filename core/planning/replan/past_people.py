"""Who is there at the time of a re-plan, and which breaks they have had."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...domain.arrays import Ints
from ...domain.cover import covers
from ...domain.day import Day
from ...domain.labour import UNLIMITED, AlikeTeams, Group, Labour
from ...domain.latecomers import with_latecomers
from ...domain.plan import Plan
from ...domain.roster import BookedTeam, Card, Past
from ...domain.staffing import shift_peaks
from ...evaluate.booking import booking_however_many, booking_of, describe_booking
from ...model.situation import Situation
from ...people.roster import make_roster
from ...system.deadline import Deadline

_BOOKING_SECONDS = 2.0


class People(NamedTuple):
    labour: Labour  # from now on
    past: Past
    units: Ints  # those of the earlier plan that they still staff
    notes: tuple[str, ...] = ()  # on teams that have changed


@dataclass(frozen=True)
class Followed:
    """`cards` name today's teams, or else one of the `deleted`."""

    cards: list[Card]
    deleted: dict[str, BookedTeam]
    notes: list[str]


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


def unlisted_duties(day: Day, earlier: Plan) -> dict[str, BookedTeam]:
    """Of the teams in which a plan has people, but which the day does not list.

    A plan may not say what its duties were. Their cost is then what the other teams leave unexplained.
    """
    listed, booked = day.labour.groups, earlier.people_by_team or {}
    unlisted = {name: people for name, people in booked.items() if people and name not in listed}
    explained = sum(people * listed[name][0].cost for name, people in booked.items() if name in listed)
    each = max(0.0, (earlier.cost or 0) - explained) / max(1, sum(unlisted.values()))
    known = {duty.team: duty for duty in (earlier.booked.duties if earlier.booked else ())}
    return {name: known.get(name, BookedTeam(name, each)) for name in unlisted}


def follow_teams(day: Day, earlier: Plan, cards: Sequence[Card]) -> Followed:
    """Someone whose team is not listed joins one that names them, or else a new one with the same hours."""
    listed, unlisted = day.labour.groups, unlisted_duties(day, earlier)
    room = Counter({name: group.most for name, (_, group) in listed.items()})
    room.subtract(card.team or "" for card in cards if card.left is None)
    by_name = {person: name for name, (_, group) in listed.items() for person in (name, *group.names)}
    new = [name for name in listed if name not in (earlier.people_by_team or {})]
    followed, joined = list(cards), dict[str, dict[str, None]]()
    for is_by_name in (True, False):  # so that nobody takes the place of someone who is named
        for i, card in enumerate(followed):
            if not (duty := unlisted.get(card.team or "")):
                continue
            if is_by_name:
                choices = [by_name[card.worker]] if card.worker in by_name else []
            else:
                choices = [name for name in new if _could_be(card, duty, *listed[name])]
            choices = [name for name in choices if room[name] > 0 and _can_work(day, card, listed[name][0])]
            if choices:
                name = min(choices, key=lambda name: abs(listed[name][0].cost - duty.cost))
                is_a_person = listed[name][1].most == 1 and card.is_numbered
                followed[i] = replace(card, team=name, worker=name if is_a_person else card.worker)
                room[name] -= card.left is None
                joined.setdefault(duty.team, {})[name] = None
    notes = [
        f'The team "{old}" is no longer listed. Its people are taken to be in {_quoted(list(teams))}.'
        for old, teams in joined.items()
    ]
    left_behind = {card.team for card in followed}
    return Followed(followed, {name: duty for name, duty in unlisted.items() if name in left_behind}, notes)


def _could_be(card: Card, duty: BookedTeam, team: AlikeTeams, group: Group) -> bool:
    """A team of one is a person, and is not somebody else who has a name."""
    return duty.hours in (None, (team.start, team.end)) and (group.most > 1 or card.is_numbered)


def _can_work(day: Day, card: Card, team: AlikeTeams) -> bool:
    on_duty, skill = day.labour.during(team.start, team.end), day.labour.area_skills
    return all(
        on_duty[spell.start : spell.end].all() and skill[day.areas.index(spell.area)] in {None, *team.skills}
        for spell in card.spells
    )


def _quoted(names: list[str]) -> str:
    more = f" and {len(names) - 3} more" if names[3:] else ""
    return ", ".join(f'"{name}"' for name in names[:3]) + more
