"""Replay one staffing against many sampled days."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.cover import covers, make_cover, shortages
from ..domain.day import Day
from ..domain.labour import Booking, Labour
from ..domain.plan import BadDay, Odds, Plan, whole_items
from ..domain.scenario import Uncertainty
from ..domain.staffing import blocks
from ..domain.wording import counted
from ..evaluate.booking import booking_of, cheapest_booking
from ..evaluate.score import flow_of_plan
from ..model.sampled_days import HOLDS_BELOW, LATE_ITEMS, SampledDays, holds, sample_days
from ..model.situation import Situation
from ..solve.first_plans import ample_booking, cut_to_fit
from ..solve.odds import late_on
from ..system.deadline import Deadline

_AREAS_LISTED = 10
_BAD_DAY_ODDS = (10, 20, 50, 100)  # one day in so many
_MOST_NAMES = 10


@dataclass(frozen=True, eq=False)
class Risk:
    uncertainty: Uncertainty
    areas: tuple[str, ...]
    late: Floats  # [day, area]
    volume: Floats  # [day]
    forced: float = 0.0  # the items that may be delayed on top of those that a plan can hold with
    missing: tuple[str, ...] = ()  # sentences on people whom the plan needs, and the day does not have

    @property
    def delayed(self) -> Floats:
        return self.late.sum(axis=1)

    @property
    def held(self) -> float:
        """The share of days on which the plan holds."""
        return self.days_held / len(self.volume)

    @property
    def days_held(self) -> int:
        return int(holds(self.delayed - self.forced, self.volume).sum())

    @property
    def promised(self) -> float:
        """The same, as far as the number of past days supports it."""
        return self.held * (self.uncertainty.past.most_promised if self.uncertainty.past else 1)

    @property
    def chance_of_delay(self) -> float:
        return float(np.mean(self.delayed > LATE_ITEMS))

    @property
    def weakest_areas(self) -> list[tuple[str, float, float]]:
        """Each area's chance of delay and its mean delay: those that fail most often first."""
        chance, mean = (self.late > LATE_ITEMS).mean(axis=0), self.late.mean(axis=0)
        order = np.lexsort((-mean, -chance))[:_AREAS_LISTED]
        return [
            (self.areas[a], round(float(chance[a]), 4), round(float(mean[a]), 1)) for a in order if chance[a]
        ]

    def weakest_from(self, now: Situation) -> tuple[str, float] | None:
        """The area that is most likely to delay mail from now on, and that chance."""
        chance = (self.late - _late_already(now) > LATE_ITEMS).mean(axis=0)
        return (self.areas[chance.argmax()], float(chance.max())) if chance.any() else None

    @property
    def assumptions(self) -> list[str]:
        error, late = self.uncertainty.error_percent, self.uncertainty.late_minutes
        volume = (
            f"Each sampled day takes every stream's error from one past day, out of {past.days}."
            + (
                " Errors have come in runs, so all are moved to follow on from the latest."
                if past.carry_over
                else ""
            )
            if (past := self.uncertainty.past)
            else "Each stream's volume is normal about its forecast, with a standard deviation of "
            f"{error:g}%. Half of the variance is common to all streams."
        )
        return [
            f"{volume} On a light day, shift targets shrink with the mail.",
            f"Each delivery is late by a random (exponential) time, {counted(late, 'minute')} on average."
            if late
            else "Deliveries come on time.",
            "The staffing stays as planned, and areas serve their mail by a fixed rule. That can "
            "overstate delay: people on the floor may do better.",
            f"A plan holds on a day if it delays under {HOLDS_BELOW:.1%} "
            f"of that day's mail{beyond(self.forced)}.",
        ]

    def delay_at(self, share: float) -> float:
        """What this share of days delays at most."""
        return float(np.quantile(self.delayed, share))

    @property
    def bad_day(self) -> BadDay | None:
        """The middle one of the worst days in ten, or in more if that one holds, and its worst area."""
        for one_in in _BAD_DAY_ODDS:
            items = self.delay_at(1 - 0.5 / one_in)
            if not holds(items - self.forced, self.volume.mean()):
                is_bad = self.delayed >= self.delay_at(1 - 1 / one_in)
                late = self.late[is_bad].sum(axis=0)
                share = round(float(late.max() / late.sum()), 2)
                return BadDay(one_in, round(items), self.areas[late.argmax()], share)
        return None

    @property
    def odds(self) -> Odds:
        """What is kept with a plan."""
        return Odds(round(self.promised, 4), str(self.uncertainty), self.bad_day)

    def as_json(self) -> dict[str, Any]:
        median, p90, p99, worst = map(self.delay_at, (0.5, 0.9, 0.99, 1))
        sizes = {
            "mean": self.delayed.mean(),
            "median": median,
            "p90": p90,
            "p99": p99,
            "worst": worst,
        }
        return {
            "days": len(self.volume),
            "error_percent": self.uncertainty.error_percent,
            "late_minutes": self.uncertainty.late_minutes,
            **({"past_days": self.uncertainty.past.days} if self.uncertainty.past else {}),
            "chance_of_delay": round(self.chance_of_delay, 4),
            "held": round(self.held, 4),
            "forced": self.forced,
            "delayed": {key: round(float(items), 1) for key, items in sizes.items()},
            "areas": [
                {"area": area, "chance": chance, "mean_delayed": mean}
                for area, chance, mean in self.weakest_areas
            ],
            "bad_day": self.bad_day and asdict(self.bad_day),
            "missing_people": list(self.missing),
            "assumptions": self.assumptions,
        }


