"""Mail that has no target is never late, so a plan may leave it unsorted. Find it, and give it a target."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...domain.centre import Centre, Priority
from ...domain.day import Day
from ...domain.plan import Miss, Plan, whole_items
from ...domain.routes import usable_steps
from ...model.network import Network, build_network


def untargeted_areas(network: Network) -> list[str]:
    """Where mail could stay to the end of the day without counting as delayed."""
    return [network.day.areas[area] for area in np.unique(network.area[_untargeted_queues(network)])]


def left_unsorted(day: Day, plan: Plan) -> int:
    """The items that a plan leaves for want of a target. Until its flow is known, it is at least so many."""
    if not whole_items(plan.uncompleted) or not (places := _untargeted_places(day)):
        return 0
    too_late = {(day.streams[s], day.areas[a]): items[-1] for (s, a), items in day.arrivals.items()}
    if plan.mail is None:
        return max(0, whole_items(plan.uncompleted - plan.delayed - sum(too_late.values())))
    left: dict[tuple[str | None, str], float] = defaultdict(float)
    for late in plan.mail.late:
        if late.miss is Miss.UNCOMPLETED:
            left[late.stream, late.area] += late.items
    return whole_items(sum(max(0.0, left[place] - too_late.get(place, 0.0)) for place in places))


def areas_to_target(day: Day) -> list[str]:
    """Those of `untargeted_areas`, for a day whose network is not at hand."""
    untargeted = {area for _, area in _untargeted_places(day)}
    return [area for area in day.areas if area in untargeted]


def with_targets(centre: Centre, areas: Collection[str]) -> Centre:
    """These areas must be clear by the end of the last shift.

    An area has one Priority in a shift. Where that is taken, by a number or by 0, the streams that pass
    through it become due at the end of the day instead.
    """
    last = centre.shifts[-1]
    rows = [p for p in centre.priorities if p.shift == last.name and p.area in areas]
    taken = {p.area for p in rows if p.min_items is not None}
    listed = {p.area for p in rows if p.date is None}
    free = [area.name for area in centre.areas if area.name in areas and area.name not in taken]
    priorities = [
        replace(p, clear_all=True) if p in rows and p.area in free else p for p in centre.priorities
    ]
    priorities += [Priority(area, last.name, clear_all=True) for area in free if area not in listed]
    passing = {step.stream for step in usable_steps(centre) if step.source in taken}
    streams = [
        replace(s, due_by=last.end) if s.name in passing and s.due_by is None else s for s in centre.streams
    ]
    return replace(centre, priorities=tuple(priorities), streams=tuple(streams))


@lru_cache(maxsize=8)
def _untargeted_places(day: Day) -> frozenset[tuple[str, str]]:
    """Each is a stream at an area."""
    network = build_network(day)
    is_untargeted = _untargeted_queues(network)
    return frozenset(
        (day.streams[stream], day.areas[area])
        for (stream, area), queue in network.queue_of.items()
        if is_untargeted[queue]
    )


def _untargeted_queues(network: Network) -> np.ndarray:
    day = network.day
    cleared_until = np.zeros(len(day.areas), dtype=np.int64)
    for area, j in day.clear_targets:
        cleared_until[area] = max(cleared_until[area], day.shifts[j].end)
    return (network.due_period < 0) & (_last_blameless_arrival(network) > 2 * cleared_until[network.area])


def _last_blameless_arrival(network: Network) -> np.ndarray:
    """When mail that has not been delayed can last reach each queue, in half periods.

    A delivery comes just after a boundary (2t + 1), and mail handed over just before (2t).
    """
    day = network.day
    cleared = np.zeros((len(day.areas), day.periods + 1), dtype=bool)
    for area, j in day.clear_targets:
        cleared[area, day.shifts[j].end] = True
    is_open = day.max_units[network.area] > 0
    last, present = np.full(network.queues, -1), np.zeros(network.queues, dtype=bool)
    for t in range(day.periods):
        delivered = network.arrivals[:, t] > 0
        present = (present & ~cleared[network.area, t]) | delivered
        handed = network.feeds @ (present & is_open[:, t]) > 0
        last = np.where(handed, 2 * t + 2, np.where(delivered, 2 * t + 1, last))
        present |= handed
    return last
