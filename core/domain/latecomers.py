"""In a re-plan, someone who is late or is called in stands nowhere until they arrive.

Those of a team who arrive together are planned as a team of their own, with a shorter duty.
"""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from .clock import Grid
from .labour import UNLIMITED, AlikeTeams, Group, Labour
from .roster import Past, staying_on

USUAL_NOTICE_HOURS = 2.0
Places = Mapping[int, tuple[int, int]]  # the least and the most people, by the period in which they arrive


def first_at_work(team: AlikeTeams, arrives: int) -> int:
    """Someone who arrives during the earliest time for a break is put down for that break."""
    for one in team.breaks:
        if one.starts[0] < arrives < one.starts[0] + one.length:
            return one.starts[0] + one.length
    return arrives


def with_latecomers(labour: Labour, grid: Grid, past: Past, asked: int | None = None) -> Labour:
    """More people can be added only if they are `asked`, so many minutes into the day."""
    teams, later = [], []
    for team in labour.teams:
        places = {group: _places(labour, grid, team, group, past, asked) for group in team.groups}
        teams.append(replace(team, groups=tuple(_with(group, places[group][0]) for group in team.groups)))
        for arrives in sorted(set().union(*places.values()) - {0}):
            groups = (
                replace(
                    _with(group, places[group].get(arrives, (0, 0))),
                    name=f"{group.name}, from {grid.label(arrives)}",
                    late_for=(group.name, arrives),
                )
                for group in team.groups
            )
            later.append(replace(_from(team, arrives, labour.clock), groups=tuple(groups)))
    return replace(labour, teams=(*teams, *later))


def _places(
    labour: Labour, grid: Grid, team: AlikeTeams, group: Group, past: Past, asked: int | None
) -> Places:
    """Those who are there from now on stand under 0."""
    held = [card for card in past.cards if card.team == group.name and card.left is None]
    booked = Counter(card.arrives for card in held if card.arrives > past.now)
    booked[0] = max(group.least, len(held)) - booked.total()
    room, more = max(0, group.most - booked.total()), Counter[int]()
    ready = 0 if asked is None else _ready(labour, grid, team, group, past.now, asked)
    if ready and group.notice_hours is None:
        more[0] = min(room, len(staying_on(labour, group.name, past.cards)))
    if not ready or labour.during(team.start, team.end)[ready:].any():
        more[ready] += room - more[0]
    return {
        arrives: (
            booked[arrives],
            UNLIMITED if more[arrives] > UNLIMITED // 2 else booked[arrives] + more[arrives],
        )
        for arrives in {0, *(booked + more)}
    }


def _ready(labour: Labour, grid: Grid, team: AlikeTeams, group: Group, now: int, asked: int) -> int:
    """The first period in which someone who is added can work, or 0 if they miss none."""
    hours = USUAL_NOTICE_HOURS if group.notice_hours is None else group.notice_hours
    ready = max(now, math.ceil((asked + 60 * hours) / grid.period_minutes))
    misses_some = labour.is_priced and labour.during(team.start, team.end)[now:ready].any()
    return first_at_work(team, ready) if misses_some else 0


def _with(group: Group, places: tuple[int, int]) -> Group:
    return replace(group, least=places[0], most=places[1])


def _from(team: AlikeTeams, arrives: int, clock: int) -> AlikeTeams:
    """Of a duty that runs over the start of the day, only the part at the day's end is left."""
    start, end = max(team.start, arrives), min(team.end, clock)
    breaks = tuple(one for one in team.breaks if start <= one.starts[0] < end)
    return replace(team, start=min(start, end), end=end, breaks=breaks)
