"""Plan one day."""

import datetime as dt
from collections.abc import Iterable

from ...domain.centre import Workbook
from ...domain.plan import Result
from ...domain.timetable import DEFAULT_PERIOD_MINUTES
from ...system.deadline import Deadline
from ..checks.day import open_day
from ..request import Request, parse_approaches, parse_caps
from .approaches import plan_approaches
from .calmer import with_a_calmer_plan
from .control import Control
from .given import GivenPlans


def plan_day(
    workbook: Workbook,
    approaches: str | Iterable[str] = "all",
    *,
    date: dt.date | None = None,
    period_minutes: int = DEFAULT_PERIOD_MINUTES,
    time_limit: float | None = None,
    seed: int = 0,
    max_workers: int | str | None = None,
    max_changes: int | str | None = None,
    max_cost: float | str | None = None,
    max_delayed: float | str | None = None,
) -> Result:
    """Plan a day by each approach. The UKMC baseline, and Own plan if any, are always included.

    `time_limit` is in seconds: by default 60 for one approach and 120 for several.
    A cap is a number, or a percentage above the fewest, such as "50%". `max_cost` needs Teams.
    `max_delayed` lets plans delay that many items in place of the least, to save workers or changes.
    Raises InputError if the date, the period or an approach cannot be used.
    """
    request = Request(
        parse_approaches(approaches),
        date,
        period_minutes,
        time_limit,
        seed,
        parse_caps(max_workers, max_changes, max_cost, max_delayed),
    )
    return run_request(workbook, request, Control(Deadline.after(request.seconds)))


def run_request(workbook: Workbook, request: Request, control: Control) -> Result:
    dawn = open_day(workbook, request.date, request.period_minutes)
    given = GivenPlans.of_the_centre(dawn)
    if request.offers_calmer and request.approaches and not request.caps:
        plans = with_a_calmer_plan(dawn, request, control, given)
    else:
        plans = plan_approaches(dawn, request, control, given)
    return Result(dawn.day, plans, dawn.warnings, request.seconds, request.seed)
