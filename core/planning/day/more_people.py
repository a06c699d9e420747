"""Changes to the labour that might cut a plan's delay, the most promising first."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...domain.clock import MINUTES_A_DAY
from ...domain.cover import staffable_units
from ...domain.day import Day
from ...domain.duties import breaks_of, teams_on
from ...domain.labour import AlikeTeams, Labour
from ...domain.plan import Miss, Plan
from ...domain.staffing import full_teams
from ...explain.short_of_people import bearing_on, wants
from ...model.reach import certain_shortfall
from ...model.situation import Situation

_MORE_OF_A_SHIFT = 0.1
_OVERTIME_MINUTES = 60


def more_people(now: Situation, plan: Plan) -> list[tuple[str, Labour]]:
    day, labour = now.rest, now.rest.labour
    if not labour.is_rostered:
        counts = {team: _more_of(day, team.most) for team in full_teams(day, plan.table)}
        return [(_in_shift(team.name, more), labour.with_more(team, more)) for team, more in counts.items()]
    late = [mail for mail in plan.mail.late if mail.miss is not Miss.UNCOMPLETED] if plan.mail else []
    cells = np.zeros(day.max_units.shape, dtype=bool)
    for area, period in {(mail.area, mail.period) for mail in late}:
        cells |= bearing_on(now.network, day.areas.index(area), period)
    found = wants(now.day, plan)

    def use_of(team: AlikeTeams, start: int, end: int) -> float:
        """The waiting mail that the team could have worked on in a span."""
        useful = (want.items for want in found if not want.skills or want.skills & team.skills)
        return float(sum((items * cells)[:, labour.during(start, end)].sum() for items in useful))

    hour, booked = math.ceil(_OVERTIME_MINUTES / day.grid.period_minutes), plan.people_by_team or {}
    extra = {team: use_of(team, team.start, team.end) for team in labour.teams if team.is_limited}
    overtime = {
        team: use_of(team, team.end, team.end + hour)
        * sum(booked.get(group.name, 0) for group in team.groups)
        for team in labour.teams
        if _may_stay_on(now, team, hour)
    }
    ideas = list(_more_room(day, plan))
    for team in _most_useful(extra, 2):
        ideas.append((f'One more person in the team "{team.name}"', labour.with_more(team, 1)))
    for team in _most_useful(overtime, 1):
        who = f'"{team.name}" and the {len(team.groups) - 1} like it' if team.groups[1:] else f'"{team.name}"'
        text = f"Overtime for the team {who}, until {day.grid.label(team.end + hour)},"
        ideas.insert(1, (text, labour.with_team(team, replace(team, end=team.end + hour))))
    return list(dict([*_whole_crews(day), *ideas]).items())


def _whole_crews(day: Day) -> Iterator[tuple[str, Labour]]:
    """The fewest people who complete a crew that an r target needs. No mail need be waiting to show it."""

    def beyond_reach(labour: Labour) -> float:
        return certain_shortfall(replace(day, max_units=staffable_units(replace(day, labour=labour))))

    before = beyond_reach(day.labour)
    if before <= certain_shortfall(day):
        return
    for more in range(1, int(day.crew.max()) + 1):
        options = {team: day.labour.with_more(team, more) for team in day.labour.teams if team.is_limited}
        for team in _most_useful({team: before - beyond_reach(one) for team, one in options.items()}, 1):
            who = "One more person" if more == 1 else f"Having {more} more people"
            yield f'{who} in the team "{team.name}"', options[team]
            return


def _most_useful(use: dict[AlikeTeams, float], count: int) -> list[AlikeTeams]:
    """Of those as useful, the cheapest."""
    return sorted((team for team in use if use[team]), key=lambda team: (-use[team], team.cost))[:count]


def _may_stay_on(now: Situation, team: AlikeTeams, periods: int) -> bool:
    """It is still there, and the longer duty brings no further break."""
    centre, day = now.workbook.centre, now.rest
    terms = next((terms for terms in teams_on(centre, day.date) if terms.name == team.name), None)
    if terms is None or team.end + periods - team.start >= day.labour.clock or team.end < now.now:
        return False
    longer = replace(terms, end=(terms.end + periods * day.grid.period_minutes) % MINUTES_A_DAY)
    return breaks_of(longer, centre.breaks) == breaks_of(terms, centre.breaks)


def _more_room(day: Day, plan: Plan) -> Iterator[tuple[str, Labour]]:
    limits = day.labour.floor_limits
    for limit in limits:
        if limit.end > day.labour.now and limit.most - plan.workers_by_shift[limit.name] < day.crew.max():
            more = _more_of(day, limit.most)
            raised = tuple(one._replace(most=one.most + more) if one is limit else one for one in limits)
            yield _in_shift(limit.name, more), replace(day.labour, floor_limits=raised)


def _more_of(day: Day, available: int) -> int:
    return max(int(day.crew.min()), round(available * _MORE_OF_A_SHIFT))


def _in_shift(name: str, more: int) -> str:
    return f'Having {more} more available in the shift "{name}"'
