"""A tether comes down to one number: its cut-over, the period in which both areas stand idle.

First works only before it, and Then only after it. It runs from -1 to the number of periods.
"""

from collections.abc import Sequence
from graphlib import TopologicalSorter
from itertools import count

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.day import Day
from ..system.deadline import Deadline
from .network import Network
from .simulation import prompt_delays

_SAME_ITEMS = 1e-3


def limits_with(day: Day, cut_overs: Sequence[int | None]) -> Ints:
    """Unit limits under which no staffing can break those tethers that have a cut-over."""
    return limits_between(day, [(-1, day.periods) if k is None else (k, k) for k in cut_overs])


def limits_between(day: Day, spans: Sequence[tuple[int, int]]) -> Ints:
    """The unit limits that follow from each tether's earliest and latest cut-over."""
    limits = day.max_units.copy()
    for (first, then), (earliest, latest) in zip(day.tethers, spans, strict=True):
        limits[first, max(0, latest) :] = 0
        limits[then, : earliest + 1] = 0
    return limits


def cut_over_ranges(day: Day, units: Ints) -> list[range]:
    """For each tether, the cut-overs that a staffing keeps to."""
    return [
        range(
            int(np.flatnonzero(units[first]).max(initial=-2)) + 1,
            int(np.flatnonzero(units[then]).min(initial=day.periods + 1)),
        )
        for first, then in day.tethers
    ]


def cut_overs_of(day: Day, units: Ints) -> list[int]:
    return [span[len(span) // 2] for span in cut_over_ranges(day, units)]


def choose_cut_overs(
    network: Network,
    deadline: Deadline,
    start: Sequence[int] | None = None,
    prefer: Sequence[Floats] = (),
    sure_passes: int = 0,
) -> list[int]:
    """Cut-overs that delay little at full staffing, by moving one at a time.

    Of those that are as good, take the middle of the ones cheapest by `prefer`, if given. So many
    `sure_passes` over the tethers are made whatever the time.
    """
    day = network.day
    allowed = cut_over_ranges(day, day.min_units)
    chosen: list[int | None] = list(start) if start else [None] * len(day.tethers)
    before = delayed = np.inf
    for passes in count():
        until = Deadline() if passes < sure_passes else deadline
        if until.passed or not day.tethers:
            break
        for i in _upstream_first(day):
            if not until.passed:
                chosen[i], delayed = _best_for_one(
                    network, chosen, i, allowed[i], prefer[i] if prefer else None
                )
        if delayed <= _SAME_ITEMS or delayed > before - _SAME_ITEMS:
            break
        before = delayed
    return [span[len(span) // 2] if k is None else k for k, span in zip(chosen, allowed, strict=True)]


def _upstream_first(day: Day) -> list[int]:
    earlier = {
        i: [k for k, (_, then) in enumerate(day.tethers) if then == first]
        for i, (first, _) in enumerate(day.tethers)
    }
    return list(TopologicalSorter(earlier).static_order())


def _best_for_one(
    network: Network, chosen: list[int | None], i: int, allowed: range, prices: Floats | None
) -> tuple[int, float]:
    """Scan coarsely, then closer in around the best."""
    day, tried = network.day, dict[int, float]()
    stride = max(1, len(allowed) // 12)
    candidates = {*allowed[::stride], allowed[-1]}
    if prices is not None:  # the middle of each run at one price
        edges = [0, *(np.flatnonzero(prices[1:] != prices[:-1]) + 1).tolist(), len(prices)]
        candidates |= {(a + b) // 2 - 1 for a, b in zip(edges, edges[1:], strict=False)}
    while True:
        if new := sorted(candidates.intersection(allowed).difference(tried)):
            limits = [limits_with(day, [*chosen[:i], k, *chosen[i + 1 :]]) for k in new]
            tried.update(zip(new, prompt_delays(network, limits), strict=True))
        least = min(tried.values())
        best = sorted(k for k, delayed in tried.items() if delayed <= least + _SAME_ITEMS)
        if stride == 1:
            break
        wide, stride = stride, (stride + 3) // 4
        candidates = {
            end + sign * step
            for end in (best[0], best[-1])
            for step in range(stride, wide, stride)
            for sign in (-1, 1)
        }
    if prices is not None:
        best = [k for k in best if prices[k + 1] == prices[np.array(best) + 1].min()]
    return min(best, key=lambda k: abs(2 * k - best[0] - best[-1])), least
