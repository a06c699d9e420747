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
from .database import Database
from .drafts import Drafts
from .history import STUDIES, History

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
    if not has_anything(database):
        raise refusal(
            str(folder),
            "There is nothing to back up: no centre or run is saved here.",
            "Run this as the user who runs Sortplan, with the same SORTPLAN_HOME if that is set.",
        )
    with tempfile.TemporaryDirectory() as scratch:
        snapshot = Database(Path(scratch))
        with database.open() as source, closing(sqlite3.connect(snapshot.path)) as target:
            source.execute("SELECT count(*) FROM runs")  # waits for any writer, and then holds them off
            source.backup(target)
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


def restore(database: Database, backup: Path) -> tuple[Contents, Path | None]:
    """Returns what was restored, and the folder to which any data that was there before has moved."""
    folder = database.path.parent
    _refuse_while_planning(database)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".restoring-", dir=folder) as scratch:
            unpacked = Database(Path(scratch))
            _unpack(backup, unpacked)
            contents = _contents(unpacked)
            earlier = _set_aside(database)
            for path in Path(scratch).iterdir():
                rename(path, folder / path.name)
    except OSError as error:
        raise refusal(
            str(folder),
            f"The backup cannot be restored here ({error.strerror}). Nothing has been deleted.",
            "Stop Sortplan, check that the disk has space, and try again.",
        ) from None
    return contents, earlier


def _unpack(backup: Path, database: Database) -> None:
    """Only what a backup should hold, and only into the folder of `database`."""
    if not backup.is_file():
        raise refusal(str(backup), "There is no such file.", "Check its name and its folder.")
    folder = database.path.parent
    try:
        with zipfile.ZipFile(backup) as archive:
            if json.loads(archive.read(_LABEL))["format"] > FORMAT:
                raise newer_version(str(backup))
            studies = [name for name in archive.namelist() if _is_study_file(name, folder)]
            for name in (database.path.name, *studies):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                with archive.open(name) as packed, replacing(folder / name) as file:
                    shutil.copyfileobj(packed, file)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError):
        message = "This is not a Sortplan backup, or it is damaged."
        raise refusal(str(backup), message, "Choose another backup.") from None
    _check_whole(database, str(backup))


def _is_study_file(name: str, folder: Path) -> bool:
    return not name.endswith("/") and (folder / name).resolve().is_relative_to((folder / STUDIES).resolve())


def _check_whole(database: Database, place: str) -> None:
    try:
        with closing(sqlite3.connect(database.path)) as db:
            is_whole = db.execute("PRAGMA quick_check").fetchone()[0] == "ok"
    except sqlite3.DatabaseError:
        is_whole = False
    if not is_whole:
        raise refusal(place, "The history in it is damaged.", "Restore an earlier backup.")


def _refuse_while_planning(database: Database) -> None:
    with suppress(StorageError):  # a damaged history is the usual reason to restore
        if database.path.exists() and any(is_alive(run.server or "") for run in History(database).active()):
            raise refusal(str(database.path), "A run is under way.", "Stop Sortplan, and then restore.")


def _set_aside(database: Database) -> Path | None:
    folder, name = database.path.parent, database.path.name
    there = [path for part in (name, f"{name}-journal", STUDIES) if (path := folder / part).exists()]
    if not there:
        return None
    earlier = Path(tempfile.mkdtemp(prefix=f"before-restore-{dt.date.today()}-", dir=folder))
    for path in there:
        rename(path, earlier / path.name)
    return earlier


def _contents(database: Database) -> Contents:
    with database.open() as db:
        counts = db.execute("SELECT (SELECT count(*) FROM centres), (SELECT count(*) FROM runs)").fetchone()
    return Contents(*counts)
