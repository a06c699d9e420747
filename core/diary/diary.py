"""Read a diary. Every plan of a saved centre starts from `Diary.workbook`."""

import datetime as dt
import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from pydantic import TypeAdapter

from ..domain.centre import Centre, Delivery, Facts, Workbook
from ..domain.clock import Grid
from ..domain.people import Duty, Order, Person, told_apart
from ..domain.problems import Problem
from ..domain.rota import AWAY, DAYS_A_WEEK, OTHER_WORK, Rota, week_of
from ..domain.routes import refuse_lost_mail
from ..domain.scenario import with_staff_available
from ..domain.timetable import make_grid
from ..domain.week import is_same_mail
from ..domain.working_time import SevenDays
from .events import Events, Happening
from .record import SETTLED, Answer, Record, overtime_key, person_and_team

_DAYS_AROUND = dt.timedelta(days=2 * DAYS_A_WEEK + 2)  # the weeks on either side, and the days beside those
_CENTRE = TypeAdapter(Centre)
_NO_SUCH_TEAM, _GONE_HOME, _SAID_NO = "No such team", "Gone home", "Said no"


class ToTell(NamedTuple):
    """The difference between a date's plan and what its people and its agency know."""

    ask: list[Duty]
    call_off: list[Duty]
    order: list[Order]  # each is the number that the order should come to

    @property
    def messages(self) -> int:
        return len(self.ask) + len(self.call_off) + len(self.order)


