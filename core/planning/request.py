"""What is asked for: the date, the approaches, the period and the time."""

import datetime as dt
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..domain.plan import ALWAYS_SCORED, CHANGES, COST, DELAYED, OBJECTIVE_ORDER, WORKERS, Approach, Objective
from ..domain.problems import refusal
from ..domain.scenario import Uncertainty
from ..domain.timetable import DEFAULT_PERIOD_MINUTES

ALL = tuple(OBJECTIVE_ORDER)
ON_THE_DASHBOARD = (
    Approach.PROTECTED,
    Approach.LEX1,
    Approach.LEX2,
    Approach.BALANCED,
    Approach.MMWT,
    Approach.MC,
)
SECONDS_A_DATE = 30.0  # in a week
_CHOICES = (*ALL, Approach.BALANCED, Approach.TRADEOFF, Approach.UKMC, Approach.OWN)


@dataclass(frozen=True)
class Cap:
    """The most workers, changes, cost or delayed items: a number, or a percentage above the fewest."""

    objective: Objective
    amount: float
    is_percent: bool = False

    @classmethod
    def parse(cls, objective: Objective, text: str) -> "Cap":
        if not (match := re.fullmatch(r"\s*\+?(\d{1,9}(?:\.\d+)?)\s*(%?)\s*", text, re.ASCII)):
            remedy = "Give a number such as 180, or a percentage above the fewest, such as 50%."
            raise refusal(
                f"Most {'people' if objective is WORKERS else objective}", f'"{text}" is not a cap.', remedy
            )
        return cls(objective, float(match[1]), bool(match[2]))

    @property
    def enough(self) -> float:
        """The figure at which a search for a plan within the cap can end. A percentage has none."""
        return -1 if self.is_percent else self.amount

    def most(self, fewest: float, whole: bool = True) -> float:
        most = fewest * (1 + self.amount / 100) if self.is_percent else self.amount
        return math.floor(most + 1e-9) if whole or most % 1 == 0 else round(most, 6)


def parse_caps(
    workers: str | float | None,
    changes: str | float | None,
    cost: str | float | None = None,
    delayed: str | float | None = None,
) -> tuple[Cap, ...]:
    given = {WORKERS: workers, CHANGES: changes, COST: cost, DELAYED: delayed}
    return tuple(
        Cap.parse(objective, str(text)) for objective, text in given.items() if text not in (None, "")
    )


@dataclass(frozen=True)
class Protection:
    """A plan should hold on this share of days."""

    percent: float
    against: Uncertainty = Uncertainty()
    other_levels: tuple[float, ...] = ()  # each gets a plan too, to show the price of safety

    @property
    def levels(self) -> list[float]:
        return sorted({self.percent, *self.other_levels})

    def __post_init__(self) -> None:
        if not 1 <= self.percent < 100:
            raise refusal(
                "Service level",
                f"{self.percent:g}% is not usable.",
                "Give a percentage from 1 to under 100, such as 90.",
            )


@dataclass(frozen=True)
class Request:
    approaches: tuple[Approach, ...] = ALL
    date: dt.date | None = None
    period_minutes: int = DEFAULT_PERIOD_MINUTES
    time_limit: float | None = None
    seed: int = 0
    caps: tuple[Cap, ...] = ()
    protection: Protection | None = None
    now: int | None = None  # the clock time of a re-plan
    minutes_ahead: int = 0  # by which a re-plan is asked for before its day begins
    offers_calmer: bool = False  # beside the plans asked for, if people are short

    def __post_init__(self) -> None:
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise refusal(
                "Time limit", f"{self.time_limit:g} seconds is not a usable limit.", "Give a number above 0."
            )
        if self.protection and Approach.TRADEOFF in self.approaches:
            remedy = "Choose an approach, such as balanced."
            raise refusal("Service level", "A whole trade-off cannot be protected.", remedy)

    @property
    def seconds(self) -> float:
        if self.time_limit:
            return self.time_limit
        if self.now is not None:
            return 15.0
        return 180.0 if Approach.TRADEOFF in self.approaches else 120.0 if self.approaches[1:] else 60.0


@dataclass(frozen=True)
class WeekRequest:
    """`earlier_hours` is overtime from weeks that the Rota does not show, by name."""

    first: dt.date | None = None
    earlier_hours: tuple[tuple[str, float], ...] = ()
    counted: tuple[
        dt.date, ...
    ] = ()  # the workbook has what is waiting on these, whatever the day before leaves


def parse_approaches(keys: str | Iterable[str]) -> tuple[Approach, ...]:
    """The approaches to optimise. The baseline and Own plan need no asking for."""
    chosen: list[Approach] = []
    for text in keys.split(",") if isinstance(keys, str) else keys:
        key = text.strip().lower()
        if key != "all" and key not in _CHOICES:
            raise refusal(
                "Approach", f'"{text}" is not an approach.', f"Choose from {', '.join(_CHOICES)} or all."
            )
        chosen += ALL if key == "all" else [Approach(key)]
    return tuple(a for a in dict.fromkeys(chosen) if a not in ALWAYS_SCORED)
