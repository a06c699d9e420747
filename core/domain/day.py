"""One day's planning problem on a time grid. Areas, streams and shifts are indices here."""

import datetime as dt
import hashlib
from dataclasses import astuple, dataclass, replace
from functools import cached_property

import numpy as np

from .arrays import Flags, Floats, Ints
from .centre import WorkArea
from .clock import Grid
from .labour import Labour

DONE = -1  # stands for Completion where an area's index is expected
Place = tuple[int, int]  # a stream at an area


@dataclass(frozen=True, slots=True)
class ShiftSpan:
    name: str
    start: int
    end: int

    @property
    def periods(self) -> slice:
        return slice(self.start, self.end)


@dataclass(frozen=True, eq=False)
class Day:
    """Areas are in the order that mail flows. Tables of units are [area, period]."""

    date: dt.date | None
    grid: Grid
    shifts: tuple[ShiftSpan, ...]
    work_areas: tuple[WorkArea, ...]
    labour: Labour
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
    reference: Ints | None = None  # in a re-plan, the units that people already have

    @property
    def periods(self) -> int:
        return self.grid.periods

    @cached_property
    def areas(self) -> tuple[str, ...]:
        return tuple(area.name for area in self.work_areas)

    @cached_property
    def crew(self) -> Ints:
        return np.array([area.crew for area in self.work_areas], dtype=np.int64)

    @cached_property
    def items_per_unit_period(self) -> Floats:
        return (
            np.array([area.items_per_unit_hour for area in self.work_areas]) * self.grid.period_minutes / 60
        )

    @cached_property
    def start_up_loss(self) -> Floats:
        """The share of its first period's throughput that an added unit loses."""
        minutes = np.array([area.start_up_minutes for area in self.work_areas], dtype=float)
        return np.minimum(1.0, minutes / self.grid.period_minutes)

    @property
    def total_items(self) -> float:
        return float(sum(items.sum() for items in self.arrivals.values()))

    @property
    def fingerprint(self) -> str:
        """Changes when anything does that bears on a plan. It is stored, so it must not change otherwise."""
        tables = [self.crew, self.items_per_unit_period, self.min_units, self.max_units]
        if self.start_up_loss.any():
            tables.append(self.start_up_loss)
        arrivals = [(place, items.round(3).tolist()) for place, items in sorted(self.arrivals.items())]
        teams = [(t.start, t.end, t.most if t.is_limited else None) for t in self.labour.teams]
        rules = teams, self.tethers, self.routes, self.clear_targets, self.volume_targets, self.due_periods
        facts: tuple[object, ...] = self.areas, self.grid.start, [t.tolist() for t in tables], arrivals, rules
        if (labour := self.labour).is_rostered:
            terms = [
                ([astuple(g)[:3] for g in t.groups], t.cost, sorted(t.skills), t.breaks) for t in labour.teams
            ]
            facts += terms, labour.area_skills, labour.floor_limits
        return hashlib.sha256(ascii(facts).encode("ascii")).hexdigest()[:16]

    def workers(self, units: Ints) -> Ints:
        """By [area, period]."""
        return units * self.crew[:, np.newaxis]

    def capacity(self, units: Ints) -> Floats:
        """The items that a table of units can process (eq. 5). Nothing is lost in the first period."""
        added = np.maximum(0, np.diff(units, prepend=units[:, :1]))
        return (units - self.start_up_loss[:, np.newaxis] * added) * self.items_per_unit_period[:, np.newaxis]

    def capacity_in(self, t: int, units: Ints) -> Floats:
        """The same for one period, for those who fill the table in as they go."""
        return self.capacity(units[:, max(0, t - 1) : t + 1])[:, -1]

    def units_for(self, t: int, items: Floats, units: Ints) -> Floats:
        """The fractional units that process so many items in period t, after the earlier `units`."""
        needed = items / self.items_per_unit_period
        added = np.maximum(0, needed - units[:, t - 1]) if t else 0
        # Where the whole period is lost, more units now are no use until the next.
        loss = np.where(self.start_up_loss < 1, self.start_up_loss, 0)
        return needed + added * loss / (1 - loss)

    def keeping(self, units: Ints, kept: Flags) -> "Day":
        """The same day with `units` fixed wherever `kept` is true."""
        return replace(
            self,
            min_units=np.where(kept, units, self.min_units),
            max_units=np.where(kept, units, self.max_units),
        )