@dataclass(frozen=True)
class Diary:
    """The dates that were read, with the centre's `set_up`. `seen` is its latest entry then."""

    set_up: Workbook
    people: Mapping[str, Person] = field(default_factory=dict)  # by id
    records: Mapping[dt.date, Record] = field(default_factory=dict)
    seen: int = 0

    def on(self, date: dt.date) -> Record:
        return self.records.get(date) or Record()

    def week_of(self, date: dt.date) -> dt.date:
        return week_of(date, self.set_up.centre.first_weekday)

    @cached_property
    def person(self) -> dict[str, Person]:
        """By id, as they are shown."""
        return dict(zip(self.people, told_apart(self.people.values()), strict=True))

    @cached_property
    def id_of(self) -> dict[Person, str]:
        return {person: person_id for person_id, person in self.person.items()}

    @cached_property
    def grid(self) -> Grid:
        """Of the centre's day, in minutes."""
        return make_grid(self.set_up.centre, 1)

    def on_the_rota(self, date: dt.date) -> dict[str, str]:
        """The ids of its people, by the name on their card. A list of who is in replaces them all."""
        record = self.on(date)
        return {} if record.listed else {str(self.person[person_id]): person_id for person_id in record.cells}

    def events(self, date: dt.date) -> Events:
        """Without any at an area that has been deleted since."""
        areas = {"", *(area.name for area in self.set_up.centre.areas)}
        return Events((e for e in self.on(date).events.values() if e.area in areas), self.grid, date)

    def mail(self, date: dt.date) -> tuple[Delivery, ...]:
        """Its forecast, with all that has been said of it."""
        record = self.on(date)
        return self.events(date).mail(record.forecast) if record.events else record.forecast

    # What a plan starts from.

    def workbook(
        self, dates: Collection[dt.date], keeps_proposals: bool = False, is_listed: bool = True
    ) -> Workbook:
        """All that bears on these dates. Their overtime is planned afresh, unless someone has been asked.

        A list of who is in replaces the teams if there is one date, unless `is_listed` is false.
        """
        kept = (duty for duty in self.proposed if keeps_proposals or duty.date not in dates)
        rota = self._rota.with_agreed((*self.settled, *kept)).with_away(())
        declined = (duty.whole_day for duty, answer in self.answers.items() if answer not in SETTLED)
        ordered = (Order(date, *order) for date in dates for order in self.on(date).ordered.items())
        rota = replace(rota, declined=tuple(dict.fromkeys(declined)), ordered=tuple(ordered))
        centre = self.set_up.centre
        outages = (outage for date in dates for outage in self.events(date).outages)
        workbook = replace(
            self.set_up,
            centre=replace(centre, rota=rota, outages=(*centre.outages, *outages)),
            deliveries=tuple(d for date in dates for d in self.mail(date)),
            carried=tuple(d for date in dates for d in self.waiting(date)),
            facts=tuple(map(self.facts, dates)),
        )
        refuse_lost_mail(centre, (*workbook.deliveries, *workbook.carried), "Diary")
        return _with_the_days_own(workbook, self.on(min(dates)), is_listed) if len(dates) == 1 else workbook

    def with_its_rota(self, workbook: Workbook) -> Workbook:
        """For a study, whose mail is its own."""
        return replace(workbook, centre=replace(workbook.centre, rota=self._rota.with_agreed(self.settled)))

    def waiting(self, date: dt.date) -> tuple[Delivery, ...]:
        """At its start: as counted, or else as the last date with mail was closed, or its plan leaves it."""
        if (counted := self.on(date).waiting) is not None:
            return counted
        last = self.on(before) if (before := self.last_before(date)) else Record()
        return tuple(replace(d, date=date) for d in ended.left) if (ended := last.close or last.plan) else ()

    def last_before(self, date: dt.date) -> dt.date | None:
        earlier = (date - dt.timedelta(days=days) for days in range(1, DAYS_A_WEEK + 1))
        return next((one for one in earlier if self.on(one).forecast), None)

    def absent(self, date: dt.date, ever_due: bool = False) -> set[str]:
        """Who is away or gone home, by the name on their card. `ever_due` leaves out the rota's own leave."""
        record = self.on(date)
        cells = record.marks if ever_due else record.cells
        return {
            *(name for name, how in record.attendance.items() if how.is_missing),
            *(str(self.person[i]) for i, cell in cells.items() if cell == (AWAY,)),
        }

    def facts(self, date: dt.date) -> Facts:
        record = self.on(date)
        duties = sorted((str(duty.person), duty.team) for duty in self._rota.by_date.get(date, ()))
        listed = record.listed and [
            (t.name, t.start, t.end, t.contracted, t.available) for t in record.listed.teams
        ]
        names = record.listed and [(person.name, person.team) for person in record.listed.staff]
        said = sorted(
            (name, str(how))
            for name, how in record.attendance.items()
            if how.is_missing or how.arrives is not None
        )
        return Facts(
            date,
            self._set_up_digest,
            _digest([(d.stream, d.area, d.time, d.items) for d in self.mail(date)]),
            _digest((duties, listed, names, said, record.staff_available)),
            _digest([str(e) for e in self.events(date).all if e.what in (Happening.DOWN, Happening.WAITING)]),
        )

    # Overtime.

    @cached_property
    def answers(self) -> dict[Duty, Answer]:
        return {
            self._duty(date, *person_and_team(key)): answer
            for date, record in sorted(self.records.items())
            for key, answer in record.overtime.items()
        }

    @cached_property
    def settled(self) -> list[Duty]:
        """Asked or agreed, in a team that the centre still has."""
        answered = (duty for duty, answer in self.answers.items() if answer in SETTLED)
        return [duty for duty in answered if duty.team in self.week(duty.date).teams_on(duty.date)]

    @cached_property
    def proposed(self) -> list[Duty]:
        """By the plans in force, and not asked yet. A proposal lapses once it cannot be worked."""
        return [duty for duty in self._in_the_plans if duty not in self.answers and duty not in self.faults]

    @cached_property
    def faults(self) -> dict[Duty, str]:
        """Why some overtime cannot be worked. What is agreed comes first, and what is only proposed last."""
        settled = sorted(self.settled, key=lambda duty: self.answers[duty] is not Answer.AGREED)
        said_no = {duty.whole_day for duty, answer in self.answers.items() if answer not in SETTLED}
        kept, faults = defaultdict[Person, list[Duty]](list), {}
        for duty in (*settled, *(one for one in self._in_the_plans if one not in self.answers)):
            week, is_proposed = self.week(duty.date), duty not in self.answers
            if duty.team not in week.teams_on(duty.date):
                faults[duty] = _NO_SUCH_TEAM
            elif is_proposed and duty.whole_day in said_no:
                faults[duty] = _SAID_NO
            elif is_proposed and str(duty.person) in self.on(duty.date).gone_home:
                faults[duty] = _GONE_HOME
            elif found := week.faults_of_adding(duty, kept[duty.person]):
                faults[duty] = found[0]
            if duty not in faults or not is_proposed:
                kept[duty.person].append(duty)
        return faults

    def week(self, date: dt.date) -> SevenDays:
        """The one that it is in, without any overtime."""
        first = self.week_of(date)
        if first not in self._weeks:
            self._weeks[first] = SevenDays(replace(self.set_up.centre, rota=self._rota), first)
        return self._weeks[first]

    def key_of(self, duty: Duty) -> str:
        return overtime_key(self.id_of[duty.person], duty.team)

    # The plan in force.

    def changes_since_its_plan(self, date: dt.date) -> list[str]:
        """What is no longer as the date's plan took it to be."""
        record = self.on(date)
        if not (plan := record.plan):
            return []
        now, then = self.facts(date), plan.facts
        planned = {self._duty(date, *one) for one in plan.overtime}
        to_work = {duty for duty in (*self.settled, *self.proposed) if duty.date == date}
        differing = (duty for duty in planned ^ to_work if str(duty.person) not in record.gone_home)
        has_changed = {
            "the centre's set-up": now.centre != then.centre,
            "the forecast": now.mail != then.mail,
            "the mail that is waiting": not is_same_mail(self.waiting(date), plan.carried),
            "who is in": now.people != then.people,
            "the machines or the queues": now.events != then.events,
            "the overtime": not record.listed and any(differing),
            "the agency order": not record.listed
            and any(n > plan.needs.get(team, 0) for team, n in record.ordered.items()),
        }
        return [what for what, is_so in has_changed.items() if is_so]

    def to_tell(self, date: dt.date) -> ToTell:
        """It is the same however the plan was reached. A draft asks nobody, and orders nothing."""
        record, plan = self.on(date), self.on(date).plan
        call_off = [d for d, answer in self.answers.items() if d.date == date and answer is Answer.WITHDRAWN]
        if not plan or plan.is_draft or record.listed:
            return ToTell([], call_off, [])
        needs = {team: plan.needs.get(team, 0) for team in (*plan.needs, *record.ordered)}
        order = [Order(date, team, n) for team, n in needs.items() if n != record.ordered.get(team, 0)]
        return ToTell([duty for duty in self.proposed if duty.date == date], call_off, order)

    @cached_property
    def _rota(self) -> Rota:
        """Without overtime. Someone whom a date's rota does not list cannot be asked for it."""
        cells = {
            date: record.cells for date, record in sorted(self.records.items()) if record.rota is not None
        }
        listed = {person_id for of_a_date in cells.values() for person_id in of_a_date}
        people = {i: person for i, person in self.person.items() if i in listed or self._has_overtime(i)}
        duties, elsewhere = [], {AWAY: list[Duty](), OTHER_WORK: list[Duty]()}
        for date, of_a_date in cells.items():
            for person_id, person in people.items():
                for what in of_a_date.get(person_id, (AWAY,)):
                    if what in elsewhere:
                        elsewhere[what].append(Duty(person, date))
                    else:
                        duties.append(Duty(person, date, what))
        return Rota(
            tuple(people.values()),
            tuple(cells),
            tuple(duties),
            tuple(elsewhere[AWAY]),
            tuple(elsewhere[OTHER_WORK]),
            first_weekday=self.set_up.centre.first_weekday,
        )

    def _has_overtime(self, person_id: str) -> bool:
        return any(duty.person is self.person[person_id] for duty in (*self.answers, *self._in_the_plans))

    @cached_property
    def _in_the_plans(self) -> list[Duty]:
        plans = ((date, record.plan) for date, record in sorted(self.records.items()))
        return [self._duty(date, *one) for date, plan in plans if plan for one in plan.overtime]

    @cached_property
    def _weeks(self) -> dict[dt.date, SevenDays]:
        return {}

    @cached_property
    def _set_up_digest(self) -> str:
        return _digest_of_set_up(self.set_up.centre)

    def _duty(self, date: dt.date, person_id: str, team: str) -> Duty:
        return Duty(self.person[person_id], date, team)


