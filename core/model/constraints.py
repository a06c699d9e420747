"""The rules of the model, one function each. Numbers are the paper's equations."""

from collections import defaultdict
from typing import Any

import pyomo.environ as pyo

from ..domain.terms import DistanceTerm
from .expansion import Expansion

Expression = Any  # Pyomo has no common type for sums, variables and plain numbers
_JUST_UNDER_ITEMS = 0.02


def handed_over(
    model: pyo.ConcreteModel, expansion: Expansion, queue: int, start: int, end: int
) -> Expression:
    """Mail that other queues send to this one by processing in periods start to end - 1.

    Each sends its mapping's share of what it processes in every period (eq. 4 and 6).
    """
    feeds = expansion.network.feeds
    row = slice(feeds.indptr[queue], feeds.indptr[queue + 1])
    return pyo.quicksum(
        share * model.processed[source, t]
        for source, share in zip(feeds.indices[row].tolist(), feeds.data[row].tolist(), strict=True)
        for t in expansion.live_between(source, start, end)
    )


def mail_before(model: pyo.ConcreteModel, expansion: Expansion, queue: int, period: int) -> Expression:
    """Mail at a queue as a period is about to start, before that period's deliveries."""
    earlier = expansion.live_between(queue, 0, period)
    last = earlier[-1] if earlier else -1
    delivered = float(expansion.network.arrivals[queue, last + 1 : period].sum())
    mail = handed_over(model, expansion, queue, last, period) + delivered / expansion.items_per_flow_unit
    return mail + model.held[queue, last] if earlier else mail


def balance_mail(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    """Mail at a queue is either processed or held (eq. 3)."""
    delivered = (expansion.network.arrivals / expansion.items_per_flow_unit).tolist()
    model.balance = pyo.ConstraintList()
    for (queue, t), processed in model.processed.items():
        present = mail_before(model, expansion, queue, t) + delivered[queue][t]
        model.balance.add(processed + model.held[queue, t] == present)


def limit_processing(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    """An area processes no more than its staffed units can handle (eq. 5).

    Those added since the period before lose part of theirs to starting up.
    """
    area_of = expansion.network.area.tolist()
    rate = (expansion.network.day.items_per_unit_period / expansion.items_per_flow_unit).tolist()
    start_up_loss, units = expansion.network.day.start_up_loss.tolist(), dict(model.units.items())
    work = defaultdict(list)
    for (queue, t), processed in model.processed.items():
        work[area_of[queue], t].append(processed)
    model.capacity, model.start_up = pyo.ConstraintList(), pyo.ConstraintList()
    for (area, t), flows in work.items():
        model.capacity.add(pyo.quicksum(flows) <= rate[area] * units[area, t])
        if t and (loss := start_up_loss[area]):
            at_speed = (1 - loss) * units[area, t] + loss * units.get((area, t - 1), 0)
            model.start_up.add(pyo.quicksum(flows) <= rate[area] * at_speed)


def measure_shortfalls(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    """What an area does not process of its r target is a shortfall (eq. 20)."""
    network = expansion.network
    model.volume_target = pyo.ConstraintList()
    for i, (area, j, items) in enumerate(network.day.volume_targets):
        shift = network.day.shifts[j]
        processed = pyo.quicksum(
            model.processed[queue, t]
            for queue in network.queues_at(area)
            for t in expansion.live_between(queue, shift.start, shift.end)
        )
        model.volume_target.add(processed + model.shortfall[i] >= items / expansion.items_per_flow_unit)


def hold_unless_it_fails(
    flow: pyo.Block, expansion: Expansion, delayed: Expression, allowed_items: float, fails: Expression
) -> None:
    """A sampled day delays less than it may, or else counts as one on which the plan does not hold."""
    network, day = expansion.network, expansion.network.day
    # An item can be late at the end of each shift, and past its Due by.
    most = (len(day.shifts) + 1) * network.arrivals.sum() + sum(items for _, _, items in day.volume_targets)
    allowed = allowed_items - _JUST_UNDER_ITEMS + (most + abs(allowed_items)) * fails
    flow.holds = pyo.Constraint(expr=delayed <= allowed / expansion.items_per_flow_unit)


def measure_distance(model: pyo.ConcreteModel, name: str, term: DistanceTerm) -> None:
    """Units differ from the period before's (eq. 16 and 17), or a reference, by what is above less below."""
    units = dict(model.units.items())
    above, below = model.component(f"{name}_above"), model.component(f"{name}_below")
    model.add_component(f"{name}_measured", rule := pyo.ConstraintList())
    for area, t in above:
        other = units.get((area, t - 1), 0) if term.reference is None else int(term.reference[area, t])
        rule.add(units.get((area, t), 0) - other == above[area, t] - below[area, t])


def keep_tethers(model: pyo.ConcreteModel, expansion: Expansion) -> None:
    """Then works only from the period after First has finished for good (eq. 8–12)."""
    day = expansion.network.day
    limit = day.max_units.tolist()
    model.tether = pyo.ConstraintList()
    for i, (first, then) in enumerate(day.tethers):
        for t in range(day.periods):
            before, now = model.finished[i, t - 1], model.finished[i, t]
            model.tether.add(before <= now)
            if limit[first][t]:
                model.tether.add(model.units[first, t] <= limit[first][t] * (1 - now))
            if limit[then][t]:
                model.tether.add(model.units[then, t] <= limit[then][t] * before)
