"""Plan a week: what to add to the rota.

The days are tied only by who can work which overtime. So each is first planned as if it could have all of
it. A small model then deals the overtime out, each day is planned within its share, and so on in rounds.
"""

import datetime as dt
import math
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from statistics import NormalDist

from ..domain.centre import Workbook
from ..domain.day import Day
from ..domain.plan import OBJECTIVE_ORDER, Approach, Plan, Status, delay_slack
from ..domain.problems import Problem, refusal
from ..domain.rota import Work
from ..domain.scenario import with_volume
from ..domain.timetable import lay_out_day
from ..domain.week import Week, WeekDay, one_day, rota_cost, week_dates
from ..domain.working_time import SevenDays, share_out
from ..evaluate.overtime import overtime_faults
from ..explain.overtime import shortage
from ..model.overtime import Demand
from ..system.deadline import Deadline
from ..system.machine import usable_cores
from .approaches import plan_approaches
from .control import Control
from .day_checks import open_day, warnings_on_every_date
from .given import GivenPlans
from .overtime import deal, deal_with_the_mail, fairly, first_of, hours_of, kept_or_replaced
from .people_checks import rota_cautions
from .request import Request, WeekRequest

_SECONDS_PER_CELL, _MOST_ROUNDS = 2.2e-3, 7  # a round needs this long for each area and period of a day
_FIRST_LOOK, _LAST_ROUND, _LAST_IF_PROTECTED = 0.8, 1.5, 4.0  # against the time of a round in between
_TO_SOLVE_WHOLE = 0.3  # of the time that is left after the first look
_TO_DEAL, _TO_SHARE = 0.12, 0.03  # of a round's time, and of the week's
# What work that has nobody costs when overtime is dealt, against the dearest team's rate.
_UNSKILLED, _SKILLED, _IF_DELAYED = 1.3, 4.0, 5.0
_MARGIN_PER_DEVIATION = 1.15
_QUICK_TO_BOUND = 2000  # cells

Plans = dict[dt.date, Plan]
Report = Callable[[str, Week], None]


def plan_week(
    workbook: Workbook, request: Request, wanted: WeekRequest, deadline: Deadline,
    report: Report = lambda *_: None, before: Week | None = None,
) -> Week:  # fmt: skip
    """With a week from `before`, only the days that must change are planned again."""
    if len(request.approaches) != 1 or Approach.TRADEOFF in request.approaches:
        raise refusal(
            "Approach", "A week is planned by one approach.", "Choose mmwt, mc, lex1, lex2 or balanced."
        )
    planner = _Planner(workbook, request, wanted, deadline, report)
    week = planner.mended(before) if before else planner.afresh()
    if faults := list(overtime_faults(workbook.centre, week)):
        raise RuntimeError(f"The week's overtime breaks its rules: {'; '.join(faults[:3])}")
    return week


