"""Plan a week: what to add to the rota.

Rounds settle each day's share of the overtime. Each day is then planned by the whole approach, and the
duties are shared fairly among the people.
"""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..domain.centre import Workbook
from ..domain.plan import Approach, Plan, delay_slack
from ..domain.problems import refusal
from ..domain.rota import Work
from ..domain.timetable import lay_out_day
from ..domain.week import Week, WeekDay, one_day, rota_cost, with_placed
from ..domain.working_time import share_out
from ..evaluate.overtime import overtime_faults
from ..explain.overtime import shortage
from ..solve.warm_up import warm_up
from ..system import threads
from ..system.deadline import Deadline, now
from .control import Control
from .overtime import fairly, first_of, hours_of, kept_or_replaced, to_those_with_fewest_hours
from .request import Request, WeekRequest
from .week_days import Plans, Report, WeekDays, each_day
from .week_rounds import Rounds

_TO_SHARE = 0.03  # of the week's time


def plan_week(
    workbook: Workbook, request: Request, wanted: WeekRequest, deadline: Deadline,
    report: Report = lambda *_: None, before: Week | None = None, latest: Deadline | None = None,
) -> Week:  # fmt: skip
    """With a week from `before`, only the days that must change are planned again.

    Until the `latest`, a day that is still a draft goes on past its share of the time.
    """
    if len(request.approaches) != 1 or Approach.TRADEOFF in request.approaches:
        raise refusal(
            "Approach", "A week is planned by one approach.", "Choose mmwt, mc, lex1, lex2 or balanced."
        )
    days = WeekDays(with_placed(workbook, wanted.placed), request, wanted.first, report)
    days.tell("Starting the search", {}, ())
    # Before the time is shared out, or loading it would take the whole turn of the first days.
    threads.finish([threads.start(warm_up)], deadline, lambda: None)
    planner = _Planner(workbook, days, wanted, deadline, latest)
    week = planner.mended(before) if before else planner.afresh()
    if faults := list(overtime_faults(workbook.centre, week)):
        raise RuntimeError(f"The week's overtime breaks its rules: {'; '.join(faults[:3])}")
    return week


