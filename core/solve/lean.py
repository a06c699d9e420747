"""A lean staffing with no search: the day's work, spread evenly between its arrival and its targets.

It goes through the day in order, and staffs the units with the most urgent mail first, as far as the people
available go. Mail that can still wait gets only those who are paid anyway, or enough to keep an even pace.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.cover import Cover
from ..domain.labour import Booking
from ..model.flow import ROUNDING_ITEMS, Flow
from ..model.latest import latest_flow
from ..model.network import Network
from ..model.simulation import carried_flow, in_proportion, prompt_flow, simulate
from .first_plans import cut_to_fit

_HASTES = (1.15, 1.6)  # times the even pace, which takes it that any work can be done in place of any other
_WORTH_A_UNIT = 0.75  # the share of a period's work that must be waiting, for a unit that is not needed yet
_STAYING = 0.04  # of the day: work at a unit that is running already counts as this much more urgent
_TRACE_ITEMS = 1e-8


class People(NamedTuple):
    cover: Cover
    paid_anyway: Booking
    available: Booking


def lean_plans(
    earliest: Flow, limits: Ints, people: People, hastes: Sequence[float] = _HASTES
) -> Iterator[tuple[Ints, Flow]]:
    """Hastier and hastier, until one delays no more than `earliest`, which is a flow within the `limits`."""
    workload, day = _Workload(earliest, limits, people), earliest.network.day
    for haste in hastes:
        staffing = _Staffing(workload, people, haste)
        flow = simulate(workload.network, staffing.serve)
        units = cut_to_fit(day, staffing.units, people.available)  # a cover does not list every set of skills
        flow = flow if (units == staffing.units).all() else carried_flow(flow, day.capacity(units))
        yield units, flow
        if flow.delayed <= earliest.delayed + ROUNDING_ITEMS:
            return
        people = people._replace(
            cover=people.cover.learning_from(day.workers(staffing.units), people.available)
        )


def with_what_is_due(network: Network, units: Ints, limits: Ints, people: People) -> tuple[Ints, Flow]:
    """A staffing for another day, with more units wherever this day's mail can wait no longer."""
    pinned = network.on(replace(network.day, min_units=units))
    more, flow = next(lean_plans(prompt_flow(pinned, limits), limits, people, hastes=[0]))
    return more, Flow(network, flow.done)


class _Workload:
    """How much each queue may and must have done by each period, to delay no more than `earliest` does."""

    def __init__(self, earliest: Flow, limits: Ints, people: People) -> None:
        self.network, self.limits, day = earliest.network, limits, earliest.network.day
        room, rows = people.cover.room(people.available), people.cover.areas

        def for_the_people(t: int, items: Floats) -> Floats:
            workers = self.network.by_area @ items * day.crew / day.items_per_unit_period
            shares = np.minimum(1, room[t] / np.maximum(rows[t] @ workers, 1e-9))
            return items * np.where(rows[t], shares[:, np.newaxis], 1).min(axis=0)[self.network.area]

        self.least = np.minimum(
            latest_flow(earliest, day.capacity(limits), for_the_people).done, earliest.done
        )
        self.most = np.minimum(earliest.done, self.least[:, -1:])
        self.least_by_area = self.network.by_area @ self.least
        skills = day.labour.area_skills
        self.has_skill = np.array([[skill == one for one in skills] for skill in dict.fromkeys(skills)])
        # [skill, queue]: the worker-periods that an item takes
        self._work = (self.has_skill * day.crew / day.items_per_unit_period)[:, self.network.area]
        self._least_work, self._most_work = self._work @ self.least, self._work @ self.most

    def even_pace(self, t: int, done: Floats) -> Floats:
        """Workers by skill: the rate that lasts longest without falling behind, or running out of mail."""
        so_far, periods = (self._work @ done)[:, np.newaxis], np.arange(1, self.network.day.periods - t + 1)
        slowest = np.maximum.accumulate((self._least_work[:, t + 1 :] - so_far) / periods, axis=1)
        fastest = np.minimum.accumulate((self._most_work[:, t + 1 :] - so_far) / periods, axis=1)
        last = np.maximum(0, (slowest <= fastest).sum(axis=1) - 1)
        return np.minimum(slowest[:, -1], fastest[np.arange(len(last)), last])


