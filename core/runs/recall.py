"""What worked for a saved centre on the earlier day that was most like this one."""

import datetime as dt
import math
from dataclasses import replace

from ..domain.plan import Plan
from .centres import saved_id
from .history import History, Run, State
from .job import Job, Kind

_MOST_TRIED = 3  # runs opened, since the centre may have changed since
_ANOTHER_WEEKDAY = 0.05  # counts as much as this share more mail, or less


def similar_plans(history: History, run: Run, job: Job) -> tuple[Plan, ...]:
    if job.kind is not Kind.PLAN or job.plans or not saved_id(run.centre):
        return ()
    earlier = [
        other
        for other in history.listed()
        if (other.centre, other.kind, other.state) == (run.centre, Kind.PLAN, State.FINISHED)
    ]
    for other in sorted(earlier, key=lambda other: _unlikeness(run, other))[:_MOST_TRIED]:
        try:
            then = history.job(other.id)
        except TypeError:  # it has just been deleted
            continue
        is_same_layout = then.day.areas == job.day.areas and then.day.grid == job.day.grid
        plans = history.outcome(other.id, then).plans if is_same_layout else ()
        if for_the_forecast := tuple(p for p in plans if p.stages and not p.draft and not p.protection):
            return tuple(replace(plan, share_searched=0) for plan in for_the_forecast)  # for this mail
    return ()


def _unlikeness(run: Run, other: Run) -> float:
    weekdays = {dt.date.fromisoformat(one.date).weekday() if one.date else None for one in (run, other)}
    return abs(math.log((1 + run.items) / (1 + other.items))) + _ANOTHER_WEEKDAY * (len(weekdays) - 1)
