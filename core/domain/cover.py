"""Whether the people at work can cover the floor.

They can exactly when, for every set of skills, the workers needed at areas with those skills are no
more than the people who have any of them (Hall's condition).
"""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from .arrays import Flags, Ints
from .day import Day
from .labour import UNLIMITED, Booking, Labour

SkillSet = frozenset[str]
_FEW_SKILLS = 5  # up to so many, every set is listed


@dataclass(frozen=True, eq=False)
class Cover:
    """Rows that each cap a sum of workers in every period: all of them, then each set of skills."""

    labour: Labour
    areas: Flags  # [row, area] whose workers count
    teams: Flags  # [row, team] whose people count
    given: Ints  # [row, period] room that does not come from any team

    def room(self, booking: Booking) -> Ints:
        return self.given + self.teams @ self.labour.at_work(booking)

    def spare(self, workers: Ints, booking: Booking) -> Ints:
        """From workers by [area, period]."""
        return self.room(booking) - self.areas @ workers


def make_cover(labour: Labour, skill_sets: Sequence[SkillSet] = ()) -> Cover:
    areas, teams = [[True] * len(labour.area_skills)], [[True] * len(labour.teams)]
    for skills in skill_sets:
        areas.append([skill in skills for skill in labour.area_skills])
        teams.append([not skills.isdisjoint(team.skills) for team in labour.teams])
    given = [np.zeros(labour.periods, dtype=np.int64)] * len(areas)
    if labour.floor_limits:
        most = np.full(labour.periods, UNLIMITED)
        for limit in labour.floor_limits:
            most[limit.start : limit.end] = limit.most
        areas, teams, given = [*areas, areas[0]], [*teams, [False] * len(labour.teams)], [*given, most]
    return Cover(labour, np.array(areas), np.array(teams), np.where(labour.to_come, given, UNLIMITED))


def staffable_units(day: Day) -> Ints:
    """The unit limits, less any unit whose crew could not be found even if all who are available came."""
    labour = day.labour
    if not labour.is_rostered:
        return day.max_units
    cover = make_cover(labour, [frozenset([skill]) for skill in labour.skills])
    at_most = cover.given + cover.teams @ (labour.most[:, np.newaxis] * labour.on_duty)
    people = np.array([at_most[rows].min(axis=0) for rows in cover.areas.T])
    return np.clip(people // day.crew[:, np.newaxis], day.min_units, day.max_units)


def likely_skill_sets(labour: Labour) -> list[SkillSet]:
    """Every set that can bind; or with many skills, a first few, to which `shortages` adds."""
    skills = labour.skills
    sizes = range(1, len(skills) + 1) if len(skills) <= _FEW_SKILLS else (1, len(skills))
    return list(
        dict.fromkeys(
            _closed(labour, frozenset(some)) for size in sizes for some in combinations(skills, size)
        )
    )


def shortages(labour: Labour, workers: Ints, booking: Booking) -> dict[SkillSet, list[int]]:
    """The periods in which people are short, by the set of skills. The empty set is people of any kind."""
    at_work, workers = labour.at_work(booking), workers * labour.to_come
    found: dict[SkillSet, list[int]] = defaultdict(list)
    if short := np.flatnonzero(workers.sum(axis=0) > at_work.sum(axis=0)).tolist():
        found[frozenset()] = short
    if labour.skills:
        needs = np.array([[skill == other for other in labour.area_skills] for skill in labour.skills])
        unmet = _unmet(labour, needs @ workers, at_work)
        for t in np.flatnonzero(unmet.any(axis=0)).tolist():
            found[frozenset(itertools.compress(labour.skills, unmet[:, t]))].append(t)
    return found


def covers(labour: Labour, workers: Ints, booking: Booking) -> bool:
    """Whether everyone takes each break as the rules allow, and those at work cover the floor."""
    least, most = labour.slot_limits
    takes_breaks = all(
        booking.breaks[slots].sum() == booking.people[labour.slots[slots[0]].team]
        for slots in labour.slots_by_break
    )
    is_allowed = ((least <= booking.breaks) & (booking.breaks <= most)).all() and (
        booking.people >= labour.least
    ).all()
    return bool(takes_breaks and is_allowed) and not shortages(labour, workers, booking)


def _closed(labour: Labour, skills: SkillSet) -> SkillSet:
    """With every further skill that brings in no further team, which makes a row at least as tight."""
    elsewhere = [team.skills for team in labour.teams if skills.isdisjoint(team.skills)]
    return frozenset(labour.skills).difference(*elsewhere)


def _unmet(labour: Labour, needed: Ints, at_work: Ints) -> Flags:
    """[skill, period]: the skills on the short side of a minimum cut, for all periods in one flow problem."""
    source, sink, periods = 0, 1, labour.periods
    skill_node = 2 + np.arange(needed.size).reshape(needed.shape)
    team_node = 2 + needed.size + np.arange(at_work.size).reshape(at_work.shape)
    has = np.array([[skill in team.skills for team in labour.teams] for skill in labour.skills])
    skill, team, t = np.nonzero(has[:, :, np.newaxis] & (at_work > 0) & (needed > 0)[:, np.newaxis])
    endless = int(needed.sum(axis=0).max()) + 1
    tails = np.concatenate([np.full(needed.size, source), skill_node[skill, t], team_node.ravel()])
    heads = np.concatenate([skill_node.ravel(), team_node[team, t], np.full(at_work.size, sink)])
    capacity = np.concatenate([needed.ravel(), np.full(len(t), endless), at_work.clip(0, endless).ravel()])
    nodes = 2 + (len(needed) + len(at_work)) * periods
    graph = sparse.csr_array(
        (capacity.astype(np.int32), (tails.astype(np.int32), heads.astype(np.int32))), (nodes, nodes)
    )
    residual = graph - maximum_flow(graph, source, sink).flow
    return np.isin(skill_node, breadth_first_order(residual > 0, source, return_predecessors=False))
