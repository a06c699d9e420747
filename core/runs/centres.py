"""Centres saved under a name, so that each day needs only a forecast. Every save is a version."""

import hashlib
import sqlite3
import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from ..domain.centre import Centre, Workbook
from ..domain.problems import InputError, Problem, refusal
from ..domain.rota import PersonDay, Work
from ..learn.throughput import with_throughput
from ..planning.centre_checks import areas_without_target
from ..planning.targets import with_targets
from ..workbook.editing.draft import Rename, draft_of
from ..workbook.schema import TEAMS
from . import codec
from .database import Database, moment_text
from .renames import add_renames, undoing

_SAVED = "saved:"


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


class Centres:
    def __init__(self, database: Database) -> None:
        self.database = database

    def names(self) -> list[str]:
        """The most recently saved or planned first."""
        planned = "SELECT coalesce(max(created), 0) FROM runs WHERE centre = ? || centres.name"
        with self.database.open() as db:
            rows = db.execute(f"SELECT name FROM centres ORDER BY max(saved, ({planned})) DESC", (_SAVED,))
            return [row["name"] for row in rows]

    def versions(self, name: str) -> list[Version]:
        """The latest first."""
        with self.database.open() as db:
            return _versions(db, name)

    def load(self, name: str, version: Version | None = None) -> Workbook:
        with self.database.open() as db:
            return load_centre(db, name, version)

    def save(self, name: str, workbook: Workbook, overwrite: bool = False, owner: str = "") -> None:
        """Keeps all but the forecast."""
        with self.database.open(write=True) as db:
            if not overwrite and _versions(db, name.strip()):
                message = f'There is already a centre called "{name.strip()}".'
                raise refusal("Centre", message, "Choose another name, or tick Replace.")
            _add_version(db, name, workbook, owner)

    def save_changes(
        self,
        name: str,
        workbook: Workbook,
        opened: int | None,
        owner: str = "",
        renames: Sequence[Rename] = (),
        over: Version | None = None,
    ) -> None:
        """`opened` is the id of the version that was changed, or None for a new centre.

        `over` is a later version, somebody else's, which the user has chosen to save over.
        """
        name = name.strip()
        with self.database.open(write=True) as db:
            for latest in _versions(db, name)[:1]:
                if opened is None:
                    raise refusal(
                        "Centre", f'There is already a centre called "{name}".', "Choose another name."
                    )
                if latest.id != (over.id if over else opened):
                    raise SavedMeanwhile(name, latest)
            undone = undoing(db, name, opened) if over and opened else []
            if _versions(db, name):
                workbook = _with_rota_of(load_centre(db, name).centre, workbook, [*undone, *renames])
            _add_version(db, name, workbook, owner, renames=[*undone, *renames])

    def set_rota(self, name: str, centre: Centre, note: str, owner: str = "") -> None:
        """Take this centre's rota, and what it has learnt of the rota's words."""
        with self.database.open(write=True) as db:
            latest = load_centre(db, name)
            codes = {team.name: team.codes for team in centre.teams}
            teams = tuple(
                replace(team, codes=codes.get(team.name, team.codes)) for team in latest.centre.teams
            )
            changed = replace(latest.centre, teams=teams, rota=centre.rota, rota_words=centre.rota_words)
            if changed != latest.centre:
                _add_version(db, name, replace(latest, centre=changed), owner, note)

    def note_on_rota(
        self,
        name: str,
        agreed: Collection[Work],
        away: Collection[PersonDay],
        declined: Collection[PersonDay],
        owner: str = "",
    ) -> None:
        """So that a day's plan knows of them too. Any that the rota no longer covers are left out."""
        centre = self.load(name).centre
        rota, teams = centre.rota, {team.name for team in centre.teams}

        def is_on_it(one: Work | PersonDay) -> bool:
            return one.name in rota.names and one.date in rota.dates

        changed = rota.with_agreed(work for work in agreed if is_on_it(work) and work.team in teams)
        changed = changed.with_away(filter(is_on_it, away)).with_declined(filter(is_on_it, declined))
        self.set_rota(name, replace(centre, rota=changed), "Noted who has agreed, said no or is away", owner)

    def set_throughput(self, name: str, area: str, items_per_unit_hour: float, owner: str = "") -> None:
        with self.database.open(write=True) as db:
            changed = with_throughput(load_centre(db, name), area, items_per_unit_hour)
            note = f'Took the measured throughput of "{area}", {items_per_unit_hour:,.10g}'
            _add_version(db, name, changed, owner, note)

    def add_targets(self, name: str, areas: Collection[str], owner: str = "") -> None:
        """To these areas, and to any other where its latest version could leave mail unsorted."""
        with self.database.open(write=True) as db:
            latest = load_centre(db, name)
            centre = with_targets(latest.centre, {*areas, *areas_without_target(latest.centre)})
            if centre != latest.centre:
                note = "Added targets to finish all mail by the end of the day"
                _add_version(db, name, replace(latest, centre=centre), owner, note)

    def restore(self, name: str, version: Version, owner: str = "") -> None:
        """As a new version, so that those since can be restored in their turn."""
        with self.database.open(write=True) as db:
            note, renames = f"Restored version {version.number}", undoing(db, name, version.id)
            _add_version(db, name, load_centre(db, name, version), owner, note, renames)

    def delete(self, name: str) -> None:
        """With all that is kept about it, but for its runs."""
        with self.database.open(write=True) as db:
            db.execute("DELETE FROM centres WHERE name = ?", (name,))


