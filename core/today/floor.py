"""The floor as it now stands: the plan in force, replayed with all that the diary knows."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..diary.diary import Diary
from ..domain.arrays import Ints
from ..domain.centre import Delivery, MailRecord, Workbook
from ..domain.clock import MINUTES_A_DAY
from ..domain.cover import staffable_units
from ..domain.day import Day
from ..domain.people import Duty
from ..domain.plan import Approach, Plan
from ..domain.roster import Booked, Card, one_for_each_person
from ..domain.scenario import Uncertainty, with_fewer_people
from ..evaluate.score import flow_of_plan
from ..learn.to_come import Estimate, still_to_come
from ..model.cutovers import cut_overs_of, limits_with
from ..model.sampled_days import sample_days
from ..model.situation import Situation
from ..planning.replan.attendance import as_attended
from ..planning.replan.past import carrying_on
from ..planning.replan.past_people import with_own_cards
from ..planning.replan.plan import situation_asked
from ..planning.request import Protection, Request
from ..risk.replay import Risk, risk_on
from ..solve.replays import best_replay
from .moment import Moment

_DAYS = 300  # that are replayed for the odds
_LEAST_SECONDS, _MOST_SECONDS, _SECONDS_PER_CELL = 12.0, 24.0, 3e-3  # for a re-plan's choices


def expected_mail(diary: Diary, date: dt.date, past: MailRecord) -> Estimate:
    """The whole day: what has come, and then what the manager expects, or else the best estimate."""
    record, events, grid = diary.on(date), diary.events(date), diary.grid
    due = events.on_their_way(record.forecast)
    come, until = events.come([events.as_said(d) or d for d in due], record.arrived)
    if record.close and record.arrived:
        return Estimate(record.arrived, "What arrived.")
    if until is not None and until >= grid.periods:
        return Estimate(tuple(come), "What has come.")
    now = None if until is None else (grid.start + until) % MINUTES_A_DAY
    earlier = (tuple(d for d in rows if d.date and d.date < date) for rows in (past.forecast, past.arrived))
    known = MailRecord(*((*before, *own) for before, own in zip(earlier, (due, come), strict=True)))
    estimate = still_to_come(diary.set_up.centre, known, date, now)
    to_come = sorted(
        (d for d in due if until is None or grid.minutes_in(d.time) >= until),
        key=lambda d: grid.minutes_in(d.time),
    )
    rest = (events.as_said(d) or guess for d, guess in zip(to_come, estimate.deliveries, strict=True))
    return replace(estimate, deliveries=(*come, *rest))


def as_it_now_is(workbook: Workbook, diary: Diary, date: dt.date, mail: tuple[Delivery, ...]) -> Workbook:
    """With this mail, the counts of what is waiting, and without those who have gone or never came."""
    on_the_rota, rota = diary.on_the_rota(date), workbook.centre.rota
    missing = {name: how for name, how in diary.on(date).attendance.items() if how.is_missing}
    gone = [Duty(diary.person[on_the_rota[name]], date) for name in missing if name in on_the_rota]
    centre = replace(workbook.centre, rota=rota.with_away(gone), has_named_cards=True)
    workbook = replace(
        workbook,
        centre=centre,
        deliveries=mail,
        backlog=diary.events(date).backlog,
        corrections=(),
        warnings=(),
    )
    fewer = Counter(how.team for name, how in missing.items() if name not in on_the_rota)
    return with_fewer_people(workbook, date, fewer)


def with_named_cards(day: Day, plan: Plan) -> Plan:
    """Where there are no Teams or Breaks, each shift stands for a team."""
    plan = with_own_cards(day, plan, always=True)
    if plan.booked or not plan.past:
        return plan
    cards = tuple(replace(card, team=card.shift) for card in plan.past.cards)
    booked = Booked(dict(Counter(card.shift for card in cards)), is_priced=False)
    return replace(plan, past=replace(plan.past, cards=cards), booked=booked)


@dataclass(frozen=True, eq=False)
class Floor:
    """`in_force` has its own cards, and `dawn` is the day as it now is."""

    diary: Diary
    moment: Moment
    dawn: Situation
    in_force: Plan
    mail: Estimate

    @property
    def day(self) -> Day:
        return self.dawn.day

    @cached_property
    def worked_to(self) -> Plan:
        return as_attended(self.day, self.in_force, self.diary.on(self.moment.date).attendance)

    @property
    def duties(self) -> tuple[Card, ...]:
        return self.worked_to.past.cards if self.worked_to.past else ()

    @cached_property
    def cards(self) -> list[Card]:
        """One for each person."""
        return one_for_each_person(self.duties)

    @cached_property
    def request(self) -> Request:
        """For the choices from now."""
        service, moment, errors = self.diary.set_up.centre.service, self.moment, self.mail.errors
        against = Uncertainty(service.error_percent, past=errors)
        cells = self.day.max_units.size
        return Request(
            (Approach.REPLAN,),
            moment.date,
            self.day.grid.period_minutes,
            float(np.clip(_SECONDS_PER_CELL * cells + _LEAST_SECONDS / 2, _LEAST_SECONDS, _MOST_SECONDS)),
            protection=Protection(service.percent, against),
            now=moment.time,
            minutes_ahead=max(0, -moment.minutes),
        )

    @cached_property
    def now(self) -> Situation:
        return situation_asked(self.dawn, self.request, self.worked_to)

    @cached_property
    def plan(self) -> Plan:
        """As it fares if everyone keeps to their card."""
        return carrying_on(self.now, self.worked_to)

    @cached_property
    def risk(self) -> Risk:
        assert self.request.protection
        against = self.request.protection.against
        days = sample_days(self.now, against, against.days_to_sample(_DAYS), (0,))
        units, percent = self._working(self.plan), self.request.protection.percent
        return risk_on(replace(days, forced=self._forced), self.plan, units, percent)

    @property
    def has_changed(self) -> bool:
        return bool(self.diary.changes_since_its_plan(self.moment.date))

    @property
    def empty_posts(self) -> int:
        """The most places on people's cards that nobody fills at once, from now."""
        lost = self.day.workers(self.in_force.table - self.plan.table)[:, self.now.now :]
        return int(lost.clip(0).sum(axis=0).max(initial=0))

    def _working(self, plan: Plan) -> Ints:
        return self.now.in_the_rest(self.now.working(plan.table))

    @property
    def _forced(self) -> float:
        """As far as a replay can tell: what every unit could not save, or else what the last search found."""
        now, rest, units = self.now, self.now.rest, self._working(self.plan)
        if self.plan.delayed <= now.delayed_already:
            return self.plan.delayed
        full = np.minimum(limits_with(rest, cut_overs_of(rest, units)), staffable_units(rest))
        least = now.delayed_already + best_replay(flow_of_plan(now, self.plan, units), full).delayed
        return round(min(self.plan.delayed, max(least, 0 if self.has_changed else self.in_force.forced)), 2)
