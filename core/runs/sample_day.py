"""A small synthetic centre with a day under way, for a newcomer to try Today on."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

from ..diary import on_the_day
from ..diary.diary import Diary
from ..diary.events import Event, Happening
from ..diary.record import Answer, Note
from ..diary.steps import Change, answer, order
from ..domain.actuals import Actuals
from ..domain.centre import Workbook
from ..domain.clock import MINUTES_A_DAY
from ..domain.plan import Approach
from ..domain.timetable import make_grid
from ..today.moment import Moment, date_under_way
from ..workbook.read import read_workbook
from .centres import saved_key
from .diaries import Diaries, save_with_a_diary
from .history import History, Run
from .in_force import date_of, standing
from .today import day_job

NAME = "Small sample centre (synthetic)"
_NOTE = "This is a sample. Try marking someone away, or a delivery late."
_SECONDS, _HEAVIER = 10.0, 1.02


def start(history: History, path: Path, clock: dt.datetime, owner: str = "") -> tuple[str, str]:
    """Saves the centre, with its week moved to begin now. Gives its id, and that of the run for the day."""
    workbook = read_workbook(path)
    date = date_under_way(Diary(workbook), clock)
    centre_id = save_with_a_diary(history.database, NAME, _moved(workbook, date), owner=owner)
    diaries = Diaries(history.database, centre_id, owner)
    moment = Moment.of(make_grid(workbook.centre, 1), date, clock)
    diary = diaries.read([date])
    mail, minute = diary.on(date).forecast, diary.grid.minutes_in
    entries = [on_the_day.noting(date, Note(_NOTE, moment.time, owner))]
    # The count is from before the latest delivery, so that a newcomer can still say that it is late.
    if earlier := sorted({minute(d.time) for d in mail if minute(d.time) <= moment.minutes})[:-1]:
        items = round(_HEAVIER * sum(d.items for d in mail if minute(d.time) <= earlier[-1]))
        time = (diary.grid.start + earlier[-1]) % MINUTES_A_DAY
        entries.append(on_the_day.reporting(date, Event(Happening.COME, time, items)))
    for action in entries:
        diary = diaries.take(action.step, action.dates, action.about)
    job = day_job(diary, date, Actuals())
    job = replace(job, request=replace(job.request, approaches=(Approach.LEX1,), time_limit=_SECONDS))
    return centre_id, history.add(job, NAME, saved_key(centre_id), owner)


def settle(history: History, diaries: Diaries, run: Run) -> None:
    """Once the run has ended, its plan is in force, and everyone has been told."""
    date, job = date_of(run), history.job(run.id)
    outcome = history.outcome(run.id, job)
    choosing = standing(history, diaries.read([date]), run, job, outcome, owner=diaries.owner).choosing()

    def step(diary: Diary) -> Change:
        diary = choosing.step(diary).diary
        to_tell = diary.to_tell(date)
        diary = answer(diary, [(date, diary.key_of(duty)) for duty in to_tell.ask], Answer.AGREED).diary
        return order(diary, to_tell.order)

    diaries.take(step, [date], choosing.about)


def _moved(workbook: Workbook, date: dt.date) -> Workbook:
    centre, rota, by = workbook.centre, workbook.centre.rota, date - workbook.dates[0]
    rota = replace(
        rota,
        dates=tuple(one + by for one in rota.dates),
        duties=tuple(duty._replace(date=duty.date + by) for duty in rota.duties),
        away=tuple(day._replace(date=day.date + by) for day in rota.away),
        other_work=tuple(day._replace(date=day.date + by) for day in rota.other_work),
    )
    centre = replace(
        centre, rota=rota, first_weekday=date.weekday(), service=replace(centre.service, currency="£")
    )
    mail = tuple(replace(d, date=d.date and d.date + by) for d in workbook.deliveries)
    return replace(workbook, centre=centre, deliveries=mail)
