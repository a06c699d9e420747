"""Valid plans that need no solver, and the guide that the search has until a relaxation gives a better."""

from dataclasses import replace

import numpy as np

from ..domain.cover import make_cover
from ..domain.labour import Booking
from ..model.cutovers import limits_with
from ..model.network import Network
from ..model.simulation import prompt_flow
from .guide import Guide
from .pool import Origin, Pool
from .rounding import Room, started_early, whole_units


def offer_first_plans(
    network: Network, pool: Pool, cut_overs: list[int], ample: Booking, origins: tuple[Origin, Origin]
) -> Guide:
    """Staff for all that waits, and staff in full, as far as the `ample` people go."""
    day, labour = network.day, network.day.labour
    limits = limits_with(day, cut_overs)
    flow = prompt_flow(network, limits)
    busy = network.by_area @ flow.processed / day.items_per_unit_period[:, np.newaxis]
    room = Room(day, make_cover(labour, pool.skill_sets), ample)
    needed = started_early(day, whole_units(day, busy), limits)
    is_scarce = labour.is_rostered and labour.is_limited
    for wanted, origin in zip((needed if is_scarce else busy, limits), origins, strict=True):
        units = whole_units(day, wanted.astype(float), room)
        pool.offer(units, prompt_flow(network, units), origin, ample)
    start = needed, ample
    if day.reference is not None and labour.planned is not None:
        # A re-plan sets out from the plan and the breaks that people already have.
        kept = np.clip(day.reference, day.min_units, day.max_units)
        start = kept, labour.book(labour.least, Booking(labour.least, labour.planned))
    return replace(Guide.from_flow(flow), start=start)
