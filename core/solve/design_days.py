"""A design day stands in for all the sampled days that a plan should hold on.

It is the forecast with each area slowed by its own margin, and with deliveries later. One number, the
*caution*, moves all the margins by that many standard deviations. At 0 they are about right for the level.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, ndtr, ndtri

from ..domain.arrays import Floats
from ..model.network import Network
from ..model.sampled_days import SampledDays, most_delay_that_holds

_FITTING_DAYS, _LATENESS_DAYS = 3000, 400
_SOFTNESS = 0.12  # in standard deviations: the width over which a day goes from holding to failing
_FARTHEST = 1.5  # the same: how far an area's margin may stray from the common one
_FITTING_STEPS = 25


class DesignDays:
    def __init__(self, days: SampledDays, network: Network, percent: float) -> None:
        """For holding on `percent` of the days. `network` is the forecast, as the search sees it."""
        self._days, self._network = days, network
        self._quantile = float(ndtri(np.clip(percent / 100, 0.02, 0.998)))
        self._mean = days.loads.mean(axis=0)
        self._centred = (days.loads - self._mean) / np.sqrt(len(days))
        self._deviation = np.sqrt((self._centred**2).sum(axis=0))
        self._shape = self._fitted_shape() if self._deviation.max() > 1e-6 else 0 * self._mean

    def at(self, caution: float) -> Network:
        """A slower area has as much less of an r target to do, since a heavy day does not raise those."""
        network, day = self._network, self._network.day
        slower = np.maximum(1, self._mean + self._deviation * (self._shape + caution)).tolist()
        areas = (
            replace(area, items_per_unit_hour=area.items_per_unit_hour / factor)
            for area, factor in zip(day.work_areas, slower, strict=True)
        )
        targets = tuple((area, j, items / slower[area]) for area, j, items in day.volume_targets)
        if self._days.uncertainty.late_minutes:
            network = network.with_arrivals(self._late_arrivals(caution))
        return network.on(replace(day, work_areas=tuple(areas), volume_targets=targets))

    def _fitted_shape(self) -> Floats:
        """Each area's margin, in its deviations: wide where capacity is cheap, and narrow where it is dear.

        It minimises the work that the margins add, with a price on the days that fail. Here a day fails
        if the mail beyond the areas' margins is more than may be delayed.
        """
        day, through, deviation = self._network.day, self._network.through, np.maximum(self._deviation, 1e-9)
        # Normal days with the same correlations, so that the fit does not follow the luck of a few real ones.
        spread, axes = np.linalg.eigh(self._centred.T @ self._centred)
        normal = np.random.default_rng(0).normal(size=(_FITTING_DAYS, len(spread)))
        loads = (normal * np.sqrt(np.maximum(0, spread))) @ axes.T / deviation
        work = through / day.items_per_unit_period * day.crew * deviation
        allowances = through * deviation / max(1.0, most_delay_that_holds(self._days.mail).mean())
        per_failure = np.sqrt(2 * np.pi) * np.exp(self._quantile**2 / 2)  # what the level itself is worth

        def cost(shape: Floats) -> tuple[float, Floats]:
            beyond = (loads - shape) / (_SOFTNESS / 2)
            delayed = np.logaddexp(0, beyond) @ allowances * (_SOFTNESS / 2) + 1e-12
            fails = expit(2 * np.log(delayed))
            slopes = (2 * fails * (1 - fails) / delayed) @ expit(beyond) * allowances / len(loads)
            return (
                work @ shape / work.sum() + per_failure * fails.mean(),
                work / work.sum() - per_failure * slopes,
            )

        common = np.linspace(self._quantile - 1, self._quantile + 2, 13)
        failing = np.array([(np.maximum(0, loads - z) @ allowances >= 1).mean() for z in common])
        start = float(np.interp(-ndtr(-self._quantile), -failing, common))
        bounds = [(start - _FARTHEST, start + _FARTHEST)] * len(work)
        options = {"maxiter": _FITTING_STEPS}
        shape = minimize(cost, np.full(len(work), start), jac=True, bounds=bounds, options=options).x
        shifts = np.linspace(-1, 1, 21)
        failing = np.array([(np.maximum(0, loads - shape - z) @ allowances >= 1).mean() for z in shifts])
        return np.asarray(shape + np.interp(-ndtr(-self._quantile), -failing, shifts))

    def _late_arrivals(self, caution: float) -> Floats:
        """By each period, only the share of a queue's mail has come that does so on nearly all days."""
        days, entries, shares = self._days, np.unique(self._days.queue), self._shares_come
        share = shares[int(ndtr(-self._quantile - caution) / 2 * len(shares))]
        arrivals = days.certain.copy()
        in_doubt = (self._network.arrivals - days.certain)[entries].sum(axis=1, keepdims=True)
        arrivals[entries] += np.diff(share, prepend=0) * in_doubt
        return arrivals

    @cached_property
    def _shares_come(self) -> Floats:
        """[rank, queue with deliveries, period], from the day on which least has come by then."""
        days, count = self._days, min(_LATENESS_DAYS, len(self._days))
        entries, entry = np.unique(days.queue, return_inverse=True)
        come = np.zeros((count, len(entries), days.certain.shape[1]))
        np.add.at(
            come, (np.arange(count)[:, np.newaxis], entry, days.period[:count]), days.items[:count] + 1e-9
        )
        come = come.cumsum(axis=2)
        return np.sort(come / come[:, :, -1:], axis=0)
