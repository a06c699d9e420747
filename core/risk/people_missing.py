"""A plan may count on people whom the day no longer has. Its risk is that of what can be staffed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.cover import covers, make_cover, shortages
from ..domain.day import Day
from ..domain.labour import Booking, Labour
from ..domain.plan import Plan
from ..domain.staffing import blocks
from ..evaluate.booking import booking_of, cheapest_booking
from ..model.situation import Situation
from ..solve.first_plans import ample_booking, cut_to_fit
from ..system.deadline import Deadline

_MOST_NAMES = 10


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
