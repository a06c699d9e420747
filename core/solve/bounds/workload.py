"""How much each area can have processed, and must have processed, by each period."""

from dataclasses import dataclass

import numpy as np

from ...domain.arrays import Flags, Floats, Ints
from ...model.network import Network
from ...model.reach import at_the_earliest

_ROUNDING_ITEMS = 1e-3  # every requirement is eased by this, so that rounding cannot overstate it
_MOST_HOPS = 40


@dataclass(frozen=True, eq=False)
class Workload:
    """Running totals [area, period], true of every plan within `max_units` and the delay limit."""

    network: Network
    max_units: Ints
    at_hand: Floats  # at most this has reached the area by the start of the period
    most_done: Floats  # before the period
    least_done: Floats
    least_in_shift: Floats  # [area, shift]

    def least_between(self, start: int, end: int) -> Floats:
        """Items that each area must process in periods start to end - 1."""
        within = [j for j, s in enumerate(self.network.day.shifts) if start <= s.start and s.end <= end]
        by_totals = self.least_done[:, end] - self.most_done[:, start]
        return np.maximum(by_totals, self.least_in_shift[:, within].sum(axis=1))


def workload(network: Network, max_units: Ints, most_delayed: float) -> Workload:
    day = network.day
    at_hand, most_done = at_the_earliest(network, max_units)
    least_in_shift = np.zeros((len(day.areas), len(day.shifts)))
    for area, j, items in day.volume_targets:
        least_in_shift[area, j] = max(0.0, items - most_delayed - _ROUNDING_ITEMS)
    least_done = _at_the_latest(network, max_units, most_delayed)
    for j, shift in enumerate(day.shifts):
        so_far = least_done[:, : shift.start + 1].max(axis=1)
        least_done[:, shift.end] = np.maximum(least_done[:, shift.end], so_far + least_in_shift[:, j])
    least_done = np.maximum.accumulate(least_done, axis=1)
    return Workload(network, max_units, at_hand, most_done, least_done, least_in_shift)


def _at_the_latest(network: Network, max_units: Ints, most_delayed: float) -> Floats:
    """Mail cannot still be where it is bound to be delayed, beyond what the limit allows.

    So by period t it has left those queues, and each step on the way was work for an area.
    """
    risk = _delay_per_item(network, max_units)
    delivered = network.arrivals.cumsum(axis=1) - network.arrivals
    least = np.zeros((len(max_units), risk.shape[1]))
    for threshold in (1e-6, 0.3):
        bound_to_be_late: Flags | None = None
        for t in range(1, risk.shape[1]):
            late = risk[:, t] >= threshold
            if not late.any():
                continue
            if bound_to_be_late is None or (late != bound_to_be_late).any():
                bound_to_be_late, visits = late, _visits_while_in(network, late)
            excused = most_delayed * (visits[late] / risk[late, t, np.newaxis]).max(axis=0)
            least[:, t] = np.maximum(least[:, t], delivered[:, t] @ visits - excused - _ROUNDING_ITEMS)
    return least


def _delay_per_item(network: Network, max_units: Ints) -> Floats:
    """[queue, t]: the least delay that an item there as t begins comes to, at any capacity."""
    day = network.day
    charge = np.zeros((network.queues, day.periods + 1))
    for area, j in day.clear_targets:
        charge[network.queues_at(area), day.shifts[j].end] += 1
    period, due = np.arange(day.periods + 1), network.due_period[:, np.newaxis]
    risk = charge + (due == period)
    is_open = max_units[network.area] > 0
    for t in reversed(range(day.periods)):
        held, sent = risk[:, t + 1], network.onward @ risk[:, t + 1]
        risk[:, t] += np.where(is_open[:, t], np.minimum(held, sent), held)
    return risk + ((due >= 0) & (due < period)) + _charged_already(network, charge, is_open)


def _charged_already(network: Network, charge: Floats, is_open: Flags) -> Floats:
    """[queue, t]: the fewest All targets that an item there as t begins has missed on its way.

    Where no item can be, it is infinite.
    """
    links, missed = network.onward.tocoo(), np.full(charge.shape, np.inf)
    for t in range(network.day.periods):
        present = np.where(network.arrivals[:, t] > 0, 0.0, missed[:, t] + charge[:, t])
        following = present.copy()
        np.minimum.at(following, links.col, np.where(is_open[:, t], present, np.inf)[links.row])
        missed[:, t + 1] = following
    return missed


def _visits_while_in(network: Network, queues: Flags) -> Floats:
    """[queue, area]: how often an item is processed at the area before it leaves these queues.

    Cutting the count short, as loops need, understates it and so is safe.
    """
    is_inside = queues[:, np.newaxis].astype(float)
    reach = network.by_area.T.toarray() * is_inside
    visits = reach.copy()
    for _ in range(_MOST_HOPS):
        reach = (network.onward @ reach) * is_inside
        if not reach.any():
            break
        visits += reach
    return np.asarray(visits)
