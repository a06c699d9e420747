"""The UKMC baseline: our reading of the four steps in the paper's appendix A.2."""

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.day import Day
from ..domain.staffing import breaks_tether
from ..model.flow import flow_in_proportion
from ..model.network import build_network


def baseline_units(day: Day) -> Ints:
    """Staff each area for all that waits there, as far as its limit and its tethers allow."""
    network = build_network(day, merge=False)
    arrivals = np.zeros_like(network.arrivals)
    for place, items in day.arrivals.items():
        arrivals[network.queue_of[place]] = _spread(day, items)
    rate, limits = day.items_per_unit_period[:, np.newaxis], day.max_units.copy()
    while True:
        processed = network.by_area @ flow_in_proportion(network, limits * rate, arrivals).processed
        units = np.clip(np.ceil(processed / rate - 1e-6).astype(np.int64), 0, limits)
        early = [(first, then) for first, then in day.tethers if breaks_tether(units[first], units[then])]
        if not early:
            return units
        for first, then in early:
            limits[then, : np.flatnonzero(units[first])[-1] + 2] = 0


def _spread(day: Day, items: Floats) -> Floats:
    """Smooth one stream's deliveries at one area, each until the next (step 1)."""
    spread = np.zeros_like(items)
    starts = np.flatnonzero(items[: day.periods]).tolist()
    if not starts:
        return spread
    if len(starts) > 1:
        last_end = min(day.periods, 2 * starts[-1] - starts[-2])
    else:
        last_end = next(shift.end for shift in day.shifts if shift.end > starts[0])
    for start, end in zip(starts, [*starts[1:], last_end], strict=True):
        spread[start:end] += items[start] / (end - start)
    return spread
