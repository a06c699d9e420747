"""One annealing walk: the Python handle on the compiled search."""

import numpy as np

from ...domain.arrays import Ints
from ...domain.staffing import count_changes
from ...model.flow import Flow
from ...model.network import Network
from . import state
from .anneal import anneal
from .guide import queue_rules
from .replay import TRACE_ITEMS, UNAVOIDABLE
from .state import UNLIMITED, Floor, Mail


class Walk:
    def __init__(self, network: Network, floor: Floor, mail: Mail, units: Ints, seed: int = 0) -> None:
        self.network, self.floor, self.mail = network, floor, mail
        self.staffing = state.make_staffing(floor, units)
        self.weights, self.tally = state.record(state.WEIGHTS), state.record(state.TALLY)
        self.weights.most_delayed = -1
        self.weights.most_workers = self.weights.most_changes = UNLIMITED
        self.tally.best_rank = np.inf
        self.tally.random = np.random.default_rng(seed).integers(1, 2**63)
        self.queues = state.make_queues(network)
        self.go_to(units)

    def go_to(self, units: Ints) -> None:
        """Take up a staffing and replay it from scratch, which also clears rounding drift."""
        day, tally = self.network.day, self.tally
        self.staffing.units[:] = units
        self.staffing.on_floor[:] = day.crew @ units
        tally.changes = count_changes(day, units)
        tally.departure = day.crew @ np.abs(units - self.floor.reference).sum(axis=1)
        tally.delayed, tally.late_areas = 0.0, 0
        fresh = state.make_queues(self.network)
        fresh.late[:, UNAVOIDABLE] = self.queues.late[:, UNAVOIDABLE]
        self.queues = fresh._replace(late_price=self.queues.late_price)
        self.run(0)

    def run(self, work: int) -> None:
        anneal(self.floor, self.mail, self.staffing, self.queues, self.weights, self.tally, work)

    @property
    def flow(self) -> Flow:
        return Flow(self.network, self.queues.done.copy())


def best_replay(guide: Flow, units: Ints) -> Walk:
    """A staffing replayed under the freest of the guide's rules that delays least."""
    floor = state.make_floor(guide.network)
    walks = [Walk(guide.network, floor, rule, units) for rule in queue_rules(guide)]
    least = min(walk.tally.delayed for walk in walks)
    return next(walk for walk in walks if walk.tally.delayed <= least + TRACE_ITEMS / 10)


def faithful_replay(guide: Flow, units: Ints) -> Flow:
    """A staffing that works flat out in the guide's order, but holds back what the guide holds back."""
    floor, (_, *holding_back) = state.make_floor(guide.network), queue_rules(guide)
    walks = [Walk(guide.network, floor, rule, units) for rule in holding_back]
    least = min(walk.tally.delayed for walk in walks)
    return next(walk for walk in walks if walk.tally.delayed <= least + TRACE_ITEMS / 10).flow
