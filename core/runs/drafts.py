"""Centres that are being edited. Each edit is kept at once, so that a refresh loses nothing."""

import secrets
import time
from dataclasses import dataclass, replace

from pydantic import TypeAdapter

from ..domain.problems import InputError, refusal
from ..editing.checking import check_draft
from ..editing.draft import Draft, brought_up_to_date, draft_of
from . import codec
from .centres import Centres, Version
from .database import Database

_DRAFT = TypeAdapter(Draft)
_UNTOUCHED_SECONDS = 7 * 24 * 3600  # for which one that was opened, and never edited, is kept


@dataclass(frozen=True)
class KeptDraft:
    id: str
    name: str
    opened: int | None  # the id of the version that it changes, or None for a new centre
    revision: int  # counts its edits
    saved: float
    owner: str
    draft: Draft


class Drafts:
    def __init__(self, database: Database) -> None:
        self.database, self.centres = database, Centres(database)

    def start(self, draft: Draft, name: str = "", owner: str = "", opened: int | None = None) -> str:
        draft_id, now = secrets.token_hex(8), time.time()
        with self.database.open(write=True) as db:
            db.execute("DELETE FROM drafts WHERE revision = 0 AND saved < ?", (now - _UNTOUCHED_SECONDS,))
            row = draft_id, name, opened, now, owner, _pack(draft)
            db.execute("INSERT INTO drafts VALUES (?, ?, ?, 0, ?, ?, ?)", row)
        return draft_id

    def start_editing(self, centre_id: str, owner: str = "") -> str:
        latest = next(iter(self.centres.versions(centre_id)), None)
        draft = draft_of(self.centres.load(centre_id, latest))
        return self.start(draft, self.centres.names()[centre_id], owner, latest.id if latest else None)

    def get(self, draft_id: str) -> KeptDraft | None:
        return next(iter(self._select("id = ?", draft_id)), None)

    def unfinished(self) -> list[KeptDraft]:
        """Those with edits, the latest first."""
        return self._select("revision > ?", 0)

    def others_editing(self, kept: KeptDraft) -> list[KeptDraft]:
        return (
            self._select("revision > 0 AND name = ? AND id != ?", kept.name, kept.id) if kept.opened else []
        )

    def keep(self, kept: KeptDraft, draft: Draft, name: str) -> KeptDraft:
        """Refused if the same draft has been edited in another window since `kept` was read."""
        now = time.time()
        with self.database.open(write=True) as db:
            changed = db.execute(
                "UPDATE drafts SET draft = ?, name = ?, saved = ?, revision = revision + 1 "
                "WHERE id = ? AND revision = ?",
                (_pack(draft), name, now, kept.id, kept.revision),
            )
            if not changed.rowcount:
                raise _edited_elsewhere()
        return replace(kept, draft=draft, name=name, saved=now, revision=kept.revision + 1)

    def finish(self, kept: KeptDraft, owner: str = "", over: Version | None = None) -> str:
        """Save it as the next version, and give the centre's id. `over` is somebody else's version."""
        if self.get(kept.id) != kept:
            raise _edited_elsewhere()
        checked = check_draft(kept.draft)
        if checked.errors:
            raise InputError(error.problem for error in checked.errors)
        centre_id = self.centres.save_changes(
            kept.name, checked.workbook, kept.opened, owner, kept.draft.renames, over
        )
        self.discard(kept.id)
        return centre_id

    def discard(self, draft_id: str) -> None:
        with self.database.open(write=True) as db:
            db.execute("DELETE FROM drafts WHERE id = ?", (draft_id,))

    def _select(self, condition: str, *values: object) -> list[KeptDraft]:
        with self.database.open() as db:
            rows = db.execute(f"SELECT * FROM drafts WHERE {condition} ORDER BY saved DESC", values)
            return [KeptDraft(**{**row, "draft": _unpack(row["draft"])}) for row in rows]


def _pack(draft: Draft) -> bytes:
    return codec.pack({"draft": _DRAFT.dump_python(draft, mode="json")})


def _unpack(blob: bytes) -> Draft:
    return brought_up_to_date(_DRAFT.validate_python(codec.unpack(blob)["draft"]))


def _edited_elsewhere() -> InputError:
    message = "It has been changed in another window, so your last step was not kept."
    return refusal("This centre", message, "What you see now is the latest. Take that step again.")