def beyond(forced: float) -> str:
    """A clause to follow any odds. It is empty if no delay is forced."""
    items = whole_items(forced)
    return f", beyond the {counted(items, 'item')} that cannot be saved" if items else ""


def risk_of(now: Situation, plan: Plan, uncertainty: Uncertainty, days: int = 500, seed: int = 0) -> Risk:
    """Only deliveries still to come are in doubt. Units that stand at a broken machine process nothing."""
    units, missing = as_far_as_staffed(now, plan)
    sampled = replace(sample_days(now, uncertainty, days, (seed,)), forced=plan.forced)
    return replace(risk_on(sampled, plan, units), missing=tuple(missing))


def risk_on(days: SampledDays, plan: Plan, units: Ints | None = None, percent: float | None = None) -> Risk:
    """`units` are those that can be staffed, and `percent` is the level, where they are not the plan's."""
    now, percent = days.now, percent or (plan.protection.percent if plan.protection else None)
    units = now.in_the_rest(plan.table) if units is None else units
    late = late_on(days, flow_of_plan(now, plan, units), units, percent) + _late_already(now)
    return Risk(days.uncertainty, now.day.areas, late, days.mail, days.forced)


def _late_already(now: Situation) -> Floats:
    """By area."""
    late = np.zeros(len(now.day.areas))
    for already in now.past_mail.late if now.past_mail else ():
        late[now.day.areas.index(already.area)] += already.items
    return late


def as_far_as_staffed(now: Situation, plan: Plan) -> tuple[Ints, list[str]]:
    """The plan's units that the people available can work, and sentences on who is missing."""
    day, labour = now.rest, now.rest.labour
    units = now.in_the_rest(now.working(plan.table))
    missing = list(_missing_from_teams(now.day.labour.from_now(now.now, {}), plan))
    own = booking_of(labour, plan) or labour.book(labour.least)
    own = labour.book(np.minimum(own.people, labour.most), own)
    everyone = ample_booking(replace(day, max_units=units), own)
    if any(_can_staff(day, units, booking) for booking in (own, everyone)) or cheapest_booking(
        now.network, units, Deadline.after(0)
    ):
        stand_ins = "Others are available, and these odds count on your booking them instead."
        return units, [*missing, stand_ins] if missing else []
    missing += _short_at_times(day, units, everyone)
    units = cut_to_fit(day, units, everyone)
    return units, [*missing, "These odds are for the part of the plan that those available can staff."]


def _can_staff(day: Day, units: Ints, booking: Booking) -> bool:
    is_within_staff_available = (make_cover(day.labour).spare(day.workers(units), booking) >= 0).all()
    return bool(is_within_staff_available) and covers(day.labour, day.workers(units), booking)


def _missing_from_teams(labour: Labour, plan: Plan) -> Iterator[str]:
    cards = plan.past.cards if plan.past else ()
    needed = Counter(plan.people_by_team or {})
    needed.subtract(card.team or "" for card in cards if card.left is not None)
    for name, people in needed.items():
        _, group = labour.groups.get(name, (None, None))
        if group and people > group.most:
            there, has = group, f"has {group.most:,} available"
        elif people and not group:
            there, has = None, "is no longer listed"
        else:
            continue
        holders = [card.worker for card in cards if card.team == name and card.left is None]
        # Those whom the team still names are there. Of the others, the last on the list are missing.
        holders.sort(key=lambda worker: not (there and worker in there.names))
        absent = holders[there.most if there else 0 :]
        names = f" Missing: {_some_of(absent)}." if absent else ""
        yield f'The plan needs {people:,} from "{name}", which {has}.{names}'


def _short_at_times(day: Day, units: Ints, everyone: Booking) -> Iterator[str]:
    short = shortages(day.labour, day.workers(units), everyone)
    is_over = (make_cover(day.labour).spare(day.workers(units), everyone) < 0).any(axis=1)
    if is_over.any():
        short[frozenset()] = np.flatnonzero(is_over).tolist()
    for skills, periods in short.items():
        is_short = np.isin(np.arange(day.periods), periods).astype(np.int64)
        spans = [f"{day.grid.label(b.start)}–{day.grid.label(b.end)}" for b in blocks(is_short)]
        who = f" with the skill {' or '.join(sorted(skills))}" if skills else ""
        yield f"Too few people{who} are available for the plan at {_some_of(spans)}."


def _some_of(listed: list[str]) -> str:
    more = f" and {len(listed) - _MOST_NAMES:,} more" if listed[_MOST_NAMES:] else ""
    return ", ".join(listed[:_MOST_NAMES]) + more
