"""Days that might happen instead of the forecast."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from ..domain.arrays import Floats
from ..domain.centre import Delivery
from ..domain.clock import MINUTES_A_DAY, minutes_to_start
from ..domain.scenario import Uncertainty
from ..model.network import Network

_ROUNDING_ITEMS = 1e-6


def sampled_days(
    network: Network, deliveries: Sequence[Delivery], uncertainty: Uncertainty, days: int, seed: Sequence[int]
) -> Iterator[Network]:
    """The network with these deliveries in doubt. Any other mail in it stays as it is.

    Each delivery is late by its own exponential time.
    """
    day, rng = network.day, np.random.default_rng([part % 2**63 for part in seed])
    grid, deliveries = day.grid, [d for d in deliveries if d.items > 0]
    stream = np.array([day.streams.index(d.stream) for d in deliveries], dtype=np.int64)
    area = [day.areas.index(d.area) for d in deliveries]
    queue = np.array([network.queue_of[s, a] for s, a in zip(stream, area, strict=True)], dtype=np.int64)
    items = np.array([d.items for d in deliveries])
    minute = np.array([minutes_to_start(grid.start, d.time) for d in deliveries], dtype=float)
    on_time = np.array([grid.workable_from(d.time) for d in deliveries], dtype=np.int64)
    minute[(on_time == 0) & (minute > 0)] -= MINUTES_A_DAY  # these come before the day starts
    certain = network.arrivals.copy()
    np.subtract.at(certain, (queue, on_time), items)
    certain[certain < _ROUNDING_ITEMS] = 0
    for factor in islice(_factors(uncertainty, day.streams, rng), days):
        late = rng.exponential(uncertainty.late_minutes, len(items))
        period = np.clip(np.ceil((minute + late) / grid.period_minutes), 0, day.periods).astype(np.int64)
        arrivals = certain.copy()
        np.add.at(arrivals, (queue, period), items * factor[stream])
        yield network.with_arrivals(arrivals)


def _factors(uncertainty: Uncertainty, streams: Sequence[str], rng: np.random.Generator) -> Iterator[Floats]:
    """For each stream's volume, a day at a time.

    Past days are drawn whole, and each comes once before any comes again. With no past, a volume is normal
    about its forecast, never below zero, with half of the variance common to all streams.
    """
    if past := uncertainty.past:
        ratios = np.array(past.ratios)[:, [past.streams.index(stream) for stream in streams]]
        while True:
            yield from rng.permutation(ratios)
    while True:
        error = (rng.normal() + rng.normal(size=len(streams))) / np.sqrt(2)
        yield np.maximum(0, 1 + error * uncertainty.error_percent / 100)
