"""Find each day's share of the overtime, in rounds.

The days are tied only by who can work which overtime. Each is first planned as if it could have all of it.
A small model then deals the overtime out, and each day is planned within its share. Every plan is kept as a
bid, and the best week is the best choice of one bid a day whose overtime can all be worked.
"""

import datetime as dt
import math
import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import NormalDist

from ...domain.day import Day
from ...domain.people import Duty
from ...domain.plan import OBJECTIVE_ORDER, Approach, Plan, Status, delay_slack
from ...domain.week import rota_cost
from ...domain.working_time import share_out
from ...model.overtime import Bid, Demand
from ...solve.outline_bound import least_cost_in_outline
from ...system.deadline import Deadline
from ..day.control import Control
from .days import Plans, WeekDays, each_day
from .overtime import best_bids, deal, deal_with_the_mail, first_of

# A day's turn in a round takes this long for each area and period, and no less than the least.
_SECONDS_PER_CELL, _LEAST_SECONDS = 1.5e-3, 2.0
_FEWEST_ROUNDS = 1.5  # With time for fewer, the overtime is shared evenly and the last round has it all.
_MOST_ROUNDS, _MOST_IDLE_ROUNDS = 24, 12
# What is left for the last round: so many rounds, within these shares of the time.
_LAST_ROUNDS, _LEAST_FOR_THE_LAST, _MOST_FOR_THE_LAST = 1.8, 0.15, 0.55
_TO_PROTECT = 0.72  # of the time, in a protected week's last round
_TO_SOLVE_WHOLE, _TO_BOUND, _TO_DEAL = 0.12, 0.4, 0.1  # the most, of the time that is left
# What work that has nobody costs when overtime is dealt, against the dearest team's rate.
_UNSKILLED, _SKILLED, _IF_DELAYED, _PINNED = 1.3, 4.0, 5.0, 1000.0
_MARGIN_PER_DEVIATION = 1.15


