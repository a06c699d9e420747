"""Centres saved under a name, so that each day needs only a forecast."""

import hashlib
import time
from dataclasses import replace

from ..domain.centre import Centre, Workbook
from ..domain.problems import refusal
from . import codec
from .database import Database

_SAVED = "saved:"


class Centres:
    def __init__(self, database: Database) -> None:
        self.database = database

    def names(self) -> list[str]:
        """The most recently saved first."""
        with self.database.open() as db:
            return [row["name"] for row in db.execute("SELECT name FROM centres ORDER BY saved DESC")]

    def load(self, name: str) -> Workbook:
        with self.database.open() as db:
            row = db.execute("SELECT workbook FROM centres WHERE name = ?", (name,)).fetchone()
        if row is None:
            raise refusal("Centre", f'"{name}" is no longer saved.', "Choose another, or save it again.")
        return codec.load_workbook(codec.unpack(row[0]))

    def save(self, name: str, workbook: Workbook, overwrite: bool = False) -> None:
        """Keeps all but the forecast."""
        name = name.strip()
        if not name:
            raise refusal("Centre", "The name is blank.", "Type a name for the centre.")
        if not overwrite and name in self.names():
            message = f'There is already a centre called "{name}".'
            raise refusal("Centre", message, "Choose another name, or tick Replace.")
        described = replace(workbook, deliveries=(), backlog=(), warnings=(), assumptions=())
        packed = codec.pack(codec.dump_workbook(described))
        with self.database.open(write=True) as db:
            db.execute("INSERT OR REPLACE INTO centres VALUES (?, ?, ?)", (name, time.time(), packed))

    def delete(self, name: str) -> None:
        with self.database.open(write=True) as db:
            db.execute("DELETE FROM centres WHERE name = ?", (name,))


def is_saved(key: str) -> bool:
    return key.startswith(_SAVED)


def centre_key(centre: Centre, saved_name: str | None = None) -> str:
    """What tells centres apart in the history: the saved name, or else the areas and streams."""
    if saved_name:
        return _SAVED + saved_name
    names = sorted(area.name for area in centre.areas), sorted(stream.name for stream in centre.streams)
    return hashlib.sha256(ascii(names).encode("ascii")).hexdigest()[:16]
