"""Whether a day is on course, in a few figures, and the one thing to do next."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from ..diary.diary import Diary
from ..diary.events import Event, Happening
from ..domain.clock import clock_text, minutes_to_start, short_date
from ..domain.plan import Miss, whole_items
from ..domain.problems import refusal
from ..domain.wording import counted
from ..report.cost import money
from ..report.words import days_share
from ..risk.replay import beyond
from .floor import Floor
from .moment import HANDOVER_MINUTES, Moment

_NEAR_ENOUGH = 0.05  # of days. The odds are a quick replay's.
_WORTH_NAMING = 0.1  # an area's chance of delay


class Figure(NamedTuple):
    label: str
    value: str
    detail: str = ""
    is_bad: bool = False


class Course(Enum):
    GOOD = "On course"
    AT_RISK = "At risk"
    BAD = "In trouble"


class Step(Enum):
    FORECAST = auto()
    PLAN = auto()
    REPLAN = auto()
    TELL = auto()
    CLOSE = auto()
    NOTHING = auto()


def figures(floor: Floor) -> list[Figure]:
    return [_mail(floor), _people(floor), _cost(floor), _odds(floor), _target(floor)]


def verdict(diary: Diary, moment: Moment, floor: Floor | None) -> tuple[Course | None, str]:
    """With the reason, in words."""
    record, day = diary.on(moment.date), short_date(moment.date)
    if close := record.close:
        left = round(sum(d.items for d in close.left))
        return None, f"{day} is closed. {counted(round(close.items), 'item')} came, and {left:,} were left."
    if floor:
        course, reason = _course(floor)
        if left := whole_items(floor.plan.uncompleted):
            reason += f" {counted(left, 'item')} will be left for the next day."
        return course, reason if moment.has_begun else f"{day} begins at {clock_text(moment.start)}. {reason}"
    if not record.forecast:
        return None, f"There is no forecast for {day} yet."
    mail = f"{counted(round(sum(d.items for d in diary.mail(moment.date))), 'item')} ({record.source})"
    why = (
        "Its plan can no longer be worked, since the centre has changed"
        if record.plan
        else "It has no plan yet"
    )
    return None, f"{day} expects {mail}. {why}."


def _course(floor: Floor) -> tuple[Course, str]:
    already = whole_items(floor.now.delayed_already)
    more, so_far = (
        whole_items(floor.plan.delayed) - already,
        f"{counted(already, 'item')} missed a target. " * bool(already),
    )
    if more > 0:
        return (
            Course.BAD,
            f"{so_far}As things stand, {counted(more, 'more item' if already else 'item')} will be late.",
        )
    if floor.moment.is_over:
        return (Course.BAD, so_far.strip()) if already else (Course.GOOD, "No target was missed.")
    if floor.empty_posts:
        return (
            Course.AT_RISK,
            f"{so_far}Up to {counted(floor.empty_posts, 'place')} on the floor cannot be worked.",
        )
    if _is_short_of_the_level(floor):
        return Course.AT_RISK, f"{so_far}The mail that is expected fits, but a little more would not."
    return (
        Course.AT_RISK if already else Course.GOOD,
        f"{so_far}The mail that is still expected will meet its targets.",
    )


def next_step(diary: Diary, moment: Moment, floor: Floor | None) -> Step:
    """A manager who has chosen between re-plans is not asked again until something changes."""
    date, record, in_force = moment.date, diary.on(moment.date), diary.on(moment.date).plan
    if record.close or not record.forecast:
        return Step.NOTHING if record.close else Step.FORECAST
    if moment.is_ending:
        return Step.CLOSE
    if not (floor and in_force) or (in_force.is_draft and not moment.has_begun):
        return Step.PLAN
    will_be_late = whole_items(floor.plan.delayed - floor.now.delayed_already) > 0
    is_known = not floor.has_changed and whole_items(floor.plan.delayed - in_force.delayed) <= 0
    is_worse = floor.risk.promised < (1 if in_force.held is None else in_force.held) - _NEAR_ENOUGH
    is_called_for = (
        floor.empty_posts or (will_be_late and not is_known) or (_is_short_of_the_level(floor) and is_worse)
    )
    if is_called_for and (floor.has_changed or in_force.from_time is None):
        return Step.REPLAN
    return Step.TELL if floor.diary.to_tell(date).messages else Step.NOTHING


def left_open(diary: Diary, moment: Moment) -> dt.date | None:
    """The last day, if it was worked to a plan and has not been closed, while this one is under way."""
    date = diary.last_before(moment.date)
    is_under_way = moment.minutes >= -HANDOVER_MINUTES and not moment.is_over
    last = diary.on(date) if date and is_under_way and diary.on(moment.date).waiting is None else None
    return date if last and last.plan and not last.close else None


def _is_short_of_the_level(floor: Floor) -> bool:
    return floor.risk.promised < floor.diary.set_up.centre.service.percent / 100 - _NEAR_ENOUGH


def _mail(floor: Floor) -> Figure:
    """Only a count says what has come."""
    diary, moment = floor.diary, floor.moment
    record, events, minute = diary.on(moment.date), diary.events(moment.date), diary.grid.minutes_in
    come, until = events.come(events.on_their_way(record.forecast), record.arrived)
    by = moment.minutes if until is None else until - 1
    due = sum(d.items for d in record.forecast if minute(d.time) <= by)
    if until is None:
        return Figure(
            "Mail due so far",
            f"{due:,.0f}",
            f"of {sum(d.items for d in record.forecast):,.0f}. Not counted yet.",
        )
    items = sum(d.items for d in come)
    against = f"{items / due - 1:+.0%} on the {due:,.0f} forecast" if due else "None was forecast"
    return Figure("Mail so far", f"{items:,.0f}", f"{against} by {clock_text(diary.grid.start + by)}")


def _people(floor: Floor) -> Figure:
    """Before the day begins, of its first period."""
    period, held = max(0, floor.moment.period(floor.day.grid)), floor.in_force.past
    here = {card.worker for card in floor.duties if period in card.duty}
    planned = here | {card.worker for card in (held.cards if held else ()) if period in card.duty}
    missing = floor.diary.absent(floor.moment.date, ever_due=True)
    detail = f"{len(missing):,} away or gone home today" if missing else f"{len(floor.cards):,} over the day"
    return Figure("People in", f"{len(here):,} of {len(planned):,}", detail, len(here) < len(planned))


def _cost(floor: Floor) -> Figure:
    """Each duty's cost is spread over its hours."""
    labour, grid, plan = floor.day.labour, floor.day.grid, floor.plan
    spent = hours = all_hours = 0.0
    for card in floor.duties:
        if team := labour.groups.get(card.team or "", (None,))[0]:
            periods = [t % labour.clock for t in range(team.start, team.end)]
            gone_by = sum(min(1, max(0, floor.moment.minutes / grid.period_minutes - t)) for t in periods)
            spent += team.cost * gone_by / max(1, len(periods))
            hours += gone_by * grid.period_minutes / 60
            all_hours += len(periods) * grid.period_minutes / 60
    if plan.cost is None or labour.cost_is_hours:
        return Figure("Hours so far", f"{hours:,.0f}", f"of {all_hours:,.0f} for the day")
    currency = floor.diary.set_up.centre.service.currency
    return Figure(
        "Cost so far", money(round(spent), currency), f"of {money(round(plan.cost), currency)} for the day"
    )


