"""Plan a week's days side by side, each within the overtime that it is offered."""

import datetime as dt
import math
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from typing import TypeVar

from ...domain.centre import Workbook
from ...domain.day import Day
from ...domain.people import Duty
from ...domain.plan import Plan, Verdict
from ...domain.problems import InputError
from ...domain.scenario import with_volume
from ...domain.timetable import carried_to, lay_out_day
from ...domain.week import Week, WeekDay, one_day, week_dates
from ...domain.working_time import SevenDays
from ...model.overtime import DutyKey
from ...model.situation import Situation
from ...system.deadline import Deadline
from ...system.processes import usable_cores
from ..checks.day import open_day, warnings_on_every_date
from ..checks.people import rota_cautions
from ..day.approaches import plan_approaches
from ..day.control import Control
from ..day.given import GivenPlans
from ..request import Request
from .overtime import first_of

_SMALL_CELLS = 2000  # areas times periods. Up to this, a day's whole model is quick to bound.

T = TypeVar("T")
Plans = dict[dt.date, Plan]
Report = Callable[[str, Week], None]


class WeekDays:
    """`options` is all the overtime that anyone could work, if it were the only duty that they added."""

    def __init__(self, workbook: Workbook, request: Request, first: dt.date | None, report: Report) -> None:
        self.workbook, self.request, self._report = workbook, request, report
        first, self.dates = week_dates(workbook, first)
        self.week = SevenDays(workbook.centre, first)
        self.carried = {date: carried_to(workbook, date) for date in self.dates}
        self.options = tuple(self.week.options(self.dates))
        self.cells = max(self.lay_out(date, self.options).max_units.size for date in self.dates)
        self.are_small = self.cells <= _SMALL_CELLS
        deliveries = tuple(d for d in workbook.deliveries if d.date in self.dates)
        centre = replace(workbook.centre, rota=replace(self.week.rota, offers=self.options))
        its_own = replace(workbook, centre=centre, deliveries=deliveries)
        self.warnings = (*warnings_on_every_date(its_own, request.period_minutes), *rota_cautions(self.week))
        self._telling = threading.Lock()
        self._solves = count()  # so that no search retraces another's steps

    @property
    def turns(self) -> int:
        """How many days one core plans, one after another, in a round."""
        return math.ceil(len(self.dates) / usable_cores())

    def lay_out(self, date: dt.date, offers: Sequence[Duty], percent: float = 100) -> Day:
        return lay_out_day(self._one_day(date, offers, percent), date, self.request.period_minutes)

    def plan(
        self, date: dt.date, offers: Sequence[Duty], request: Request, control: Control, start: Plan | None,
        percent: float = 100,
    ) -> Plan:  # fmt: skip
        """For a `percent` of the forecast."""
        dawn = self._open(date, offers, percent)
        request = replace(request, date=date, seed=request.seed + next(self._solves))
        if start:  # it was for other people, or for heavier mail, which makes it about as safe as is wanted
            safety = Verdict(request.protection.percent) if request.protection else None
            control = replace(control, starts=[replace(start, share_searched=0, protection=safety)])
        return plan_approaches(dawn, request, control, GivenPlans({}))[0]

    def short_for_pins(self, offers: Sequence[Duty]) -> list[dt.date]:
        """The dates whose pins need more overtime than this."""
        short = []
        for date in self.dates if self.workbook.centre.pins else ():
            try:
                self._open(date, offers)
            except InputError:
                short.append(date)
        return short

    def booked(self, plans: Plans) -> Counter[DutyKey]:
        """The people in each team beyond the Rota's."""
        booked = Counter(
            {(d, team): n for d, plan in plans.items() for team, n in (plan.people_by_team or {}).items()}
        )
        return booked - Counter((work.date, work.team) for work in self.week.rota.duties)

    def tell(self, activity: str, plans: Plans, offers: Sequence[Duty]) -> None:
        days = tuple(WeekDay(date, plan, (), self.carried[date]) for date, plan in sorted(plans.items()))
        overtime = tuple(first_of(offers, self.booked(plans)))
        with self._telling:
            self._report(activity, Week(self.week.first, days, overtime, 0, self.warnings))

    def _open(self, date: dt.date, offers: Sequence[Duty], percent: float = 100) -> Situation:
        """Each day has been opened with all the overtime, so any refusal now is for want of some."""
        try:
            return open_day(self._one_day(date, offers, percent), date, self.request.period_minutes)
        except InputError as error:
            why = f"On {date}, too little overtime is left by the week's other days."
            raise InputError(replace(p, message=f"{why} {p.message}") for p in error.problems) from error

    def _one_day(self, date: dt.date, offers: Sequence[Duty], percent: float) -> Workbook:
        workbook = one_day(self.workbook, date, tuple(offers), self.carried[date])
        return workbook if percent == 100 else with_volume(workbook, percent)


def each_day(
    dates: Sequence[dt.date],
    plan: Callable[[dt.date, Control], T],
    deadline: Deadline,
    latest: Deadline | None = None,
) -> dict[dt.date, T]:
    """As many at once as there are cores. A day that has not begun when Stop is pressed is left out."""
    at_once, plans = max(1, min(len(dates), usable_cores())), dict[dt.date, T]()

    def in_turn(number: int) -> None:
        turns_left = math.ceil((len(dates) - number) / at_once)
        if not deadline.stop.is_set():
            cores = max(1, usable_cores() // min(at_once, len(dates) - number // at_once * at_once))
            control = Control(
                deadline.share(1 / turns_left), latest and latest.share(1 / turns_left), cores=cores
            )
            plans[dates[number]] = plan(dates[number], control)

    with ThreadPoolExecutor(at_once, "sortplan-week") as threads:
        list(threads.map(in_turn, range(len(dates))))
    return plans