class _Planner:
    def __init__(
        self,
        workbook: Workbook,
        days: WeekDays,
        wanted: WeekRequest,
        deadline: Deadline,
        latest: Deadline | None,
    ) -> None:
        self._workbook, self._latest = workbook, latest
        self._days, self._request, self._rounds, self._end = days, days.request, Rounds(days), deadline
        self._week, self._options = days.week, days.options
        self._seconds_to_share = _TO_SHARE * deadline.remaining
        self._deadline = deadline.sooner(self._seconds_to_share + 0.5)
        agreed = [w for w in days.week.rota.duties if days.week.is_overtime(w) and w.date <= days.dates[-1]]
        self._earlier = hours_of(days.week, agreed, dict(wanted.earlier_hours))

    def afresh(self) -> Week:
        rounds = self._rounds
        offers = rounds.run(self._deadline) if self._options else []
        plans = self._last_round(offers, rounds.best or rounds.first_looks, rounds.to_show, self._days.dates)
        given = first_of(offers, self._days.booked(plans))
        return self._finished(
            plans, offers, fairly(self._week, self._options, given, self._earlier, self._time_to_share())
        )

    def mended(self, before: Week) -> Week:
        """A day stays if its mail and its Rota are the same, and its overtime can all be worked."""
        (approach,), agreed = self._request.approaches, set(self._week.rota.duties)
        asked = [work for work in before.overtime if work not in agreed]
        held = kept_or_replaced(self._week, self._options, asked, self._earlier)
        earlier = {day.date: day.plan for day in before.days if day.date in self._days.dates}
        kept = {
            day.date: day.plan
            for day in before.days
            if day.date in earlier
            and day.is_finished(approach)
            and day.plan.details.get("input") == self._input(day.date, held)
        }
        changed = [date for date in self._days.dates if date not in kept]
        offers = share_out([self._week], [work for work in self._options if work.date in changed], held)
        plans = self._last_round(offers, earlier, kept, changed)
        given = first_of(offers, self._days.booked(plans))
        if sum(day.is_finished(approach) for day in before.days) < len(self._days.dates):  # it was stopped
            given = fairly(self._week, self._options, given, self._earlier, self._time_to_share())
        else:
            given = self._with_new_duties_shared(given, set(held))
        week = self._finished(plans, offers, given)
        return replace(week, bound=max(week.bound, before.bound if not changed else 0))

    def _time_to_share(self) -> Deadline:
        """A week that has gone on past its limit still has that time."""
        has_gone_on = self._latest and self._end.remaining < self._seconds_to_share
        return replace(self._end, at=now() + self._seconds_to_share) if has_gone_on else self._end

    def _with_new_duties_shared(self, given: list[Work], held: set[Work]) -> list[Work]:
        old, new = [w for w in given if w in held], [w for w in given if w not in held]
        shared = to_those_with_fewest_hours(self._week, self._options, old, new, self._earlier)
        return old + shared if len(shared) == len(new) else given

    def _last_round(
        self, offers: Sequence[Work], starts: Plans, so_far: Plans, dates: Sequence[dt.date]
    ) -> Plans:
        plans = dict(so_far)

        def teams(works: Sequence[Work], date: dt.date) -> Counter[str]:
            return Counter(work.team for work in works if work.date == date)

        def plan(date: dt.date, control: Control) -> Plan:
            self._days.tell(f"Planning {date:%A}", dict(plans), offers)
            has_it_all = teams(offers, date) == teams(self._options, date)
            control = replace(control, proving=has_it_all and self._days.are_small)
            new = self._days.plan(date, offers, self._request, control, starts.get(date))
            are_bounds_true = has_it_all and not self._week.has_chained_options([date])
            new = new if are_bounds_true else self._rounds.with_true_bounds(date, new)
            its_input = self._input(date, first_of(offers, self._days.booked({date: new})))
            plans[date] = replace(new, details={**new.details, "input": its_input})
            return plans[date]

        each_day(dates, plan, self._deadline, self._latest)
        return plans

    # The result.

    def _finished(self, plans: Plans, offers: Sequence[Work], overtime: Sequence[Work]) -> Week:
        days = tuple(
            WeekDay(date, plan, shortage(self._week, self._days.lay_out(date, offers), plan, overtime))
            for date, plan in sorted(plans.items())
        )
        order = {name: i for i, name in enumerate(self._week.rota.names)}
        overtime = sorted(overtime, key=lambda work: (work.date, order[work.name], work.team))
        return Week(self._week.first, days, tuple(overtime), self._bound(plans), self._days.warnings)

    def _bound(self, plans: Plans) -> float:
        """The days' own bounds hold for the week only if no day could trade its delay with another."""
        delays = [plan.stages[0] for plan in plans.values()]
        are_apart = all(stage.value <= stage.bound + delay_slack(stage.bound) + 0.01 for stage in delays)
        bounds = []
        for date, plan in plans.items():
            own = plan.stages[1].bound if are_apart and plan.approach in (Approach.MMWT, Approach.LEX1) else 0
            bounds.append(max(own, rota_cost(self._week, date)))
        whole = self._rounds.bound if are_apart and len(plans) == len(self._days.dates) else 0
        return round(min(max(sum(bounds), whole), sum(plan.cost or 0 for plan in plans.values())), 2)

    def _input(self, date: dt.date, overtime: Sequence[Work]) -> str:
        """A fingerprint of the day with just this overtime, whoever works it, and whatever is agreed."""
        rota = self._week.rota.with_agreed(work for work in overtime if work.date == date)
        workbook = replace(self._workbook, centre=replace(self._workbook.centre, rota=rota))
        return lay_out_day(one_day(workbook, date, ()), date, self._request.period_minutes).fingerprint
