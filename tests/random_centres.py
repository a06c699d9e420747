"""Small random days with every feature, and their exact optima from the plain model."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np

from core.domain.centre import (
    COMPLETION,
    BreakRule,
    Centre,
    Delivery,
    Mapping,
    Outage,
    Priority,
    Stream,
    Tether,
    Workbook,
)
from core.domain.people import Team
from core.model.highs import solve_whole
from core.system.deadline import Deadline

from .stories import area, at, shift

WITH_PEOPLE = 100  # seeds from here on are rostered days


def random_workbook(seed):
    rng = random.Random(seed)
    names = list("ABCD"[: rng.randint(2, 4)])
    gap = rng.choice([0, 0, 1])
    shifts = (shift("One", 6, 11, rng.choice([None, None, 4, 7])), shift("Two", 11 + gap, 17))
    areas = tuple(
        area(n, rng.choice([1, 1, 2, 3]), rng.choice([70, 100, 250]), rng.randint(1, 4)) for n in names
    )
    streams = tuple(
        Stream(f"S{i}", due_by=rng.choice([None, None, at(15)])) for i in range(rng.randint(1, 3))
    )
    mappings, deliveries = [], []
    for stream in streams:
        for i, name in enumerate(names):
            onward = [*names[i + 1 :], COMPLETION]
            targets = rng.sample(onward, min(len(onward), rng.choice([1, 2])))
            weights = {to: rng.randint(2, 5) for to in targets}
            if rng.random() < 0.12:
                weights[rng.choice(names[: i + 1])] = 1
            mappings += [
                Mapping(stream.name, name, to, w / sum(weights.values())) for to, w in weights.items()
            ]
        deliveries += [
            Delivery(
                stream.name,
                rng.choice(names[:2]),
                at(rng.choice([6, 6, 7.5, 9, 11, 13])),
                float(rng.randint(20, 350)),
            )
            for _ in range(rng.randint(1, 2))
        ]
    priorities = []
    for name in names:
        first = rng.choice(
            [{}, {}, {"clear_all": True}, {"min_items": 0}, {"min_items": 60}, {"opens": at(8)}]
        )
        second = rng.choice(
            [{"clear_all": True}] * 4 + [{"min_items": 90}, {"clear_all": True, "closes": at(16)}]
        )
        priorities += [Priority(name, "One", **first), Priority(name, "Two", **second)]
    pairs = list(combinations(names, 2))
    tethers = tuple(Tether(*pair) for pair in rng.sample(pairs, min(len(pairs), rng.choice([0, 0, 1, 2]))))
    outages = tuple(
        Outage(rng.choice(names), at(9), at(10.5), rng.randint(0, 1)) for _ in range(rng.choice([0, 0, 1]))
    )
    if seed % 3 == 0:
        areas = tuple(replace(a, start_up_minutes=rng.choice([0, 15, 30, 90])) for a in areas)
    centre = Centre(shifts, areas, streams, tuple(mappings), tuple(priorities), tethers, outages)
    workbook = Workbook(centre, tuple(deliveries))
    return with_people(workbook, seed) if seed >= WITH_PEOPLE else workbook


def with_people(workbook, seed):
    """Random breaks and, on most days, teams that overlap, with skills and costs."""
    rng, centre = random.Random(seed), workbook.centre
    breaks = rng.choice([(), (BreakRule(40, 1, 4, 3),), (BreakRule(60, 1, 3, 3), BreakRule(20, 3, 5, 4.5))])
    if breaks and rng.random() < 0.25:
        return replace(workbook, centre=replace(centre, breaks=breaks))
    hours = [(6, 11), (11, 17), *rng.sample([(6, 11), (9, 14), (12, 17), (4, 9), (14, 16.5)], 2)]
    teams = tuple(
        Team(
            f"T{i}",
            at(start),
            at(end),
            contracted=rng.choice([0, 0, 1]),
            available=rng.choice([None, None, 2, 4]),
            cost=rng.choice([5, 7.5, 12]),
            skills=tuple(rng.sample("xyz", rng.randint(2 if i < 2 else 0, 3))),
        )
        for i, (start, end) in enumerate(hours)
    )
    areas = tuple(replace(a, skill=rng.choice([None, *"xyz"])) for a in centre.areas)
    return replace(workbook, centre=replace(centre, areas=areas, teams=teams, breaks=breaks))


def exact(program, objective, **caps):
    """The optimum and its units and people, by branch and bound with no cuts and no search."""
    outcome = solve_whole(program.minimise(objective, caps), Deadline(), nodes=10**8, gap=1e-4)
    return (
        outcome.bound,
        np.rint(program.read("units", outcome.values)).astype(np.int64),
        program.booking(outcome.values),
    )