def dates_to_read(dates: Iterable[dt.date]) -> tuple[dt.date, dt.date]:
    """The first and the last that bear on these."""
    dates = sorted(dates)
    return dates[0] - _DAYS_AROUND, dates[-1] + _DAYS_AROUND


def _with_the_days_own(workbook: Workbook, record: Record, is_listed: bool) -> Workbook:
    workbook = with_staff_available(workbook, record.staff_available or {})
    if (listed := record.listed) and is_listed:
        centre = replace(
            workbook.centre, teams=listed.teams, staff=listed.staff, breaks=listed.breaks, rota=Rota()
        )
        note = Problem("In today", "", "The diary's list of who is in replaces the teams and the rota.")
        workbook = replace(workbook, centre=centre, assumptions=(note,))
    if any(how.is_missing or how.arrives is not None for how in record.attendance.values()):
        message = (
            "Some people are late, away or gone home, and a plan for the whole day would still use them."
        )
        workbook = replace(workbook, warnings=(Problem("Diary", "", message, "Re-plan from Today instead."),))
    return workbook


@lru_cache(maxsize=4)
def _digest_of_set_up(centre: Centre) -> str:
    """Without what only helps to read files. Defaults are left out, so that a new field changes nothing."""
    teams = tuple(replace(team, codes=()) for team in centre.teams)
    plain = replace(centre, teams=teams, codes=(), rota_words=(), layout_answers=())
    return _digest(_CENTRE.dump_python(plain, mode="json", exclude_defaults=True))


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode("ascii")).hexdigest()[:16]
