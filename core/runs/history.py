"""Every run: its input, its settings, its state and its best plans so far."""

import datetime as dt
import secrets
import shutil
import sqlite3
import time
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

from ..domain.centre import Workbook
from ..domain.plan import Approach
from ..domain.wording import counted
from ..report import words
from ..report.cost import cost_text
from . import codec
from .database import Database
from .job import Job, Kind, Outcome

_UNDER_WAY = (
    "SELECT id FROM runs JOIN jobs ON run = id WHERE state IN (?, ?) AND stop_asked IS NULL "
    "AND centre = ? AND owner = ? AND parent IS ? AND job = ?"
)


class State(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    FINISHED = "finished"
    STOPPED = "stopped"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Run:
    """`activity` is what it is doing or, once it has ended badly, what happened."""

    id: str
    kind: str
    parent: str | None
    name: str
    centre: str
    date: str | None
    items: float
    owner: str
    created: float
    time_limit: float
    state: str
    activity: str
    headline: str
    started: float | None  # when its time began to count, moved on by any sleep since
    stop_asked: float | None
    server: str | None
    revision: int  # of its outcome; 0 while there is none

    @property
    def is_active(self) -> bool:
        return self.state in (State.QUEUED, State.RUNNING)

    @property
    def seconds_used(self) -> float:
        return max(0.0, time.time() - self.started) if self.started else 0.0

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.time_limit - self.seconds_used)