class _Planner:
    def __init__(
        self, workbook: Workbook, request: Request, wanted: WeekRequest, deadline: Deadline, report: Report
    ) -> None:
        self._workbook, self._request, self._report, self._end = workbook, request, report, deadline
        first, self._dates = week_dates(workbook, wanted.first)
        self._week = week = SevenDays(workbook.centre, first)
        self._options = tuple(week.options(self._dates))
        self._days = {date: self._lay_out(date, self._options) for date in self._dates}
        self._deadline = deadline.sooner(_TO_SHARE * deadline.remaining + 0.5)
        agreed = [w for w in week.rota.duties if week.is_overtime(w) and w.date <= self._dates[-1]]
        self._earlier = hours_of(week, agreed, dict(wanted.earlier_hours))
        self._warnings = self._cautions()
        self._first_looks: Plans = {}
        self._whole_bound = 0.0  # for weeks that delay no more on any day than its first look did
        self._telling = threading.Lock()
        self._solves = count()  # so that no search retraces another's steps

    def afresh(self) -> Week:
        is_protected, cells = (
            bool(self._request.protection),
            max(d.max_units.size for d in self._days.values()),
        )
        seconds_each = self._deadline.remaining / math.ceil(len(self._dates) / self._at_once)
        between = int(min(_MOST_ROUNDS, seconds_each / (_SECONDS_PER_CELL * max(cells, _QUICK_TO_BOUND))) - 2)
        lengths = [
            _FIRST_LOOK,
            *[1.0] * max(0, between - 2 * is_protected),
            _LAST_IF_PROTECTED if is_protected else _LAST_ROUND,
        ]
        if not self._options:
            lengths = lengths[-1:]
        latest, best, offers = Plans(), Plans(), list[Work]()
        for i, length in enumerate(lengths[:-1]):
            until = self._deadline.share(length / sum(lengths[i:]))
            if not i:
                latest = self._first_looks = self._round("A first look at", self._options, {}, until)
                continue
            dealt = self._deal_with_the_mail() if i == 1 else None
            until = self._deadline.share(length / sum(lengths[i:]))
            dealt = dealt or self._deal(latest, until.share(_TO_DEAL))
            latest = self._round("Improving", dealt, latest, until)
            if len(latest) == len(self._dates) and (not best or self._rank(latest) < self._rank(best)):
                best, offers = latest, first_of(dealt, self._booked(latest))
                self._tell("Dealing the overtime out again", {} if is_protected else best, offers)
        if best:
            offers = share_out([self._week], self._options, offers)
        elif self._options:
            offers = self._deal(latest, self._deadline.share(_TO_DEAL / 2))
        plans = self._last_round(offers, best or latest, {} if is_protected else best, self._dates)
        given = first_of(offers, self._booked(plans))
        return self._finished(
            plans, offers, fairly(self._week, self._options, given, self._earlier, self._end)
        )

    def mended(self, before: Week) -> Week:
        """A day stays if its mail and its Rota are the same, and its overtime can all be worked."""
        agreed = set(self._week.rota.duties)
        asked = [work for work in before.overtime if work not in agreed]
        held = kept_or_replaced(self._week, self._options, asked, self._earlier)
        earlier = {day.date: day.plan for day in before.days if day.date in self._days}
        kept = {
            date: plan
            for date, plan in earlier.items()
            if plan.details.get("input") == self._input(date, held)
        }
        changed = [date for date in self._dates if date not in kept]
        offers = share_out([self._week], [work for work in self._options if work.date in changed], held)
        plans = self._last_round(offers, earlier, kept, changed)
        week = self._finished(plans, offers, first_of(offers, self._booked(plans)))
        return replace(week, bound=max(week.bound, before.bound if not changed else 0))

    # The rounds.

    @property
    def _at_once(self) -> int:
        return min(len(self._dates), usable_cores())

    def _round(self, doing: str, offers: Sequence[Work], starts: Plans, deadline: Deadline) -> Plans:
        """By the first objective alone. For a protected week, a heavier forecast stands in for the risk."""
        (approach,), protection = self._request.approaches, self._request.protection
        is_for_changes = approach in (Approach.MC, Approach.LEX2)
        request = replace(
            self._request, approaches=(Approach.MC if is_for_changes else Approach.MMWT,), protection=None
        )
        margin = 0.0
        if protection:
            deviations = NormalDist().inv_cdf(max(0.5, protection.percent / 100))
            margin = _MARGIN_PER_DEVIATION * deviations * protection.against.error_percent

        def plan(date: dt.date, control: Control) -> Plan:
            self._tell(f"{doing} {date:%A}", {}, ())
            is_worth_proving = not (starts or margin) and self._days[date].max_units.size <= _QUICK_TO_BOUND
            workbook = with_volume(one_day(self._workbook, date, tuple(offers)), 100 + margin)
            return self._plan(
                workbook, date, request, replace(control, proving=is_worth_proving), starts.get(date)
            )

        return self._each_day(self._dates, plan, deadline)

    def _last_round(
        self, offers: Sequence[Work], starts: Plans, so_far: Plans, dates: Sequence[dt.date]
    ) -> Plans:
        plans = dict(so_far)

        def plan(date: dt.date, control: Control) -> Plan:
            self._tell(f"Planning {date:%A}", dict(plans), offers)
            is_whole = Counter(w.team for w in offers if w.date == date) == Counter(
                w.team for w in self._options if w.date == date
            )
            control = replace(
                control, proving=is_whole and self._days[date].max_units.size <= _QUICK_TO_BOUND
            )
            new = self._plan(
                one_day(self._workbook, date, tuple(offers)), date, self._request, control, starts.get(date)
            )
            plans[date] = (
                new
                if is_whole and not self._week.has_chained_options([date])
                else self._with_true_bounds(date, new)
            )
            return plans[date]

        self._each_day(dates, plan, self._deadline)
        return plans

    def _each_day(
        self, dates: Sequence[dt.date], plan: Callable[[dt.date, Control], Plan], deadline: Deadline
    ) -> Plans:
        """As many at once as there are cores. A day that has not begun when Stop is pressed is left out."""
        at_once, plans = max(1, min(len(dates), self._at_once)), Plans()

        def in_turn(number: int) -> None:
            turns_left = math.ceil((len(dates) - number) / at_once)
            if not deadline.stop.is_set():
                cores = max(1, usable_cores() // min(at_once, len(dates) - number // at_once * at_once))
                plans[dates[number]] = plan(
                    dates[number], Control(deadline.share(1 / turns_left), cores=cores)
                )

        with ThreadPoolExecutor(at_once, "sortplan-week") as threads:
            list(threads.map(in_turn, range(len(dates))))
        return plans

    def _plan(
        self, workbook: Workbook, date: dt.date, request: Request, control: Control, start: Plan | None
    ) -> Plan:
        dawn, starts = open_day(workbook, date, request.period_minutes), [start] if start else []
        request = replace(request, date=date, seed=request.seed + next(self._solves))
        return plan_approaches(
            dawn, request, replace(control, starts=starts, similar=starts), GivenPlans({})
        )[0]

    def _deal(self, latest: Plans, deadline: Deadline) -> list[Work]:
        """A day that delays more than it did with all the overtime bids higher, for that first staffing."""
        demands = {}
        for date, plan in latest.items():
            first = self._first_looks.get(date, plan)
            is_delayed = plan.delayed > first.delayed + 2 * delay_slack(first.delayed)
            urgency = _IF_DELAYED if is_delayed else 1
            units = (first if is_delayed else plan).table
            demands[date] = Demand(self._days[date], units, _UNSKILLED * urgency, _SKILLED * urgency)
        return deal(self._week, self._options, demands, deadline)

    def _deal_with_the_mail(self) -> list[Work] | None:
        """For a small week that is planned for its cost. It also proves a bound."""
        (approach,), firsts = self._request.approaches, self._first_looks
        is_small = all(day.max_units.size <= _QUICK_TO_BOUND for day in self._days.values())
        is_for_cost = approach in (Approach.MMWT, Approach.LEX1) and not self._request.protection
        if not (is_small and is_for_cost and len(firsts) == len(self._dates)):
            return None
        days = {
            d: (self._days[d], plan.delayed + delay_slack(plan.delayed) + 0.01) for d, plan in firsts.items()
        }
        dealt, bound = deal_with_the_mail(
            self._week, self._options, days, self._deadline.share(_TO_SOLVE_WHOLE)
        )
        if math.isfinite(bound) and not self._week.has_chained_options(self._dates):
            self._whole_bound = bound
        return dealt

    def _rank(self, plans: Plans) -> tuple[float, ...]:
        figures = [[stage.value for stage in plan.stages] for plan in plans.values()]
        delayed, *others = (sum(column) for column in zip(*figures, strict=True))
        return round(delayed / (len(plans) + delay_slack(delayed)) - 0.1), *others

    # The result.

    def _booked(self, plans: Plans) -> Counter[tuple[dt.date, str]]:
        """The people in each team beyond the Rota's."""
        booked = Counter(
            {(d, team): n for d, plan in plans.items() for team, n in (plan.people_by_team or {}).items()}
        )
        return booked - Counter((work.date, work.team) for work in self._week.rota.duties)

    def _with_true_bounds(self, date: dt.date, plan: Plan) -> Plan:
        """A bound within one share of the overtime is none for the week. Those of the first look are."""
        first, known = self._first_looks.get(date), {}
        if first and not (self._request.protection or self._week.has_chained_options([date])):
            is_as_prompt = plan.delayed <= first.stages[0].bound + delay_slack(first.delayed) + 0.01
            is_uncapped = plan.approach in OBJECTIVE_ORDER and is_as_prompt
            known = {s.objective: s.bound for s in first.stages[: 1 + is_uncapped]}
        stages = tuple(replace(s, bound=min(s.value, known.get(s.objective, 0))) for s in plan.stages)
        is_proven = all(stage.proven for stage in stages)
        status = (
            Status.OPTIMAL
            if is_proven
            else Status.TIME_LIMIT
            if plan.status is Status.OPTIMAL
            else plan.status
        )
        return replace(plan, stages=stages, status=status)

    def _finished(self, plans: Plans, offers: Sequence[Work], overtime: Sequence[Work]) -> Week:
        days = []
        for date, plan in sorted(plans.items()):
            short = shortage(self._week, self._lay_out(date, offers), plan, overtime)
            days.append(
                WeekDay(
                    date, replace(plan, details={**plan.details, "input": self._input(date, overtime)}), short
                )
            )
        order = {name: i for i, name in enumerate(self._week.rota.names)}
        overtime = sorted(overtime, key=lambda work: (work.date, order[work.name], work.team))
        return Week(self._week.first, tuple(days), tuple(overtime), self._bound(plans), self._warnings)

    def _bound(self, plans: Plans) -> float:
        """The days' own bounds hold for the week only if no day could trade its delay with another."""
        delays = [plan.stages[0] for plan in plans.values()]
        are_apart = all(stage.value <= stage.bound + delay_slack(stage.bound) + 0.01 for stage in delays)
        bounds = []
        for date, plan in plans.items():
            own = plan.stages[1].bound if are_apart and plan.approach in (Approach.MMWT, Approach.LEX1) else 0
            bounds.append(max(own, rota_cost(self._week, date)))
        whole = self._whole_bound if are_apart and len(plans) == len(self._dates) else 0
        return round(min(max(sum(bounds), whole), sum(plan.cost or 0 for plan in plans.values())), 2)

    def _input(self, date: dt.date, overtime: Sequence[Work]) -> str:
        """A fingerprint of the day with just this overtime, whoever works it, agreed or not."""
        rota = self._week.rota.with_agreed(work for work in overtime if work.date == date)
        workbook = replace(self._workbook, centre=replace(self._workbook.centre, rota=rota))
        return lay_out_day(one_day(workbook, date, ()), date, self._request.period_minutes).fingerprint

    def _lay_out(self, date: dt.date, offers: Sequence[Work]) -> Day:
        return lay_out_day(one_day(self._workbook, date, tuple(offers)), date, self._request.period_minutes)

    def _tell(self, activity: str, plans: Plans, offers: Sequence[Work]) -> None:
        days = tuple(WeekDay(date, plan) for date, plan in sorted(plans.items()))
        overtime = tuple(first_of(offers, self._booked(plans)))
        with self._telling:
            self._report(activity, Week(self._week.first, days, overtime, 0, self._warnings))

    def _cautions(self) -> tuple[Problem, ...]:
        deliveries = tuple(d for d in self._workbook.deliveries if d.date in self._days)
        centre = replace(self._workbook.centre, rota=replace(self._week.rota, offers=self._options))
        workbook = replace(self._workbook, centre=centre, deliveries=deliveries)
        return (*warnings_on_every_date(workbook, self._request.period_minutes), *rota_cautions(self._week))
