"""The rows of results.csv."""

import csv
import datetime as dt
import io
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from ..domain.plan import Approach, Objective, Stage
from .design import Case

COLUMNS = (
    "date", "volume", "letters", "period_minutes", "approach", "delayed", "workers", "changes", "gap",
    "status", "seconds", "uncompleted", "second_gap", "error",
)  # fmt: skip
COST, DRAFT = "cost", "draft"
FURTHER_COLUMNS = (COST, DRAFT)  # in a study with Teams, and in one with drafts
FAILED = "failed"
Row = dict[str, Any]


def plan_rows(case: Case, plans: Iterable[Mapping[str, Any]]) -> list[Row]:
    """From plans as their JSON has them."""
    rows = []
    for plan in plans:
        stages = [
            Stage(Objective(s["objective"]), s["value"], s["bound"], s["seconds"]) for s in plan["stages"]
        ]
        gaps = dict(zip(("gap", "second_gap"), (round(stage.gap, 4) for stage in stages[1:]), strict=False))
        rows.append(
            _scenario(case) | {key: plan[key] for key in (*COLUMNS, *FURTHER_COLUMNS) if key in plan} | gaps
        )
    return rows


def failure_rows(case: Case, approaches: Iterable[Approach], error: str) -> list[Row]:
    failed = _scenario(case) | {"status": FAILED, "error": f"Failed: {error}"}
    return [failed | {"approach": approach} for approach in (*approaches, Approach.UKMC)]


def failures_in(data: bytes) -> dict[str, list[Row]]:
    """The failed rows of a results.csv, by their case's key. Any that a spreadsheet has altered are left."""
    failures: dict[str, list[Row]] = {}
    with suppress(csv.Error):
        for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig", "replace"), newline="")):
            with suppress(KeyError, TypeError, ValueError):
                if row["status"] == FAILED:
                    kept = {column: row[column] for column in COLUMNS}
                    failures.setdefault(case_of(row).key, []).append(kept)
    return failures


def case_of(values: Mapping[str, Any]) -> Case:
    """The case that a row, or a saved file, belongs to."""
    date, letters = values["date"], values["letters"]
    return Case(
        dt.date.fromisoformat(date) if date else None,
        float(values["volume"]),
        None if letters in (None, "") else float(letters),
        int(values["period_minutes"]),
    )


def as_csv(rows: Iterable[Row]) -> bytes:
    text, rows = io.StringIO(), list(rows)
    columns = (*COLUMNS, *(column for column in FURTHER_COLUMNS if any(column in row for row in rows)))
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode("utf-8")


def _scenario(case: Case) -> Row:
    letters = None if case.letters is None else f"{case.letters:.10g}"
    return {
        "date": case.date,
        "volume": f"{case.volume:.10g}",
        "letters": letters,
        "period_minutes": case.period_minutes,
    }
