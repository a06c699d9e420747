"""One day's planning problem on a time grid. Areas, streams and shifts are indices here."""

import datetime as dt
import hashlib
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Flags, Floats, Ints
from .clock import Grid

DONE = -1  # stands for Completion where an area's index is expected
Place = tuple[int, int]  # a stream at an area


@dataclass(frozen=True, slots=True)
class ShiftSpan:
    name: str
    start: int
    end: int
    staff_available: int | None
    # In a re-plan: the period from which the peak is counted, and the people already there.
    now: int = 0
    present: int = 0

    @property
    def counted(self) -> slice:
        return slice(min(max(self.start, self.now), self.end), self.end)

    @property
    def periods(self) -> slice:
        return slice(self.start, self.end)


@dataclass(frozen=True, slots=True, eq=False)
class Day:
    """Areas are in the order that mail flows. Tables of units are [area, period]."""

    date: dt.date | None
    grid: Grid
    shifts: tuple[ShiftSpan, ...]
    areas: tuple[str, ...]
    crew: Ints
    items_per_unit_period: Floats
    min_units: Ints
    max_units: Ints
    tethers: tuple[tuple[int, int], ...]
    streams: tuple[str, ...]
    routes: dict[Place, dict[int, float]]
    # Items by the first period in which they can be worked. One more entry holds the rest.
    arrivals: dict[Place, Floats]
    clear_targets: tuple[tuple[int, int], ...]  # area, shift
    volume_targets: tuple[tuple[int, int, float], ...]  # area, shift, items
    due_periods: dict[int, int]  # by stream
    names: tuple[tuple[str, ...], ...] = ()  # of each shift's workers, as far as they are known
    reference: Ints | None = None  # in a re-plan, the units that people already have

    @property
    def periods(self) -> int:
        return self.grid.periods

    @property
    def total_items(self) -> float:
        return float(sum(items.sum() for items in self.arrivals.values()))

    @property
    def fingerprint(self) -> str:
        """Changes when anything does that bears on a plan."""
        tables = [self.crew, self.items_per_unit_period, self.min_units, self.max_units]
        arrivals = [(place, items.round(3).tolist()) for place, items in sorted(self.arrivals.items())]
        shifts = [(s.start, s.end, s.staff_available) for s in self.shifts]
        rules = shifts, self.tethers, self.routes, self.clear_targets, self.volume_targets, self.due_periods
        facts = self.areas, self.grid.start, [table.tolist() for table in tables], arrivals, rules
        return hashlib.sha256(ascii(facts).encode("ascii")).hexdigest()[:16]

    def capacity(self, units: Ints) -> Floats:
        """The items that a table of units can process."""
        return units * self.items_per_unit_period[:, np.newaxis]

    def keeping(self, units: Ints, kept: Flags) -> "Day":
        """The same day with `units` fixed wherever `kept` is true."""
        return replace(
            self,
            min_units=np.where(kept, units, self.min_units),
            max_units=np.where(kept, units, self.max_units),
        )
