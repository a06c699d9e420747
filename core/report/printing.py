"""Pages to print: A4 landscape, in black and white."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..domain.day import Day, ShiftSpan
from ..domain.plan import Plan
from ..domain.roster import Card, Pause
from ..domain.staffing import blocks
from ..people.roster import make_roster
from . import people, teams
from .html_page import render
from .odds import odds_sentences

_BODY_MM, _MOST_ROWS = 170, 56  # any more rows would be too small to read, and go on another page


def shift_sheets(day: Day, heading: str, plan: Plan, shift: str | None = None) -> str:
    """HTML with a page for one shift, or for each. With Teams or Breaks, its people follow on another."""
    roster = make_roster(day, plan) if day.labour.is_rostered else []
    sheets = [
        {
            "name": span.name,
            "hours": people.hours(day, span.start, span.end),
            "pages": list(_pages(day, plan, span, roster)),
            "teams": _teams(day, span, roster),
            "breaks": _breaks(day, span, roster),
        }
        for span in day.shifts
        if shift in (None, span.name)
    ]
    return render("shift_sheets.html", heading, shifts=sheets, odds=" ".join(odds_sentences(plan)))


def _teams(day: Day, shift: ShiftSpan, roster: Sequence[Card]) -> list[tuple[str, str, int]]:
    """Each team on duty in the shift, with its hours and its people. Any who went home before it are not."""
    listed, counts = day.labour.groups, Counter[str]()
    for line in people.on_duty_in(shift, roster):
        if line.team and (line.left is None or line.left > shift.start):
            counts[line.team] += 1
    hours = {name: people.hours(day, team.start, team.end) for name, (team, _) in listed.items()}
    return [(name, hours.get(name, ""), count) for name, count in counts.items()]


def _breaks(day: Day, shift: ShiftSpan, roster: Sequence[Card]) -> list[tuple[str, str]]:
    """The hours of each break that touches the shift, and who takes it."""
    takers = defaultdict(list)
    for line in roster:
        for start, end, what in people.stretches(line):
            if what is Pause.BREAK and start < shift.end and end > shift.start:
                takers[start, end].append(line.worker)
    return [(people.hours(day, *span), ", ".join(takers[span])) for span in sorted(takers)]


def _pages(day: Day, plan: Plan, shift: ShiftSpan, roster: Sequence[Card]) -> Iterator[dict[str, Any]]:
    """A row for each area that is staffed, and a last one for those on a break."""
    on_break = teams.headcounts(day, plan, roster)[0].on_break if roster else np.zeros(day.periods, np.int64)
    names, periods = (*day.areas, "On a break"), shift.end - shift.start
    workers = np.vstack([day.workers(plan.table), on_break])[:, shift.periods]
    staffed = np.flatnonzero(workers.any(axis=1))
    step = max(1, round((60 if periods * day.grid.period_minutes <= 720 else 120) / day.grid.period_minutes))

    def hours(start: int, end: int) -> str:
        return people.hours(day, shift.start + start, shift.start + end)

    def cells(area: int) -> list[tuple[int, int, str]]:
        runs = blocks(workers[area] + 1)
        return [
            (b.end - b.start, b.value - 1, hours(b.start, b.end) if b.end - b.start >= periods / 9 else "")
            for b in runs
        ]

    for areas in np.array_split(staffed, max(1, -(-len(staffed) // _MOST_ROWS))):
        row_mm = min(8.0, _BODY_MM / max(1, len(areas)))
        yield {
            "peak": plan.workers_by_shift[shift.name],
            "periods": periods,
            "times": [
                (day.grid.label(shift.start + t), min(step, periods - t)) for t in range(0, periods, step)
            ],
            "rows": [(names[area], cells(area), area == len(day.areas)) for area in areas],
            "row_mm": round(row_mm, 2),
            "font_points": round(min(9.0, 2.3 * row_mm), 1),
        }
