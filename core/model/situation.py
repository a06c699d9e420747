"""The day as it now stands. Its past is fixed, for mail and for people, and limits bind only from now."""

from dataclasses import dataclass, replace

import numpy as np

from ..domain.arrays import Flags, Ints
from ..domain.centre import Workbook
from ..domain.day import Day
from ..domain.plan import MailFlows
from ..domain.problems import Problem
from ..domain.roster import Past
from ..domain.timetable import working_units
from .flow import Flow
from .network import Network, build_network


@dataclass(frozen=True, eq=False)
class Situation:
    """`network` is the problem that remains: past units are fixed, and mail starts from the queues now."""

    workbook: Workbook
    day: Day
    network: Network
    stood: Ints  # the units that people worked to until now
    past: Past | None = None
    past_mail: MailFlows | None = None  # its `late` is what is late already
    warnings: tuple[Problem, ...] = ()
    notes: tuple[str, ...] = ()  # on how the past was taken

    @classmethod
    def at_dawn(cls, workbook: Workbook, day: Day) -> "Situation":
        """Before anything has happened."""
        return cls(workbook, day, build_network(day), day.min_units)

    @property
    def rest(self) -> Day:
        return self.network.day

    @property
    def now(self) -> int:
        """The first period that can still be changed."""
        return self.past.now if self.past else 0

    @property
    def is_past(self) -> Flags:
        return np.arange(self.day.periods) < self.now

    @property
    def delayed_already(self) -> float:
        return sum(late.items for late in self.past_mail.late) if self.past_mail else 0.0

    def working(self, units: Ints) -> Ints:
        """Units that stand at a broken machine process nothing."""
        day = self.day
        return np.minimum(units, working_units(self.workbook.centre, day.date, day.areas, day.grid))

    def in_the_rest(self, units: Ints) -> Ints:
        """A staffing as the remaining problem sees it: the past is what worked, not who stood there."""
        return np.where(self.is_past, self.rest.min_units, units)

    def flow_from(self, mail: MailFlows) -> Flow:
        """What is still to come of a plan's flow."""
        day, processed = self.day, np.zeros((self.network.queues, self.day.periods))
        for (stream, area), queue in self.network.queue_of.items():
            processed[queue] += mail.by_stream.get((day.streams[stream], day.areas[area]), 0.0)
        return Flow.of(self.network, processed * ~self.is_past)

    def if_changed(self, rest: Day) -> "Situation":
        """With other limits from now on, and the same mail."""
        return replace(self, network=self.network.on(rest))
