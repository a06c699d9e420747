"""What a heatmap can show of a plan."""

from enum import StrEnum

import numpy as np

from ..domain.arrays import Flags, Floats
from ..domain.day import Day
from ..domain.plan import Plan


class Measure(StrEnum):
    WORKERS = "People"
    UNITS = "Units"
    USE = "Use of capacity (%)"
    WAITING = "Mail waiting"


def measures_of(plans: list[Plan]) -> list[Measure]:
    """A plan from an unfinished run has no flow of mail yet."""
    return list(Measure) if all(plan.mail for plan in plans) else [Measure.WORKERS, Measure.UNITS]


def is_waiting(plan: Plan) -> Flags:
    """[area, period]: people stand there, and on the forecast there is no mail for them."""
    if plan.mail is None:
        return np.zeros(plan.table.shape, dtype=bool)
    return (plan.table > 0) & (plan.mail.processed + plan.mail.waiting < 0.5)


def measure(day: Day, plan: Plan, what: Measure) -> Floats:
    """[area, period], with NaN where there is nothing to show."""
    units = plan.table.astype(float)
    if what in (Measure.WORKERS, Measure.UNITS) or plan.mail is None:
        values = units * day.crew[:, np.newaxis] if what is Measure.WORKERS else units
        return np.where(units > 0, values, np.nan)
    if what is Measure.WAITING:
        return np.where(plan.mail.waiting > 0.5, plan.mail.waiting.round(), np.nan)
    capacity = np.where(units > 0, day.capacity(units), np.nan)
    return np.round(100 * plan.mail.processed / capacity)
