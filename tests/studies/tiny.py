"""A study whose answers can be worked out by hand."""

import datetime as dt

from core.studies.results import load_results
from tests.books import as_xlsx
from tests.waiting import AMPLE_SECONDS


def tiny(tmp_path, volumes, parcels_on=()):
    """A day for each volume. One worker sorts 800 items."""
    forecast = [
        [dt.date(2026, 7, day), "Post", "A", "06:00", items] for day, items in enumerate(volumes, start=1)
    ]
    forecast += [[dt.date(2026, 7, day), "Boxes", "A", "06:00", 800] for day in parcels_on]
    sheets = {
        "Forecast": [["Date", "Stream", "Work area", "Time", "Volume"], *forecast],
        "Shifts": [["Shift", "Start", "End"], ["Day", "06:00", "14:00"]],
        "Work areas": [["Work area", "Crew", "Throughput per hour", "Max units"], ["A", 1, 100, 20]],
        "Streams": [["Stream", "Type"], ["Post", "Letter"], ["Boxes", "Parcel"]],
        "Mappings": [["Stream", "From", "To"], ["Post", "A", "Completion"], ["Boxes", "A", "Completion"]],
        "Priorities": [["Work area", "Shift", "Priority"], ["A", "Day", "All"]],
    }
    (tmp_path / "book.xlsx").write_bytes(as_xlsx(sheets).data)
    return [
        "study",
        str(tmp_path / "book.xlsx"),
        "--out",
        str(tmp_path / "out"),
        "--period",
        "60",
        "--approach",
        "mmwt",
        "--time-limit",
        AMPLE_SECONDS,
    ]


def workers(tmp_path):
    return load_results(tmp_path / "out").query("approach == 'mmwt'")["workers"].tolist()


def saved(tmp_path):
    return {path.name: path.stat().st_mtime_ns for path in (tmp_path / "out" / "plans").glob("*.json")}
