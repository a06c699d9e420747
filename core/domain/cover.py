"""Whether the people at work can cover the floor.

They can exactly when, for every set of skills, the workers needed at areas with those skills are no
more than the people who have any of them (Hall's condition).
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from .arrays import Flags, Floats, Ints
from .day import Day
from .labour import UNLIMITED, Booking, Labour

SkillSet = frozenset[str]
_FEW_SKILLS = 5  # up to so many, every set is listed
# A set of skills is a bit for each. Before them come one that everybody has, and one that only areas have.
_ANYONE, _ON_THE_FLOOR, _FIRST_SKILL = 1, 2, 4


@dataclass(frozen=True, eq=False)
class Cover:
    """In each period, rows that each cap the workers at some areas by the people of some teams.

    With many skills there are too many sets to list. Each period then keeps a few rows for
    the sets that have lately been found short in it.
    """

    labour: Labour
    rows: Ints  # [period, row] as bits: an area or a team counts in a row if it has any of them
    given: Ints  # [period, row] room that does not come from any team
    listed: int  # the rows that are there for good

    @cached_property
    def area_bits(self) -> Ints:
        return np.array([_bits(self.labour, [s]) | _ANYONE | _ON_THE_FLOOR for s in self.labour.area_skills])

    @cached_property
    def team_bits(self) -> Ints:
        return np.array([_bits(self.labour, team.skills) | _ANYONE for team in self.labour.teams])

    @cached_property
    def areas(self) -> Flags:
        """[period, row, area] whose workers count."""
        return self.rows[:, :, np.newaxis] & self.area_bits > 0

    @cached_property
    def teams(self) -> Flags:
        """[period, row, team] whose people count."""
        return (self.rows[:, :, np.newaxis] & self.team_bits > 0) & self.labour.on_duty.T[:, np.newaxis]

    def room(self, booking: Booking) -> Ints:
        return self.given + np.einsum("trj,jt->tr", self.teams, self.labour.at_work(booking))

    def spare(self, workers: Ints, booking: Booking) -> Ints:
        """By [period, row], from workers by [area, period]."""
        return self.room(booking) - np.einsum("tra,at->tr", self.areas, workers)

    def for_each_team(self, values: Floats) -> Floats:
        """The sum of a table [period, row], over the rows that each team counts in."""
        return values.ravel().astype(np.float32) @ self._teams_as_numbers

    @cached_property
    def _teams_as_numbers(self) -> Floats:
        return self.teams.reshape(self.rows.size, -1).astype(np.float32)

    def skills_in(self, bits: int) -> SkillSet:
        """Empty for a row that counts everyone."""
        return frozenset(skill for skill in self.labour.skills if bits & _bits(self.labour, [skill]))

    @property
    def is_learning(self) -> bool:
        return self.listed < self.rows.shape[1]

    def learning_from(self, workers: Ints, booking: Booking) -> "Cover":
        """With any set that is short and has no row, in place of the row with the most to spare."""
        if not self.is_learning:
            return self
        rows, spare = self.rows.copy(), np.where(self.rows, self.spare(workers, booking), UNLIMITED)
        for skills, periods in shortages(self.labour, workers, booking).items():
            bits = _bits(self.labour, skills) or _ANYONE
            for t in periods:
                if bits not in rows[t]:
                    rows[t, self.listed + spare[t, self.listed :].argmax()] = bits
        return self if (rows == self.rows).all() else replace(self, rows=rows)


def make_cover(labour: Labour) -> Cover:
    """Its rows are for everyone, for Staff available, and for every set of skills or else for each skill."""
    skills = labour.skills
    sizes = range(1, len(skills) + 1) if len(skills) <= _FEW_SKILLS else [1]
    sets = dict.fromkeys(_closed(labour, frozenset(some)) for n in sizes for some in combinations(skills, n))
    listed = [_ANYONE, *([_ON_THE_FLOOR] if labour.floor_limits else []), *(_bits(labour, s) for s in sets)]
    to_learn = [0] * len(skills) if len(skills) > _FEW_SKILLS else []
    rows = np.tile(np.array([*listed, *to_learn], dtype=np.int64), (labour.periods, 1))
    given = np.where((rows == _ON_THE_FLOOR) | ~labour.to_come[:, np.newaxis], UNLIMITED, 0)
    for limit in labour.floor_limits:
        given[max(labour.now, limit.start) : limit.end, 1] = limit.most
    return Cover(labour, rows, given, len(listed))


def staffable_units(day: Day) -> Ints:
    """The unit limits, less any unit whose crew could not be found even if all who are available came."""
    cover = make_cover(day.labour)
    at_most = cover.given + cover.teams @ day.labour.most
    people = np.where(cover.areas, at_most[:, :, np.newaxis], UNLIMITED).min(axis=1).T
    return np.clip(people // day.crew[:, np.newaxis], day.min_units, day.max_units)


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


def _bits(labour: Labour, skills: Iterable[str | None]) -> int:
    return sum(_FIRST_SKILL << labour.skills.index(skill) for skill in skills if skill in labour.skills)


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
