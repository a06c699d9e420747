"""Replay one staffing against many sampled days."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..domain.arrays import Flags, Floats, Ints
from ..domain.centre import Delivery
from ..domain.plan import Plan
from ..domain.scenario import Uncertainty
from ..domain.timetable import deliveries_on
from ..evaluate.score import flow_of_plan
from ..model.flow import Flow
from ..model.situation import Situation
from ..solve.replays import replay_days
from .people_missing import as_far_as_staffed
from .samples import sampled_days

HOLDS_BELOW = 0.001  # a plan holds on a day if it delays less than this share of the day's mail
_LATE_ITEMS = 0.5
_AREAS_LISTED = 10


def holds(delayed: Floats | float, volume: Floats | float) -> Flags:
    return np.asarray(delayed < np.maximum(_LATE_ITEMS, HOLDS_BELOW * volume))


@dataclass(frozen=True, eq=False)
class Risk:
    uncertainty: Uncertainty
    areas: tuple[str, ...]
    late: Floats  # [day, area]
    volume: Floats  # [day]
    missing: tuple[str, ...] = ()  # sentences on people whom the plan needs, and the day does not have

    @property
    def delayed(self) -> Floats:
        return self.late.sum(axis=1)

    @property
    def held(self) -> float:
        """The share of days on which the plan holds."""
        return float(np.mean(holds(self.delayed, self.volume)))

    @property
    def promised(self) -> float:
        """The same, as far as the number of past days supports it."""
        return self.held * (self.uncertainty.past.most_promised if self.uncertainty.past else 1)

    @property
    def chance_of_delay(self) -> float:
        return float(np.mean(self.delayed > _LATE_ITEMS))

    @property
    def weakest_areas(self) -> list[tuple[str, float, float]]:
        """Each area's chance of delay and its mean delay: those that fail most often first."""
        chance, mean = (self.late > _LATE_ITEMS).mean(axis=0), self.late.mean(axis=0)
        order = np.lexsort((-mean, -chance))[:_AREAS_LISTED]
        return [
            (self.areas[a], round(float(chance[a]), 4), round(float(mean[a]), 1)) for a in order if chance[a]
        ]

    @property
    def assumptions(self) -> list[str]:
        error, late = self.uncertainty.error_percent, self.uncertainty.late_minutes
        volume = (
            f"Each sampled day takes every stream's error from one past day, out of {past.days}."
            if (past := self.uncertainty.past)
            else "Each stream's volume is normal about its forecast, with a standard deviation of "
            f"{error:g}%. Half of the variance is common to all streams."
        )
        return [
            f"{volume} Shift targets stay as they are.",
            f"Each delivery is late by a random (exponential) time, {late:g} minutes on average."
            if late
            else "Deliveries come on time.",
            "The staffing stays as planned, and areas serve their mail by a fixed rule. That can "
            "overstate delay: people on the floor may do better.",
            f"A plan holds on a day if it delays under {HOLDS_BELOW:.1%} of that day's mail.",
        ]

    def as_json(self) -> dict[str, Any]:
        median, p90, p99, worst = np.percentile(self.delayed, [50, 90, 99, 100])
        sizes = {"mean": self.delayed.mean(), "median": median, "p90": p90, "p99": p99, "worst": worst}
        return {
            "days": len(self.volume),
            "error_percent": self.uncertainty.error_percent,
            "late_minutes": self.uncertainty.late_minutes,
            **({"past_days": self.uncertainty.past.days} if self.uncertainty.past else {}),
            "chance_of_delay": round(self.chance_of_delay, 4),
            "held": round(self.held, 4),
            "delayed": {key: round(float(items), 1) for key, items in sizes.items()},
            "areas": [
                {"area": area, "chance": chance, "mean_delayed": mean}
                for area, chance, mean in self.weakest_areas
            ],
            "missing_people": list(self.missing),
            "assumptions": self.assumptions,
        }


def risk_of(now: Situation, plan: Plan, uncertainty: Uncertainty, days: int = 500, seed: int = 0) -> Risk:
    """Only deliveries still to come are in doubt. Units that stand at a broken machine process nothing."""
    day, (units, missing) = now.day, as_far_as_staffed(now, plan)
    guide = flow_of_plan(now, plan, units)
    to_come = [d for d in deliveries_on(now.workbook, day.date) if day.grid.workable_from(d.time) >= now.now]
    risk = assess(guide, units, to_come, uncertainty, days, (seed,))
    late_already = np.zeros(len(day.areas))
    for late in now.past_mail.late if now.past_mail else ():
        late_already[day.areas.index(late.area)] += late.items
    volume = risk.volume + day.total_items - now.rest.total_items
    return replace(risk, late=risk.late + late_already, volume=volume, missing=tuple(missing))


def assess(
    guide: Flow,
    units: Ints,
    deliveries: Sequence[Delivery],
    uncertainty: Uncertainty,
    days: int,
    seed: Sequence[int],
) -> Risk:
    """`guide` is the staffing's flow on the forecast, which sets the order in which mail is served."""
    network = guide.network
    samples = sampled_days(network, deliveries, uncertainty, days, seed)
    late, volume = np.zeros((days, len(network.day.areas))), np.zeros(days)
    for i, flow in enumerate(replay_days(guide, units, samples, good_enough=_LATE_ITEMS)):
        late[i], volume[i] = flow.delayed_by_area, flow.network.arrivals.sum()
    return Risk(uncertainty, network.day.areas, late, volume)
