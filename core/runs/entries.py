"""A saved centre's records of past days. Nothing is overwritten: the latest entry for a date counts."""

import datetime as dt
import sqlite3
import time
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

from pydantic import TypeAdapter

from ..domain.actuals import Worked
from ..domain.centre import Centre, Delivery
from ..workbook.records import Records
from ..workbook.schema import WORKED
from . import codec
from .centres import load_centre
from .database import Database, moment_text
from .renames import NamesNow, renames_since

_DELIVERIES, _WORKED = TypeAdapter(tuple[Delivery, ...]), TypeAdapter(tuple[Worked, ...])
_LATEST = "SELECT max(id) FROM entries WHERE centre = ? GROUP BY kind, date"
Rows = tuple[Any, ...]  # of Delivery, or of Worked


@dataclass(frozen=True)
class Entry:
    """One date's rows of one `kind`, which is the name of a sheet. `items` is None if it withdraws them."""

    id: int
    kind: str
    date: str
    saved: float
    owner: str
    items: float | None

    def __str__(self) -> str:
        what = "withdrawn" if self.items is None else f"{self.items:,.0f} items, entered"
        return f"{self.kind}: {what} {moment_text(self.saved)}{f' by {self.owner}' if self.owner else ''}"


class Entries:
    def __init__(self, database: Database, centre: str) -> None:
        self.database, self.centre = database, centre

    def listed(self) -> list[Entry]:
        """The latest first."""
        query = "SELECT id, kind, date, saved, owner, items FROM entries WHERE centre = ? ORDER BY id DESC"
        with self.database.open() as db:
            return [Entry(**row) for row in db.execute(query, (self.centre,))]

    def in_force(self) -> dict[tuple[str, str], Entry]:
        """By kind and date."""
        latest = {(entry.kind, entry.date): entry for entry in reversed(self.listed())}
        return {key: entry for key, entry in latest.items() if entry.items is not None}

    def read(self) -> Records:
        """What is in force, under today's names."""
        with self.database.open() as db:
            found = self._in_force(db)
        forecast, arrived, worked = (
            tuple(row for (its_kind, _), rows in found.items() if its_kind == kind for row in rows)
            for kind in Records().by_kind
        )
        return Records(forecast, arrived, worked)

    def record(self, records: Records, owner: str = "") -> None:
        """Every row has its date. A date whose rows are as before is left alone."""
        by_date: dict[tuple[str, dt.date], list[Delivery | Worked]] = defaultdict(list)
        for kind, rows in records.by_kind.items():
            for row in rows:
                assert row.date is not None
                by_date[kind, row.date].append(row)
        with self.database.open(write=True) as db:
            before = self._in_force(db)
            for (kind, date), listed in by_date.items():
                if before.get((kind, date.isoformat())) != tuple(listed):
                    self._add(db, kind, date.isoformat(), tuple(listed), owner)

    def restore(self, entry: Entry, owner: str = "") -> None:
        with self.database.open(write=True) as db:
            centre = load_centre(db, self.centre).centre
            stored = db.execute("SELECT * FROM entries WHERE id = ?", (entry.id,)).fetchone()
            self._change(db, entry, self._rows(db, centre, stored), owner)

    def withdraw(self, entry: Entry, owner: str = "") -> None:
        with self.database.open(write=True) as db:
            self._change(db, entry, (), owner)

    def _change(self, db: sqlite3.Connection, entry: Entry, rows: Rows, owner: str) -> None:
        """Unless it is so already, as after a second click."""
        if self._in_force(db).get((entry.kind, entry.date)) != rows:
            self._add(db, entry.kind, entry.date, rows, owner)

    def _in_force(self, db: sqlite3.Connection) -> dict[tuple[str, str], Rows]:
        centre = load_centre(db, self.centre).centre
        stored = db.execute(f"SELECT * FROM entries WHERE id IN ({_LATEST}) ORDER BY date", (self.centre,))
        return {(one["kind"], one["date"]): self._rows(db, centre, one) for one in stored.fetchall()}

    def _rows(self, db: sqlite3.Connection, centre: Centre, stored: sqlite3.Row) -> Rows:
        rows: Rows = _adapter(stored["kind"]).validate_python(codec.unpack(stored["rows"])["rows"])
        return under_new_names(rows, NamesNow(centre, renames_since(db, self.centre, stored["saved"]), ()))

    def _add(self, db: sqlite3.Connection, kind: str, date: str, rows: Rows, owner: str) -> None:
        items = sum(row.items for row in rows) if rows else None
        packed = codec.pack({"rows": _adapter(kind).dump_python(rows, mode="json")})
        db.execute(
            "INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
            (self.centre, kind, date, time.time(), owner, items, packed),
        )


def under_new_names(rows: Rows, names: NamesNow) -> Rows:
    areas = names.areas(row.area for row in rows)
    streams = names.streams(row.stream for row in rows if isinstance(row, Delivery))
    if all(old == new for old, new in (*areas.items(), *streams.items())):
        return rows
    moved = [replace(row, area=areas[row.area]) for row in rows]
    return tuple(replace(row, stream=streams[row.stream]) if streams else row for row in moved)


def _adapter(kind: str) -> TypeAdapter[Any]:
    return _WORKED if kind == WORKED.name else _DELIVERIES
