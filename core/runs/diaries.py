"""A saved centre's diary, as entries. Nothing is overwritten: the latest entry for each fact counts."""

import datetime as dt
import sqlite3
import time
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import fields
from typing import Any, NamedTuple, get_args, get_type_hints

from pydantic import TypeAdapter

from ..diary.diary import Diary, dates_to_read
from ..diary.record import BY_SUBJECT, NOTES_KEPT_DAYS, Record
from ..diary.steps import Change, Step, checked, take_in
from ..domain.centre import Workbook
from ..domain.people import Person
from ..domain.problems import InputError, Problem, refusal
from . import codec
from .centres import Centres, load_centre
from .database import Database, moment_text
from .renames import NamesNow, fact_under_new_names, renames_since

_PERSON = "person"  # a kind of entry, beside the fields of a record. It has no date.
_TYPES = {
    name: get_args(hint)[1] if name in BY_SUBJECT else hint for name, hint in get_type_hints(Record).items()
}
_TYPES_WITH_PEOPLE: dict[str, Any] = _TYPES | {_PERSON: Person}
_VALUES: dict[str, TypeAdapter[Any]] = {name: TypeAdapter(t | None) for name, t in _TYPES_WITH_PEOPLE.items()}


class Fact(NamedTuple):
    kind: str
    date: str
    subject: str = ""


class Entry(NamedTuple):
    """One step, as it is listed."""

    step: int
    about: str
    saved: float
    owner: str

    def __str__(self) -> str:
        return f"{moment_text(self.saved)}{f', {self.owner}' if self.owner else ''}: {self.about}"


class NeedsAYes(InputError):
    """Nothing has been kept. Take the step again with these `questions` as its answer."""

    def __init__(self, questions: tuple[str, ...]) -> None:
        super().__init__(Problem("", "", question) for question in questions)
        self.questions = questions


class Diaries:
    """The store of one centre's diary."""

    def __init__(self, database: Database, centre_id: str, owner: str = "") -> None:
        self.database, self.centre_id, self.owner = database, centre_id, owner

    def read(self, dates: Iterable[dt.date]) -> Diary:
        """These dates, and those that bear on them."""
        with self.database.open() as db:
            return self.read_in(db, *dates_to_read(dates))

    def read_all(
        self, kinds: Collection[str], since: dt.date = dt.date.min, until: dt.date = dt.date.max
    ) -> Diary:
        """Only some fields of its records."""
        with self.database.open() as db:
            return self.read_in(db, since, until, kinds)

    def stamp(self) -> tuple[int, int, int]:
        """It differs whenever what is read may."""
        query = (
            "SELECT count(*), max(id), (SELECT max(id) FROM versions "
            "WHERE centre = ?1) FROM entries WHERE centre = ?1"
        )
        with self.database.open() as db:
            return tuple(db.execute(query, (self.centre_id,)).fetchone())

    def take(
        self,
        step: Step,
        dates: Iterable[dt.date],
        about: str,
        seen: int | None = None,
        yes_to: Collection[str] = (),
    ) -> Diary:
        """It is refused if it would replace an entry that is later than the one that was last `seen`."""
        with self.database.open(write=True) as db:
            before = self.read_in(db, *dates_to_read(dates))
            return self._keep(db, before, step(before), about, seen, yes_to)

    def entries(self, dates: Collection[dt.date]) -> list[Entry]:
        """The steps that touched these dates, with the latest first."""
        query = (
            "SELECT step, about, max(saved), owner FROM entries WHERE centre = ? AND date BETWEEN ? AND ? "
            "GROUP BY step ORDER BY step DESC"
        )
        with self.database.open() as db:
            return [
                Entry(*row) for row in db.execute(query, (self.centre_id, str(min(dates)), str(max(dates))))
            ]

    def take_back(self, entry: Entry, only: dt.date | None = None, yes_to: Collection[str] = ()) -> Diary:
        """Each of its facts goes back to what it was, as a new step. `only` leaves its other dates alone."""
        with self.database.open(write=True) as db:
            query = "SELECT date FROM entries WHERE centre = ? AND step = ? AND date != ''"
            dates = {dt.date.fromisoformat(row[0]) for row in db.execute(query, (self.centre_id, entry.step))}
            if not (dates := dates & {only} if only else dates):
                raise refusal("Diary", "That entry is no longer there.", "Look at the list again.")
            span = dates_to_read(dates)
            now = self.read_in(db, *span)
            was, became = (
                _facts(self.read_in(db, *span, before=step)) for step in (entry.step, entry.step + 1)
            )
            facts = _facts(now)
            for fact in _differing(was, became):
                is_someone_new = fact.kind == _PERSON and fact not in was  # whom later entries may name
                if is_someone_new or (only and fact.date != str(only)):
                    continue
                if facts.get(fact) not in (became.get(fact), was.get(fact)):
                    message = "Some of it has been changed again since, so it cannot be taken back."
                    raise refusal("Diary", message, "Take the later entry back first.")
                facts[fact] = was.get(fact)
            changed = checked(now, _diary(now.set_up, facts, now.seen))
            return self._keep(db, now, changed, f"Took back: {entry.about}", None, yes_to)

    def read_in(
        self,
        db: sqlite3.Connection,
        since: dt.date,
        until: dt.date,
        kinds: Collection[str] = (),
        before: int | None = None,
    ) -> Diary:
        """Under today's names. With `before`, it is as it was until that step."""
        set_up = load_centre(db, self.centre_id)
        renames = renames_since(db, self.centre_id, 0)
        wanted = [_PERSON, *(kinds or _TYPES)]
        rows = db.execute(
            "SELECT kind, date, subject, saved, rows FROM entries WHERE id IN ("
            f"SELECT max(id) FROM entries WHERE centre = ? AND kind IN ({','.join('?' * len(wanted))}) "
            "AND (date = '' OR date BETWEEN ? AND ?) AND step < coalesce(?, "
            "step + 1) GROUP BY kind, date, subject"
            ") ORDER BY id",
            (self.centre_id, *wanted, since.isoformat(), until.isoformat(), before),
        )
        facts = {}
        for kind, date, subject, saved, packed in rows.fetchall():
            value = _VALUES[kind].validate_python(codec.unpack(packed)["rows"])
            if renames and (since_then := renames_since(db, self.centre_id, saved)):
                subject, value = fact_under_new_names(
                    kind, subject, value, NamesNow(set_up.centre, since_then, ())
                )
            facts[Fact(kind, date, subject)] = value
        seen = db.execute("SELECT max(id) FROM entries WHERE centre = ?", (self.centre_id,)).fetchone()[0]
        return _diary(set_up, facts, seen or 0)

    def write_in(
        self,
        db: sqlite3.Connection,
        before: Diary,
        after: Diary,
        about: str,
        saved: float,
        seen: int | None = None,
    ) -> None:
        """An entry for each fact that differs."""
        step, facts = (
            db.execute("SELECT coalesce(max(step), 0) + 1 FROM entries").fetchone()[0],
            _facts(after),
        )
        for fact in _differing(_facts(before), facts):
            query = (
                "SELECT step, about, saved, owner FROM entries WHERE (centre, "
                "kind, date, subject) = (?, ?, ?, ?) AND id > ?"
            )
            if seen is not None and (unseen := db.execute(query, (self.centre_id, *fact, seen)).fetchone()):
                message = f"This was changed in another window, so your step was not kept. {Entry(*unseen)}."
                raise refusal(
                    "Diary", message, "What you see now is the latest. Take the step again if you mean it."
                )
            value = facts.get(fact)
            packed = codec.pack({"rows": _VALUES[fact.kind].dump_python(value, mode="json")})
            db.execute(
                "INSERT INTO entries (centre, kind, date, subject, saved, owner, step, about, run, rows) "
                "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (
                    self.centre_id,
                    *fact,
                    saved,
                    self.owner,
                    step,
                    about,
                    value.run if value and fact.kind == "plan" else None,
                    packed,
                ),
            )

    def _keep(
        self,
        db: sqlite3.Connection,
        before: Diary,
        change: Change,
        about: str,
        seen: int | None,
        yes_to: Collection[str],
    ) -> Diary:
        if not set(change.questions) <= set(yes_to):
            raise NeedsAYes(change.questions)
        self.write_in(db, before, change.diary, about, time.time(), seen)
        return change.diary


