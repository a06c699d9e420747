"""Plan a week: what to add to the rota.

Rounds settle each day's share of the overtime. Each day is then planned by the whole approach, and the
duties are shared fairly among the people.
"""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from ...domain.centre import Workbook
from ...domain.people import Duty
from ...domain.plan import Approach, Plan, delay_slack, whole_items
from ...domain.problems import refusal
from ...domain.roster import with_names
from ...domain.timetable import lay_out_day
from ...domain.week import Week, WeekDay, is_same_mail, left_by, one_day, rota_cost
from ...domain.working_time import share_out
from ...evaluate.overtime import overtime_faults
from ...explain.short_of_people import shortage
from ...solve.warm_up import warm_up
from ...system import threads
from ...system.deadline import Deadline, now
from ..day.control import Control
from ..request import Request, WeekRequest
from .days import Plans, Report, WeekDays, each_day
from .overtime import fairly, first_of, hours_of, kept_or_replaced, to_those_with_fewest_hours
from .rounds import Rounds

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
    days = WeekDays(workbook, request, wanted.first, report)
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
        people = days.week.rota.by_label
        earlier = {people[name]: hours for name, hours in wanted.earlier_hours if name in people}
        self._earlier, self._counted = hours_of(days.week, agreed, earlier), wanted.counted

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
        asked = [work for work in before.overtime if work not in agreed and work.date in self._days.dates]
        for day in before.days:
            if day.date in self._days.dates[1:] and day.date not in self._counted:
                self._days.carried[day.date] = day.carried
        held = kept_or_replaced(self._week, self._options, asked, self._earlier)
        earlier = {day.date: day.plan for day in before.days if day.date in self._days.dates}
        kept = {
            day.date: day.plan
            for day in before.days
            if day.date in earlier
            and day.is_finished(approach)
            and day.plan.made_for == self._input(day.date, held)
            and self._books_those_ordered(day)
        }
        changed = [date for date in self._days.dates if date not in kept]
        may_change = self._days.dates if any(self._days.carried.values()) else changed
        offers = share_out([self._week], [work for work in self._options if work.date in may_change], held)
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

    def _with_new_duties_shared(self, given: list[Duty], held: set[Duty]) -> list[Duty]:
        old, new = [w for w in given if w in held], [w for w in given if w not in held]
        shared = to_those_with_fewest_hours(self._week, self._options, old, new, self._earlier)
        return old + shared if len(shared) == len(new) else given

    def _last_round(
        self, offers: Sequence[Duty], starts: Plans, so_far: Plans, dates: Sequence[dt.date]
    ) -> Plans:
        plans = dict(so_far)

        def teams(works: Sequence[Duty], date: dt.date) -> Counter[str]:
            return Counter(work.team for work in works if work.date == date)

        def plan(date: dt.date, control: Control) -> Plan:
            self._days.tell(f"Planning {date:%A}", dict(plans), offers)
            has_it_all = teams(offers, date) == teams(self._options, date)
            control = replace(control, proving=has_it_all and self._days.are_small)
            new = self._days.plan(date, offers, self._request, control, starts.get(date))
            are_bounds_true = has_it_all and not (
                self._week.has_chained_options([date]) or self._days.carried[date]
            )
            new = new if are_bounds_true else self._rounds.with_true_bounds(date, new)
            its_input = self._input(date, first_of(offers, self._days.booked({date: new})))
            plans[date] = replace(new, made_for=its_input)
            return plans[date]

        if starts and not any(whole_items(start.uncompleted) for start in starts.values()):
            each_day(dates, plan, self._deadline, self._latest)
            dates = ()
        self._in_turn(dates, plan, plans)
        return plans

    def _in_turn(
        self, dates: Sequence[dt.date], plan: Callable[[dt.date, Control], Plan], plans: Plans
    ) -> None:
        """Plan these `dates`, and any other whose waiting mail is not what it was planned for."""
        days, latest = self._days, self._latest
        for before, date in zip([None, *days.dates], days.dates, strict=False):
            is_due = date in dates
            if before in plans and before and date not in self._counted:
                left = left_by(plans[before], self._workbook.centre, date)
                if not is_same_mail(left, days.carried[date]):
                    days.carried[date], is_due = left, True
                    plans.pop(date, None)
            if is_due and not self._deadline.stop.is_set():
                share = 1 / sum(later >= date for later in days.dates)
                plan(date, Control(self._deadline.share(share), latest and latest.share(share)))

    def _books_those_ordered(self, day: WeekDay) -> bool:
        booked, rota = self._days.booked({day.date: day.plan}), self._week.rota
        return all(booked[date, team] >= people for date, team, people in rota.ordered if date == day.date)

    # The result.

    def _finished(self, plans: Plans, offers: Sequence[Duty], overtime: Sequence[Duty]) -> Week:
        order = {person: i for i, person in enumerate(self._week.rota.people)}
        overtime = sorted(overtime, key=lambda work: (work.date, order[work.person], work.team))
        days = []
        for date, plan in sorted(plans.items()):
            named = plan.booked and with_names(plan.booked, self._days.lay_out(date, overtime).labour)
            short = shortage(self._week, self._days.lay_out(date, offers), plan, overtime)
            days.append(WeekDay(date, replace(plan, booked=named), short, self._days.carried[date]))
        return Week(self._week.first, tuple(days), tuple(overtime), self._bound(plans), self._days.warnings)

    def _bound(self, plans: Plans) -> float:
        """The days' own bounds hold for the week only if no day could trade delay or mail with another."""
        delays = [plan.stages[0] for plan in plans.values()]
        are_apart = all(stage.value <= stage.bound + delay_slack(stage.bound) + 0.01 for stage in delays)
        are_apart = are_apart and not any(self._days.carried.values())
        bounds = []
        for date, plan in plans.items():
            own = plan.stages[1].bound if are_apart and plan.approach in (Approach.MMWT, Approach.LEX1) else 0
            bounds.append(max(own, rota_cost(self._week, date)))
        whole = self._rounds.bound if are_apart and len(plans) == len(self._days.dates) else 0
        return round(min(max(sum(bounds), whole), sum(plan.cost or 0 for plan in plans.values())), 2)

    def _input(self, date: dt.date, overtime: Sequence[Duty]) -> str:
        """A fingerprint of the day with just this overtime, whoever works it, and whatever is settled."""
        rota = replace(self._week.rota.with_agreed(w for w in overtime if w.date == date), ordered=())
        workbook = replace(self._workbook, centre=replace(self._workbook.centre, rota=rota))
        return lay_out_day(
            one_day(workbook, date, (), self._days.carried[date]), date, self._request.period_minutes
        ).fingerprint
