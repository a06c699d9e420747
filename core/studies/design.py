"""What a study covers."""

import datetime as dt
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from ..domain import scenario
from ..domain.actuals import Actuals
from ..domain.centre import Workbook
from ..domain.problems import refusal
from ..domain.timetable import deliveries_on, lay_out_day, make_grid
from ..model.network import build_network
from ..planning.request import Request

_START_UP_SECONDS = 5  # of each case's process, which is not taken from its time limit


@dataclass(frozen=True)
class Case:
    """One day in one scenario. With no `letters`, their share is the forecast's."""

    date: dt.date | None
    volume: float
    letters: float | None
    period_minutes: int

    @property
    def key(self) -> str:
        letters = "" if self.letters is None else f"_letters{self.letters:.10g}"
        return f"{self.date or 'day'}_volume{self.volume:.10g}{letters}_period{self.period_minutes}"


@dataclass(frozen=True)
class Design:
    """Every combination is planned. `request` gives the approaches, and each case's time."""

    request: Request
    dates: tuple[dt.date | None, ...]
    volumes: tuple[float, ...]
    letters: tuple[float | None, ...]
    periods: tuple[int, ...]
    scale_targets: bool = False

    def cases(self) -> Iterator[Case]:
        return (Case(*values) for values in product(self.dates, self.volumes, self.letters, self.periods))

    @property
    def size(self) -> int:
        return len(self.dates) * len(self.volumes) * len(self.letters) * len(self.periods)

    def seconds(self, jobs: int) -> float:
        """At most about this long. Cases that are proven end sooner."""
        return math.ceil(self.size / jobs) * (self.request.seconds + _START_UP_SECONDS)


def make_design(
    workbook: Workbook,
    request: Request,
    dates: Sequence[dt.date],
    volumes: str,
    letters: str,
    periods: str,
    scale_targets: bool,
) -> Design:
    """From lists as people type them, such as "100, 110, 120"."""
    minutes = [round(p) for p in _levels("Period", periods, 1, 1440, whole=True)] or [request.period_minutes]
    for period in minutes:
        make_grid(workbook.centre, period)
    shares: Sequence[float | None] = _levels("Letters", letters, 0, 100) or [None]
    levels = _levels("Volume", volumes, 0, 10_000) or [100.0]
    return Design(
        request, tuple(dates) or (None,), tuple(levels), tuple(shares), tuple(minutes), scale_targets
    )


def parse_dates(workbook: Workbook, text: str | None) -> list[dt.date]:
    """FROM:TO with either end optional, or single dates; several of either with commas."""
    if not text:
        return list(workbook.dates)
    chosen: set[dt.date] = set()
    for part in text.split(","):
        since, colon, until = (piece.strip() for piece in part.partition(":"))
        try:
            first = dt.date.fromisoformat(since) if since else dt.date.min
            last = dt.date.fromisoformat(until) if until else dt.date.max if colon else first
        except ValueError:
            raise refusal(
                "Dates", f'"{part}" is not a range of dates.', "Type it like 2026-06-29:2026-07-04."
            ) from None
        if not (found := [date for date in workbook.dates if first <= date <= last]):
            raise refusal("Dates", f'The forecast has no date in "{part}".', "Choose dates that it has.")
        chosen.update(found)
    return sorted(chosen)


def workbook_for(workbook: Workbook, case: Case, scale_targets: bool) -> Workbook:
    """The case's day alone, under its scenario."""
    deliveries = tuple(deliveries_on(workbook, case.date))
    day = replace(workbook, deliveries=deliveries, warnings=(), assumptions=(), actuals=Actuals())
    changed = scenario.with_volume(day, case.volume)
    if case.letters is not None:
        changed = scenario.with_letter_share(changed, case.letters)
    if not scale_targets:
        return changed
    before, after = (_volumes(one, case) for one in (day, changed))
    return scenario.with_targets_scaled(
        changed, {area: after[area] / items for area, items in before.items() if items}
    )


def _volumes(workbook: Workbook, case: Case) -> dict[str, float]:
    network = build_network(lay_out_day(workbook, case.date, case.period_minutes))
    return dict(zip(network.day.areas, (network.by_area @ network.volume).round(6).tolist(), strict=True))


def _levels(what: str, text: str, least: float, most: float, whole: bool = False) -> list[float]:
    levels = []
    for part in filter(None, (part.strip() for part in text.split(","))):
        try:
            level = float(part.removesuffix("%")) + (100 if what == "Volume" and part[0] in "+-" else 0)
        except ValueError:
            level = math.nan
        if not least <= level <= most or (whole and level % 1):
            raise refusal(
                what,
                f'"{part}" is not a level.',
                f"Give numbers from {least:g} to {most:g}, with commas between.",
            )
        levels.append(level)
    return list(dict.fromkeys(levels))