def _odds(floor: Floor) -> Figure:
    if floor.now.now >= floor.day.periods:
        late = whole_items(floor.plan.delayed)
        return Figure("Late mail", f"{late:,}", "items, by the plan as it was worked", late > 0)
    if floor.in_force.draft:
        return Figure("Odds from now", "None", "for a plan that is only a draft")
    detail = f"of no more mail being late{beyond(floor.risk.forced)}"
    return Figure("Odds from now", days_share(floor.risk.promised), detail, _is_short_of_the_level(floor))


def _target(floor: Floor) -> Figure:
    label, mail = "Next target at risk", floor.plan.mail
    to_come = [
        m for m in (mail.late if mail else ()) if m.period > floor.now.now and m.miss is not Miss.UNCOMPLETED
    ]
    short = dict[tuple[int, str], float]()
    for late in to_come:
        short[late.period, late.area] = short.get((late.period, late.area), 0) + late.items
    if missed := [(period, -items, area) for (period, area), items in short.items() if whole_items(items)]:
        period, items, area = min(missed)
        return Figure(label, area, f"{-items:,.0f} items short at {floor.day.grid.label(period)}", True)
    if floor.now.now < floor.day.periods and (weakest := floor.risk.weakest_from(floor.now)):
        area, chance = weakest
        if chance >= _WORTH_NAMING:
            return Figure(label, area, f"{chance:.0%} chance of some late mail")
    return Figure(label, "None")


def waiting_by_the_plan(floor: Floor, area: str, time: int) -> int:
    """What the plan in force expected to be waiting then."""
    mail, period = floor.in_force.mail, floor.day.grid.workable_from(time)
    if not (mail and period and area in floor.day.areas):
        return 0
    return round(mail.waiting[floor.day.areas.index(area), period - 1])


def event_sentence(event: Event, floor: Floor | None) -> str:
    if not (floor and event.what is Happening.WAITING):
        return str(event)
    return f"{event} The plan expected {waiting_by_the_plan(floor, event.area, event.time):,}."


def deliveries_due(diary: Diary, date: dt.date) -> dict[tuple[str, int], str]:
    """All the streams that come to one area at one time are one delivery. Each has its words."""
    items = defaultdict[tuple[str, int], float](float)
    for delivery in sorted(diary.on(date).forecast, key=lambda d: diary.grid.minutes_in(d.time)):
        items[delivery.area, delivery.time] += delivery.items
    return {
        (area, time): f"{clock_text(time)} to {area}, {n:,.0f} items" for (area, time), n in items.items()
    }


def likely_delivery(
    diary: Diary, due: Sequence[tuple[str, int]], chosen: tuple[str, int] | None, now: int
) -> int:
    """The place of the one that was `chosen`, or else of that which is due nearest to now."""
    minute = diary.grid.minutes_in
    return min(range(len(due)), key=lambda i: (due[i] != chosen, abs(minute(due[i][1]) - minute(now))))


def checked(event: Event, moment: Moment) -> Event:
    is_a_count = event.what in (Happening.COME, Happening.WAITING)
    if is_a_count and minutes_to_start(moment.start, event.time) > max(0, moment.minutes):
        raise refusal(
            "Counted at", f"{clock_text(event.time)} has not come yet.", "Give the time of the count."
        )
    return event
