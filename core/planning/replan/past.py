"""Work out what has happened up to now, and so the problem that remains."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...domain.arrays import Floats, Ints
from ...domain.centre import Backlog
from ...domain.cover import covers
from ...domain.day import Day, Place
from ...domain.labour import Booking
from ...domain.plan import Approach, Miss, Plan
from ...domain.roster import Past
from ...domain.staffing import breaks_tether
from ...evaluate.best_flow import better_flow
from ...evaluate.mail import describe_mail, join_mail
from ...evaluate.score import Evaluation, flow_of_plan
from ...model.flow import Flow
from ...model.network import build_network
from ...model.simulation import by_stream, prompt_flow
from ...model.situation import Situation
from ...solve.first_plans import cut_to_fit
from ...solve.replays import best_replay, faithful_replay
from .past_people import people_at


def situation_at(dawn: Situation, earlier: Plan, now: int, asked: int | None = None) -> Situation:
    """`earlier` is the plan that people have worked to, and `now` the first period that can be changed.

    It never goes back before the last re-plan. Notice runs from so many minutes into the day as `asked`.
    """
    workbook, day, grid = dawn.workbook, dawn.day, dawn.day.grid
    notes: tuple[str, ...] = ()
    if earlier.past and earlier.past.now > now:
        now, asked = earlier.past.now, None
        notes = (f"The last re-plan was from {grid.label(now)}, so this one goes back no further.",)
    people = people_at(dawn, earlier, now, now * grid.period_minutes if asked is None else asked)
    is_past, stood = np.arange(day.periods) < now, people.units
    # Only an outage stops units that were staffed: other limits did not bind at the time.
    worked = np.where(is_past, dawn.working(stood), earlier.table)
    counts = defaultdict[int, list[Backlog]](list, {now: []})
    for count in workbook.backlog:
        counts[now if count.time is None else min(now, grid.workable_from(count.time))].append(count)

    then, queues = dawn, day
    for period, counted in sorted(counts.items()):
        # The mail that came is served in the earlier plan's order: nobody knew of the trouble ahead.
        flow = faithful_replay(flow_of_plan(then, earlier, earlier.table), worked)
        queues, mail = _from_the_queues(queues, by_stream(flow), counted, period), describe_mail(flow)
        late = tuple(
            late for late in mail.late if late.period <= period and late.miss is not Miss.UNCOMPLETED
        )
        mail = replace(mail, late=late)
        mail = join_mail(then.past_mail, mail, then.now) if then.past_mail else mail
        if period < now:
            then = Situation(workbook, day, build_network(queues), stood, Past(period, ()), mail)
    rest = replace(queues.keeping(worked, is_past), labour=people.labour, reference=worked)
    network = build_network(_with_tethers_begun(rest, stood * is_past, now))
    return Situation(workbook, day, network, stood, people.past, mail, dawn.warnings, notes + people.notes)


def as_staffed(now: Situation) -> tuple[Ints, Booking | None]:
    """The earlier plan's units, as far as those who hold its cards can work them. Nobody is added."""
    rest, labour = now.rest, now.rest.labour
    if not labour.is_rostered:
        return now.stood, None
    held = labour.book(
        labour.least, Booking(labour.least, labour.planned) if labour.planned is not None else None
    )
    if covers(labour, rest.workers(now.stood), held):
        return now.stood, held
    return np.where(now.is_past, now.stood, cut_to_fit(rest, now.in_the_rest(now.stood), held)), held


def carrying_on(now: Situation, earlier: Plan) -> Plan:
    """How the earlier plan now fares if everyone keeps to their card, by a replay."""
    units, held = as_staffed(now)
    working = now.in_the_rest(now.working(units))
    flow = best_replay(flow_of_plan(now, earlier, working), working).flow
    plan = Evaluation(now, units, better_flow(flow, prompt_flow(now.network, working)), held, is_exact=False)
    return replace(plan.plan(Approach.EARLIER), share_searched=earlier.share_searched)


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


def _from_the_queues(rest: Day, so_far: Flow, backlog: Sequence[Backlog], now: int) -> Day:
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
