"""The rules on people: teams, breaks and skills. With none of them, this is the paper's eq. 2."""

from collections import defaultdict
from collections.abc import Callable
from itertools import chain

import numpy as np
import pyomo.environ as pyo

from ..domain.arrays import Ints
from ..domain.day import Day
from ..domain.labour import UNLIMITED, Labour
from .constraints import Expression


def add_people_variables(model: pyo.ConcreteModel, labour: Labour) -> None:
    """The people booked in each team (the paper's g), and how many start each break in each period."""

    def within(least: Ints, most: Ints) -> Callable[..., tuple[int, int | None]]:
        return lambda _, i: (int(least[i]), int(most[i]) if most[i] < UNLIMITED else None)

    whole = pyo.NonNegativeIntegers
    model.people = pyo.Var(range(len(labour.teams)), domain=whole, bounds=within(labour.least, labour.most))
    model.breaks = pyo.Var(range(len(labour.slots)), domain=whole, bounds=within(*labour.slot_limits))
    model.standing = pyo.VarList(domain=pyo.NonNegativeReals)
    model.labour = pyo.ConstraintList()


def take_breaks(model: pyo.ConcreteModel, labour: Labour) -> None:
    """Everyone takes each break. Windows do not overlap, so the counts can be dealt out (Aykin, 1996)."""
    for slots in labour.slots_by_break:
        people = model.people[labour.slots[slots[0]].team]
        model.labour.add(pyo.quicksum(model.breaks[i] for i in slots) == people)


def cover_the_floor(model: pyo.ConcreteModel, day: Day) -> None:
    """In each period, the workers on the floor are among the people at work, and have their areas' skills."""
    labour, crew = day.labour, day.crew.tolist()
    needed: dict[int, dict[str | None, list[Expression]]] = defaultdict(lambda: defaultdict(list))
    for (area, t), units in model.units.items():
        if t >= labour.now:
            needed[t][labour.area_skills[area]].append(crew[area] * units)
    for t, by_skill in sorted(needed.items()):
        on_floor, at_work = pyo.quicksum(chain(*by_skill.values())), _at_work(model, labour, t)
        model.labour.add(on_floor <= pyo.quicksum(at_work.values()))
        for limit in labour.floor_limits:
            if limit.start <= t < limit.end:
                model.labour.add(on_floor <= limit.most)
        skilled = {skill: pyo.quicksum(workers) for skill, workers in by_skill.items() if skill}
        _match_skills(model, skilled, [(labour.teams[j].skills, people) for j, people in at_work.items()])


def measure_moved_breaks(model: pyo.ConcreteModel, planned: Ints) -> None:
    """In a re-plan, those who no longer take a break when their card said."""
    model.moved = pyo.Var(np.flatnonzero(planned).tolist(), domain=pyo.NonNegativeReals)
    for i, moved in model.moved.items():
        model.labour.add(moved + model.breaks[i] >= int(planned[i]))


def _at_work(model: pyo.ConcreteModel, labour: Labour, t: int) -> dict[int, Expression]:
    """By team: on duty, and not on a break."""
    resting = defaultdict(list)
    for i in np.flatnonzero(labour.resting[:, t]).tolist():
        resting[labour.slots[i].team].append(model.breaks[i])
    return {
        j: model.people[j] - pyo.quicksum(resting[j]) for j in np.flatnonzero(labour.on_duty[:, t]).tolist()
    }


def _match_skills(
    model: pyo.ConcreteModel, needed: dict[str, Expression], at_work: list[tuple[frozenset[str], Expression]]
) -> None:
    """A person with several of the skills stands at only one. These counts come out whole by themselves."""
    alike: dict[tuple[str, ...], list[Expression]] = defaultdict(list)
    able: dict[str, list[Expression]] = defaultdict(list)
    for skills, people in at_work:
        alike[tuple(skill for skill in needed if skill in skills)].append(people)
    for useful, teams in alike.items():
        if len(useful) == 1:
            able[useful[0]] += teams
        elif useful:
            standing = {skill: model.standing.add() for skill in useful}
            model.labour.add(pyo.quicksum(standing.values()) <= pyo.quicksum(teams))
            for skill, people in standing.items():
                able[skill].append(people)
    for skill, workers in needed.items():
        model.labour.add(workers <= pyo.quicksum(able[skill]))
