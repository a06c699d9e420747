"""Each area's measured throughput, beside the stated one."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from ..domain.actuals import Worked
from ..domain.arrays import Flags, Floats
from ..domain.centre import Centre, WorkArea, Workbook

FEWEST_DAYS = 5  # for a suggestion
WORTH_CHANGING = 0.05
_CONFIDENCE = 0.95
# A day is odd if its rate is off the median by both this factor, and this many times the usual deviation.
_ODD_FACTOR, _ODD_DEVIATIONS = 1.2, 7
_BELIEVABLE_FACTOR = 1.9  # an odd day within this may be real, so it still adds to the doubt
_FIGURES = 3  # significant, in a suggestion


@dataclass(frozen=True)
class Throughput:
    """Items an hour for one unit. `measured` is over all the days, and `usual` leaves out the odd ones."""

    area: str
    stated: float
    measured: float
    days: int
    usual: float
    margin: float | None  # either side of `usual`, at 95%; None with one day
    odd_days: tuple[dt.date, ...]
    flagged: bool

    @property
    def suggested(self) -> float:
        return float(f"{self.usual:.{_FIGURES}g}")


def throughputs(centre: Centre, worked: Iterable[Worked]) -> list[Throughput]:
    """Of each area that has any hours."""
    sums: dict[str, dict[dt.date, Floats]] = defaultdict(lambda: defaultdict(lambda: np.zeros(2)))
    for row in worked:
        if row.items or row.worker_hours:
            sums[row.area][row.date] += row.items, row.worker_hours
    areas = [area for area in centre.areas if any(hours for _, hours in sums[area.name].values())]
    return [_throughput(area, dict(sorted(sums[area.name].items())), len(areas)) for area in areas]


def with_throughput(workbook: Workbook, area: str, items_per_unit_hour: float) -> Workbook:
    areas = (
        replace(one, items_per_unit_hour=items_per_unit_hour) if one.name == area else one
        for one in workbook.centre.areas
    )
    return replace(workbook, centre=replace(workbook.centre, areas=tuple(areas)))


def _throughput(area: WorkArea, by_date: dict[dt.date, Floats], areas_tested: int) -> Throughput:
    items, worker_hours = np.array(list(by_date.values())).T
    unit_hours, stated = worker_hours / area.crew, area.items_per_unit_hour
    distances = _distances(items, unit_hours)
    is_odd = _is_odd(distances)
    may_be_real = ~is_odd | (distances < math.log(_BELIEVABLE_FACTOR))
    usual, _ = _ratio(items[~is_odd], unit_hours[~is_odd])
    _, error = _ratio(items[may_be_real], unit_hours[may_be_real])
    days = int((~is_odd).sum())
    # With many areas, one would often be far out by chance. So each is held to a stricter test.
    by_chance = error * _standard_errors(days, (1 - _CONFIDENCE) / areas_tested)
    is_different = abs(usual - stated) > max(by_chance, WORTH_CHANGING * stated)
    return Throughput(
        area=area.name,
        stated=stated,
        measured=float(items.sum() / unit_hours.sum()),
        days=len(by_date),
        usual=usual,
        margin=error * _standard_errors(days, 1 - _CONFIDENCE) if days > 1 else None,
        odd_days=tuple(date for date, odd in zip(by_date, is_odd, strict=True) if odd),
        flagged=days >= FEWEST_DAYS and usual > 0 and is_different,
    )


def _distances(items: Floats, hours: Floats) -> Floats:
    """Of each day's rate from the median, in logarithms. Items with no hours are infinitely far."""
    is_whole = (items > 0) & (hours > 0)
    if not is_whole.any():
        return np.where(hours > 0, 0, np.inf)
    rates, distances = np.log(items[is_whole] / hours[is_whole]), np.full(len(items), np.inf)
    distances[is_whole] = np.abs(rates - np.median(rates))
    return distances


def _is_odd(distances: Floats) -> Flags:
    """Such as a day with a digit too many."""
    usual_distance = float(np.median(distances[np.isfinite(distances)]))
    return distances > max(math.log(_ODD_FACTOR), _ODD_DEVIATIONS * usual_distance)


def _ratio(items: Floats, hours: Floats) -> tuple[float, float]:
    """Of the totals, and its standard error."""
    ratio, days = float(items.sum() / hours.sum()), len(items)
    if days < 2:
        return ratio, 0.0
    return ratio, float(np.std(items - ratio * hours, ddof=1) / math.sqrt(days) / hours.mean())


def _standard_errors(days: int, chance: float) -> float:
    """How many either side leave only this chance outside, by Student's t."""
    return float(stdtrit(max(1, days - 1), 1 - chance / 2))