class History:
    def __init__(self, database: Database) -> None:
        self.database = database

    def add(self, job: Job, name: str, centre: str, owner: str = "", parent: str | None = None) -> str:
        """Queue a job, with its earlier plans on show meanwhile. `centre` is what tells centres apart.

        The same job asked for again while it is under way, as by a second click, is the same run.
        """
        run_id, date = secrets.token_hex(8), job.request.date
        row = run_id, job.kind, parent, name, centre, date and date.isoformat(), job.items, owner
        packed = codec.pack(codec.dump_job(job))
        with self.database.open(write=True) as db:
            if twin := db.execute(
                _UNDER_WAY, (State.QUEUED, State.RUNNING, centre, owner, parent, packed)
            ).fetchone():
                return str(twin["id"])
            db.execute(
                "INSERT INTO runs (id, kind, parent, name, centre, date, items, owner, created, "
                "time_limit, state) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (*row, time.time(), job.request.seconds, State.QUEUED),
            )
            db.execute("INSERT INTO jobs VALUES (?, ?)", (run_id, packed))
            if job.plans and job.kind in (Kind.PLAN, Kind.SCORE):
                _save_outcome(db, run_id, Outcome(job.plans))
        return run_id

    def get(self, run_id: str) -> Run | None:
        return next(iter(self._select("id = ?", run_id)), None)

    def listed(self) -> list[Run]:
        """Runs that have plans of their own, newest first."""
        return self._select("kind NOT IN (?, ?)", Kind.ADVICE, Kind.STUDY)[::-1]

    def of_day(self, centre: str, date: dt.date) -> list[Run]:
        return self._select("centre = ? AND date = ?", centre, str(date))[::-1]

    def count(self, centre: str) -> int:
        with self.database.open() as db:
            return int(db.execute("SELECT count(*) FROM runs WHERE centre = ?", (centre,)).fetchone()[0])

    def studies(self) -> list[Run]:
        return self._select("kind = ?", Kind.STUDY)[::-1]

    def weeks(self) -> list[Run]:
        return self._select("kind = ?", Kind.WEEK)[::-1]

    def study_folder(self, run_id: str) -> Path:
        return self.database.study_folder(run_id)

    def active(self) -> list[Run]:
        return self._select("state IN (?, ?)", State.QUEUED, State.RUNNING)

    def place_in_queue(self, run: Run) -> int:
        return 1 + len(self._select("state = ? AND created < ?", State.QUEUED, run.created))

    def children(self, run_id: str, kind: Kind) -> list[Run]:
        return self._select("parent = ? AND kind = ?", run_id, kind)

    def earlier_totals(self, centre: str) -> dict[str, float]:
        """Items on each day that a centre was planned from a forecast."""
        runs = self._select("centre = ? AND parent IS NULL AND kind = ?", centre, Kind.PLAN)
        return {day_of(run): run.items for run in runs}

    def job(self, run_id: str) -> Job:
        return codec.load_job(self._stored_job(run_id))

    def workbook(self, run_id: str) -> Workbook:
        """Quicker than the whole job."""
        return codec.load_workbook(self._stored_job(run_id))

    def outcome(self, run_id: str, job: Job) -> Outcome:
        with self.database.open() as db:
            row = db.execute("SELECT outcome FROM outcomes WHERE run = ?", (run_id,)).fetchone()
        return codec.load_outcome(codec.unpack(row[0]), job) if row else Outcome()

    def claim(self, run_id: str, server: str) -> bool:
        change = "state = ?, server = ?, activity = 'Starting'"
        return self._update(run_id, change, State.RUNNING, server, only=State.QUEUED)

    def set_time_used(self, run_id: str, seconds: float) -> None:
        """Start a run's countdown, or put it right after a sleep."""
        self._update(run_id, "started = ?", time.time() - seconds, only=State.RUNNING)

    def report(
        self, run_id: str, activity: str, outcome: Outcome | None = None, state: State = State.RUNNING
    ) -> None:
        """From a run under way. One that has been ended or deleted meanwhile stays so."""
        with self.database.open(write=True) as db:
            changed = db.execute(
                "UPDATE runs SET activity = ?, state = ? WHERE id = ? AND state = ?",
                (activity, state, run_id, State.RUNNING),
            )
            if changed.rowcount and outcome:
                _save_outcome(db, run_id, outcome)

    def stop(self, run_id: str) -> None:
        if not self._update(run_id, "state = ?", State.STOPPED, only=State.QUEUED):
            self._update(run_id, "stop_asked = coalesce(stop_asked, ?)", time.time(), only=State.RUNNING)

    def resume(self, run_id: str) -> None:
        change = "state = ?, stop_asked = NULL, started = NULL"
        for ended in (State.STOPPED, State.FAILED, State.FINISHED):
            self._update(run_id, change, State.QUEUED, only=ended)

    def rename(self, run_id: str, name: str) -> None:
        self._update(run_id, "name = ?", name)

    def give_to(self, run_id: str, centre: str) -> None:
        """Once its workbook has been saved as that centre."""
        self._update(run_id, "centre = ?", centre)

    def delete(self, run_id: str) -> None:
        with self.database.open(write=True) as db:
            query = "DELETE FROM runs WHERE id = ? OR (parent = ? AND kind = ?)"
            db.execute(query, (run_id, run_id, Kind.ADVICE))
        shutil.rmtree(self.study_folder(run_id), ignore_errors=True)

    def choose(self, run: Run, plan: int) -> None:
        """Mark a plan as the one for its workbook and day. A saved centre's is in its diary instead."""
        with self.database.open(write=True) as db:
            row = run.centre, day_of(run), run.id, plan
            db.execute("INSERT OR REPLACE INTO chosen VALUES (?, ?, ?, ?)", row)

    def chosen(self) -> dict[str, int]:
        """The position of the chosen plan, for each run that has one."""
        with self.database.open() as db:
            return {row["run"]: row["plan"] for row in db.execute("SELECT run, plan FROM chosen")}

    def in_use(self) -> set[str]:
        """The runs that have a day's chosen plan, or its plan in force."""
        latest = "SELECT max(id) FROM entries WHERE kind = 'plan' GROUP BY centre, date"
        with self.database.open() as db:
            query = f"SELECT run FROM entries WHERE id IN ({latest}) UNION SELECT run FROM chosen"
            return {row["run"] for row in db.execute(query)}

    def _stored_job(self, run_id: str) -> codec.Data:
        with self.database.open() as db:
            return codec.unpack(db.execute("SELECT job FROM jobs WHERE run = ?", (run_id,)).fetchone()[0])

    def _select(self, condition: str, *values: Any) -> list[Run]:
        with self.database.open() as db:
            rows = db.execute(f"SELECT * FROM runs WHERE {condition} ORDER BY rowid", values)
            return [Run(**row) for row in rows]

    def _update(self, run_id: str, change: str, *values: Any, only: State | None = None) -> bool:
        with self.database.open(write=True) as db:
            query = f"UPDATE runs SET {change} WHERE id = ? AND state = coalesce(?, state)"
            return bool(db.execute(query, (*values, run_id, only)).rowcount)


def day_of(run: Run) -> str:
    """A forecast with no date is for the day on which it was planned."""
    return run.date or time.strftime("%Y-%m-%d", time.localtime(run.created))


def _save_outcome(db: sqlite3.Connection, run_id: str, outcome: Outcome) -> None:
    plans = [plan for plan in outcome.plans if plan.approach is not Approach.UKMC]
    headline = "; ".join(map(words.headline, plans[:5]))
    if week := outcome.week:
        headline = (
            f"{counted(len(week.days), 'day')}, cost {cost_text(week.cost)}, "
            f"{counted(len(week.overtime), 'overtime duty')}"
        )
        if any(day.plan.draft for day in week.days):
            headline = "A draft"
    packed = codec.pack(codec.dump_outcome(outcome))
    db.execute("INSERT OR REPLACE INTO outcomes VALUES (?, ?)", (run_id, packed))
    db.execute("UPDATE runs SET revision = revision + 1, headline = ? WHERE id = ?", (headline, run_id))
