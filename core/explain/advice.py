"""What would cut a plan's delay most. Ideas are ranked by replay, then checked by solving again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..domain.arrays import Flags, Ints
from ..domain.day import Day
from ..domain.plan import Miss, Objective, Plan, delay_slack
from ..domain.staffing import blocks, shift_peaks
from ..domain.timetable import unit_limits
from ..evaluate.situation import Situation
from ..model.flow import prompt_flow
from ..solve.cutovers import choose_cut_overs, limits_with
from ..solve.deadline import Deadline
from ..solve.solver import Solver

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
    day, units, advice = now.rest, now.in_the_rest(plan.table), []
    least = delayed = plan.delayed - now.delayed_already
    if least <= 0.5 and now.delayed_already:
        return ["All of this delay has happened already, so no change can cut it."]
    if not (plan.stages and plan.stages[0].proven):
        least = min(least, _solved_delay(day, units, deadline.share(1 / (_IDEAS_CHECKED + 1))))
        if delayed - least > delay_slack(least):
            advice.append(
                f"Planning for the least delay, with no change to the centre, "
                f"saves {delayed - least:,.0f} items."
            )
    ideas = [*_more_staff(day, plan), *_ranked(now, plan, deadline.share(0.2))][:_IDEAS_CHECKED]
    savings = {}
    for i, idea in enumerate(ideas if least > 0.5 else ()):
        saved = least - _solved_delay(idea.day, units, deadline.share(1 / (len(ideas) - i)))
        if saved > delay_slack(least):
            savings[f"{idea.text} saves {saved:,.0f} {'more ' * bool(advice)}items."] = saved
    advice += sorted(savings, key=lambda sentence: -savings[sentence])
    return advice or [
        "None of the changes tried (another unit, longer hours, more staff, no tether) cuts the delay."
    ]


def _solved_delay(day: Day, start: Ints, deadline: Deadline) -> float:
    solver = Solver(day)
    solver.find_first_plans(deadline.share(0.3))
    if solver.relaxations.staff_is_limited:
        solver.start_from([(start, None)])
    solver.minimise(Objective.DELAYED, {}, deadline)
    solver.pool.close()
    return solver.pool.least_delayed


def _more_staff(day: Day, plan: Plan) -> Iterator[_Idea]:
    """For the shifts that use all whom they have, the fullest first."""
    spare = {
        j: shift.staff_available - peak
        for j, (shift, peak) in enumerate(zip(day.shifts, shift_peaks(day, plan.table), strict=True))
        if shift.staff_available is not None
    }
    for j in sorted((j for j in spare if spare[j] < day.crew.max()), key=spare.__getitem__):
        shift = day.shifts[j]
        available = shift.staff_available or 0
        more = max(int(day.crew.min()), round(available / 10))
        shifts = (*day.shifts[:j], replace(shift, staff_available=available + more), *day.shifts[j + 1 :])
        yield _Idea(
            shift.name,
            f'Having {more} more available in the shift "{shift.name}"',
            replace(day, shifts=shifts),
        )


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
    day, network = now.rest, now.network
    unpinned = unit_limits(replace(now.workbook.centre, pins=()), day)
    is_pinned = (unpinned > now.day.max_units) & ~now.is_past
    late = np.zeros(len(day.areas))
    for mail in plan.mail.late if plan.mail else ():
        if mail.miss is not Miss.UNCOMPLETED and mail.period > now.now:
            late[day.areas.index(mail.area)] += mail.items
    links = network.by_area @ network.onward @ network.by_area.T > 0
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
