"""Each objective as a term. The model, the search and the evaluator all take it from here.

There are three kinds of term, and each of the three has one piece of code for each kind.
"""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Ints
from .day import Day
from .labour import Booking
from .plan import CHANGES, COST, DELAYED, DEPARTURE, RISK, WORKERS, Objective


@dataclass(frozen=True, eq=False)
class MailTerm:
    """Items that miss a target (eq. 19 and 21). It takes a flow of mail to measure them."""

    aim: str


@dataclass(frozen=True, eq=False)
class RiskTerm(MailTerm):
    """The same on days other than the forecast. It takes a flow for each sampled day to measure it."""


@dataclass(frozen=True, eq=False)
class PeopleTerm:
    """So much for each person who is booked (eq. 1). Any two values differ by a multiple of `step`."""

    aim: str
    per_person: Floats | Ints  # by team
    step: float = 1

    def value(self, people: Ints) -> float:
        return round(np.dot(self.per_person, people).item(), 6)


@dataclass(frozen=True, eq=False)
class DistanceTerm:
    """Workers by which each area and period differs from a `reference`, or else from the period before."""

    aim: str
    crew: Ints
    reference: Ints | None = None
    step: float = 1

    def value(self, units: Ints) -> int:
        gaps = np.diff(units) if self.reference is None else units - self.reference
        return int(self.crew @ np.abs(gaps).sum(axis=1))


Term = MailTerm | PeopleTerm | DistanceTerm


def terms_of(day: Day) -> dict[Objective, Term]:
    labour = day.labour
    workers = PeopleTerm("fewest people", np.ones(len(labour.teams), dtype=np.int64))
    terms: dict[Objective, Term] = {
        DELAYED: MailTerm("least delay"),
        WORKERS: workers,
        COST: PeopleTerm("least cost", labour.costs, labour.cost_step) if labour.is_priced else workers,
        CHANGES: DistanceTerm("fewest changes", day.crew),
        RISK: RiskTerm("safest plan"),
    }
    if day.reference is not None:
        terms[DEPARTURE] = DistanceTerm("least departure from the earlier plan", day.crew, day.reference)
    return terms


def figures_of(day: Day, units: Ints, delayed: float, booking: Booking) -> dict[Objective, float]:
    """On the forecast."""
    figures = {}
    for objective, term in terms_of(day).items():
        match term:
            case RiskTerm():
                continue
            case MailTerm():
                figures[objective] = delayed
            case PeopleTerm():
                figures[objective] = term.value(booking.people)
            case DistanceTerm():
                figures[objective] = term.value(units)
    return figures


def count_changes(day: Day, units: Ints) -> int:
    """Eq. 18."""
    return DistanceTerm("", day.crew).value(units)


def shown_as(day: Day, objective: Objective) -> Objective:
    """With no Teams each person costs one, so the cost is called workers."""
    return WORKERS if objective is COST and not day.labour.is_priced else objective
