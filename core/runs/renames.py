"""New names in a saved centre, so that what was recorded under the old ones can follow."""

import sqlite3
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..diary.events import Event
from ..diary.record import Close, InForce, overtime_key, person_and_team
from ..domain.centre import Centre
from ..domain.people import Attendance, Person
from ..editing.draft import Rename
from ..workbook.schema import AREAS, STREAMS, TEAMS
from ..workbook.values.names import name_key


def add_renames(db: sqlite3.Connection, centre: str, renames: Iterable[Rename], saved: float) -> None:
    db.executemany("INSERT INTO renames VALUES (?, ?, ?, ?, ?)", [(centre, saved, *one) for one in renames])


def undoing(db: sqlite3.Connection, centre: str, version_id: int) -> list[Rename]:
    """What takes the names back to those of an earlier version."""
    saved = db.execute("SELECT saved FROM versions WHERE id = ?", (version_id,)).fetchone()
    since = renames_since(db, centre, saved[0] if saved else time.time())
    return [Rename(one.sheet, one.new, one.old) for one in reversed(since)]


def renames_since(db: sqlite3.Connection, centre: str, saved: float) -> list[Rename]:
    query = "SELECT sheet, old, new FROM renames WHERE centre = ? AND saved > ? ORDER BY rowid"
    return [Rename(*row) for row in db.execute(query, (centre, saved))]


@dataclass(frozen=True)
class NamesNow:
    """Today's name for each of a centre's old ones."""

    centre: Centre
    since: Sequence[Rename]  # the old names were written
    ever: Sequence[Rename]  # for a run that carried on from a still older one

    def streams(self, names: Iterable[str]) -> dict[str, str]:
        return self._follow(names, STREAMS.name, [stream.name for stream in self.centre.streams])

    def areas(self, names: Iterable[str]) -> dict[str, str]:
        return self._follow(names, AREAS.name, [area.name for area in self.centre.areas])

    def teams(self, names: Iterable[str]) -> dict[str, str]:
        return self._follow(names, TEAMS.name, [team.name for team in self.centre.teams])

    def _follow(self, names: Iterable[str], sheet: str, current: list[str]) -> dict[str, str]:
        spelling, found = {name_key(name): name for name in current}, {}
        for name in set(names):
            keys = (_renamed(name_key(name), sheet, renames) for renames in (self.since, self.ever))
            found[name] = next((spelling[key] for key in keys if key in spelling), name)
        return found


def _renamed(key: str, sheet: str, renames: Sequence[Rename]) -> str:
    for one in renames:
        if one.sheet == sheet and name_key(one.old) == key:
            key = name_key(one.new)
    return key


def under_new_names(rows: tuple[Any, ...], names: NamesNow) -> tuple[Any, ...]:
    """Of values that have an area, and may have a stream."""
    areas = names.areas(row.area for row in rows)
    streams = names.streams(stream for row in rows if (stream := getattr(row, "stream", None)))
    return tuple(
        replace(
            row,
            area=areas[row.area],
            **({"stream": streams[row.stream]} if getattr(row, "stream", None) else {}),
        )
        for row in rows
    )


def fact_under_new_names(kind: str, subject: str, value: Any, names: NamesNow) -> tuple[str, Any]:
    """An entry of a diary: its subject and its value. `kind` is a field of a record, or else a person."""

    def team(name: str) -> str:
        return names.teams([name])[name]

    if kind == "ordered":
        return team(subject), value
    if kind == "overtime":
        person_id, name = person_and_team(subject)
        return overtime_key(person_id, team(name)), value
    if kind == "marks":
        return subject, value and tuple(map(team, value))
    if kind == "rota" and value:
        teams = names.teams(name for cell in value.values() for name in cell)
        return subject, {i: tuple(teams[name] for name in cell) for i, cell in value.items()}
    if isinstance(value, Event):
        return subject, under_new_names((value,), names)[0] if value.area else value
    if isinstance(value, Close):
        left, recorded = (under_new_names(rows, names) for rows in (value.left, value.recorded))
        return subject, replace(value, left=left, recorded=recorded)
    if isinstance(value, Attendance):
        return subject, replace(value, team=team(value.team))
    if isinstance(value, Person):
        return subject, replace(value, team=value.team and team(value.team))
    if isinstance(value, InForce):
        return subject, replace(
            value,
            overtime=tuple((person_id, team(name)) for person_id, name in value.overtime),
            needs={team(name): people for name, people in value.needs.items()},
            carried=under_new_names(value.carried, names),
            left=under_new_names(value.left, names),
        )
    return subject, under_new_names(value, names) if isinstance(value, tuple) else value
