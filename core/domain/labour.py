"""Who can be on the floor in each period, and at what cost. All that plans or scores reads this."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Ints

UNLIMITED = 2**40
MOST_ON_A_DAY = 20_000  # people who can be contracted, or given a card
_COST_PARTS = 6000  # of one unit of cost: enough for cents, and for hours made of minutes


class Break(NamedTuple):
    """Everyone in a team takes it once, for `length` periods from one of the `starts`."""

    length: int
    starts: range


class Slot(NamedTuple):
    """One time at which a team's break can be taken. `number` counts the breaks of all teams."""

    team: int
    number: int
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Group:
    """What a day's plan may book of one team: from `least` to `most` people."""

    name: str
    least: int = 0
    most: int = UNLIMITED
    names: tuple[str, ...] = ()  # of its people, as far as they are known
    is_settled: bool = False  # those are the people who are in, so they may have another duty too
    is_overtime: bool = False  # its names are those who have agreed, and then those who may be asked
    notice_hours: float | None = None
    late_for: tuple[str, int] | None = None  # in a re-plan: their team, and the period in which they arrive

    @property
    def team(self) -> str:
        return self.late_for[0] if self.late_for else self.name


@dataclass(frozen=True, slots=True)
class AlikeTeams:
    """Groups that differ only in name. They are on duty in periods start to end - 1, round the clock."""

    groups: tuple[Group, ...]
    start: int
    end: int
    cost: float = 1
    skills: frozenset[str] = frozenset()
    breaks: tuple[Break, ...] = ()

    @property
    def name(self) -> str:
        return self.groups[0].name

    @property
    def least(self) -> int:
        return sum(group.least for group in self.groups)

    @property
    def most(self) -> int:
        return min(UNLIMITED, sum(group.most for group in self.groups))

    @property
    def is_limited(self) -> bool:
        return self.most < UNLIMITED

    def share_out(self, people: int) -> dict[str, int]:
        """By group: those who are contracted, then the rest in order. Any beyond `most` go to the first."""
        counts, left = {}, people - self.least
        for group in self.groups:
            more = min(left, group.most - group.least)
            counts[group.name], left = group.least + more, left - more
        counts[self.name] += left
        return counts


class FloorLimit(NamedTuple):
    """A shift's Staff available, where the shift is not itself a team."""

    name: str
    start: int
    end: int
    most: int


@dataclass(frozen=True, eq=False)
class Booking:
    people: Ints  # [team]
    breaks: Ints  # [slot] how many take it


