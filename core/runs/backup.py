"""The history and the dashboard's studies as one zip file, and back again."""

import datetime as dt
import io
import json
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from ..domain.problems import InputError, StorageError, newer_version, refusal
from ..system.files import rename, replacing
from ..system.processes import is_alive
from ..workbook.files.source import Upload
from .database import STUDIES, Database
from .drafts import Drafts
from .history import History
from .inputs import forget_old_inputs

FORMAT = 1
_LABEL = "sortplan-backup.json"


@dataclass(frozen=True)
class Contents:
    centres: int
    runs: int

    def __str__(self) -> str:
        return f"saved centres: {self.centres}, runs and studies: {self.runs}"


def has_anything(database: Database) -> bool:
    if not database.path.exists():
        return False
    with database.open() as db:
        has_inputs = db.execute("SELECT count(*) FROM inputs").fetchone()[0] > 0
    return has_inputs or _contents(database) != Contents(0, 0) or bool(Drafts(database).unfinished())


def back_up(database: Database, file: BinaryIO) -> Contents:
    """Safe while Sortplan runs. secrets.toml is left out, so that a backup can be handed round."""
    folder = database.path.parent
    forget_old_inputs(database)
    if not has_anything(database):
        raise refusal(
            str(folder),
            "There is nothing to back up: no centre or run is saved here.",
            "Run this as the user who runs Sortplan, with the same SORTPLAN_HOME if that is set.",
        )
    with tempfile.TemporaryDirectory() as scratch:
        snapshot = Database(Path(scratch))
        _copy(database, snapshot)
        _check_whole(snapshot, str(database.path))
        with snapshot.open(write=True) as db:
            db.execute("UPDATE runs SET server = NULL")  # once restored, no server is working on them
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            archive.writestr(_LABEL, json.dumps({"format": FORMAT}))
            archive.write(snapshot.path, snapshot.path.name)
            for path in sorted((folder / STUDIES).rglob("*")):
                with suppress(FileNotFoundError):  # a study under way has just moved it
                    if path.suffix in (".json", ".csv"):
                        archive.write(path, path.relative_to(folder))
        return _contents(snapshot)


def backup_bytes(database: Database) -> bytes:
    file = io.BytesIO()
    back_up(database, file)
    return file.getvalue()


def restore(database: Database, backup: Path | Upload) -> tuple[Contents, Path | None]:
    """Returns what was restored, and the folder to which any data that was there before has moved.

    It is safe while the dashboard is open.
    """
    folder = database.path.parent
    _refuse_while_planning(database)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".restoring-", dir=folder) as scratch:
            unpacked = Database(Path(scratch))
            _unpack(backup, unpacked)
            contents = _contents(unpacked)
            forget_old_inputs(unpacked)
            earlier = _set_aside(database)
            _copy(unpacked, database)
            if (studies := Path(scratch) / STUDIES).exists():
                rename(studies, folder / STUDIES)
    except (OSError, sqlite3.Error) as error:
        raise refusal(
            str(folder),
            f"The backup cannot be restored here ({getattr(error, 'strerror', error)}). "
            "Nothing has been deleted.",
            "Stop Sortplan, check that the disk has space, and try again.",
        ) from None
    return contents, earlier


def _copy(source: Database, target: Database) -> None:
    """By SQLite, so that whoever else has either file open sees all of it or none."""
    with source.open() as given, closing(sqlite3.connect(target.path)) as taking:
        given.execute("SELECT count(*) FROM runs")  # waits for any writer, and then holds them off
        given.backup(taking)


def _unpack(backup: Path | Upload, database: Database) -> None:
    """Only what a backup should hold, and only into the folder of `database`."""
    place = backup.name if isinstance(backup, Upload) else str(backup)
    if isinstance(backup, Path) and not backup.is_file():
        raise refusal(place, "There is no such file.", "Check its name and its folder.")
    folder = database.path.parent
    try:
        with zipfile.ZipFile(io.BytesIO(backup.data) if isinstance(backup, Upload) else backup) as archive:
            if json.loads(archive.read(_LABEL))["format"] > FORMAT:
                raise newer_version(place)
            studies = [name for name in archive.namelist() if _is_study_file(name, folder)]
            for name in (database.path.name, *studies):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                with archive.open(name) as packed, replacing(folder / name) as file:
                    shutil.copyfileobj(packed, file)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError):
        message = "This is not a Sortplan backup, or it is damaged."
        raise refusal(place, message, "Choose another backup.") from None
    _check_whole(database, place)


def _is_study_file(name: str, folder: Path) -> bool:
    return not name.endswith("/") and (folder / name).resolve().is_relative_to((folder / STUDIES).resolve())


def _check_whole(database: Database, place: str) -> None:
    if not _is_whole(database):
        raise refusal(place, "The history in it is damaged.", "Restore an earlier backup.")


def _is_whole(database: Database) -> bool:
    try:
        with closing(sqlite3.connect(database.path)) as db:
            return bool(db.execute("PRAGMA quick_check").fetchone()[0] == "ok")
    except sqlite3.DatabaseError:
        return False


def _refuse_while_planning(database: Database) -> None:
    with suppress(StorageError):  # a damaged history is the usual reason to restore
        if database.path.exists() and any(is_alive(run.server or "") for run in History(database).active()):
            raise refusal(
                str(database.path), "A run is under way.", "Stop it or wait for it, and then restore."
            )


def _set_aside(database: Database) -> Path | None:
    """A history that can be opened is copied, since the dashboard may be using it. Any other is moved."""
    folder, name = database.path.parent, database.path.name
    there = [path for part in (name, f"{name}-journal", STUDIES) if (path := folder / part).exists()]
    if not there:
        return None
    earlier = Path(tempfile.mkdtemp(prefix=f"before-restore-{dt.date.today()}-", dir=folder))
    if database.path in there and _is_whole(database):
        with suppress(StorageError):
            _copy(database, Database(earlier))
            there = [path for path in there if path.name == STUDIES]
    for path in there:
        rename(path, earlier / path.name)
    return earlier


def _contents(database: Database) -> Contents:
    with database.open() as db:
        counts = db.execute("SELECT (SELECT count(*) FROM centres), (SELECT count(*) FROM runs)").fetchone()
    return Contents(*counts)
