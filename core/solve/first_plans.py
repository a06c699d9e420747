"""Valid plans that need no solver, so that there is always one to give."""

from collections.abc import Iterator

import numpy as np

from ..domain.arrays import Ints
from ..model.flow import Flow, prompt_flow
from ..model.network import Network
from .rounding import whole_units


def first_plans(network: Network, limits: Ints) -> Iterator[tuple[Ints, Flow]]:
    """Staff for all that waits, and staff in full, each cut to Staff available."""
    day = network.day
    rate = day.items_per_unit_period[:, np.newaxis]
    needed = network.by_area @ prompt_flow(network, limits).processed / rate
    for wanted in (needed, limits.astype(float)):
        units = whole_units(day, wanted)
        yield units, prompt_flow(network, units)
