"""What would cut a plan's delay most. Ideas are ranked by replay, then checked by solving again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...domain.arrays import Flags
from ...domain.day import Day
from ...domain.plan import DELAYED, Miss, Plan, delay_slack
from ...domain.staffing import blocks
from ...domain.timetable import unit_limits
from ...model.cutovers import choose_cut_overs, limits_with
from ...model.simulation import prompt_flow
from ...model.situation import Situation
from ...system.deadline import Deadline
from .control import Control
from .given import GivenPlans
from .more_people import more_people
from .schedules import Turn
from .session import Session

_IDEAS_CHECKED = 3
_AREAS_TRIED = 25


@dataclass(frozen=True, eq=False)
class _Idea:
    subject: str  # one idea is kept for each
    text: str
    day: Day


def advise(now: Situation, plan: Plan, deadline: Deadline) -> list[str]:
    """Sentences, the largest saving first. Each saving is that of a plan that was found.

    Only what is still to come is changed, so only its delay can be saved.
    """
    advice = []
    least = delayed = plan.delayed - now.delayed_already
    if least <= 0.5 and now.delayed_already:
        return ["All of this delay has happened already, so no change can cut it."]
    if not (plan.stages and plan.stages[0].proven):
        least = min(least, _solved_delay(now, plan, deadline.share(1 / (_IDEAS_CHECKED + 1))))
        if delayed - least > delay_slack(least):
            advice.append(
                f"Planning for the least delay, with no change to the centre, "
                f"saves {delayed - least:,.0f} items."
            )
    people = (_Idea(text, text, replace(now.rest, labour=labour)) for text, labour in more_people(now, plan))
    ideas = [*people, *_ranked(now, plan, deadline.share(0.2))][:_IDEAS_CHECKED]
    savings, items = {}, "more items" if advice else "items"
    for i, idea in enumerate(ideas if least > 0.5 else ()):
        saved = least - _solved_delay(now.if_changed(idea.day), plan, deadline.share(1 / (len(ideas) - i)))
        if saved > delay_slack(least):
            savings[f"{idea.text} saves {saved:,.0f} {items}."] = saved
    advice += sorted(savings, key=lambda sentence: -savings[sentence])
    return advice or [
        "None of the changes tried (another unit, longer hours, more people, no tether) cuts the delay."
    ]


def _solved_delay(now: Situation, plan: Plan, deadline: Deadline) -> float:
    """Where people are few, the plan in hand is a better start than any first plan."""
    control = Control(deadline, starts=[plan] if now.rest.labour.is_limited else ())
    session = Session(now, control, lambda _: (), GivenPlans({}))
    session.begin()
    session.run([Turn(DELAYED, {}, 1)])
    return session.checked_delay()


def _ranked(now: Situation, plan: Plan, deadline: Deadline) -> list[_Idea]:
    day, network = now.rest, now.network
    cut_overs = dict(zip(day.tethers, choose_cut_overs(network, deadline.share(0.5)), strict=True))

    def replayed(changed: Day) -> float:
        limits = limits_with(changed, [cut_overs[tether] for tether in changed.tethers])
        return prompt_flow(network, limits).delayed

    before, best = replayed(day), dict[str, tuple[float, _Idea]]()
    for idea in _ideas(now, plan):
        saved = before - replayed(idea.day)
        # Shorter spans come first, and give way only to one that is clearly better.
        if saved > max(0.5, 1.05 * best.get(idea.subject, (0.0, idea))[0]):
            best[idea.subject] = saved, idea
    return [idea for _, idea in sorted(best.values(), key=lambda pair: -pair[0])]


def _ideas(now: Situation, plan: Plan) -> Iterator[_Idea]:
    day = now.rest
    unpinned = unit_limits(replace(now.workbook.centre, pins=()), day)
    is_pinned = (unpinned > now.day.max_units) & ~now.is_past
    late = np.zeros(len(day.areas))
    for mail in plan.mail.late if plan.mail else ():
        if mail.miss is not Miss.UNCOMPLETED and mail.period > now.now:
            late[day.areas.index(mail.area)] += mail.items
    links = now.network.area_links > 0
    suspicion = late + 0.1 * (links @ late) + 0.01 * (links @ (links @ late))
    for area in np.argsort(-suspicion)[: min(_AREAS_TRIED, np.count_nonzero(suspicion))].tolist():
        yield from _area_ideas(day, area, ~now.is_past & ~is_pinned[area])
        for span in blocks(is_pinned[area].astype(np.int64)):
            limits = day.max_units.copy()
            limits[area, span.start : span.end] = unpinned[area, span.start : span.end]
            text = f'Lifting the pin at "{day.areas[area]}" {_when(day, span.start, span.end)}'
            yield _Idea(text, text, replace(day, max_units=limits))
    for first, then in day.tethers:
        text = f'Letting "{day.areas[then]}" run while "{day.areas[first]}" does'
        yield _Idea(text, text, replace(day, tethers=tuple(t for t in day.tethers if t != (first, then))))


def _when(day: Day, start: int, end: int) -> str:
    return f"from {day.grid.label(start)} to {day.grid.label(end)}"


def _area_ideas(day: Day, area: int, is_free: Flags) -> Iterator[_Idea]:
    """Another unit, in those periods that are neither past nor pinned."""
    name, hour = day.areas[area], max(1, 60 // day.grid.period_minutes)
    spans = []
    for shift in day.shifts:
        is_open = day.max_units[area, shift.periods] > 0
        for block in blocks((is_open + 1) * is_free[shift.periods]):
            start, end = shift.start + block.start, shift.start + block.end
            spans += [(start, end), (start, min(end, start + hour)), (max(start, end - hour), end)]
    for start, end in sorted(set(spans), key=lambda span: (span[1] - span[0], span)):
        limits, when = day.max_units.copy(), _when(day, start, end)
        if limits[area, start]:
            limits[area, start:end] += 1
            yield _Idea(f"unit {area}", f'One more unit at "{name}" {when}', replace(day, max_units=limits))
        else:
            limits[area, start:end] = 1
            yield _Idea(
                f"hours {area}",
                f'Running one unit at "{name}" {when}, when it is shut,',
                replace(day, max_units=limits),
            )
