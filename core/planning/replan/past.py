"""Work out what has happened up to now, and so the problem that remains."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ...domain.arrays import Floats, Ints
from ...domain.centre import Backlog
from ...domain.day import Day, Place
from ...domain.plan import Miss, Plan
from ...domain.staffing import breaks_tether
from ...evaluate.mail import describe_mail
from ...evaluate.score import flow_of_plan
from ...model.flow import Flow
from ...model.network import build_network
from ...model.simulation import by_stream
from ...model.situation import Situation
from ...solve.replays import faithful_replay
from .past_people import people_at


def situation_at(dawn: Situation, earlier: Plan, now: int) -> Situation:
    """`earlier` is the plan that people have worked to, and `now` the first period that can be changed."""
    workbook, day, stood = dawn.workbook, dawn.day, earlier.table
    is_past = np.arange(day.periods) < now
    # Only an outage stops units that were staffed: other limits did not bind at the time.
    worked = dawn.working(stood) * is_past
    labour, past, notes = people_at(dawn, earlier, now)
    rest = replace(day.keeping(worked, is_past), labour=labour, reference=np.where(is_past, worked, stood))
    rest = _with_tethers_begun(rest, stood * is_past, now)

    # The mail that came is served in the earlier plan's order: nobody knew of the trouble ahead.
    flow = faithful_replay(flow_of_plan(dawn, earlier, stood), np.where(is_past, worked, stood))
    rest = _from_the_queues(rest, by_stream(flow), workbook.backlog, now)
    mail = describe_mail(flow)
    late = tuple(late for late in mail.late if late.period <= now and late.miss is not Miss.UNCOMPLETED)
    return Situation(workbook, day, build_network(rest), stood, past, replace(mail, late=late), notes=notes)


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


def _from_the_queues(rest: Day, so_far: Flow, backlog: tuple[Backlog, ...], now: int) -> Day:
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
