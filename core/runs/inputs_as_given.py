"""Version 4 of the tables kept uploads and typed lists whole. Read them, and drop the originals."""

import base64
import datetime as dt
import sqlite3
from collections.abc import Iterator
from dataclasses import replace

from pydantic import BaseModel

from ..domain.centre import Workbook
from ..domain.problems import InputError
from ..editing.day_tables import teams_as_text, understood_rows, with_typed_teams
from ..workbook.files.source import Upload
from ..workbook.in_today.read import read_in_today
from ..workbook.read import read_workbook, with_forecast
from ..workbook.typed import Cells, DraftTable
from . import codec
from .centres import centre_key, saved_id
from .database import moment_text
from .inputs import DayInput, ReadFile, WhoIsIn, put_input


class _People(BaseModel):
    text: str
    teams: DraftTable | None
    date: dt.date | None


class _Given(BaseModel):
    centre: str | None
    pasted: str
    is_typing: bool
    date: dt.date | None
    forecasts: dict[str, tuple[Cells, ...]]
    people: dict[str, _People]


def read_and_drop(db: sqlite3.Connection) -> None:
    """A centre's id is the name that it had then."""
    saved_centres = {row["id"] for row in db.execute("SELECT id FROM centres")}
    for row in db.execute("SELECT * FROM inputs_as_given").fetchall():
        data = codec.unpack(row["input"])
        given = _Given.model_validate(data["input"])
        job = db.execute("SELECT job FROM jobs WHERE run = ?", (row["id"],)).fetchone()
        named = (*given.forecasts, *map(saved_id, given.people), given.centre)
        for centre in [None] if job else dict.fromkeys(named):
            if centre is not None and centre not in saved_centres:
                continue  # it has been deleted, and this belonged to it
            reading = _Reading(given, centre, _with_its_rota(db, centre) if centre else None)
            if job:
                reading.workbook = codec.load_workbook(codec.unpack(job[0]))
            entered = reading.entered(_upload(data, given) if centre == given.centre else None, bool(job))
            # The centre that was chosen is the one that was saved last.
            saved = row["saved"] - (0 if centre == given.centre else 1)
            put_input(db, row["id"], row["owner"], entered, saved)
            db.execute(
                "UPDATE inputs SET notice = ?, is_offered = is_offered AND ? "
                "WHERE id = ? AND owner = ? AND centre = ?",
                (reading.notice(saved), row["label"] == centre, row["id"], row["owner"], centre or ""),
            )


def _with_its_rota(db: sqlite3.Connection, centre_id: str) -> Workbook:
    """A version had the rota then, and a list may name its people."""
    query = "SELECT workbook FROM versions WHERE centre = ? ORDER BY id DESC"
    return codec.load_workbook(codec.unpack(db.execute(query, (centre_id,)).fetchone()[0]))


def _upload(data: codec.Data, given: _Given) -> Upload | None:
    if "upload" in data:
        return Upload(data["upload"][0], base64.b64decode(data["upload"][1]))
    return Upload("Pasted cells", given.pasted.encode("utf-8", "replace")) if given.pasted.strip() else None


def _as_it_was_read(upload: Upload) -> Workbook:
    """That version passed over an optional sheet that lacked its headings."""
    try:
        return read_workbook(upload)
    except InputError as error:
        lacking = [
            p.sheet for p in error.problems if p.message.startswith(("There is no column", "No header"))
        ]
        return read_workbook(replace(upload, without=tuple(lacking)))


class _Reading:
    def __init__(self, given: _Given, centre: str | None, workbook: Workbook | None) -> None:
        self._given, self._centre, self.workbook = given, centre, workbook
        self._lost: list[str] = []

    def entered(self, upload: Upload | None, is_after_a_run: bool) -> DayInput:
        given, centre = self._given, self._centre
        file, typed = self._file(upload) if upload else None, given.forecasts.get(centre or "")
        if upload and given.pasted.strip() and upload.data != given.pasted.encode("utf-8", "replace"):
            self._lost.append("cells that were pasted and not used")
        if typed and self.workbook:
            kept = understood_rows(self.workbook.centre, typed)
            self._lost += ["some rows of the typed forecast"] if kept != typed else []
            typed = kept
        people = list(self._people(is_after_a_run)) or [WhoIsIn()]
        return DayInput(centre, file, given.is_typing, given.date, typed, people[0])

    def notice(self, saved: float) -> str:
        whose = f' for "{self._centre}"' if self._centre else ""
        lost = "; ".join(dict.fromkeys(self._lost))
        return f"Entered{whose} at {moment_text(saved)}: {lost}." if lost else ""

    def _file(self, upload: Upload) -> ReadFile | None:
        try:
            read = with_forecast(self.workbook, upload) if self.workbook else _as_it_was_read(upload)
        except InputError:
            self._lost.append(f'"{upload.name}", which could not be read')
            return None
        if any(
            "ignored" in one.message or "not read" in one.message
            for one in (*read.warnings, *read.assumptions)
        ):
            self._lost.append(f'the parts of "{upload.name}" that are not read')
        self.workbook = read
        return replace(ReadFile.of(upload.name, read, is_whole=not self._centre), rota=None)

    def _people(self, is_after_a_run: bool) -> Iterator[WhoIsIn]:
        for key, people in self._given.people.items():
            if not (is_after_a_run or saved_id(key) == self._centre) or not (
                people.text.strip() or people.teams
            ):
                continue
            workbook, kept = self.workbook, WhoIsIn(key, people.date)
            if not workbook or not (is_after_a_run or key == centre_key(workbook.centre, self._centre)):
                self._lost.append("who was in, for a workbook that is no longer there")
                continue
            try:
                if people.text.strip():
                    workbook, listed = read_in_today(workbook, people.date, people.text).checked()
                    kept = replace(kept, listed=listed)
                if people.teams:
                    with_typed_teams(workbook, people.teams, people.date)
                    kept = replace(kept, teams=teams_as_text(workbook, people.date), by_hand=people.teams)
            except InputError:
                self._lost.append("who was in, which could not be read")
            yield kept