class _Staffing:
    def __init__(self, workload: _Workload, people: People, haste: float) -> None:
        self._load, self._haste, self._cover = workload, haste, people.cover
        self._network, self._day = workload.network, workload.network.day
        self._paid_room, self._room = map(people.cover.room, (people.paid_anyway, people.available))
        self._done, self.units = np.zeros(self._network.queues), self._day.min_units.copy()

    def serve(self, t: int, waiting: Floats) -> Floats:
        """Staff period t, and give what each queue then processes."""
        network = self._network
        at_hand = np.clip(self._load.most[:, t + 1] - self._done, 0, np.maximum(0, waiting))
        due = np.clip(self._load.least[:, t + 1] - self._done, 0, at_hand)
        needed = self._needed(t, network.by_area @ due)
        self._staff(t, needed, self._most_urgent_first(t, needed, network.by_area @ at_hand))
        capacity = self._day.capacity_in(t, self.units)
        served = in_proportion(due, network.area, capacity)
        served += in_proportion(at_hand - served, network.area, (capacity - network.by_area @ served).clip(0))
        self._done += served
        return served

    def _needed(self, t: int, due: Floats) -> Ints:
        """Units for mail that can wait no longer. One that takes time to start is there a period early."""
        day, least = self._day, self._load.least_by_area
        ahead = np.maximum(self._network.by_area @ self._done, least[:, t + 1])
        due_next = (least[:, min(t + 2, day.periods)] - ahead) * (day.start_up_loss > 0)
        now = day.units_for(t, due - _TRACE_ITEMS, self.units)
        units = np.maximum(now, (due_next - _TRACE_ITEMS) / day.items_per_unit_period)
        return np.minimum(np.ceil(units).astype(np.int64), self._load.limits[:, t])

    def _most_urgent_first(self, t: int, needed: Ints, at_hand: Floats) -> list[int]:
        """The area of each unit that would have work."""
        day, pinned, rate = self._day, self.units[:, t], self._day.items_per_unit_period
        useful = np.minimum(self._load.limits[:, t], (at_hand / rate + 1 - _WORTH_A_UNIT).astype(np.int64))
        more = np.maximum(0, np.maximum(needed, useful) - pinned)
        area = np.repeat(np.arange(len(more)), more)
        units_before = pinned[area] + np.arange(len(area)) - (more.cumsum() - more)[area]
        reached = (self._network.by_area @ self._done)[area] + units_before * rate[area] + _TRACE_ITEMS
        falls_due = (self._load.least_by_area[area] <= reached[:, np.newaxis]).sum(axis=1)
        is_running = units_before < self.units[area, max(0, t - 1)]
        urgency = falls_due - _STAYING * day.periods * is_running
        return area[np.lexsort((urgency, units_before >= needed[area]))].tolist()

    def _staff(self, t: int, needed: Ints, areas: list[int]) -> None:
        units, crew, has_skill = self.units[:, t], self._day.crew, self._load.has_skill
        takes, skill_of = (self._cover.areas[t] * crew).T, has_skill.argmax(axis=0)
        taken, closed = units @ takes, set[int]()
        to_keep_pace = self._haste * self._load.even_pace(t, self._done) - (has_skill * crew) @ units
        for area in areas:
            if area in closed:
                continue
            then, counts = taken + takes[area], takes[area] > 0
            is_wanted = units[area] < needed[area] or to_keep_pace[skill_of[area]] > crew[area] / 2
            if (then <= (self._room if is_wanted else self._paid_room)[t])[counts].all():
                units[area] += 1
                to_keep_pace[skill_of[area]] -= crew[area]
                taken = then
            else:
                closed.add(area)
