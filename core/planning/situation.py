"""The day as it stands part-way through: the past is fixed, and new limits bind only from now."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from ..domain.arrays import Flags, Floats, Ints
from ..domain.centre import Backlog, Workbook
from ..domain.day import Day, Place
from ..domain.plan import Approach, LateMail, Miss, Plan, Status
from ..domain.staffing import breaks_tether, broken_rules, shift_peaks
from ..domain.timetable import working_units
from ..evaluate.mail import by_stream, describe_mail, late_mail
from ..evaluate.score import best_flow, make_plan
from ..model.flow import Flow
from ..model.network import build_network
from ..solve.search.walk import best_replay


@dataclass(frozen=True, eq=False)
class Situation:
    """`rest` is the problem that remains. With a backlog, its mail starts from the count."""

    day: Day
    rest: Day
    stood: Ints  # the earlier plan
    is_past: Flags
    working: Ints  # the most units that can have processed anything
    late_already: tuple[LateMail, ...] = ()

    def effective(self, units: Ints) -> Ints:
        return np.minimum(units, self.working)

    def plan(self, approach: Approach, units: Ints, flow: Flow | None = None) -> Plan:
        """A staffing for the whole day, with the past as it was. `flow` is for the rest."""
        flow = flow or best_flow(build_network(self.rest), self.effective(units))
        mail = describe_mail(flow)
        whole = Flow(replace(flow.network, day=self.day), flow.done)
        return replace(
            make_plan(approach, Status.GIVEN, np.where(self.is_past, self.stood, units), whole, mail=mail),
            delayed=round(flow.delayed + self.delayed_already, 2),
            broken_rules=tuple(broken_rules(self.rest, np.where(self.is_past, self.rest.min_units, units))),
            mail=replace(mail, late=(*self.late_already, *mail.late)),
        )

    @property
    def delayed_already(self) -> float:
        return sum(late.items for late in self.late_already)


def situation(workbook: Workbook, day: Day, stood: Ints, now: int) -> Situation:
    """`now` is the first period that can still be changed."""
    # Only an outage stops units that were staffed: other limits did not bind at the time.
    working = working_units(workbook.centre, day.date, day.areas, day.grid)
    is_past = np.arange(day.periods) < now
    peaks = shift_peaks(day, stood).tolist()
    shifts = []
    for shift, peak in zip(day.shifts, peaks, strict=True):
        staff = None if shift.end <= now else shift.staff_available
        shifts.append(
            replace(
                shift, staff_available=staff, now=now, present=peak if staff is None else min(peak, staff)
            )
        )
    past = np.minimum(stood, working) * is_past
    rest = replace(day.keeping(past, is_past), shifts=tuple(shifts), reference=np.where(is_past, past, stood))
    rest = _with_tethers_begun(rest, stood * is_past, now)
    if not workbook.backlog:
        return Situation(day, rest, stood, is_past, working)
    units = np.minimum(stood, working)
    so_far = by_stream(best_replay(best_flow(build_network(day), units), units).flow)
    late = (
        m for m in late_mail(so_far) if m.period <= now and m.miss is not Miss.UNCOMPLETED and m.items > 0.005
    )
    return Situation(
        day, _from_the_count(rest, so_far, workbook.backlog, now), stood, is_past, working, tuple(late)
    )


def _with_tethers_begun(rest: Day, stood: Ints, now: int) -> Day:
    """People who stood at a broken machine count for a tether. One already broken is let go."""
    limits = rest.max_units.copy()
    kept = tuple(
        (first, then) for first, then in rest.tethers if not breaks_tether(stood[first], stood[then])
    )
    for first, then in kept:
        if stood[then].any():
            limits[first, now:] = 0
        elif now and stood[first, now - 1]:
            limits[then, now : now + 1] = 0
    return replace(rest, tethers=kept, max_units=limits)


def _from_the_count(rest: Day, so_far: Flow, backlog: tuple[Backlog, ...], now: int) -> Day:
    """Mail starts from the queues at `now`: as counted at some areas, and as modelled at the rest."""
    network = so_far.network
    modelled = {place: float(so_far.left[queue, now]) for place, queue in network.queue_of.items()}
    counted = {rest.areas.index(count.area) for count in backlog}
    waiting = defaultdict(
        float, {place: items for place, items in modelled.items() if place[1] not in counted}
    )
    usual = {place: float(network.volume[queue]) for place, queue in network.queue_of.items()}
    for count in backlog:
        area = rest.areas.index(count.area)
        mixes = (
            [{(rest.streams.index(count.stream), area): 1.0}]
            if count.stream
            else [modelled, usual, dict.fromkeys(rest.routes, 1.0)]
        )
        at_area = ({place: items for place, items in mix.items() if place[1] == area} for mix in mixes)
        mix = next((mix for mix in at_area if sum(mix.values()) > 0.5), {})
        for place, items in mix.items():
            waiting[place] += count.items * items / sum(mix.values())

    arrivals: dict[Place, Floats] = defaultdict(lambda: np.zeros(rest.periods + 1))
    for place, delivered in rest.arrivals.items():
        arrivals[place][now:] = delivered[now:]
    for place, volume in waiting.items():
        arrivals[place][now] += volume if volume > 1e-6 else 0
    done, is_over = network.by_area @ so_far.done, [shift.end <= now for shift in rest.shifts]
    targets = (
        (a, j, r - done[a, now] + done[a, min(now, rest.shifts[j].start)]) for a, j, r in rest.volume_targets
    )
    return replace(
        rest,
        arrivals={place: items for place, items in arrivals.items() if items.any()},
        clear_targets=tuple((area, j) for area, j in rest.clear_targets if not is_over[j]),
        volume_targets=tuple((area, j, float(r)) for area, j, r in targets if r > 1e-6 and not is_over[j]),
        due_periods={stream: due for stream, due in rest.due_periods.items() if due > now},
    )
