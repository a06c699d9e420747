"""A saved centre of small weeks, used as the dashboard uses it."""

import datetime as dt
from dataclasses import replace

from core.diary import actions
from core.diary.given import Given
from core.domain.centre import MailRecord
from core.domain.plan import Approach
from core.planning.request import Request
from core.report.calendar import Calendar
from core.runs import weeks
from core.runs.centres import saved_key
from core.runs.database import Database, home
from core.runs.diaries import Diaries, save_with_a_diary
from core.runs.history import History, State
from core.runs.in_force import standing
from core.runs.job import planning_job
from core.runs.today import choices_job, floor_of, load_plan_in_force
from core.today.moment import Moment
from tests.stored.reading import performed
from tests.waiting import AMPLE_SECONDS
from tests.weeks import DATES, MONDAY

WEEK = dt.timedelta(days=7)


def clock(date, hour):
    return dt.datetime.combine(date, dt.time()) + dt.timedelta(minutes=round(60 * hour))


def moved(workbook, by=WEEK):
    """The same forecast and rota, so much later."""
    rota = workbook.centre.rota
    later = {
        kind: tuple(d._replace(date=d.date + by) for d in getattr(rota, kind))
        for kind in ("duties", "away", "other_work")
    }
    return replace(
        workbook,
        centre=replace(
            workbook.centre, rota=replace(rota, dates=tuple(date + by for date in rota.dates), **later)
        ),
        deliveries=tuple(replace(d, date=d.date + by) for d in workbook.deliveries),
    )


class Saved:
    def __init__(self, workbook, name="North"):
        self.history = History(Database(home()))
        self.id = save_with_a_diary(self.history.database, name, workbook)
        self.diaries = Diaries(self.history.database, self.id)

    @property
    def diary(self):
        return self.diaries.read([MONDAY, MONDAY + WEEK])

    def calendar(self, first=MONDAY, today=MONDAY):
        return Calendar(self.diary, first, today)

    def to_tell(self):
        return [message.text for message in self.calendar().messages]

    def enter(self, action, **more):
        self.diaries.take(action.step, action.dates, action.about, **more)

    def give(self, workbook, **more):
        self.enter(Given.of(workbook, "a file", MONDAY).action(), **more)

    def mark(self, name, date, cell, **more):
        (person_id,) = (i for i, person in self.diary.person.items() if str(person) == name)
        self.enter(actions.marking(self.diary, person_id, [date], cell), **more)

    def answer(self, duties, given, **more):
        self.enter(actions.answering(self.diary, duties, given), **more)

    def tell_everyone(self, first=MONDAY):
        for label, action in self.calendar(first).for_everyone():
            if label != "I have asked them all":
                self.enter(action)

    def run(self, job, parent=None):
        run_id = self.history.add(job, "A run", saved_key(self.id), parent=parent)
        self.history.claim(run_id, "")
        self.history.report(run_id, "", performed(job, None), State.FINISHED)
        return run_id

    def opened(self, run_id):
        job = self.history.job(run_id)
        return self.history.get(run_id), job, self.history.outcome(run_id, job)

    def standing(self, run_id, place=0):
        return standing(self.history, self.diary, *self.opened(run_id), place)

    def in_force(self, run_id, place=0):
        self.enter(self.standing(run_id, place).choosing())
        return run_id

    def week_job(self, first=MONDAY, afresh=False):
        job = weeks.diary_week_job(self.diaries, first, 60, None, afresh, DATES[0])
        return replace(job, request=replace(job.request, time_limit=float(AMPLE_SECONDS)))

    def plan_the_week(self, first=MONDAY, afresh=False):
        return self.in_force(self.run(self.week_job(first, afresh)))

    def plan_the_day(self, date):
        request = Request((Approach.LEX1,), date, 60, float(AMPLE_SECONDS))
        return self.in_force(self.run(planning_job(self.diaries.read([date]).workbook([date]), request)))

    def floor(self, date, hour):
        diary = self.diary
        in_force = load_plan_in_force(self.history, diary.on(date).plan, date)
        return floor_of(diary, Moment.of(diary.grid, date, clock(date, hour)), in_force, MailRecord())

    def replan(self, date, hour):
        """The id of the run that has the choices."""
        return self.run(choices_job(self.floor(date, hour)))