@dataclass(frozen=True, eq=False)
class Labour:
    """In the paper each shift is a team, every person costs one, and a team's people are its peak.

    That is the plain case of teams, and is planned like any other. A plan names its teams and their
    breaks only if the workbook has Teams or Breaks, which makes the day `is_rostered`.
    """

    teams: tuple[AlikeTeams, ...]
    periods: int
    clock: int  # periods in 24 hours
    area_skills: tuple[str | None, ...] = ()
    floor_limits: tuple[FloorLimit, ...] = ()
    is_rostered: bool = False
    is_priced: bool = False
    cost_is_hours: bool = False  # there are Teams, and their Cost is blank
    is_rationed: bool = False  # overtime was shared out among teams beforehand, so no bound is a proof
    # In a re-plan, periods before `now` need nobody, and `planned` is how many were to take each slot.
    now: int = 0
    planned: Ints | None = None

    def during(self, start: int, end: int) -> Flags:
        """Those periods of a span that are in the working day."""
        return np.isin(np.arange(self.periods), np.arange(start, end) % self.clock)

    @cached_property
    def groups(self) -> dict[str, tuple[AlikeTeams, Group]]:
        """By name, each with the team that it is part of."""
        return {group.name: (team, group) for team in self.teams for group in team.groups}

    @cached_property
    def has_second_duties(self) -> bool:
        """Whether anyone could work overtime, or be in two teams."""
        groups = [group for _, group in self.groups.values() if group.is_settled]
        names = [name for group in groups for name in group.names]
        return len(set(names)) < len(names) or any(group.is_overtime for group in groups)

    @cached_property
    def to_come(self) -> Flags:
        return np.arange(self.periods) >= self.now

    @cached_property
    def on_duty(self) -> Flags:
        """[team, period], from now."""
        return np.array([self.during(team.start, team.end) for team in self.teams]) & self.to_come

    @cached_property
    def least(self) -> Ints:
        return np.array([team.least for team in self.teams], dtype=np.int64)

    @cached_property
    def most(self) -> Ints:
        return np.array([team.most for team in self.teams], dtype=np.int64)

    @cached_property
    def costs(self) -> Floats:
        return np.array([team.cost for team in self.teams], dtype=float)

    @cached_property
    def cost_step(self) -> float:
        """Any two bookings differ in cost by a multiple of this."""
        parts = self.costs * _COST_PARTS
        if not self.is_priced or not parts.any():
            return 1
        is_exact = np.allclose(parts, parts.round(), rtol=0, atol=1e-6)
        return math.gcd(*map(round, parts)) / _COST_PARTS if is_exact else 1e-4

    @cached_property
    def skills(self) -> tuple[str, ...]:
        """Those that some area needs."""
        return tuple(dict.fromkeys(filter(None, self.area_skills)))

    @cached_property
    def is_limited(self) -> bool:
        """Whether a period in which someone is on duty could run out of people."""
        someone_could = self.on_duty.any(axis=0)
        for skill in (None, *self.skills):
            able = [j for j, t in enumerate(self.teams) if not t.is_limited and skill in {None, *t.skills}]
            if not self.on_duty[able][:, someone_could].any(axis=0).all():
                return True
        has_no_choice = any(len(b.starts) <= b.length for team in self.teams for b in team.breaks)
        return has_no_choice or bool(self.floor_limits) or bool(self.has_begun.any())

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        breaks = [(j, one) for j, team in enumerate(self.teams) for one in team.breaks]
        return tuple(
            Slot(j, number, start, start + one.length)
            for number, (j, one) in enumerate(breaks)
            for start in one.starts
        )

    @cached_property
    def slots_by_break(self) -> list[list[int]]:
        numbers = itertools.groupby(range(len(self.slots)), lambda i: self.slots[i].number)
        return [list(slots) for _, slots in numbers]

    @cached_property
    def resting(self) -> Flags:
        """[slot, period]."""
        return np.array([self.during(s.start, s.end) for s in self.slots], dtype=bool).reshape(
            -1, self.periods
        )

    @cached_property
    def has_begun(self) -> Flags:
        """[slot]."""
        return self.resting @ ~self.to_come

    @cached_property
    def slot_limits(self) -> tuple[Ints, Ints]:
        """Breaks taken stay taken. Anyone called in after a window is put down for its first slot."""
        planned = np.zeros(len(self.slots), dtype=np.int64) if self.planned is None else self.planned
        least, most = planned * self.has_begun, np.where(self.has_begun, planned, UNLIMITED)
        for slots in self.slots_by_break:
            if self.has_begun[slots].all():
                most[slots[0]] = UNLIMITED
        return least, most

    def at_work(self, booking: Booking) -> Ints:
        """[team, period]: on duty from now, and not on a break."""
        working = booking.people[:, np.newaxis] * self.on_duty
        teams = np.array([slot.team for slot in self.slots], dtype=np.int64)
        np.subtract.at(working, teams, booking.breaks[:, np.newaxis] * (self.resting & self.to_come))
        return working

    def cost_of(self, people: Ints) -> float:
        return round(float(self.costs @ people), 6) if self.is_priced else int(people.sum())

    def people_for(self, on_floor: Ints) -> Ints:
        """In the paper's model, each team's people: the peak on the floor during its duty (eq. 2)."""
        return np.maximum(self.least, (self.on_duty * on_floor).max(axis=1))

    def plain_booking(self, on_floor: Ints) -> Booking | None:
        """With no breaks, no skills and one team at a time, there is nothing to decide. Otherwise None."""
        teams_on_duty = self.on_duty.sum(axis=0)
        if (
            self.slots
            or self.skills
            or (teams_on_duty > 1).any()
            or on_floor[self.to_come & (teams_on_duty == 0)].any()
        ):
            return None
        return self.book(self.people_for(on_floor))

    def book(self, people: Ints, start: Booking | None = None) -> Booking:
        """So many people, with the breaks of `start` as far as they go, and the others spread evenly."""
        least, most = self.slot_limits
        breaks = np.clip(start.breaks, least, most) if start else least.copy()
        for slots in self.slots_by_break:
            first, wanted = self.slots[slots[0]], people[self.slots[slots[0]].team]
            free = np.array([i for i in slots if most[i] > least[i]])
            if (surplus := breaks[slots].sum() - wanted) > 0:  # it comes off all slots alike
                movable = (breaks - least)[slots].cumsum()
                breaks[slots] -= np.diff(
                    np.rint(movable * surplus / max(surplus, movable[-1])).astype(np.int64), prepend=0
                )
            # Slots a break's length apart do not overlap, so the fewest are away at once.
            apart = free[:: first.end - first.start]
            np.add.at(breaks, np.resize(apart, wanted - breaks[slots].sum()), 1)
        return Booking(people, breaks)

    def from_now(self, now: int, booked: Mapping[str, int], planned: Ints | None = None) -> "Labour":
        """For a re-plan: those `booked`, by group, are there already. A team that has left has no limit."""
        later, teams = replace(self, now=now, planned=planned), []
        for team, on_duty in zip(self.teams, later.on_duty, strict=True):
            groups = []
            for group in team.groups:
                most = group.most if on_duty.any() else UNLIMITED
                groups.append(
                    replace(group, least=min(max(group.least, booked.get(group.name, 0)), most), most=most)
                )
            teams.append(replace(team, groups=tuple(groups)))
        return replace(later, teams=tuple(teams))

    def with_team(self, old: AlikeTeams, new: AlikeTeams) -> "Labour":
        return replace(self, teams=tuple(new if team is old else team for team in self.teams))

    def with_more(self, team: AlikeTeams, people: int) -> "Labour":
        first, *others = team.groups
        more = replace(first, most=min(UNLIMITED, first.most + people))
        return self.with_team(team, replace(team, groups=(more, *others)))
