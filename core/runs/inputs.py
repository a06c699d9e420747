"""What has been entered for a day: its forecast and who is in, kept so that a refresh loses nothing.

Only values that have been read are kept. A file or a list may also say why someone is away.
"""

import datetime as dt
import sqlite3
import time
from dataclasses import dataclass, replace
from typing import NamedTuple

from pydantic import TypeAdapter

from ..domain.centre import Delivery, Workbook
from ..domain.problems import InputError, Problem
from ..domain.rota import Rota
from ..domain.routes import refuse_lost_mail
from ..workbook.typed import Cells, DraftTable
from . import codec
from .centres import load_centre, refuse_if_deleted
from .database import Database, moment_text
from .renames import NamesNow, renames_since, under_new_names

KEPT_DAYS = 30  # since it was last changed


@dataclass(frozen=True)
class ReadFile:
    """What was read from a file, a sample or pasted cells. Only a whole workbook has `the_rest`."""

    name: str
    deliveries: tuple[Delivery, ...]
    warnings: tuple[Problem, ...] = ()
    assumptions: tuple[Problem, ...] = ()
    the_rest: Workbook | None = None
    rota: Rota | None = None  # that came with a saved centre's forecast

    @classmethod
    def of(cls, name: str, read: Workbook, is_whole: bool) -> "ReadFile":
        the_rest = replace(read, deliveries=(), warnings=(), assumptions=()) if is_whole else None
        rota = read.centre.rota if read.centre.rota.people and not is_whole else None
        return cls(name, read.deliveries, read.warnings, read.assumptions, the_rest, rota)

    def workbook(self, saved: Workbook | None) -> Workbook:
        """For a `saved` centre, which may have been edited since."""
        rest = saved or self.the_rest
        assert rest
        refuse_lost_mail(rest.centre, self.deliveries, self.name)
        rest = replace(rest, centre=replace(rest.centre, rota=self.rota)) if self.rota else rest
        return replace(rest, deliveries=self.deliveries, warnings=self.warnings, assumptions=self.assumptions)


@dataclass(frozen=True)
class WhoIsIn:
    """`by_hand` is the table of teams as it was changed. It holds while the list still comes to `teams`."""

    centre: str = ""  # its key in the history
    date: dt.date | None = None  # for which it was entered
    listed: DraftTable | None = None
    teams: DraftTable | None = None
    by_hand: DraftTable | None = None

    @property
    def is_entered(self) -> bool:
        return bool(self.listed or self.by_hand)


@dataclass(frozen=True)
class DayInput:
    centre: str | None = None  # the id of a saved one
    file: ReadFile | None = None
    is_typing: bool = False
    date: dt.date | None = None  # of the typed forecast
    typed: tuple[Cells, ...] | None = None
    people: WhoIsIn = WhoIsIn()
    corrected: str = ""  # the forecast that is to be corrected for bias, by its source and date

    @property
    def would_be_missed(self) -> bool:
        """A file can be given again."""
        return bool(self.centre and (self.typed is not None or self.people.is_entered))


class Kept(NamedTuple):
    entered: DayInput
    saved: float


class Unplanned(NamedTuple):
    id: str
    centre_name: str
    saved: float

    def __str__(self) -> str:
        return f"{self.centre_name}, entered {moment_text(self.saved)}"


class ChangedElsewhere(InputError):
    def __init__(self) -> None:
        message = "This has been changed in another window, and what you see now is the latest."
        super().__init__([Problem("", "", message, "Check it, and take your last step again.")])


_INPUT = TypeAdapter(DayInput)
_ONE = "id = ? AND owner = ? AND centre = ?"


