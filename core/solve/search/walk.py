"""One annealing walk: the Python handle on the compiled search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...domain.arrays import Ints
from ...domain.cover import Cover, SkillSet, make_cover
from ...domain.labour import UNLIMITED, Booking
from ...domain.staffing import count_changes
from ...model.flow import Flow
from ...model.network import Network
from . import state
from .anneal import anneal
from .state import Mail, Rules


class Setting(NamedTuple):
    """What every walk on one day shares."""

    cover: Cover
    rules: Rules

    @classmethod
    def of(cls, network: Network, skill_sets: Sequence[SkillSet] = ()) -> "Setting":
        cover = make_cover(network.day.labour, skill_sets)
        return cls(cover, state.make_rules(network, cover))


class Walk:
    """A new one has replayed the mail. It knows its other figures only after `go_to`."""

    def __init__(self, network: Network, setting: Setting, mail: Mail, units: Ints, seed: int = 0) -> None:
        self.network, self.mail = network, mail
        self.best_mail = mail  # the rule under which its best plan was found
        self.cover, self.rules = setting
        self.spends_delay = False  # whether it may delay more than it must, anywhere
        self.staffing = state.make_staffing(self.rules, self.cover, units)
        self.weights, self.tally = state.record(state.WEIGHTS), state.record(state.TALLY)
        self.weights.most_delayed = -1
        self.weights.most_people = self.weights.most_changes = UNLIMITED
        self.weights.most_cost = self.weights.budget = UNLIMITED
        self.tally.best_rank = np.inf
        self.tally.random = np.random.default_rng(seed).integers(1, 2**63)
        self.queues = state.make_queues(network)
        self.run(0)

    def go_to(self, units: Ints, booking: Booking | None = None) -> None:
        """Take up a staffing and replay it from scratch, which also clears rounding drift."""
        day, tally = self.network.day, self.tally
        self.staffing.units[:] = units
        self.staffing.on_floor[:] = day.crew @ units
        if booking:
            self.staffing.taking[:] = booking.breaks
        self.aim_at(booking.people if booking else self.staffing.people)
        tally.changes = count_changes(day, units)
        tally.departure = day.crew @ np.abs(units - self.rules.reference).sum(axis=1)
        tally.delayed, tally.late_areas = 0.0, 0
        before, self.queues = self.queues.areas, state.make_queues(self.network)
        for kept in ("unavoidable", "late_price"):
            self.queues.areas[kept] = before[kept]
        self.run(0)

    def aim_at(self, people: Ints | Sequence[int]) -> None:
        """Workers on the floor beyond these people, by team, are allowed at a price."""
        staffing, day = self.staffing, self.network.day
        staffing.people[:] = people
        staffing.spare[:] = self.cover.spare(
            day.workers(staffing.units), Booking(staffing.people, staffing.taking)
        )
        self.tally.over = np.maximum(0, -staffing.spare).sum()
        self.tally.people, self.tally.paid = staffing.people.sum(), day.labour.costs @ staffing.people

    def run(self, work: int) -> None:
        best = self.tally.best_rank
        anneal(self.rules, self.mail, self.staffing, self.queues, self.weights, self.tally, work)
        if self.tally.best_rank < best:
            self.best_mail = self.mail

    @property
    def is_on_time(self) -> bool:
        return bool(self.tally.delayed <= self.weights.most_delayed)

    @property
    def booking(self) -> Booking | None:
        return (
            Booking(self.staffing.people.copy(), self.staffing.taking.copy())
            if self.rules.is_rostered
            else None
        )

    @property
    def best_booking(self) -> Booking | None:
        best = Booking(self.staffing.best_people.copy(), self.staffing.best_taking.copy())
        return best if self.rules.is_rostered else None

    @property
    def flow(self) -> Flow:
        return Flow(self.network, self.queues.done.copy())
