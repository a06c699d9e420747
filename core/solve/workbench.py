"""What every part of one run of the solver works with: the day, the pool, the programs and the cores."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from itertools import count

from ..domain.cover import staffable_units
from ..domain.plan import Caps, Objective
from ..model.flow import Flow
from ..model.network import Network
from ..model.program import Program
from ..model.reach import is_too_early
from ..system import threads
from ..system.deadline import Deadline
from ..system.processes import usable_cores
from ..system.threads import Background
from .first_plans import ample_booking, fewest_people
from .pool import Candidate, Origin, Pool
from .protecting import Level, Protecting
from .relaxations import Relaxations
from .search.cooling import free_cells
from .search.walk import SearchSpace, Walk
from .settings import TIMING


class Workbench:
    """`tick` is called a few times a second, and the run stops at `end`."""

    def __init__(
        self,
        network: Network,
        cores: int | None = None,
        tick: Callable[[], None] = lambda: None,
        end: Deadline | None = None,
        level: Level | None = None,
    ) -> None:
        """With a service `level`, the risk of not holding can be minimised or capped."""
        self.program = Program(network)  # of the day as given, which the evaluator shares
        self.network = network.on(replace(network.day, max_units=staffable_units(network.day)))
        self.day, self.tick = self.network.day, tick
        self.pool = Pool(self.day, is_too_early(self.network) if level else None)
        self.protecting = Protecting(level, self.network, self.pool) if level else None
        self.relaxations = Relaxations(self.program, self.pool)
        self.end = replace(end or Deadline(), pointless=lambda: self.pool.is_closed)
        self.cores = cores or usable_cores()
        self.threads = min(TIMING.most_threads, self.cores)
        self.background = Background(min(TIMING.most_threads, max(1, self.cores - 1)))
        self.beside: Future[None] | None = None  # other stages, which have the last core until they end
        self.space = SearchSpace.of(self.network)
        self.taken_up: list[Candidate] = []  # the plans of earlier runs
        self.cells = free_cells(self.day)
        self.fewest = fewest_people(self.network)
        self.everyone = ample_booking(self.day, self.fewest)
        self.first_limits = self.day.max_units  # with the cut-overs of the first plans, once those are made
        self._rounds = count(1)

    def origin(self) -> Origin:
        return Origin(next(self._rounds))

    def flow_of(self, candidate: Candidate) -> Flow:
        """The certificate for a candidate's delay."""
        if candidate.rule is None:
            return candidate.flow
        return Walk(self.network, self.space, candidate.rule, candidate.units).flow

    def until_proven(self, objective: Objective, caps: Caps, deadline: Deadline) -> Deadline:
        return replace(
            deadline, pointless=lambda: self.pool.is_closed or self.pool.is_proven(objective, caps)
        )

    def falls_short(self) -> bool:
        """Of the service level, with every plan so far."""
        return bool(self.protecting and not self.protecting.is_reached)

    def is_eased(self, caps: Caps) -> bool:
        return bool(self.protecting and self.protecting.level.is_eased(caps))

    def wait_for_the_last_core(self, deadline: Deadline) -> None:
        self.background.finish(deadline)
        threads.finish([self.beside] if self.beside else [], deadline, lambda: None, grace_seconds=0)

    def run(self, tasks: Sequence[Callable[[], object]], deadline: Deadline) -> None:
        """Each on a thread of its own."""
        threads.finish([threads.start(task) for task in tasks], deadline, self.tick)
        self.background.raise_faults()
