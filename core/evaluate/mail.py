"""Tell a flow in the centre's own terms: by area and by stream."""

from collections.abc import Iterator

import numpy as np

from ..domain.plan import LateMail, MailFlows, Miss
from ..model.flow import Flow
from ..model.simulation import by_stream

_WORTH_LISTING_ITEMS = 0.005


def describe_mail(merged: Flow) -> MailFlows:
    flow = by_stream(merged)
    network, day = flow.network, flow.network.day
    processed = flow.processed
    present = flow.left[:, :-1] + network.arrivals[:, :-1]
    waiting = network.by_area @ np.maximum(0, present - processed)
    return MailFlows(
        arriving=np.maximum(0, network.by_area @ present - np.pad(waiting, ((0, 0), (1, 0)))[:, :-1]),
        processed=network.by_area @ processed,
        waiting=waiting,
        by_stream={
            (day.streams[stream], day.areas[area]): processed[queue]
            for (stream, area), queue in network.queue_of.items()
        },
        late=tuple(late for late in late_mail(flow) if late.items >= _WORTH_LISTING_ITEMS),
    )


def join_mail(past: MailFlows, rest: MailFlows, now: int) -> MailFlows:
    """One whole day from a flow up to `now`, and one that starts from the queues at `now`."""
    is_past = np.arange(past.processed.shape[1]) < now
    arriving = np.where(is_past, past.arriving, rest.arriving)
    if 0 < now < len(is_past):  # the queues are no new arrivals
        arriving[:, now] = np.maximum(0, arriving[:, now] - past.waiting[:, now - 1])
    return MailFlows(
        arriving=arriving,
        processed=np.where(is_past, past.processed, rest.processed),
        waiting=np.where(is_past, past.waiting, rest.waiting),
        by_stream={
            place: np.where(is_past, past.by_stream.get(place, 0.0), rest.by_stream.get(place, 0.0))
            for place in past.by_stream | rest.by_stream
        },
        late=(*past.late, *rest.late),
    )


def late_mail(flow: Flow) -> Iterator[LateMail]:
    network, day = flow.network, flow.network.day
    stream_of = [day.streams[stream] for stream, _ in network.queue_of]
    for area, j in day.clear_targets:
        end = day.shifts[j].end
        for queue in network.queues_at(area):
            yield LateMail(
                Miss.NOT_CLEARED, day.areas[area], stream_of[queue], end, float(flow.left[queue, end])
            )
    for (area, j, _), items in zip(day.volume_targets, flow.shortfall.tolist(), strict=True):
        yield LateMail(Miss.SHORT_OF_TARGET, day.areas[area], None, day.shifts[j].end, items)
    for queue, (overdue, unfinished) in enumerate(
        zip(flow.overdue.tolist(), flow.unfinished.tolist(), strict=True)
    ):
        name = day.areas[network.area[queue]]
        yield LateMail(Miss.OVERDUE, name, stream_of[queue], int(network.due_period[queue]), overdue)
        yield LateMail(Miss.UNCOMPLETED, name, stream_of[queue], day.periods, unfinished)
