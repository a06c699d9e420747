"""A re-plan's teams may have been renamed or deleted since its earlier plan. Follow each person through."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...domain.day import Day
from ...domain.labour import AlikeTeams, Group
from ...domain.plan import Plan
from ...domain.roster import BookedTeam, Card


@dataclass(frozen=True)
class Followed:
    """`cards` name today's teams, or else one of the `deleted`."""

    cards: list[Card]
    deleted: dict[str, BookedTeam]
    notes: list[str]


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
