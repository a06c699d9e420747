"""Centres saved under a name, so that each day needs only a forecast. Every save is a version."""

import hashlib
import secrets
import shutil
import sqlite3
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..domain.centre import Centre, Workbook
from ..domain.problems import InputError, Problem, refusal
from ..domain.rota import Rota
from ..domain.wording import counted
from ..editing.draft import Rename, draft_of
from ..learn.throughput import with_throughput
from ..planning.checks.centre import areas_without_target
from ..planning.checks.targets import with_targets
from . import codec
from .database import Database, moment_text
from .renames import add_renames, undoing

_SAVED = "saved:"
_OPENED_FROM = "opened IN (SELECT id FROM versions WHERE centre = ?)"
_ANOTHER_NAME = "Choose another name."


@dataclass(frozen=True)
class Version:
    """`id` is never used again, even if the centre is deleted. `number` counts the centre's own versions."""

    id: int
    number: int
    saved: float
    owner: str
    note: str

    def __str__(self) -> str:
        by = f" by {self.owner}" if self.owner else ""
        return f"Version {self.number}, saved {moment_text(self.saved)}{by}: {self.note}"


class SavedMeanwhile(InputError):
    """Somebody has saved the centre since it was opened. Their version is the `latest`."""

    def __init__(self, name: str, latest: Version) -> None:
        message = f'"{name}" has been saved since you opened it. {latest}.'
        super().__init__([Problem("Centre", "", message, "Nothing has been overwritten.")])
        self.latest = latest


class Belongings(NamedTuple):
    """What goes with a centre that is deleted."""

    versions: int
    days: int
    runs: int

    def __str__(self) -> str:
        versions, days, runs = map(counted, self, ("version", "diary day", "run"))
        return f"{versions}, {days} and {runs}"


class Centres:
    """Each has an id, which stays when it is renamed, and is never used again."""

    def __init__(self, database: Database) -> None:
        self.database = database

    def names(self) -> dict[str, str]:
        """By id. The most recently saved or planned come first."""
        planned = "SELECT coalesce(max(created), 0) FROM runs WHERE centre = ? || centres.id"
        with self.database.open() as db:
            rows = db.execute(
                f"SELECT id, name FROM centres ORDER BY max(saved, ({planned})) DESC", (_SAVED,)
            )
            return {row["id"]: row["name"] for row in rows}

    def versions(self, centre_id: str) -> list[Version]:
        """The latest first."""
        with self.database.open() as db:
            return _versions(db, centre_id)

    def load(self, centre_id: str, version: Version | None = None) -> Workbook:
        with self.database.open() as db:
            return load_centre(db, centre_id, version)

    def save(self, name: str, workbook: Workbook, overwrite: bool = False, owner: str = "") -> str:
        """Keeps its set-up, and gives the centre's id."""
        with self.database.open(write=True) as db:
            centre_id = (overwrite and _id_of(db, name)) or _new_centre(
                db, name, "Choose another name, or tick Replace."
            )
            if _versions(db, centre_id):
                workbook = _with_what_has_no_table(load_centre(db, centre_id).centre, workbook)
            _add_version(db, centre_id, workbook, owner)
        return centre_id

    def save_changes(
        self,
        name: str,
        workbook: Workbook,
        opened: int | None,
        owner: str = "",
        renames: Sequence[Rename] = (),
        over: Version | None = None,
    ) -> str:
        """`opened` is the id of the version that was changed, or None for a new centre with this `name`.

        `over` is a later version, somebody else's, which the user has chosen to save over.
        """
        with self.database.open(write=True) as db:
            if row := db.execute("SELECT centre FROM versions WHERE id = ?", (opened,)).fetchone():
                centre_id, latest = row["centre"], _versions(db, row["centre"])[0]
                if latest.id != (over.id if over else opened):
                    raise SavedMeanwhile(name, latest)
                renames = [*(undoing(db, centre_id, opened) if over and opened else []), *renames]
                workbook = _with_what_has_no_table(load_centre(db, centre_id).centre, workbook)
            else:
                centre_id = _new_centre(db, name, _ANOTHER_NAME)
            _add_version(db, centre_id, workbook, owner, renames=renames)
        return centre_id

    def rename(self, centre_id: str, name: str) -> None:
        with self.database.open(write=True) as db:
            refuse_if_deleted(db, centre_id)
            if _id_of(db, name) != centre_id:
                name = _free_name(db, name, _ANOTHER_NAME)
                db.execute("UPDATE centres SET name = ? WHERE id = ?", (name, centre_id))
                db.execute(f"UPDATE drafts SET name = ? WHERE {_OPENED_FROM}", (name, centre_id))

    def change(self, centre_id: str, change: Callable[[Centre], Centre], note: str, owner: str = "") -> None:
        """To its latest version, as a new one."""
        with self.database.open(write=True) as db:
            latest = load_centre(db, centre_id)
            _add_version(db, centre_id, replace(latest, centre=change(latest.centre)), owner, note)

    def set_throughput(self, centre_id: str, area: str, items_per_unit_hour: float, owner: str = "") -> None:
        with self.database.open(write=True) as db:
            changed = with_throughput(load_centre(db, centre_id), area, items_per_unit_hour)
            note = f'Took the measured throughput of "{area}", {items_per_unit_hour:,.10g}'
            _add_version(db, centre_id, changed, owner, note)

    def add_targets(self, centre_id: str, areas: Collection[str], owner: str = "") -> None:
        """To these areas, and to any other where its latest version could leave mail unsorted."""
        with self.database.open(write=True) as db:
            latest = load_centre(db, centre_id)
            centre = with_targets(latest.centre, {*areas, *areas_without_target(latest.centre)})
            if centre != latest.centre:
                note = "Added targets to finish all mail by the end of the day"
                _add_version(db, centre_id, replace(latest, centre=centre), owner, note)

    def restore(self, centre_id: str, version: Version, owner: str = "") -> None:
        """As a new version, so that those since can be restored in their turn."""
        with self.database.open(write=True) as db:
            note, renames = f"Restored version {version.number}", undoing(db, centre_id, version.id)
            _add_version(db, centre_id, load_centre(db, centre_id, version), owner, note, renames)

    def belongings(self, centre_id: str) -> Belongings:
        query = (
            "SELECT (SELECT count(*) FROM versions WHERE centre = ?1), "
            "(SELECT count(DISTINCT date) FROM entries WHERE centre = ?1 AND date != ''), "
            "(SELECT count(*) FROM runs WHERE centre = ?2)"
        )
        with self.database.open() as db:
            return Belongings(*db.execute(query, (centre_id, saved_key(centre_id))).fetchone())

    def delete(self, centre_id: str) -> None:
        """With all that is kept about it. Its runs go too, since each has a copy of it and of its people."""
        with self.database.open(write=True) as db:
            runs = db.execute("SELECT id FROM runs WHERE centre = ?", (saved_key(centre_id),)).fetchall()
            db.execute("DELETE FROM runs WHERE centre = ?", (saved_key(centre_id),))
            db.execute(f"DELETE FROM drafts WHERE {_OPENED_FROM}", (centre_id,))
            db.execute("DELETE FROM centres WHERE id = ?", (centre_id,))
        for run in runs:
            shutil.rmtree(self.database.study_folder(run["id"]), ignore_errors=True)


