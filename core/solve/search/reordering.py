"""Adapt the order in which a walk serves mail to the staffing that it has reached."""

from ...model.latest import latest_flow
from .queue_rules import milestones_of
from .replay import TRACE_ITEMS
from .walk import Setting, Walk


def serve_urgent_first(walk: Walk) -> None:
    """Each area in turn takes the order of the latest flow, unless that would delay more."""
    network, units = walk.network, walk.staffing.units.copy()
    urgent, counts = milestones_of(latest_flow(walk.flow, network.day.capacity(units)))
    mail = walk.mail._replace(
        milestones=walk.mail.milestones.copy(), milestone_count=walk.mail.milestone_count.copy()
    )
    trial = Walk(network, Setting(walk.cover, walk.rules), mail, units)
    least = trial.tally.delayed
    for area in range(len(counts)):
        queues = network.queues_at(area)
        if len(queues) < 2:
            continue
        before = mail.milestones[:, queues], mail.milestone_count[area]
        mail.milestones[:, queues], mail.milestone_count[area] = urgent[:, queues], counts[area]
        trial.queues.milestone_hint[area] = 1
        trial.run(0)
        if trial.tally.delayed <= least + TRACE_ITEMS:
            least = min(least, trial.tally.delayed)
        else:
            mail.milestones[:, queues], mail.milestone_count[area] = before
            trial.queues.milestone_hint[area] = 1
    walk.mail = mail
    walk.go_to(units)
