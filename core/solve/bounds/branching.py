"""Lift a relaxation's bound by branching on the tethers' cut-overs, weakest branch first."""

import heapq
import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...domain.arrays import Floats, Ints
from ...model.cutovers import limits_between
from ...model.flow import ROUNDING_ITEMS
from ...model.formulation import ABSENT, Formulation
from ...model.highs import solve_relaxation, solve_whole
from ...model.program import Program
from ...system.deadline import Deadline

Spans = tuple[tuple[int, int], ...]  # each tether's earliest and latest cut-over
_OVERLAP = 1e-3  # worker-periods


def rising_bounds(
    program: Program, formulate: Callable[[Ints], Formulation], deadline: Deadline, gap: float = 0
) -> Iterator[tuple[float, Floats | None]]:
    """Bounds on the whole problem: the relaxation's, then the least over all branches. Each has its solution.

    `formulate` gives the problem under narrower unit limits.
    """
    day, order = program.day, itertools.count()
    branches: list[tuple[float, int, Spans, Floats | None]] = []

    def explore(spans: Spans, inherited: float) -> None:
        period = np.append(np.arange(day.periods), -1)
        earliest, latest = np.array(spans, dtype=np.int64).reshape(-1, 2).T[:, :, np.newaxis]
        lower, upper = (period >= latest).astype(int), (period >= earliest).astype(int)
        narrowed = formulate(limits_between(day, spans)).bounding(program.columns["finished"], lower, upper)
        outcome = solve_relaxation(narrowed, deadline, confirm=True, gap=gap)
        heapq.heappush(branches, (max(inherited, outcome.bound), next(order), spans, outcome.values))

    explore(((-1, day.periods),) * len(day.tethers), -np.inf)
    while True:
        bound, _, spans, values = heapq.heappop(branches)
        yield bound, values
        halves = [] if values is None else _halves(program, spans, values)
        if not halves:
            return
        for half in halves:
            explore(half, bound)


def delay_bound(program: Program, formulation: Formulation, deadline: Deadline) -> float:
    """With whole cut-overs and fractional units. Where staff is unlimited, this reaches the least delay."""
    whole, units = formulation.integer.copy(), program.columns["units"]
    whole[units[units != ABSENT]] = False
    return solve_whole(replace(formulation, integer=whole), deadline, nodes=10**6, gap=ROUNDING_ITEMS).bound


def _halves(program: Program, spans: Spans, values: Floats) -> list[Spans]:
    """Split the tether whose areas overlap most, where the relaxation is most undecided."""
    day = program.day
    workers = program.read("units", values) * day.crew[:, np.newaxis]
    so_far, from_now = workers.cumsum(axis=1), workers[:, ::-1].cumsum(axis=1)[:, ::-1]
    overlaps = [
        (from_now[first] + so_far[then]).min() if earliest < latest else 0.0
        for (first, then), (earliest, latest) in zip(day.tethers, spans, strict=True)
    ]
    if max(overlaps, default=0) < _OVERLAP:
        return []
    i = int(np.argmax(overlaps))
    (earliest, latest), finished = spans[i], program.read("finished", values)[i]
    split = min(range(earliest, latest), key=lambda t: abs(finished[t] - 0.5))
    return [(*spans[:i], half, *spans[i + 1 :]) for half in ((earliest, split), (split + 1, latest))]
