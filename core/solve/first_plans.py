"""Valid plans that need no solver, so that there is always one to give."""

from collections.abc import Iterator

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.day import Day
from ..model.flow import Flow, flow_in_proportion
from ..model.network import Network


def first_plans(network: Network, limits: Ints) -> Iterator[tuple[Ints, Flow]]:
    """Staff for all that waits, and staff in full, each cut to Staff available."""
    day = network.day
    rate = day.items_per_unit_period[:, np.newaxis]
    needed = network.by_area @ flow_in_proportion(network, limits * rate).processed / rate
    for wanted in (needed, limits.astype(float)):
        units = whole_units(day, wanted)
        yield units, flow_in_proportion(network, units * rate)


def whole_units(day: Day, wanted: Floats) -> Ints:
    """Round up. Where that passes Staff available, drop the units that are least wanted."""
    units: Ints = np.clip(np.ceil(wanted - 1e-7).astype(np.int64), day.min_units, day.max_units)
    for shift in day.shifts:
        if shift.staff_available is None:
            continue
        for t in range(shift.start, shift.end):
            column, lowest = units[:, t], day.min_units[:, t]
            while day.crew @ column > shift.staff_available and (column > lowest).any():
                surplus = (column - 0.5) / np.maximum(wanted[:, t], 1e-9)
                column[np.where(column > lowest, surplus, -1).argmax()] -= 1
    return units
