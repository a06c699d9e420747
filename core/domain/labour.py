"""Who can be on the floor in each period, and at what cost. All that plans or scores reads this."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .arrays import Flags, Ints, Numbers

UNLIMITED = 2**40


@dataclass(frozen=True, slots=True)
class Team:
    """People on duty together in periods start to end - 1. A plan books from `least` to `most` of them."""

    name: str
    start: int
    end: int
    least: int = 0
    most: int = UNLIMITED
    names: tuple[str, ...] = ()  # of its people, as far as they are known

    @property
    def is_limited(self) -> bool:
        return self.most < UNLIMITED


@dataclass(frozen=True, eq=False)
class Labour:
    """In the paper each shift is a team, and every person costs one. Periods before `now` need nobody."""

    teams: tuple[Team, ...]
    periods: int
    now: int = 0

    @cached_property
    def on_duty(self) -> Flags:
        """[team, period]."""
        period = np.arange(self.periods)
        return np.array([(period >= max(team.start, self.now)) & (period < team.end) for team in self.teams])

    @cached_property
    def least(self) -> Ints:
        return np.array([team.least for team in self.teams], dtype=np.int64)

    @cached_property
    def most(self) -> Ints:
        return np.array([team.most for team in self.teams], dtype=np.int64)

    @property
    def is_limited(self) -> bool:
        return any(team.is_limited for team in self.teams)

    def room(self, people: Ints) -> Ints:
        """The most workers on the floor in each period, with so many people in each team."""
        return np.where(self.on_duty.any(axis=0), people @ self.on_duty, UNLIMITED)

    def people_for(self, on_floor: Numbers) -> Numbers:
        """The fewest people in each team who cover the floor: its peak during their duty (eq. 2)."""
        return np.maximum(self.least, (self.on_duty * on_floor).max(axis=1))

    def from_now(self, now: int, people: Ints) -> "Labour":
        """For a re-plan: the `people` booked are there already, and a team that has left has no limit."""
        teams = []
        for team, booked in zip(self.teams, people.tolist(), strict=True):
            most = team.most if team.end > now else UNLIMITED
            teams.append(replace(team, least=min(booked, most), most=most))
        return Labour(tuple(teams), self.periods, now)

    def with_more(self, team: Team, people: int) -> "Labour":
        more = replace(team, most=team.most + people)
        return replace(self, teams=tuple(more if other is team else other for other in self.teams))
