"""One annealing walk: the Python handle on the compiled search."""

from collections.abc import Sequence

import numpy as np

from ...domain.arrays import Ints
from ...domain.labour import UNLIMITED
from ...domain.staffing import count_changes
from ...model.flow import Flow
from ...model.network import Network
from . import state
from .anneal import anneal
from .state import Mail, Rules


class Walk:
    def __init__(self, network: Network, rules: Rules, mail: Mail, units: Ints, seed: int = 0) -> None:
        self.network, self.rules, self.mail = network, rules, mail
        self.staffing = state.make_staffing(rules, units)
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
        tally.departure = day.crew @ np.abs(units - self.rules.reference).sum(axis=1)
        tally.delayed, tally.late_areas = 0.0, 0
        before, self.queues = self.queues.areas, state.make_queues(self.network)
        for kept in ("unavoidable", "late_price"):
            self.queues.areas[kept] = before[kept]
        self.run(0)

    def aim_at(self, people: Ints | Sequence[int]) -> None:
        """Workers on the floor beyond these people, by team, are allowed at a price."""
        self.staffing.target[:] = self.network.day.labour.room(np.array(people))

    def run(self, work: int) -> None:
        anneal(self.rules, self.mail, self.staffing, self.queues, self.weights, self.tally, work)

    @property
    def flow(self) -> Flow:
        return Flow(self.network, self.queues.done.copy())