def save_with_a_diary(
    database: Database, name: str, workbook: Workbook, overwrite: bool = False, owner: str = ""
) -> str:
    """Its set-up is the centre's version, and its rota and any dated forecast go in the diary."""
    centre_id, rota = Centres(database).save(name, workbook, overwrite, owner), workbook.centre.rota
    if dates := (*workbook.dates, *rota.dates):
        try:
            Diaries(database, centre_id, owner).take(
                lambda diary: take_in(diary, workbook.deliveries, "the workbook", rota),
                dates,
                "The workbook's forecast and rota",
            )
        except NeedsAYes as error:
            message = (
                "The centre is saved, but not its rota or its forecast, which would override some entries."
            )
            remedy = "Give them under The week, where you can say yes to that."
            raise InputError([Problem("Diary", "", message, remedy), *error.problems]) from None
    return centre_id


def _facts(diary: Diary) -> dict[Fact, Any]:
    facts: dict[Fact, Any] = {Fact(_PERSON, "", i): person for i, person in diary.people.items()}
    blank = Record()
    for date, record in diary.records.items():
        for name in (one.name for one in fields(Record)):
            value = getattr(record, name)
            if name in BY_SUBJECT:
                facts |= {Fact(name, str(date), subject): one for subject, one in value.items()}
            elif value != getattr(blank, name):
                facts[Fact(name, str(date))] = value
    return facts


def _diary(set_up: Workbook, facts: Mapping[Fact, Any], seen: int) -> Diary:
    people, by_date = {}, defaultdict[str, dict[str, Any]](dict)
    for (kind, date, subject), value in facts.items():
        if value is None:
            continue
        if kind == _PERSON:
            people[subject] = value
        elif kind in BY_SUBJECT:
            by_date[date].setdefault(kind, {})[subject] = value
        else:
            by_date[date][kind] = value
    in_order = sorted(people.items(), key=lambda pair: int(pair[0][1:]))
    records = {dt.date.fromisoformat(date): Record(**values) for date, values in by_date.items()}
    return Diary(set_up, dict(in_order), records, seen)


def _differing(one: Mapping[Fact, Any], other: Mapping[Fact, Any]) -> Iterator[Fact]:
    return (fact for fact in {**one, **other} if one.get(fact) != other.get(fact))


def forget_old_notes(database: Database, today: dt.date) -> None:
    if database.path.exists():
        with database.open(write=True) as db:
            oldest = today - dt.timedelta(days=NOTES_KEPT_DAYS)
            db.execute("DELETE FROM entries WHERE kind = 'notes' AND date < ?", (str(oldest),))
