"""Synthetic people for a generated centre: teams, skills, breaks, and how many there are."""

import math
import random
from dataclasses import dataclass, replace

from core.domain.centre import BreakRule, Shift, WorkArea, Workbook
from core.domain.clock import minutes_to_end
from core.domain.people import Team
from core.domain.timetable import lay_out_day
from core.model.network import build_network

_BREAKS = (BreakRule(30, 3, 5.5, duties_over_hours=6), BreakRule(20, 1, 3))
_MACHINES, _MACHINE_CREW = "Machines", 5
_HOURLY_RATE, _SKILL_PREMIUM, _PART_TIME_PREMIUM, _PART_TIME_MINUTES = 13.0, 0.5, 1.0, 240


@dataclass(frozen=True)
class People:
    """`supply` and `trained` are the hours of those available, over the hours of work. None is no limit."""

    skills: int = 0
    breaks: int = 0
    start_up_minutes: float = 0
    part_timers: bool = False
    supply: float | None = None
    trained: float | None = None  # for the machines, which then have a skill of their own


def with_people(workbook: Workbook, people: People, seed: int) -> Workbook:
    """Each shift has a team with no skills, and as many more as there are skills, which have two each."""
    rng, centre = random.Random(seed), workbook.centre
    skills = [f"Skill {i + 1}" for i in range(people.skills)]
    areas = [_with_skill(rng, area, skills, people) for area in centre.areas]
    network = build_network(lay_out_day(workbook))
    items = dict(zip(network.day.areas, network.by_area @ network.volume, strict=True))
    day_hours = sum(minutes_to_end(shift.start, shift.end) for shift in centre.shifts) / 60

    def heads(skill: str | None, supply: float | None) -> int | None:
        """For one shift, if the work of a skill were spread evenly over the day."""
        hours = sum(items[a.name] / a.items_per_unit_hour * a.crew for a in areas if a.skill == skill)
        return None if supply is None else math.ceil(supply * hours / day_hours)

    teams = []
    for shift in centre.shifts:
        teams.append(_team(shift, (), heads(None, people.supply)))
        for skill in skills:
            pair = tuple(dict.fromkeys([skill, rng.choice(skills)]))
            teams.append(_team(shift, pair, heads(skill, people.supply), skill))
        if people.trained:
            teams.append(_team(shift, (_MACHINES,), heads(_MACHINES, people.trained), _MACHINES))
        if people.part_timers:
            start = (shift.start + 60 * rng.randint(1, 6)) % 1440
            cost = (_HOURLY_RATE + _PART_TIME_PREMIUM) * _PART_TIME_MINUTES / 60
            end = (start + _PART_TIME_MINUTES) % 1440
            teams.append(Team(f"{shift.name} part-time", start, end, available=8, cost=cost))
    return replace(
        workbook,
        centre=replace(centre, areas=tuple(areas), teams=tuple(teams), breaks=_BREAKS[: people.breaks]),
    )


def _with_skill(rng: random.Random, area: WorkArea, skills: list[str], people: People) -> WorkArea:
    skill = rng.choice(skills) if skills and rng.random() < 0.6 else None
    if people.trained and area.crew >= _MACHINE_CREW:
        skill = _MACHINES
    return replace(area, skill=skill, start_up_minutes=people.start_up_minutes)


def _team(shift: Shift, skills: tuple[str, ...], available: int | None, name: str = "general") -> Team:
    cost = (_HOURLY_RATE + _SKILL_PREMIUM * len(skills)) * minutes_to_end(shift.start, shift.end) / 60
    return Team(f"{shift.name} {name}", shift.start, shift.end, available=available, cost=cost, skills=skills)
