"""A study's folder: plans/ has a file for each finished case, and results.csv sums them all up.

Several studies may share a folder. Plans that a later one displaces move to outdated/.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from pathlib import Path
from typing import Any

from ..domain.plan import Approach
from ..domain.problems import Problem, StorageError, newer_version
from ..system.files import rename, write_whole
from .design import Case
from .rows import Row, as_csv, case_of, failure_rows, failures_in, plan_rows

FORMAT = 1
RESULTS = "results.csv"
STAND_IN = "results-latest.csv"  # has the rows while another program holds results.csv
Saved = dict[str, Any]


class Found(Enum):
    DONE = "done"
    MISSING = "missing"
    CHANGED = "changed"  # it was planned from other input or settings, and is now set aside


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.is_held_up = False  # whether results.csv is out of date, because it is open elsewhere
        self._rows: dict[str, list[Row]] = {}
        self._failures = failures_in(latest_results(path))

    def look_up(self, case: Case, fingerprint: str) -> Found:
        file = self._file(case)
        saved = _read(file)
        if saved is None:
            return Found.MISSING
        if saved["made_from"] == fingerprint:
            return Found.DONE
        self._set_aside(case, saved)
        return Found.CHANGED

    def save(self, case: Case, fingerprint: str, report: Saved) -> None:
        label = {"format": FORMAT, "made_from": fingerprint, "volume": case.volume, "letters": case.letters}
        with _saving(self._file(case)):
            write_whole(self._file(case), json.dumps(label | report).encode("ascii"))
        self._rows.pop(case.key, None)
        self.write_results()

    def save_failure(self, case: Case, approaches: tuple[Approach, ...], error: str) -> None:
        """Only in results.csv, so that the next run tries the case again."""
        if saved := _read(self._file(case)):
            self._set_aside(case, saved)
        self._failures[case.key] = failure_rows(case, approaches, error)
        self.write_results()

    def rows(self) -> dict[str, list[Row]]:
        """By their case's key, whichever study they came from."""
        for file in (self.path / "plans").glob("*.json"):
            if file.stem not in self._rows and (saved := _read(file)):
                case = case_of(saved)
                if case.key == file.stem:  # and not a copy that someone has made
                    self._rows[case.key] = plan_rows(case, saved["plans"] + self._other_approaches(saved))
        return dict(sorted((self._failures | self._rows).items()))

    def write_results(self) -> None:
        data = as_csv(row for rows in self.rows().values() for row in rows)
        results, stand_in = self.path / RESULTS, self.path / STAND_IN
        with _saving(results):
            try:
                write_whole(results, data)
                self.is_held_up = False
            except PermissionError:
                if not results.exists():
                    raise
                self.is_held_up = True
            with suppress(PermissionError):  # the stand-in may be open in Excel too
                if self.is_held_up:
                    write_whole(stand_in, data)
                else:
                    stand_in.unlink(missing_ok=True)

    def _other_approaches(self, saved: Saved) -> list[Saved]:
        """Plans that earlier studies made for the very same day, by approaches that `saved` lacks."""
        files = (self.path / "outdated").glob(f"{case_of(saved).key}_*.json")
        plans: list[Saved] = []
        for file in sorted(files, key=lambda file: file.stat().st_mtime_ns, reverse=True):
            earlier = _read(file)
            if earlier and earlier["input"] == saved["input"]:
                known = {plan["approach"] for plan in saved["plans"] + plans}
                plans += [p for p in earlier["plans"] if p["stages"] and p["approach"] not in known]
        return plans

    def _set_aside(self, case: Case, saved: Saved) -> None:
        outdated = self.path / "outdated" / f"{case.key}_{saved['made_from'][:8]}.json"
        with _saving(outdated):
            outdated.parent.mkdir(exist_ok=True)
            rename(self._file(case), outdated)
        self._rows.pop(case.key, None)

    def _file(self, case: Case) -> Path:
        return self.path / "plans" / f"{case.key}.json"


def cases_saved(folder: Path) -> int:
    return len(list((folder / "plans").glob("*.json")))


def latest_results(folder: Path) -> bytes:
    """What results.csv holds, or its stand-in if that is newer. With neither, a table with no rows."""
    versions = []
    for name in (STAND_IN, RESULTS):
        with suppress(OSError):
            versions.append(((folder / name).stat().st_mtime_ns, (folder / name).read_bytes()))
    return max(versions, key=lambda version: version[0])[1] if versions else as_csv([])


def _read(file: Path) -> Saved | None:
    """None if the file is absent or damaged."""
    try:
        saved: Saved = json.loads(file.read_bytes())
        if saved["format"] > FORMAT:
            raise newer_version(str(file))
        plan_rows(case_of(saved), saved["plans"])
        return saved if saved["made_from"] and saved["input"] else None
    except StorageError:
        raise
    except (OSError, ValueError, KeyError, TypeError):
        return None


@contextmanager
def _saving(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Check that the disk has space and that you may write there, then run the study again."
        problem = Problem(str(file), "", f"It cannot be saved ({error.strerror}).", remedy)
        raise StorageError([problem]) from error
