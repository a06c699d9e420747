"""Pages to print: A4 landscape, in black and white."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from ..domain.day import Day, ShiftSpan
from ..domain.plan import Plan
from ..domain.staffing import blocks

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True
)
_BODY_MM, _MOST_ROWS = 174, 56  # any more rows would be too small to read, and go on another page


def render(template: str, day: Day, plan_name: str, **values: Any) -> str:
    title = f"{plan_name}, {day.date:%A %d %B %Y}" if day.date else plan_name
    return _TEMPLATES.get_template(template).render(title=title, **values)


def shift_sheets(day: Day, name: str, plan: Plan, shift: str | None = None) -> str:
    """HTML with a page for one shift, or for each."""
    pages = [page for span in day.shifts if shift in (None, span.name) for page in _pages(day, plan, span)]
    return render("shift_sheets.html", day, name, pages=pages)


def _pages(day: Day, plan: Plan, shift: ShiftSpan) -> Iterator[dict[str, Any]]:
    workers, periods = (plan.table * day.crew[:, np.newaxis])[:, shift.periods], shift.end - shift.start
    staffed = np.flatnonzero(workers.any(axis=1))
    step = max(1, round((60 if periods * day.grid.period_minutes <= 720 else 120) / day.grid.period_minutes))

    def hours(start: int, end: int) -> str:
        return f"{day.grid.label(shift.start + start)}–{day.grid.label(shift.start + end)}"

    def cells(area: int) -> list[tuple[int, int, str]]:
        runs = blocks(workers[area] + 1)
        return [
            (b.end - b.start, b.value - 1, hours(b.start, b.end) if b.end - b.start >= periods / 9 else "")
            for b in runs
        ]

    for areas in np.array_split(staffed, max(1, -(-len(staffed) // _MOST_ROWS))):
        row_mm = min(8.0, _BODY_MM / max(1, len(areas)))
        yield {
            "shift": shift.name,
            "hours": hours(0, periods),
            "peak": plan.workers_by_shift[shift.name],
            "periods": periods,
            "times": [
                (day.grid.label(shift.start + t), min(step, periods - t)) for t in range(0, periods, step)
            ],
            "rows": [(day.areas[area], cells(area)) for area in areas],
            "row_mm": round(row_mm, 2),
            "font_points": round(min(9.0, 2.3 * row_mm), 1),
        }