class Inputs:
    """One user's. Nobody else can open them, even with the address. Each id has one for each centre."""

    def __init__(self, database: Database, owner: str) -> None:
        self.database, self.owner = database, owner

    def latest(self, input_id: str) -> Kept | None:
        """For the centre that was chosen last."""
        return self._select("id = ? AND owner = ?", input_id, self.owner)

    def get(self, input_id: str, centre: str | None) -> Kept | None:
        return self._select(_ONE, input_id, self.owner, centre or "")

    def stamp(self, input_id: str, centre: str | None) -> tuple[float | None, int | None]:
        """When it was saved, and the centre's latest version. Quicker than `get`, which depends on both."""
        query = f"SELECT (SELECT saved FROM inputs WHERE {_ONE}), max(id) FROM versions WHERE centre = ?"
        with self.database.open() as db:
            saved, version = db.execute(query, (input_id, self.owner, centre or "", centre)).fetchone()
        return saved, version

    def keep(self, input_id: str, entered: DayInput, over: float | None = None) -> float:
        """Gives the time of saving. It is refused unless it goes `over` the last that was saved."""
        key = input_id, self.owner, entered.centre or ""
        with self.database.open(write=True) as db:
            if entered.centre:
                refuse_if_deleted(db, entered.centre)
            before = db.execute(f"SELECT saved FROM inputs WHERE {_ONE}", key).fetchone()
            if before and before["saved"] != over:
                raise ChangedElsewhere
            saved = max(time.time(), (over or 0) + 1e-3)
            put_input(db, input_id, self.owner, entered, saved)
        return saved

    def mark_planned(self, input_id: str, centre: str | None, run_id: str) -> None:
        """It still opens at its address, but is no longer offered, and it is deleted with the run."""
        with self.database.open(write=True) as db:
            query = f"UPDATE inputs SET is_offered = 0, run = ? WHERE {_ONE}"
            db.execute(query, (run_id, input_id, self.owner, centre or ""))

    def mark_saved(self, input_id: str, centre: str) -> None:
        """A whole workbook that has been saved as a centre is deleted with that."""
        with self.database.open(write=True) as db:
            db.execute(f"UPDATE inputs SET saved_as = ? WHERE {_ONE}", (centre, input_id, self.owner, ""))

    def last_unplanned(self) -> Unplanned | None:
        """For someone who has closed the window, and so lost the address."""
        query = (
            "SELECT inputs.id, name, inputs.saved FROM inputs JOIN centres ON centres.id = centre "
            "WHERE owner = ? AND is_offered ORDER BY inputs.saved DESC"
        )
        with self.database.open() as db:
            row = db.execute(query, (self.owner,)).fetchone()
        return Unplanned(*row) if row else None

    def notices(self) -> list[str]:
        """Of what an earlier release kept, and could not be read whole."""
        query = "SELECT notice FROM inputs WHERE owner = ? AND notice != '' ORDER BY saved"
        with self.database.open() as db:
            return [row["notice"] for row in db.execute(query, (self.owner,))]

    def dismiss_notices(self) -> None:
        with self.database.open(write=True) as db:
            db.execute("UPDATE inputs SET notice = '' WHERE owner = ?", (self.owner,))

    def _select(self, condition: str, *values: str) -> Kept | None:
        with self.database.open() as db:
            row = db.execute(f"SELECT * FROM inputs WHERE {condition} ORDER BY saved DESC", values).fetchone()
            if row is None:
                return None
            entered = _INPUT.validate_python(codec.unpack(row["input"])["input"])
            if entered.centre and (renames := renames_since(db, entered.centre, row["saved"])):
                entered = _renamed(entered, NamesNow(load_centre(db, entered.centre).centre, renames, ()))
        return Kept(entered, row["saved"])


def put_input(db: sqlite3.Connection, input_id: str, owner: str, entered: DayInput, saved: float) -> None:
    """One whose id is a run's was entered after that run, and is deleted with it."""
    packed = codec.pack({"input": _INPUT.dump_python(entered, mode="json")})
    db.execute(
        "INSERT INTO inputs (id, owner, centre, saved, is_offered, input, saved_as, run) "
        "VALUES (?1, ?2, ?3, ?4, ?5, ?6, nullif(?3, ''), (SELECT id FROM runs WHERE id = ?1)) "
        "ON CONFLICT DO UPDATE SET saved = ?4, is_offered = ?5, input = ?6, run = excluded.run",
        (input_id, owner, entered.centre or "", saved, entered.would_be_missed, packed),
    )


def forget_old_inputs(database: Database) -> None:
    if database.path.exists():
        with database.open(write=True) as db:
            db.execute("DELETE FROM inputs WHERE saved < ?", (time.time() - KEPT_DAYS * 24 * 3600,))


def _renamed(entered: DayInput, names: NamesNow) -> DayInput:
    file, typed, people = entered.file, entered.typed, entered.people
    if file:
        file = replace(file, deliveries=under_new_names(file.deliveries, names))
    if typed:
        streams, areas = names.streams(row[0] for row in typed), names.areas(row[1] for row in typed)
        typed = tuple((streams[stream], areas[area], *rest) for stream, area, *rest in typed)
    listed, teams, by_hand = (
        table and table.with_values("Team", names.teams(table.values("Team")))
        for table in (people.listed, people.teams, people.by_hand)
    )
    people = replace(people, listed=listed, teams=teams, by_hand=by_hand)
    return replace(entered, file=file, typed=typed, people=people)
