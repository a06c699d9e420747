"""The SQLite file in the user's data folder."""

import datetime as dt
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path

from platformdirs import user_data_path

from ..domain.problems import Problem, StorageError, newer_version

STUDIES = "studies"  # in the data folder, with a folder for each
# Entry n takes a file from schema version n to n + 1. Released entries never change.
MIGRATIONS = (
    """
    CREATE TABLE centres (name TEXT PRIMARY KEY, saved REAL NOT NULL, workbook BLOB NOT NULL);
    CREATE TABLE runs (
        id TEXT PRIMARY KEY, kind TEXT NOT NULL, parent TEXT, name TEXT NOT NULL,
        centre TEXT NOT NULL, date TEXT, items REAL NOT NULL, owner TEXT NOT NULL,
        created REAL NOT NULL, time_limit REAL NOT NULL, state TEXT NOT NULL,
        activity TEXT NOT NULL DEFAULT '', headline TEXT NOT NULL DEFAULT '',
        started REAL, stop_asked REAL, server TEXT, revision INTEGER NOT NULL DEFAULT 0
    );
    CREATE TABLE jobs (run TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE, job BLOB NOT NULL);
    CREATE TABLE outcomes (run TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE, outcome BLOB NOT NULL);
    CREATE TABLE chosen (
        centre TEXT NOT NULL, date TEXT NOT NULL, run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
        plan INTEGER NOT NULL, PRIMARY KEY (centre, date)
    );
    CREATE INDEX runs_by_state ON runs (state)
    """,
    """
    ALTER TABLE centres RENAME TO unversioned;
    CREATE TABLE centres (name TEXT PRIMARY KEY, saved REAL NOT NULL);
    CREATE TABLE versions (
        id INTEGER PRIMARY KEY AUTOINCREMENT, centre TEXT NOT NULL REFERENCES centres ON DELETE CASCADE,
        saved REAL NOT NULL, owner TEXT NOT NULL, note TEXT NOT NULL, workbook BLOB NOT NULL
    );
    INSERT INTO centres SELECT name, saved FROM unversioned;
    INSERT INTO versions (centre, saved, owner, note, workbook)
        SELECT name, saved, '', 'First saved', workbook FROM unversioned;
    DROP TABLE unversioned;
    CREATE TABLE renames (
        centre TEXT NOT NULL REFERENCES centres ON DELETE CASCADE,
        saved REAL NOT NULL, sheet TEXT NOT NULL, old TEXT NOT NULL, new TEXT NOT NULL
    );
    CREATE TABLE drafts (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, opened INTEGER, revision INTEGER NOT NULL,
        saved REAL NOT NULL, owner TEXT NOT NULL, draft BLOB NOT NULL
    )
    """,
    """
    CREATE TABLE entries (
        id INTEGER PRIMARY KEY AUTOINCREMENT, centre TEXT NOT NULL REFERENCES centres ON DELETE CASCADE,
        kind TEXT NOT NULL, date TEXT NOT NULL, saved REAL NOT NULL, owner TEXT NOT NULL,
        items REAL, rows BLOB NOT NULL
    );
    CREATE INDEX entries_by_date ON entries (centre, kind, date)
    """,
    """
    CREATE TABLE inputs (
        id TEXT NOT NULL, owner TEXT NOT NULL, saved REAL NOT NULL, label TEXT NOT NULL, input BLOB NOT NULL,
        PRIMARY KEY (id, owner)
    )
    """,
    """
    ALTER TABLE centres RENAME COLUMN name TO id;
    ALTER TABLE centres ADD COLUMN name TEXT NOT NULL DEFAULT '';
    UPDATE centres SET name = id;
    CREATE UNIQUE INDEX centres_by_name ON centres (name);
    ALTER TABLE inputs RENAME TO inputs_as_given;
    CREATE TABLE inputs (
        id TEXT NOT NULL, owner TEXT NOT NULL, centre TEXT NOT NULL, saved REAL NOT NULL,
        is_offered INTEGER NOT NULL, notice TEXT NOT NULL DEFAULT '', input BLOB NOT NULL,
        saved_as TEXT REFERENCES centres ON DELETE CASCADE, run TEXT REFERENCES runs ON DELETE CASCADE,
        PRIMARY KEY (id, owner, centre)
    )
    """,
    """
    ALTER TABLE entries DROP COLUMN items;
    ALTER TABLE entries ADD COLUMN subject TEXT NOT NULL DEFAULT '';
    ALTER TABLE entries ADD COLUMN step INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE entries ADD COLUMN about TEXT NOT NULL DEFAULT '';
    ALTER TABLE entries ADD COLUMN run TEXT REFERENCES runs ON DELETE CASCADE;
    UPDATE entries SET step = id, about = 'Recorded: ' || kind, kind = lower(kind);
    DROP INDEX entries_by_date;
    CREATE INDEX entries_by_fact ON entries (centre, kind, date, subject);
    CREATE INDEX entries_by_run ON entries (run)
    """,
)
_READS_ITS_INPUTS, _HAS_DIARIES = 5, 6  # the first version that does so


def home() -> Path:
    return Path(os.environ.get("SORTPLAN_HOME") or user_data_path("Sortplan", appauthor=False)).absolute()


def moment_text(seconds: float) -> str:
    """A stored time, by the computer's clock."""
    return f"{dt.datetime.fromtimestamp(seconds):%Y-%m-%d %H:%M:%S}"


class Database:
    def __init__(self, folder: Path) -> None:
        self.path = folder / "sortplan.sqlite3"

    def study_folder(self, run_id: str) -> Path:
        return self.path.parent / STUDIES / run_id

    @contextmanager
    def open(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """One transaction, which happens whole or not at all."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(self._connect()) as connection:
                self._migrate(connection)
                connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield connection
                connection.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            raise self._error(error) from error

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(self.path, timeout=20, isolation_level=None)
        connection.row_factory = sqlite3.Row
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA secure_delete = ON")  # or what is deleted would stay in the file
        return connection

    def _migrate(self, connection: sqlite3.Connection) -> None:
        if _version(connection) == len(MIGRATIONS):
            return
        if 0 < _version(connection) < _READS_ITS_INPUTS:
            connection.execute("VACUUM")  # which wipes what those versions deleted
        connection.execute("BEGIN IMMEDIATE")
        if (version := _version(connection)) > len(MIGRATIONS):
            raise newer_version(str(self.path))
        for statement in ";".join(MIGRATIONS[version:]).split(";"):
            connection.execute(statement)
        # These two are loaded only now, since they need all that is built on this module.
        if 0 < version < _HAS_DIARIES:
            import_module(".before_diaries", __package__).make_diaries(connection, self)
        if version == _READS_ITS_INPUTS - 1:
            import_module(".inputs_as_given", __package__).read_and_drop(connection)
        connection.execute("DROP TABLE IF EXISTS inputs_as_given")
        connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
        connection.execute("COMMIT")

    def _error(self, error: Exception) -> StorageError:
        if "full" in str(error) or "No space" in str(error):
            what, remedy = "The disk is full, so this could not be saved.", "Free some space and try again."
        elif "not a database" in str(error) or "malformed" in str(error):
            what = "The history file is damaged."
            remedy = "Restore it from a backup, or move it away to start afresh."
        else:
            what = f"The history cannot be used ({error})."
            remedy = "Check that the disk has space, and that you may write to this folder."
        remedy += " Nothing saved earlier has been changed."
        return StorageError([Problem(str(self.path), "", what, remedy)])


def _version(connection: sqlite3.Connection) -> int:
    return int(connection.execute("PRAGMA user_version").fetchone()[0])