def _with_rota_of(before: Centre, workbook: Workbook, renames: Sequence[Rename]) -> Workbook:
    """The editor has no table for the rota, which follows its teams' new names."""
    duties = before.rota.duties
    for rename in (rename for rename in renames if rename.sheet == TEAMS.name):
        duties = tuple(work._replace(team=rename.new) if work.team == rename.old else work for work in duties)
    centre = replace(workbook.centre, rota=replace(before.rota, duties=duties), rota_words=before.rota_words)
    return replace(workbook, centre=centre)


def _versions(db: sqlite3.Connection, name: str) -> list[Version]:
    rows = db.execute("SELECT id, saved, owner, note FROM versions WHERE centre = ? ORDER BY id", (name,))
    return [Version(number=number, **row) for number, row in enumerate(rows, start=1)][::-1]


def load_centre(db: sqlite3.Connection, name: str, version: Version | None = None) -> Workbook:
    query = "SELECT workbook FROM versions WHERE centre = ? AND id = coalesce(?, id) ORDER BY id DESC"
    row = db.execute(query, (name, version and version.id)).fetchone()
    if row is None:
        raise refusal("Centre", f'"{name}" is no longer saved.', "Choose another, or save it again.")
    return codec.load_workbook(codec.unpack(row[0]))


def _add_version(
    db: sqlite3.Connection,
    name: str,
    workbook: Workbook,
    owner: str,
    note: str = "",
    renames: Sequence[Rename] = (),
) -> None:
    name, now = name.strip(), time.time()
    if not name:
        raise refusal("Centre", "The name is blank.", "Type a name for the centre.")
    described = Workbook(workbook.centre, (), workbook.own_plan)
    note = note or _what_changed(db, name, described)
    db.execute(
        "INSERT INTO centres VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET saved = ?", (name, now, now)
    )
    db.execute(
        "INSERT INTO versions (centre, saved, owner, note, workbook) VALUES (?, ?, ?, ?, ?)",
        (name, now, owner, note, codec.pack(codec.dump_workbook(described))),
    )
    add_renames(db, name, renames, now)


def _what_changed(db: sqlite3.Connection, name: str, workbook: Workbook) -> str:
    if not _versions(db, name):
        return "First saved"
    before = load_centre(db, name)
    changed = draft_of(workbook).differences(draft_of(before))
    changed += ["Rota"] * (workbook.centre.rota != before.centre.rota)
    return f"Changed {', '.join(changed) or 'nothing'}"


def saved_name(key: str) -> str | None:
    """Of the centre that has this key in the history."""
    return key.removeprefix(_SAVED) if key.startswith(_SAVED) else None


def saved_key(name: str) -> str:
    return _SAVED + name


def centre_key(centre: Centre, name: str | None = None) -> str:
    """What tells centres apart in the history: the saved name, or else the areas and streams."""
    if name:
        return saved_key(name)
    names = sorted(area.name for area in centre.areas), sorted(stream.name for stream in centre.streams)
    return hashlib.sha256(ascii(names).encode("ascii")).hexdigest()[:16]
