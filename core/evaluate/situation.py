"""The day as it now stands. Its past is fixed, for mail and for people, and limits bind only from now."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..domain.arrays import Flags, Ints
from ..domain.centre import Workbook
from ..domain.day import Day
from ..domain.plan import Approach, MailFlows, Plan, Status
from ..domain.roster import Past
from ..domain.staffing import broken_rules
from ..domain.timetable import working_units
from ..model.flow import Flow
from ..model.network import Network, build_network
from .mail import describe_mail, flow_from, join_mail
from .score import best_flow, make_plan


@dataclass(frozen=True, eq=False)
class Situation:
    """`rest` is the problem that remains: past units are fixed, and mail starts from the queues now."""

    workbook: Workbook
    day: Day
    rest: Day
    stood: Ints  # the units that people worked to until now
    past: Past | None = None
    past_mail: MailFlows | None = None  # its `late` is what is late already

    @classmethod
    def at_dawn(cls, workbook: Workbook, day: Day) -> "Situation":
        """Before anything has happened."""
        return cls(workbook, day, day, day.min_units)

    @property
    def now(self) -> int:
        """The first period that can still be changed."""
        return self.past.now if self.past else 0

    @property
    def is_past(self) -> Flags:
        return np.arange(self.day.periods) < self.now

    @cached_property
    def network(self) -> Network:
        return build_network(self.rest)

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
        return Flow.of(self.network, flow_from(self.network, mail).processed * ~self.is_past)

    def plan(self, approach: Approach, units: Ints, flow: Flow | None = None) -> Plan:
        """A staffing for the whole day, with the past as it was. `flow` is for the rest."""
        flow = flow or best_flow(self.network, self.working(units) if self.past else units)
        mail = describe_mail(flow)
        if self.past_mail:
            mail = join_mail(self.past_mail, mail, self.now)
        whole = Flow(replace(flow.network, day=self.day), flow.done)
        return replace(
            make_plan(approach, Status.GIVEN, np.where(self.is_past, self.stood, units), whole, mail=mail),
            delayed=round(flow.delayed + self.delayed_already, 2),
            broken_rules=tuple(broken_rules(self.rest, self.in_the_rest(units))),
            past=self.past,
        )
