"""Before version 6 of the tables, a centre's facts were in its versions and runs. They become its diary."""

import datetime as dt
import sqlite3
import time
from dataclasses import replace

from ..diary.diary import Diary
from ..diary.record import Answer, overtime_key
from ..diary.steps import order, take_in, with_facts, with_plans
from ..domain.rota import Rota
from ..domain.scenario import with_streams_scaled
from . import codec
from .centres import saved_key
from .database import Database
from .diaries import Diaries
from .history import Run, State
from .in_force import date_of, outlines
from .job import Kind
from .renames import NamesNow, fact_under_new_names, renames_since


def make_diaries(db: sqlite3.Connection, database: Database) -> None:
    for (centre_id,) in db.execute("SELECT id FROM centres").fetchall():
        _Making(db, Diaries(database, centre_id)).make()


class _Making:
    def __init__(self, db: sqlite3.Connection, diaries: Diaries) -> None:
        self._db, self._diaries, self._id = db, diaries, diaries.centre_id
        self._diary = diaries.read_in(db, dt.date.min, dt.date.max)

    def make(self) -> None:
        db, key = self._db, saved_key(self._id)
        runs = {
            row["id"]: Run(**row)
            for row in db.execute("SELECT * FROM runs WHERE centre = ? ORDER BY rowid", (key,))
        }
        chosen = {
            row["run"]: row["plan"] for row in db.execute("SELECT * FROM chosen WHERE centre = ?", (key,))
        }
        weeks = [run for run in runs.values() if run.kind == Kind.WEEK and run.state == State.FINISHED]
        self._take_the_rotas()
        planned = [run for run in runs.values() if run in weeks or (run.kind == Kind.PLAN and not run.parent)]
        self._take_the_forecasts([*planned, *(_before_any_replan(runs, runs[one]) for one in chosen)])
        for run in (run for run in runs.values() if run in weeks or run.id in chosen):
            self._put_in_force(run, chosen.get(run.id, 0))
        db.execute("DELETE FROM chosen WHERE centre = ?", (key,))

    def _take_the_rotas(self) -> None:
        """Each version's in turn, so that a date which the latest lacks is still there."""
        diary, last = self._diary, Rota()
        for row in self._db.execute(
            "SELECT saved, workbook FROM versions WHERE centre = ? ORDER BY id", (self._id,)
        ).fetchall():
            rota = codec.load_workbook(codec.unpack(row["workbook"])).centre.rota
            if rota == last or not rota.people:
                continue
            teams, last = self._names(row["saved"]).teams(duty.team for duty in rota.duties), rota
            rota = replace(rota, duties=tuple(duty._replace(team=teams[duty.team]) for duty in rota.duties))
            for date in rota.dates:
                diary = with_facts(diary, date, overtime={})
            diary = take_in(diary, (), "", rota).diary
            ids = {person.name: person_id for person_id, person in diary.people.items()}
            for day in (day for day in rota.declined if day.person.name in ids):
                refused = {overtime_key(ids[day.person.name], ""): Answer.REFUSED}
                diary = with_facts(diary, day.date, overtime={**diary.on(day.date).overtime, **refused})
        self._keep(diary, "The rota and its marks, from before the upgrade")

    def _take_the_forecasts(self, in_order: list[Run]) -> None:
        """One that was entered comes before that of a chosen run, and that before any other run's."""
        diary, entered = (
            self._diary,
            {date for date, record in self._diary.records.items() if record.forecast},
        )
        for run in in_order:
            workbook = codec.load_workbook(self._stored("job", run))
            given = with_streams_scaled(
                workbook, {stream: 1 / factor for stream, factor in workbook.corrections}
            )
            dated = tuple(replace(d, date=d.date or date_of(run)) for d in given.deliveries)
            _, mail = fact_under_new_names("forecast", "", dated, self._names(run.created))
            diary = take_in(diary, (d for d in mail if d.date not in entered), "an earlier run").diary
        self._keep(diary, "The forecasts of earlier runs")

    def _put_in_force(self, run: Run, place: int) -> None:
        job, diary = codec.load_job(self._stored("job", run)), self._diary
        outcome = codec.load_outcome(self._stored("outcome", run), job)
        plans = outlines(diary, run, job, outcome, place)
        names = self._names(run.created)
        teams = names.teams(one.team for one in job.workbook.centre.rota.ordered)
        diary = order(
            diary, (one._replace(team=teams[one.team]) for one in job.workbook.centre.rota.ordered)
        ).diary
        for date, plan in plans.items():
            plan = replace(
                fact_under_new_names("plan", "", plan, names)[1], chosen_by=run.owner, chosen_at=run.created
            )
            diary = with_plans(diary, {date: replace(plan, carried=diary.waiting(date))})
        self._keep(diary, f"In force: {run.name}")

    def _keep(self, diary: Diary, about: str) -> None:
        self._diaries.write_in(self._db, self._diary, diary, about, time.time())
        self._diary = diary

    def _names(self, since: float) -> NamesNow:
        return NamesNow(
            self._diary.set_up.centre, *(renames_since(self._db, self._id, one) for one in (since, 0))
        )

    def _stored(self, what: str, run: Run) -> codec.Data:
        return codec.unpack(
            self._db.execute(f"SELECT {what} FROM {what}s WHERE run = ?", (run.id,)).fetchone()[0]
        )


def _before_any_replan(runs: dict[str, Run], run: Run) -> Run:
    earliest = run
    while parent := runs.get(run.parent or ""):
        earliest, run = parent if run.kind == Kind.REPLAN else earliest, parent
    return earliest
