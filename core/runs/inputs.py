"""What has been entered for a day: its forecast and who is in, kept so that a refresh loses nothing."""

import base64
import datetime as dt
import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pydantic import TypeAdapter

from ..workbook.editing.draft import Cells, DraftTable
from ..workbook.files.source import Upload
from ..workbook.rota.read import has_a_rota
from ..workbook.values.words import without_reasons
from . import codec
from .database import Database, moment_text

KEPT_DAYS = 30  # since it was last changed


@dataclass(frozen=True)
class WhoIsIn:
    """`teams` is the table as it was changed by hand. It holds while the list still comes to `listed`."""

    text: str = ""
    listed: DraftTable | None = None
    teams: DraftTable | None = None
    date: dt.date | None = None  # for which it was entered

    @property
    def is_entered(self) -> bool:
        return bool(self.text.strip() or self.teams)


@dataclass(frozen=True)
class DayInput:
    """Each centre has its own typed rows and its own people, so choosing another centre loses neither."""

    centre: str | None = None  # the name of a saved one
    upload: Upload | None = None  # a file, a sample, or the pasted cells once they are used
    pasted: str = ""
    is_typing: bool = False
    date: dt.date | None = None  # of the typed forecast
    forecasts: Mapping[str, tuple[Cells, ...]] = field(default_factory=dict)
    people: Mapping[str, WhoIsIn] = field(default_factory=dict)

    @property
    def label(self) -> str:
        """Its saved centre's name, if anything was typed or pasted that would be missed."""
        has_work = self.pasted or self.centre in self.forecasts or self.people
        return self.centre if self.centre and has_work else ""


@dataclass(frozen=True)
class Unplanned:
    id: str
    label: str
    saved: float

    def __str__(self) -> str:
        return f"{self.label}, entered {moment_text(self.saved)}"


_INPUT = TypeAdapter(DayInput)


class Inputs:
    """One user's. Nobody else can open them, even with the address."""

    def __init__(self, database: Database, owner: str) -> None:
        self.database, self.owner = database, owner

    def get(self, input_id: str) -> DayInput | None:
        with self.database.open() as db:
            query = "SELECT input FROM inputs WHERE id = ? AND owner = ?"
            row = db.execute(query, (input_id, self.owner)).fetchone()
        return _unpack(row[0]) if row else None

    def keep(self, input_id: str, entered: DayInput) -> None:
        now, packed = time.time(), _pack(entered)
        with self.database.open(write=True) as db:
            db.execute("DELETE FROM inputs WHERE saved < ?", (now - KEPT_DAYS * 24 * 3600,))
            row = input_id, self.owner, now, entered.label, packed
            db.execute("INSERT OR REPLACE INTO inputs VALUES (?, ?, ?, ?, ?)", row)

    def mark_planned(self, input_id: str) -> None:
        """It still opens at its address, but is no longer offered."""
        with self.database.open(write=True) as db:
            db.execute("UPDATE inputs SET label = '' WHERE id = ? AND owner = ?", (input_id, self.owner))

    def last_unplanned(self) -> Unplanned | None:
        """For someone who has closed the window, and so lost the address."""
        query = "SELECT id, label, saved FROM inputs WHERE owner = ? AND label != '' ORDER BY saved DESC"
        with self.database.open() as db:
            row = db.execute(query, (self.owner,)).fetchone()
        return Unplanned(**row) if row else None


def _pack(entered: DayInput) -> bytes:
    people = {centre: replace(who, text=without_reasons(who.text)) for centre, who in entered.people.items()}
    kept = replace(entered, upload=None, people=people)
    data: codec.Data = {"input": _INPUT.dump_python(kept, mode="json")}
    if (upload := entered.upload) and not has_a_rota(upload):  # which may say why someone is away
        data["upload"] = upload.name, base64.b64encode(upload.data).decode("ascii")
    return codec.pack(data)


def _unpack(blob: bytes) -> DayInput:
    data = codec.unpack(blob)
    entered = _INPUT.validate_python(data["input"])
    if "upload" not in data:
        return entered
    name, content = data["upload"]
    return replace(entered, upload=Upload(name, base64.b64decode(content)))
