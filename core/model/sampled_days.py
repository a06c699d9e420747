"""Days that might happen in place of the forecast."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from ..domain.arrays import Flags, Floats, Ints
from ..domain.scenario import Uncertainty
from ..domain.timetable import deliveries_on
from .network import Network
from .situation import Situation

HOLDS_BELOW = 0.001  # a plan holds on a day if it delays less than this share of the day's mail
LATE_ITEMS = 0.5  # fewer are only rounding
_ROUNDING_ITEMS = 1e-6


def most_delay_that_holds(mail: Floats | float) -> Floats:
    return np.asarray(np.maximum(LATE_ITEMS, HOLDS_BELOW * mail))


def holds(delayed: Floats | float, mail: Floats | float) -> Flags:
    return np.asarray(delayed < most_delay_that_holds(mail))


@dataclass(frozen=True, eq=False)
class SampledDays:
    """Only the deliveries that are still to come are in doubt. Tables are by [day, delivery]."""

    now: Situation
    uncertainty: Uncertainty
    certain: Floats  # [queue, period]: any other mail
    queue: Ints  # [delivery]
    period: Ints
    items: Floats
    forced: float = 0.0  # the delay that no plan could save, with that of the past

    def __len__(self) -> int:
        return len(self.items)

    def network(self, number: int) -> Network:
        """One of the days, whole."""
        forecast, arrivals = self.now.network, self.certain.copy()
        np.add.at(arrivals, (self.queue, self.period[number]), self.items[number])
        targets = zip(forecast.day.volume_targets, self.targets[number].tolist(), strict=True)
        day = replace(forecast.day, volume_targets=tuple((area, j, items) for (area, j, _), items in targets))
        return forecast.with_arrivals(arrivals).on(day)

    @cached_property
    def volumes(self) -> Floats:
        """[day, queue]: what would pass, if every stream ran its whole route."""
        network = self.now.network
        delivered = np.tile(self.certain.sum(axis=1)[:, np.newaxis], len(self))
        np.add.at(delivered, self.queue, self.items.T)
        return np.ascontiguousarray(network.passing(delivered).T)

    @cached_property
    def loads(self) -> Floats:
        """[day, area]: the mail still to pass through each area, against the forecast's."""
        network = self.now.network
        return (self.volumes @ network.by_area.T + _ROUNDING_ITEMS) / (network.through + _ROUNDING_ITEMS)

    @cached_property
    def targets(self) -> Floats:
        """[day, r target]. Mail that never came is not delayed, so a target shrinks with its area's mail."""
        now, whole = self.now, {(area, j): items for area, j, items in self.now.day.volume_targets}
        done = now.past_mail.processed[:, : now.now].sum(axis=1) if now.past_mail else 0
        through = now.network.through
        never_came = np.maximum(0, 1 - self.loads) * through / np.maximum(through + done, _ROUNDING_ITEMS)
        left = [items - whole[area, j] * never_came[:, area] for area, j, items in now.rest.volume_targets]
        return np.ascontiguousarray(np.maximum(0, np.reshape(left, (-1, len(self))).T))

    @cached_property
    def mail(self) -> Floats:
        """[day]: all of its items, with those of the past."""
        now = self.now
        return self.items.sum(axis=1) + float(self.certain.sum() + now.day.total_items - now.rest.total_items)

    @cached_property
    def allowed(self) -> Floats:
        """[day]: a plan holds if it delays less than this from now on."""
        return most_delay_that_holds(self.mail) + self.forced - self.now.delayed_already

    def standard_error(self, percent: float) -> float:
        """Of a percentage that is measured on these days, in points."""
        return math.sqrt(percent * (100 - percent) / len(self))


def sample_days(now: Situation, uncertainty: Uncertainty, count: int, seed: Sequence[int]) -> SampledDays:
    """Each delivery is late by its own exponential time. Each past day comes once before any comes again."""
    network, day, grid = now.network, now.rest, now.day.grid
    rng = np.random.default_rng([part % 2**63 for part in seed])
    to_come = deliveries_on(now.workbook, day.date)
    deliveries = [d for d in to_come if d.items > 0 and grid.workable_from(d.time) >= now.now]
    stream = [day.streams.index(d.stream) for d in deliveries]
    places = zip(stream, (day.areas.index(d.area) for d in deliveries), strict=True)
    queue = np.array([network.queue_of[place] for place in places], dtype=np.int64)
    items = np.array([d.items for d in deliveries])
    minute = np.array([grid.minutes_in(d.time) for d in deliveries], dtype=float)
    on_time = np.array([grid.workable_from(d.time) for d in deliveries], dtype=np.int64)
    certain = network.arrivals.copy()
    np.subtract.at(certain, (queue, on_time), items)
    certain[certain < _ROUNDING_ITEMS] = 0

    if past := uncertainty.past:
        ratios = np.array(past.ratios)[:, [past.streams.index(name) for name in day.streams]]
        factors = ratios[np.resize(rng.permutation(past.days), count)]
    else:
        by_stream = np.bincount(np.array(stream, dtype=np.int64), items, len(day.streams))
        factors = _bell_curve(uncertainty.error_percent / 100, count, by_stream.astype(float), rng)
    late = rng.exponential(uncertainty.late_minutes, (len(factors), len(items)))
    period = np.clip(np.ceil((minute + late) / grid.period_minutes), now.now, day.periods).astype(np.int64)
    sampled = np.ascontiguousarray(items * factors[:, stream])
    return SampledDays(now, uncertainty, certain, queue, period, sampled)


def _bell_curve(deviation: float, count: int, items: Floats, rng: np.random.Generator) -> Floats:
    """[day, stream]: normal about 1 and never below 0, with half of the variance common to all streams.

    The error on all the `items` comes once from each of `count` slices of its curve, for steadier odds.
    """
    normal = rng.normal(size=(count, 1 + len(items)))
    towards_more = np.append(items.sum() + 1e-9, items)
    towards_more /= np.linalg.norm(towards_more)
    overall = ndtri((rng.permutation(count) + rng.uniform(1e-9, 1, count)) / count)
    normal += np.outer(overall - normal @ towards_more, towards_more)
    return np.asarray(np.maximum(0, 1 + deviation * (normal[:, :1] + normal[:, 1:]) / np.sqrt(2)))
