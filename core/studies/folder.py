"""A study's folder: plans/ has a file for each finished case, and results.csv sums them up."""

import csv
import io
import json
from pathlib import Path
from typing import Any

from ..domain.plan import Approach, Objective, Stage
from ..domain.problems import Problem
from ..runs.database import StorageError, newer_version
from .design import Case

FORMAT = 1
COLUMNS = (
    "date", "volume", "letters", "period_minutes", "approach", "delayed", "workers", "changes", "gap",
    "status", "seconds", "uncompleted", "second_gap", "error",
)  # fmt: skip
Row = dict[str, Any]


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._rows: dict[str, list[Row]] = {}

    def look_up(self, case: Case, fingerprint: str) -> str:
        """One of "done", "missing", or "changed" if it was planned from other input and is set aside."""
        file = self._file(case)
        try:
            saved = json.loads(file.read_text(encoding="utf-8"))
            if saved["format"] > FORMAT:
                raise newer_version(str(file))
            if saved["made_from"] == fingerprint:
                self._rows[case.key] = _rows(case, saved)
                return "done"
            self._write(
                self.path / "outdated" / f"{case.key}_{saved['made_from'][:8]}.json", json.dumps(saved)
            )
        except StorageError:
            raise
        except (OSError, ValueError, KeyError):
            return "missing"
        file.unlink()
        return "changed"

    def save(self, case: Case, fingerprint: str, report: dict[str, Any]) -> None:
        scenario = {
            "format": FORMAT,
            "made_from": fingerprint,
            "volume": case.volume,
            "letters": case.letters,
        }
        self._write(self._file(case), json.dumps(scenario | report))
        self._rows[case.key] = _rows(case, report)
        self.write_results()

    def save_failure(self, case: Case, approaches: tuple[Approach, ...], error: str) -> None:
        """Only in results.csv, so that the next run tries the case again."""
        failed = {"status": "failed", "error": f"Failed: {error}"}
        self._rows[case.key] = [
            _scenario(case) | failed | {"approach": a} for a in (*approaches, Approach.UKMC)
        ]
        self.write_results()

    def write_results(self) -> None:
        text = io.StringIO()
        writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(row for key in sorted(self._rows) for row in self._rows[key])
        self._write(self.path / "results.csv", text.getvalue())

    def _file(self, case: Case) -> Path:
        return self.path / "plans" / f"{case.key}.json"

    def _write(self, file: Path, text: str) -> None:
        """Whole or not at all, whenever the study is killed."""
        draft = file.with_name(f".{file.name}.part")
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(text, encoding="utf-8", newline="")
            draft.replace(file)
        except OSError as error:
            remedy = (
                "Check that the disk has space and that the file is not open in Excel, "
                "then run the study again."
            )
            raise StorageError(
                [Problem(str(file), "", f"It cannot be saved ({error.strerror}).", remedy)]
            ) from error


def _scenario(case: Case) -> Row:
    letters = None if case.letters is None else f"{case.letters:.10g}"
    return {
        "date": case.date,
        "volume": f"{case.volume:.10g}",
        "letters": letters,
        "period_minutes": case.period_minutes,
    }


def _rows(case: Case, report: dict[str, Any]) -> list[Row]:
    rows = []
    for plan in report["plans"]:
        stages = [
            Stage(Objective(s["objective"]), s["value"], s["bound"], s["seconds"]) for s in plan["stages"]
        ]
        gaps = dict(zip(("gap", "second_gap"), (round(stage.gap, 4) for stage in stages[1:]), strict=False))
        rows.append(_scenario(case) | {key: plan[key] for key in COLUMNS if key in plan} | gaps)
    return rows