class Rounds:
    """Days are planned for the approach's first objective. A heavier forecast stands in for any risk."""

    def __init__(self, days: WeekDays) -> None:
        self._days, self._week, self._options = days, days.week, days.options
        (approach,), protection = days.request.approaches, days.request.protection
        self._is_for_cost = approach not in (Approach.MC, Approach.LEX2)
        first_aim = Approach.MMWT if self._is_for_cost else Approach.MC
        self._request = replace(days.request, approaches=(first_aim,), protection=None)
        self._percent = 100.0
        if protection:
            deviations = NormalDist().inv_cdf(max(0.5, protection.percent / 100))
            self._percent += _MARGIN_PER_DEVIATION * deviations * protection.against.error_percent
        self._seconds = days.turns * max(_LEAST_SECONDS, _SECONDS_PER_CELL * days.cells)  # of a round
        self._chance = random.Random(days.request.seed)
        self._tried: dict[dt.date, list[Plan]] = defaultdict(list)
        self._worked: list[Duty] = []  # the overtime of the best week
        self.first_looks, self.best = Plans(), Plans()
        self.bound = 0.0  # on the cost of weeks that delay no more on any day than its first look did

    def run(self, whole: Deadline) -> list[Duty]:
        """Gives the offers for the last round, and leaves that its share of the time."""
        if whole.remaining < _FEWEST_ROUNDS * self._seconds:
            return self._enough_for_pins(share_out([self._week], self._options), whole)
        for_the_last = max(_LEAST_FOR_THE_LAST, _LAST_ROUNDS * self._seconds / max(1, whole.remaining))
        for_the_last = _TO_PROTECT if self._days.request.protection else min(_MOST_FOR_THE_LAST, for_the_last)
        deadline = whole.share(1 - for_the_last)
        until = deadline.share(1 / max(1, self._rounds_left(deadline)))
        self.first_looks = self._round("A first look at", self._options, {}, until)
        dealt, idle_rounds = self._first_deal(deadline, whole), 0
        while self._rounds_left(deadline) and idle_rounds < _MOST_IDLE_ROUNDS and not self._is_proven:
            until = deadline.share(1 / self._rounds_left(deadline))
            if self.best:
                dealt = self._a_little_more_or_less() if idle_rounds else self._deal(self.best, whole)
            dealt = self._enough_for_pins(dealt, whole)
            plans = self._round("Improving", dealt, self.best or self.first_looks, until)
            if len(plans) < len(self._days.dates):
                break
            before = self.best
            if not before:
                self.best, self._worked = plans, first_of(dealt, self._days.booked(plans))
            self._choose_the_best(whole)
            idle_rounds = idle_rounds + 1 if self.best is before else 0
            self._days.tell("Dealing the overtime out again", self.to_show, self._worked)
        if self.best:
            return share_out([self._week], self._options, self._worked)
        return self._enough_for_pins(dealt, whole)

    @property
    def to_show(self) -> Plans:
        """The best plans so far, unless they are for a heavier forecast."""
        best = {} if self._days.request.protection else self.best
        return {date: self.with_true_bounds(date, plan) for date, plan in best.items()}

    def with_true_bounds(self, date: dt.date, plan: Plan) -> Plan:
        """A bound within one share of the overtime is none for the week. Those of the first look are."""
        first, known = self.first_looks.get(date), {}
        if first and not (
            self._days.carried[date]
            or self._days.request.protection
            or self._week.has_chained_options([date])
        ):
            is_as_prompt = plan.delayed <= first.stages[0].bound + delay_slack(first.delayed) + 0.01
            is_uncapped = plan.approach in OBJECTIVE_ORDER and is_as_prompt
            known = {s.objective: s.bound for s in first.stages[: 1 + is_uncapped]}
        stages = tuple(replace(s, bound=min(s.value, known.get(s.objective, 0))) for s in plan.stages)
        status: Status = Status.TIME_LIMIT if plan.status is Status.OPTIMAL else plan.status
        if all(stage.proven for stage in stages):
            status = Status.OPTIMAL
        return replace(plan, stages=stages, status=status)

    def _rounds_left(self, deadline: Deadline) -> int:
        return round(min(_MOST_ROUNDS, deadline.remaining / self._seconds))

    def _round(self, doing: str, offers: Sequence[Duty], starts: Plans, deadline: Deadline) -> Plans:
        is_worth_proving = self._days.are_small and not (starts or self._days.request.protection)

        def plan(date: dt.date, control: Control) -> Plan:
            self._days.tell(f"{doing} {date:%A}", {}, ())
            control = replace(control, proving=is_worth_proving, is_rough=not self._days.are_small)
            found = self._days.plan(date, offers, self._request, control, starts.get(date), self._percent)
            self._tried[date].append(found)
            return found

        return each_day(self._days.dates, plan, deadline)

    # Dealing.

    def _first_deal(self, deadline: Deadline, whole: Deadline) -> list[Duty]:
        """A week that is planned for its cost is first bounded, if there is time for more rounds."""
        has_every_day = len(self.first_looks) == len(self._days.dates)
        if self._is_for_cost and has_every_day and self._rounds_left(deadline):
            if self._days.are_small:
                if (dealt := self._deal_with_the_mail(deadline.share(_TO_SOLVE_WHOLE))) is not None:
                    return dealt
            elif self._can_prove and all(plan.stages[0].proven for plan in self.first_looks.values()):
                self._bound_each_day(deadline.share(_TO_BOUND))
        return self._deal(self.first_looks, whole)

    def _deal_with_the_mail(self, deadline: Deadline) -> list[Duty] | None:
        self._days.tell("Dealing the overtime out", {}, ())
        dealt, bound = deal_with_the_mail(self._week, self._options, self._with_their_delays(), deadline)
        self._prove(bound)
        return dealt

    def _bound_each_day(self, deadline: Deadline) -> None:
        days = self._with_their_delays()

        def bound(date: dt.date, _: Control) -> float:
            self._days.tell(f"Finding the least that {date:%A} could cost", {}, ())
            return least_cost_in_outline(*days[date], deadline)

        found = each_day(list(days), bound, deadline)
        self._prove(sum(max(found.get(date, 0), rota_cost(self._week, date)) for date in days))

    def _with_their_delays(self) -> dict[dt.date, tuple[Day, float]]:
        return {
            date: (
                self._days.lay_out(date, self._options, self._percent),
                plan.delayed + delay_slack(plan.delayed) + 0.01,
            )
            for date, plan in self.first_looks.items()
        }

    @property
    def _can_prove(self) -> bool:
        return not (self._days.request.protection or self._week.has_chained_options(self._days.dates))

    def _prove(self, bound: float) -> None:
        if math.isfinite(bound) and self._can_prove:
            self.bound = bound

    def _deal(self, latest: Plans, deadline: Deadline) -> list[Duty]:
        """A day that delays more than it could with other overtime bids higher, for that other staffing."""
        demands = {}
        for date, plan in latest.items():
            urgency = _IF_DELAYED if self._excess_delay(date, plan) else 1
            staffing = (
                min(self._tried[date], key=lambda one: self._figures(date, one)) if urgency > 1 else plan
            )
            day = self._days.lay_out(date, self._options)
            demands[date] = Demand(day, staffing.table, _UNSKILLED * urgency, _SKILLED * urgency)
        self._days.tell("Dealing the overtime out", {}, ())
        until = deadline.share(_TO_DEAL)
        return deal(self._week, self._options, demands, until, in_fractions=not self._days.are_small)

    def _enough_for_pins(self, offers: list[Duty], deadline: Deadline) -> list[Duty]:
        """A day that they leave short has the best week's overtime. Before there is one, pins come first."""
        if not (short := self._days.short_for_pins(offers)):
            return offers
        if self.best:
            return [w for w in offers if w.date not in short] + [w for w in self._worked if w.date in short]
        days = {date: self._days.lay_out(date, self._options) for date in self._days.dates}
        pins = {date: Demand(day, day.min_units, _PINNED, _PINNED) for date, day in days.items()}
        return deal(self._week, self._options, pins, deadline, in_fractions=False)

    def _a_little_more_or_less(self) -> list[Duty]:
        """Offers near the best week's, for new bids. They need not keep the rules from day to day."""
        booked, wanted = self._days.booked(self.best), {}
        for duty in dict.fromkeys((work.date, work.team) for work in self._options):
            reach = math.ceil(math.sqrt(1 + booked[duty]))
            wanted[duty] = booked[duty] + self._chance.randint(-reach, reach)
        return first_of(self._options, wanted)

    # Choosing.

    def _choose_the_best(self, deadline: Deadline) -> None:
        dearest = sum(max(plan.stages[1].value for plan in plans) for plans in self._tried.values())
        bids = {
            date: [self._bid(date, plan, 1 + dearest) for plan in plans]
            for date, plans in self._tried.items()
        }
        if not (found := best_bids(self._week, self._options, bids, deadline.share(_TO_DEAL / 2))):
            return
        plans = {date: self._tried[date][k] for date, k in found[0].items()}
        if self._rank(plans) < self._rank(self.best):
            self.best, self._worked = plans, found[1]

    def _bid(self, date: dt.date, plan: Plan, per_item: float) -> Bid:
        items, figure = self._figures(date, plan)
        people = {team: n for (_, team), n in self._days.booked({date: plan}).items()}
        return Bid(per_item * items + figure, people)

    def _excess_delay(self, date: dt.date, plan: Plan) -> int:
        """In whole items, beyond the least that the day has had."""
        least = min(one.delayed for one in self._tried[date])
        return max(0, math.ceil(plan.delayed - least - 2 * delay_slack(least)))

    def _figures(self, date: dt.date, plan: Plan) -> tuple[int, float]:
        return self._excess_delay(date, plan), plan.stages[1].value

    def _rank(self, plans: Plans) -> tuple[float, float]:
        figures = [self._figures(date, plan) for date, plan in plans.items()]
        return sum(items for items, _ in figures), round(sum(figure for _, figure in figures), 2)

    @property
    def _is_proven(self) -> bool:
        if not self.best:
            return False
        firsts = self.first_looks.values()
        items, figure = self._rank(self.best)
        least = max(self.bound, sum(plan.stages[1].bound for plan in firsts))
        return not items and all(plan.stages[0].proven for plan in firsts) and figure <= least + 0.01
