"""The base network (section 4.1): queues of mail, and where each sends what it processes.

A queue holds the mail of one or more streams at one area. Streams share a queue when their
whole onward route, shares and due time are the same, which loses nothing.
"""

import copy
from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from ..domain.arrays import Floats, Ints
from ..domain.day import DONE, Day, Place

NO_DUE = -1


@dataclass(frozen=True, eq=False)
class Network:
    """Queues are sorted by area. Only those that today's mail can reach are present."""

    day: Day
    queue_of: dict[Place, int]
    area: Ints
    due_period: Ints
    arrivals: Floats  # [queue, period], and a last column for what cannot be worked today
    onward: sparse.csr_array  # [from, to] shares
    completed_share: Floats

    @property
    def queues(self) -> int:
        return len(self.area)

    @cached_property
    def feeds(self) -> sparse.csr_array:
        """[to, from] shares."""
        return sparse.csr_array(self.onward.T)

    @cached_property
    def by_area(self) -> sparse.csr_array:
        """Multiplying by this adds up each area's queues."""
        cells = np.ones(self.queues), (self.area, np.arange(self.queues))
        return sparse.csr_array(cells, shape=(len(self.day.areas), self.queues))

    @cached_property
    def first_queue(self) -> Ints:
        return np.searchsorted(self.area, np.arange(len(self.day.areas) + 1))

    def queues_at(self, area: int) -> range:
        return range(self.first_queue[area], self.first_queue[area + 1])

    @cached_property
    def volume(self) -> Floats:
        """Items that each queue would process if all of the day's mail were completed."""
        return self.passing(self.arrivals.sum(axis=1))

    @property
    def through(self) -> Floats:
        """The same for each area."""
        return self.by_area @ self.volume

    def passing(self, delivered: Floats) -> Floats:
        """What each queue would process of the items delivered to each. They may have a column a day."""
        return self._passing.solve(delivered) if self.queues else delivered

    @cached_property
    def _passing(self) -> SuperLU:
        return splu(sparse.csc_array(sparse.eye_array(self.queues) - self.feeds))

    @cached_property
    def unmerged(self) -> "Network":
        """With a queue for each stream at each area."""
        return build_network(self.day, merge=False)

    @cached_property
    def area_links(self) -> sparse.csr_array:
        """[from, to] is above zero where one area hands mail to another."""
        return sparse.csr_array(self.by_area @ self.onward @ self.by_area.T)

    def with_arrivals(self, arrivals: Floats) -> "Network":
        return self._copy(arrivals=arrivals)

    def on(self, day: Day) -> "Network":
        """For a day with the same mail and routes, and other limits."""
        return self._copy(day=day)

    def _copy(self, **changes: object) -> "Network":
        """It shares whatever has been worked out about the routes."""
        other = copy.copy(self)
        vars(other).update(changes)
        if "arrivals" in changes:
            vars(other).pop("volume", None)
            vars(other).pop("unmerged", None)
        return other


def build_network(day: Day, merge: bool = True) -> Network:
    places = _reached_places(day)
    queue_of = _interchangeable(day, places) if merge else {p: i for i, p in enumerate(places)}
    example = {queue: place for place, queue in queue_of.items()}
    count = len(example)
    arrivals = np.zeros((count, day.periods + 1))
    for place, items in day.arrivals.items():
        arrivals[queue_of[place]] += items
    shares: dict[tuple[int, int], float] = {}
    completed = np.zeros(count)
    for queue, (stream, area) in example.items():
        for to, share in day.routes[stream, area].items():
            if to == DONE:
                completed[queue] = share
            elif share > 0:
                shares[queue, queue_of[stream, to]] = share
    senders, receivers = np.array(list(shares), dtype=np.int32).reshape(-1, 2).T
    streams = [example[queue][0] for queue in range(count)]
    return Network(
        day=day,
        queue_of=queue_of,
        area=np.array([example[queue][1] for queue in range(count)], dtype=np.int64),
        due_period=np.array([day.due_periods.get(s, NO_DUE) for s in streams], dtype=np.int64),
        arrivals=arrivals,
        onward=sparse.csr_array((list(shares.values()), (senders, receivers)), (count, count), float),
        completed_share=completed,
    )


def _reached_places(day: Day) -> list[Place]:
    reached, frontier = set(day.arrivals), list(day.arrivals)
    while frontier:
        stream, area = frontier.pop()
        for to, share in day.routes[stream, area].items():
            if to != DONE and share > 0 and (stream, to) not in reached:
                reached.add((stream, to))
                frontier.append((stream, to))
    return sorted(reached, key=lambda place: place[::-1])


def _interchangeable(day: Day, places: list[Place]) -> dict[Place, int]:
    """Partition refinement: split groups until members send like shares to like groups."""
    group = _numbered({(s, a): (a, day.due_periods.get(s)) for s, a in places})
    while True:
        finer = _numbered({
            (s, a): (
                group[s, a],
                frozenset((group.get((s, to)), share) for to, share in day.routes[s, a].items() if share),
            )
            for s, a in places
        })  # fmt: skip
        if finer == group:
            return group
        group = finer


def _numbered(keys: Mapping[Place, Hashable]) -> dict[Place, int]:
    numbers: dict[Hashable, int] = defaultdict(lambda: len(numbers))
    return {place: numbers[key] for place, key in keys.items()}