def _id_of(db: sqlite3.Connection, name: str) -> str | None:
    row = db.execute("SELECT id FROM centres WHERE name = ?", (name.strip(),)).fetchone()
    return row["id"] if row else None


def _free_name(db: sqlite3.Connection, name: str, if_taken: str) -> str:
    if not name.strip():
        raise refusal("Centre", "The name is blank.", "Type a name for the centre.")
    if _id_of(db, name):
        raise refusal("Centre", f'There is already a centre called "{name.strip()}".', if_taken)
    return name.strip()


def _new_centre(db: sqlite3.Connection, name: str, if_taken: str) -> str:
    row = secrets.token_hex(8), _free_name(db, name, if_taken), time.time()
    db.execute("INSERT INTO centres (id, name, saved) VALUES (?, ?, ?)", row)
    return row[0]


def _with_what_has_no_table(before: Centre, workbook: Workbook) -> Workbook:
    """Neither a workbook nor the editor has the first weekday, or the answers about the centre's files."""
    centre = replace(
        workbook.centre,
        rota_words=before.rota_words,
        layout_answers=before.layout_answers,
        first_weekday=before.first_weekday,
    )
    return replace(workbook, centre=centre)


def _versions(db: sqlite3.Connection, centre_id: str) -> list[Version]:
    rows = db.execute(
        "SELECT id, saved, owner, note FROM versions WHERE centre = ? ORDER BY id", (centre_id,)
    )
    return [Version(number=number, **row) for number, row in enumerate(rows, start=1)][::-1]


def refuse_if_deleted(db: sqlite3.Connection, centre_id: str) -> None:
    if not db.execute("SELECT 1 FROM centres WHERE id = ?", (centre_id,)).fetchone():
        raise _deleted()


def _deleted() -> InputError:
    return refusal("Centre", "It is no longer saved.", "Choose another, or save it again.")


def load_centre(db: sqlite3.Connection, centre_id: str, version: Version | None = None) -> Workbook:
    query = "SELECT workbook FROM versions WHERE centre = ? AND id = coalesce(?, id) ORDER BY id DESC"
    row = db.execute(query, (centre_id, version and version.id)).fetchone()
    if row is None:
        raise _deleted()
    return _set_up_of(codec.load_workbook(codec.unpack(row[0])))


def _set_up_of(workbook: Workbook) -> Workbook:
    """A version holds nothing about any date's mail or people. Those are in the diary."""
    return Workbook(replace(workbook.centre, rota=Rota()), (), workbook.own_plan)


def _add_version(
    db: sqlite3.Connection,
    centre_id: str,
    workbook: Workbook,
    owner: str,
    note: str = "",
    renames: Sequence[Rename] = (),
) -> None:
    """Unless it is the same as the latest, as after a second click."""
    described, now = _set_up_of(workbook), time.time()
    before = load_centre(db, centre_id) if _versions(db, centre_id) else None
    if described == before:
        return
    db.execute("UPDATE centres SET saved = ? WHERE id = ?", (now, centre_id))
    db.execute(
        "INSERT INTO versions (centre, saved, owner, note, workbook) VALUES (?, ?, ?, ?, ?)",
        (
            centre_id,
            now,
            owner,
            note or _what_changed(before, described),
            codec.pack(codec.dump_workbook(described)),
        ),
    )
    add_renames(db, centre_id, renames, now)


def _what_changed(before: Workbook | None, workbook: Workbook) -> str:
    if before is None:
        return "First saved"
    changed = draft_of(workbook).differences(draft_of(before))
    return f"Changed {', '.join(changed) or 'nothing'}"


def saved_id(key: str) -> str | None:
    """Of the centre that has this key in the history."""
    return key.removeprefix(_SAVED) if key.startswith(_SAVED) else None


def saved_key(centre_id: str) -> str:
    return _SAVED + centre_id


def centre_key(centre: Centre, centre_id: str | None = None) -> str:
    """What tells centres apart in the history: a saved one's id, or else the areas and streams."""
    if centre_id:
        return saved_key(centre_id)
    names = sorted(area.name for area in centre.areas), sorted(stream.name for stream in centre.streams)
    return hashlib.sha256(ascii(names).encode("ascii")).hexdigest()[:16]
